package lower

import (
	"math"
	"math/big"

	"github.com/walshc-project/walshc/ir"
	"github.com/walshc-project/walshc/ir/qasm/internal/classical"
	"github.com/walshc-project/walshc/ir/qasm/internal/syntax"
)

// constant evaluates an expression that the language requires to be constant.
func (l *lowerer) constant(e *syntax.Expr, t classical.Type, what string) classical.Value {
	outer := l.constOnly
	l.constOnly = true
	v := l.expr(e, t.Kind >= classical.Float)
	l.constOnly = outer
	if v.Unknown {
		l.raise(l.sources.Errorf(e.At(), "not-constant", "%s must be a constant expression", what).
			WithHint("use only literals, const values and inputs bound with --set"))
	}
	if t.Kind == classical.Void {
		return v
	}
	return l.convert(v, t, e.At())
}

// size evaluates a width or a register's size; it is 0 if there is none.
func (l *lowerer) size(e *syntax.Expr) int {
	if e == nil {
		return 0
	}
	v := l.constant(e, classical.Type{}, "a size")
	l.needInteger(v, e.At())
	return l.checkSize(clamp(v.Integer), e.At())
}

func (l *lowerer) checkSize(n int, pos ir.Pos) int {
	if n < 1 {
		l.fault(pos, "register-size", "a size must be at least 1")
	}
	return n
}

var kinds = map[string]classical.Kind{
	"bool": classical.Bool, "bit": classical.Bit, "int": classical.Int, "uint": classical.Uint, "float": classical.Float,
	"complex": classical.Complex, "angle": classical.Angle, "duration": classical.Duration, "stretch": classical.Duration,
}

func (l *lowerer) scalarType(node *syntax.Type) classical.Type {
	pos, t := syntax.At(node.Pos), classical.Type{Kind: kinds[node.Name]}
	switch {
	case t.Kind == classical.Void:
		l.fail(pos, "type", "a classical scalar type is needed here, not %s", node.Name)
	case t.Kind == classical.Complex && node.Width == nil && node.Rank == nil && node.Sizes == nil && (node.Element == nil || node.Element.Name == "float"):
		if node.Element != nil {
			t.Width = l.scalarType(node.Element).Width
		}
		return t
	case t.Kind == classical.Complex:
		l.fail(pos, "type", "complex takes a float type, as in complex[float[64]]")
	case node.Element != nil, node.Width != nil && (t.Kind == classical.Bool || t.Kind == classical.Duration):
		l.fail(pos, "type", "%s cannot take this designator", node.Name)
	}
	if t.Width = l.size(node.Width); t.Width > 0 {
		l.needRoom(t.Width, 0, "elements", pos)
		l.spend(pos, t.Width/64)
	}
	return t
}

func (l *lowerer) register(r *syntax.Register) {
	// Qiskit writes a register of no bits, and reads it back.
	if l.version == 2 && r.Size != nil && len(r.Size.Rest) == 0 && r.Size.First.Int == "0" {
		l.warn(syntax.At(r.Name.Pos), "empty-register", "", "the register %s has size 0, and is left out", r.Name.Text)
		return
	}
	l.declaring(r.Name, func(sym *symbol) {
		if r.Kind == "qreg" {
			l.makeQubits(sym, l.size(r.Size))
		} else {
			l.makeVariable(sym, classical.Type{Kind: classical.Bit, Width: l.size(r.Size)}, false)
		}
	})
}

func (l *lowerer) declaration(d *syntax.Declaration) {
	pos := syntax.At(d.Type.Pos)
	l.declaring(d.Name, func(sym *symbol) {
		switch {
		case d.Type.Name == "qubit":
			if d.Qualifier != "" || d.Value != nil || d.Type.Element != nil {
				l.fail(pos, "type", "qubits are declared by size and name alone")
			}
			l.makeQubits(sym, l.size(d.Type.Width))
		case d.Value != nil && (d.Qualifier == "input" || d.Qualifier == "output"):
			l.fail(syntax.At(d.Value.Pos), "type", "an %s cannot be given a value where it is declared", d.Qualifier)
		case d.Type.Name == "array":
			l.makeArray(sym, d)
		case d.Qualifier == "const":
			if d.Value == nil || d.Value.Expr == nil || d.Value.Joined != nil {
				l.fail(sym.pos, "not-constant", "the constant %s needs a constant expression as its value", sym.name)
			}
			v := l.constant(d.Value.Expr, l.scalarType(d.Type), "the value of a const")
			sym.variable, sym.constant, sym.readOnly = &variable{typ: v.Type, value: v}, true, true
		case d.Qualifier == "input":
			l.makeInput(sym, l.scalarType(d.Type))
		default:
			l.scalarDeclaration(sym, d)
		}
	})
}

func (l *lowerer) scalarDeclaration(sym *symbol, d *syntax.Declaration) {
	t := l.scalarType(d.Type)
	if d.Type.Name == "stretch" && !l.dry {
		l.refuse(syntax.At(d.Type.Pos), "stretch %s needs a scheduler with the device's gate times, and cannot be compiled", sym.name)
	}
	l.makeVariable(sym, t, d.Value != nil)
	l.shareResultBits(sym.variable, d)
	switch {
	case l.declaresRelay(d):
		sym.relay, sym.variable.value = true, classical.OfType(t)
	case d.Value != nil:
		l.initializing = sym.variable
		l.assign(sym.variable.whole(), d.Value)
		l.initializing = nil
	case d.Qualifier != "output" || l.dry:
	case t.Bits() == 0:
		l.warn(sym.pos, "output", "", "the output %s is left out of the circuit, whose results are bits", sym.name)
	default:
		l.allocate(l.withCells(sym.variable))
	}
}

// makeVariable creates a variable. Global bits are the circuit's registers.
func (l *lowerer) makeVariable(sym *symbol, t classical.Type, initialized bool) {
	v := &variable{name: sym.name, pos: sym.pos, typ: t, value: classical.Zero(t), global: l.scope == l.globals}
	sym.variable = v
	if t.Kind != classical.Bit {
		return
	}
	if v.global {
		l.needRoom(t.Bits(), l.bits, "bits", sym.pos)
	}
	l.withCells(v)
	if v.global {
		v.untracked = !initialized
		l.allocate(v)
	}
}

// clamp returns n as an int, or one far outside every limit.
func clamp(n *big.Int) int {
	const far = math.MaxInt / 4
	if !n.IsInt64() || n.Int64() > far || n.Int64() < -far {
		return n.Sign() * far
	}
	return int(n.Int64())
}

func isFinite(x float64) bool { return !math.IsNaN(x) && !math.IsInf(x, 0) }
