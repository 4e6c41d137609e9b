package lower

import (
	"strings"

	"github.com/walshc-project/walshc/ir"
	"github.com/walshc-project/walshc/ir/qasm/internal/classical"
	"github.com/walshc-project/walshc/ir/qasm/internal/syntax"
)

func (l *lowerer) evaluation(e *syntax.Evaluation, pos ir.Pos) {
	ref := e.Left.Reference()
	if e.Operator == "" {
		if ref != nil {
			if sym, _ := l.scope.lookup(ref.Name); sym == nil && l.libraryGate(ref.Name) != nil || sym != nil && sym.gate != nil {
				l.fail(pos, "arity", "%s is a gate, and needs qubits after it", ref.Name)
			}
		}
		l.expr(e.Left, false)
		return
	}
	if ref == nil {
		l.fail(pos, "type", "only a variable can be assigned")
	}
	if sym := l.relayIn(e.Left); sym != nil && e.Operator == "=" {
		l.assignRelay(sym, e.Value)
		return
	}
	p := l.place(ref, true)
	if e.Operator == "=" {
		l.assign(p, e.Value)
		return
	}
	right := l.value(e.Value, p.typ.Kind >= classical.Float)
	v, operator := right, strings.TrimSuffix(e.Operator, "=")
	if operator == "~" {
		complement, err := classical.Unary(operator, right)
		v = l.must(pos, complement, err)
	} else {
		v = l.binary(operator, l.read(p), right, pos)
	}
	if p.typ.Kind == classical.Bit && v.Kind == classical.Int {
		wrapped, err := classical.Convert(v, p.typ, true)
		v = l.must(pos, wrapped, err)
	}
	l.write(p, v, pos)
}

func (l *lowerer) assign(p place, value *syntax.Value) {
	pos := syntax.At(value.Pos)
	holdsBits := p.variable != nil && (p.typ.Kind == classical.Bit || p.typ.Kind == classical.Bool)
	switch e := value.Expr; {
	case p.isArray():
		l.assignArray(p.array, value)
	case value.Measure != nil && holdsBits:
		l.measure(l.operand(value.Measure), &p, pos)
	case holdsBits && e != nil && e.First.Call != nil && e.Rest == nil && e.First.Prefix == nil && e.First.Indexes == nil && value.Joined == nil:
		slot := resultSlot{place: p}
		if v := l.call(e.First, &slot); !slot.filled {
			l.write(p, v, pos)
		}
	default:
		l.write(p, l.value(value, p.typ.Kind >= classical.Float), pos)
	}
}

// value evaluates a scalar right-hand side.
func (l *lowerer) value(value *syntax.Value, wantReal bool) classical.Value {
	pos := syntax.At(value.Pos)
	switch {
	case value.IsArray || value.Joined != nil:
		l.fail(pos, "type", "this is an array, and a single value is needed here")
	case value.Measure != nil:
		qubits := l.operand(value.Measure)
		t := classical.Type{Kind: classical.Bit, Width: qubits.size}
		if qubits.scalar {
			t.Width = 0
		}
		p := l.temporary("measured", t, pos).whole()
		l.measure(qubits, &p, pos)
		l.retire(p.variable)
		return l.read(p)
	}
	return l.expr(value.Expr, wantReal)
}
