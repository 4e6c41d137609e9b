package lower

import (
	"github.com/walshc-project/walshc/ir"
	"github.com/walshc-project/walshc/ir/qasm/internal/classical"
	"github.com/walshc-project/walshc/ir/qasm/internal/syntax"
)

func (l *lowerer) measureStatement(m *syntax.Measure, pos ir.Pos) {
	qubits := l.operand(m.Qubits)
	if m.Target == nil {
		l.measure(qubits, nil, pos)
		return
	}
	p := l.place(m.Target, true)
	if p.isArray() || p.typ.Kind != classical.Bit && p.typ.Kind != classical.Bool {
		l.fail(p.pos, "type", "a measurement goes into bits, and %s is not made of them", p.name)
	}
	l.measure(qubits, &p, pos)
}

// measure measures qubits into the bits of a place, or into none.
func (l *lowerer) measure(qubits operand, into *place, pos ir.Pos) {
	switch {
	case l.inGate:
		l.fail(pos, "placement", "measure is not allowed in a gate, which must be unitary")
	case into != nil && qubits.size != unknownSize && into.typ.Width != classical.AnyWidth && qubits.size != into.typ.Bits():
		l.fault(pos, "broadcast", "cannot measure %s into %s", count(qubits.size, "qubit"), count(into.typ.Bits(), "bit"))
	case l.dry:
		return
	case into != nil && into.array != nil:
		l.refuse(pos, "the array %s cannot hold a measured value in a circuit; use a bit register", into.name)
	}
	var cells []*cell
	if into != nil {
		cells = l.cellsOf(*into)
	}
	for i := range qubits.size {
		op := ir.Op{Gate: ir.Measure, Qubits: []ir.Qubit{qubits.at(i)}, Pos: pos}
		if into != nil {
			op.Bits = []ir.Bit{l.bitOf(cells[i])}
		}
		l.emit(op)
	}
}
