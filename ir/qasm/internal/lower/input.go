package lower

import (
	"maps"
	"math"
	"math/big"
	"slices"

	"github.com/walshc-project/walshc/ir"
	"github.com/walshc-project/walshc/ir/qasm/internal/classical"
)

func (l *lowerer) makeInput(sym *symbol, t classical.Type) {
	sym.input, sym.readOnly = true, true
	sym.variable = &variable{name: sym.name, typ: t}
	x, bound := l.options.Inputs[sym.name]
	isReal := t.Kind == classical.Float || t.Kind == classical.Angle
	switch {
	case bound:
		sym.variable.value, sym.constant = l.inputValue(sym, t, x), true
	case isReal:
		sym.variable.value = classical.Value{Type: classical.Type{Kind: t.Kind}, Real: ir.Symbol(sym.name)}
		input := ir.Input{Name: sym.name, Type: t.String(), Pos: sym.pos}
		if t == (classical.Type{Kind: classical.Float, Width: 64}) {
			input.Type = ""
		}
		l.circuit.Inputs = append(l.circuit.Inputs, input)
	default:
		sym.variable.value = classical.OfType(t)
	}
}

func (l *lowerer) inputValue(sym *symbol, t classical.Type, x float64) classical.Value {
	const largestExact = 1 << 53
	switch {
	case !isFinite(x):
	case t.Kind == classical.Duration:
		return classical.Value{Type: t, Real: ir.Number(x), Unit: ir.Seconds}
	case t.Kind >= classical.Float:
		// Not rounded or wrapped, so that binding now and binding later agree.
		return classical.Value{Type: classical.Type{Kind: t.Kind}, Real: ir.Number(x)}
	case x == math.Trunc(x) && math.Abs(x) <= largestExact:
		n := big.NewInt(int64(x))
		if v, err := classical.Convert(classical.OfInt(n), t, true); err == nil && v.Integer.Cmp(n) == 0 {
			return v
		}
	}
	l.fail(sym.pos, "input-value", "the input %s has the type %v, and cannot be %v", sym.name, t, x)
	return classical.Value{}
}

func (l *lowerer) checkInputNames() {
	var declared []string
	for _, s := range l.globals.symbols {
		if s.input || s.broken {
			declared = append(declared, s.name)
		}
	}
	for _, name := range slices.Sorted(maps.Keys(l.options.Inputs)) {
		if s := l.globals.find(name); s == nil || !s.input && !s.broken {
			l.record(l.sources.Errorf(ir.NoPos, "unknown-input", "the program has no input named %q", name).Suggest(name, declared))
		}
	}
}
