package lower

import (
	"math"
	"slices"
	"strconv"

	"github.com/walshc-project/walshc/ir"
	"github.com/walshc-project/walshc/ir/qasm/internal/syntax"
)

// operand is one qubit or several: list, or else size of them from first.
type operand struct {
	name          string
	pos, declared ir.Pos
	first         ir.Qubit
	size          int
	list          []ir.Qubit
	// scalar is set for a single qubit, as against a register of one; unknown, when a dry run cannot tell which qubits.
	scalar, unknown bool
}

func (o *operand) at(i int) ir.Qubit {
	switch {
	case o.scalar:
		return o.first
	case o.list != nil:
		return o.list[i]
	}
	return o.first + ir.Qubit(i)
}

func (o *operand) appendTo(qubits []ir.Qubit) []ir.Qubit {
	for i := 0; i < o.size && !o.unknown; i++ {
		qubits = append(qubits, o.at(i))
	}
	return qubits
}

const mixedQubits = "a program has either declared qubits or physical ones such as $0, not both"

// makeQubits declares a register, or with size 0 a single qubit.
func (l *lowerer) makeQubits(sym *symbol, size int) {
	if len(l.physical) > 0 && l.mode < Trial {
		l.refuse(sym.pos, mixedQubits)
	}
	sym.qubits = &operand{first: ir.Qubit(l.qubits), size: max(size, 1), scalar: size == 0}
	l.needRoom(sym.qubits.size, l.qubits, "qubits", sym.pos)
	l.qubits += sym.qubits.size
	l.circuit.QubitRegisters = append(l.circuit.QubitRegisters, ir.Register{Name: sym.name, Size: sym.qubits.size, Scalar: size == 0, Pos: sym.pos})
}

// standIn makes up the qubits of a parameter, for checking a definition.
func (l *lowerer) standIn(size int) *operand {
	o := &operand{first: ir.Qubit(math.MinInt32 + l.standIns), size: max(size, 1), scalar: size == 0}
	l.standIns += o.size
	o.unknown = l.standIns > math.MaxInt32
	return o
}

func isPhysical(name string) bool { return name[0] == '$' }

func (l *lowerer) physicalQubit(name string, pos ir.Pos) operand {
	label, err := strconv.Atoi(name[1:])
	if err != nil {
		label = math.MaxInt
	}
	l.needRoom(label, 1, "qubits", pos)
	return l.physicalLabel(name, label, pos)
}

func (l *lowerer) physicalLabel(name string, label int, pos ir.Pos) operand {
	o := operand{name: name, pos: pos, first: ir.Qubit(label), size: 1, scalar: true, unknown: l.qubits > 0}
	switch {
	case l.inGate:
		l.fail(pos, "scope", "a gate can use only its own qubits, not %s", name)
	case l.dry:
		return o
	case l.qubits > 0:
		l.refuse(pos, mixedQubits)
	case label >= len(l.physical):
		l.physical = append(l.physical, make([]bool, label+1-len(l.physical))...)
		l.circuit.PhysicalQubits = label + 1
	}
	l.physical[label] = true
	return o
}

func (l *lowerer) namedPhysical() (qubits []ir.Qubit) {
	for q, named := range l.physical {
		if named {
			qubits = append(qubits, ir.Qubit(q))
		}
	}
	return qubits
}

// wholeOperand returns all the qubits that a name stands for.
func (l *lowerer) wholeOperand(name string, pos ir.Pos) operand {
	if isPhysical(name) {
		return l.physicalQubit(name, pos)
	}
	sym := l.resolve(name, pos)
	if sym.qubits == nil {
		l.fail(pos, "type", "%s is %s, and a qubit is needed here", name, sym.describe())
	}
	o := *sym.qubits
	o.name, o.pos, o.declared = name, pos, sym.pos
	return o
}

func (l *lowerer) operand(ref *syntax.Reference) operand {
	o := l.wholeOperand(ref.Name, syntax.At(ref.Pos))
	for _, index := range ref.Indexes {
		if o.scalar {
			l.fail(o.pos, "index", "%s is a single qubit, and cannot be indexed", ref.Name)
		}
		o = o.pick(l.selectOne(index, extent{ref.Name, "qubit", o.size, o.declared}))
	}
	return o
}

func (o *operand) pick(s selection) operand {
	picked := operand{name: o.name, pos: o.pos, size: s.size, scalar: s.single, unknown: o.unknown || s.unknown}
	switch {
	case picked.unknown:
	case s.single || s.step == 1 && o.list == nil:
		picked.first = o.at(s.first)
	default:
		picked.list = make([]ir.Qubit, s.size)
		for i := range picked.list {
			picked.list[i] = o.at(s.at(i))
		}
	}
	return picked
}

func (l *lowerer) operands(refs []*syntax.Reference) []operand {
	operands := make([]operand, len(refs))
	for i, ref := range refs {
		operands[i] = l.operand(ref)
	}
	return operands
}

// distinctQubits lists the operands' qubits, none of which may come twice.
func (l *lowerer) distinctQubits(user string, operands []operand) (qubits []ir.Qubit) {
	seen := map[ir.Qubit]bool{}
	for _, o := range operands {
		l.spend(o.pos, 3*max(o.size, 0))
		start := len(qubits)
		qubits = o.appendTo(qubits)
		for _, q := range qubits[start:] {
			if seen[q] {
				l.failRepeated(user, o, q)
			}
			seen[q] = true
		}
	}
	return qubits
}

func (l *lowerer) failRepeated(user string, o operand, q ir.Qubit) {
	if q >= 0 {
		o.name = l.circuit.QubitName(q)
	}
	l.fault(o.pos, "repeated-qubit", "%s is given %s twice", user, o.name)
}

// broadcastSize returns how many times a gate is applied: the one size of its registers.
func (l *lowerer) broadcastSize(name string, operands []operand) int {
	var first *operand
	for i := range operands {
		switch o := &operands[i]; {
		case o.scalar || o.size == unknownSize:
		case first == nil:
			first = o
		case o.size != first.size:
			l.fault(o.pos, "broadcast", "%s is given registers of different sizes: %s has %s and %s has %d",
				name, first.name, count(first.size, "qubit"), o.name, o.size)
		}
	}
	if first == nil {
		return 1
	}
	return first.size
}

// row appends the qubits of the i-th application of a broadcast gate, leaving out unknown ones.
func (l *lowerer) row(qubits []ir.Qubit, name string, operands []operand, i int) []ir.Qubit {
	const longestSearched = 32
	var seen map[ir.Qubit]bool
	if len(operands) > longestSearched {
		seen = make(map[ir.Qubit]bool, len(operands))
	}
	for k := range operands {
		o := &operands[k]
		if o.unknown {
			continue
		}
		q := o.at(i)
		if seen == nil && slices.Contains(qubits, q) || seen != nil && seen[q] {
			l.failRepeated(name, *o, q)
		}
		if qubits = append(qubits, q); seen != nil {
			seen[q] = true
		}
	}
	return qubits
}

func (l *lowerer) reset(o operand, pos ir.Pos) {
	for i := 0; i < o.size && !l.dry; i++ {
		l.emit(ir.Op{Gate: ir.Reset, Qubits: []ir.Qubit{o.at(i)}, Pos: pos})
	}
}

// span emits a barrier or a delay on each of the operands' qubits, or without operands on all.
func (l *lowerer) span(op ir.Op, operands []operand) {
	if l.dry {
		return
	}
	if len(operands) == 0 {
		l.spannedAll = true
		operands = []operand{{size: l.qubits}, {size: len(l.known.physical), list: l.known.physical}}
	}
	seen := map[ir.Qubit]bool{}
	for _, o := range operands {
		if l.spend(op.Pos, o.size); len(operands) == 1 && o.list == nil {
			op.Qubits = o.appendTo(make([]ir.Qubit, 0, o.size))
			break
		}
		l.spend(op.Pos, 2*o.size)
		for i := range o.size {
			if q := o.at(i); !seen[q] {
				op.Qubits, seen[q] = append(op.Qubits, q), true
			}
		}
	}
	if len(op.Qubits) > 0 {
		l.emit(op)
	}
}
