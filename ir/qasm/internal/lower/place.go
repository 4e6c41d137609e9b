package lower

import (
	"strings"

	"github.com/walshc-project/walshc/ir"
	"github.com/walshc-project/walshc/ir/qasm/internal/classical"
	"github.com/walshc-project/walshc/ir/qasm/internal/logic"
	"github.com/walshc-project/walshc/ir/qasm/internal/syntax"
)

// place is what a reference names: a variable, part of an array, or some bits of one scalar in either.
type place struct {
	name     string
	pos      ir.Pos
	typ      classical.Type
	variable *variable
	// array has no dimensions left when the place is one element.
	array *array
	// bits picks bits of the scalar; nil is all of it.
	bits                     []int
	constant, input, unknown bool
}

func (v *variable) whole() place { return place{name: v.name, pos: v.pos, typ: v.typ, variable: v} }

func (p place) isArray() bool { return p.array != nil && len(p.array.dims) > 0 }

func (p place) cells() []*cell {
	if p.bits == nil {
		return p.variable.cells
	}
	cells := make([]*cell, len(p.bits))
	for i, bit := range p.bits {
		cells[i] = p.variable.cells[bit]
	}
	return cells
}

func (l *lowerer) place(ref *syntax.Reference, writing bool) place {
	p, indexes := place{name: ref.Name, pos: syntax.At(ref.Pos)}, ref.Indexes
	if isPhysical(ref.Name) {
		l.fail(p.pos, "type", "%s is a qubit, and a classical value is needed here", ref.Name)
	}
	sym := l.resolve(ref.Name, p.pos)
	p.constant, p.input = sym.constant, sym.input
	switch {
	case sym.variable != nil:
		p.variable, p.typ = sym.variable, sym.variable.typ
	case sym.array != nil:
		p.array, p.typ = sym.array, sym.array.element
		for ; len(indexes) > 0 && p.isArray(); indexes = indexes[1:] {
			p.array = l.indexArray(p.array, indexes[0], sym)
		}
	default:
		l.fail(p.pos, "type", "%s is %s, and a classical value is needed here", ref.Name, sym.describe())
	}
	if writing && sym.readOnly {
		l.fail(p.pos, "read-only", "%s cannot be assigned: it is a constant, an input, a gate's parameter or a readonly array", ref.Name)
	}
	return l.indexBits(p, indexes)
}

func (l *lowerer) indexBits(p place, indexes []*syntax.Index) place {
	for _, index := range indexes {
		size := p.typ.Bits()
		if p.typ.Width == classical.AnyWidth {
			size = unknownSize
		} else if size == 0 || size == 1 && p.typ.Width == 0 {
			l.fail(p.pos, "index", "%s is a single %v, and cannot be indexed", p.name, p.typ)
		}
		of := extent{name: p.name, noun: "bit", size: size}
		if p.variable != nil {
			of.declared = p.variable.pos
		}
		s := l.selectOne(index, of)
		if p.typ = (classical.Type{Kind: classical.Bit, Width: s.size}); s.single {
			p.typ.Width = 0
		}
		if p.unknown = p.unknown || s.unknown; p.unknown {
			continue
		}
		bits := make([]int, s.size)
		for i := range bits {
			if bits[i] = s.at(i); p.bits != nil {
				bits[i] = p.bits[bits[i]]
			}
		}
		p.bits = bits
	}
	return p
}

func (l *lowerer) read(p place) classical.Value {
	switch {
	case p.isArray():
		l.fail(p.pos, "type", "%s is an array, and a single value is needed here", p.name)
	case p.unknown, (l.dry || l.constOnly) && !p.constant:
		return classical.OfType(p.typ)
	case p.variable != nil && p.variable.cells != nil:
		if p.typ.Kind == classical.Bit && p.typ.Width > 1 {
			l.noteBitOrder(p)
		}
		cells := p.cells()
		l.spend(p.pos, 2*len(cells))
		bits := make([]logic.Bit, len(cells))
		for i, c := range cells {
			bits[i] = c.read()
		}
		return classical.OfBits(p.typ, bits)
	}
	v := l.scalarAt(p)
	if p.bits == nil || v.Unknown {
		return v
	}
	l.needBits(v, p.name, p.pos)
	l.spend(p.pos, len(p.bits)*v.Cost()/(1+2*len(v.Word)))
	bits := make([]logic.Bit, len(p.bits))
	for i, bit := range p.bits {
		if v.IsRunTime() {
			bits[i] = v.Word.At(bit)
		} else {
			bits[i] = logic.Const(v.Integer.Bit(bit) == 1)
		}
	}
	return classical.OfBits(p.typ, bits)
}

func (l *lowerer) noteBitOrder(p place) {
	if l.dialectMatters = true; l.known.braket {
		l.warn(p.pos, "bit-order", "test its bits one by one to mean the same to both",
			"%s is read with index 0 as its least significant bit, as the specification says; Braket's simulator takes that as the most significant", p.name)
	}
}

// scalarAt returns the whole of the scalar that p is in, which has no cells.
func (l *lowerer) scalarAt(p place) (v classical.Value) {
	if p.array != nil {
		v = p.array.get(0)
	} else {
		v = p.variable.value
	}
	switch {
	case v.Unknown && p.constant:
		return classical.OfType(p.typ)
	case v.Unknown && p.input:
		l.refuse(p.pos, "the input %s is needed to build the circuit, as only float and angle inputs can stay unbound; give it with --set", p.name)
	case v.Unknown:
		l.refuse(p.pos, "%s is changed under a run-time condition, and only bits, bools and integers that are not in an array can be read after that", p.name)
	}
	return v
}

func (l *lowerer) write(p place, v classical.Value, pos ir.Pos) {
	v = l.convert(v, p.typ, pos)
	switch {
	case l.dry:
	case p.array != nil:
		if v.IsRunTime() {
			l.refuse(pos, "the array %s cannot hold a measured value in a circuit; use a bit register", p.name)
		}
		if p.bits != nil {
			whole := l.scalarAt(p)
			l.needBits(whole, p.name, pos)
			l.spend(pos, whole.Bits())
			bits, word := whole.AsWord().Low(p.array.element.Bits()), v.AsWord()
			for i, bit := range p.bits {
				bits[bit] = word.At(i)
			}
			v = classical.OfBits(p.array.element, bits)
		}
		p.array.set(0, v)
	case p.variable.cells == nil && p.bits == nil && !v.IsRunTime():
		p.variable.value = v
	default:
		l.needBits(v, p.name, pos)
		cells := l.cellsOf(p)
		l.writeCells(cells, v.AsWord().Low(len(cells)), pos)
	}
}

// cellsOf returns the cells of a place in a variable, making them if need be.
func (l *lowerer) cellsOf(p place) []*cell {
	if v := p.variable; v.cells == nil && p.bits == nil {
		v.value = classical.Zero(v.typ)
	}
	l.withCells(p.variable)
	return p.cells()
}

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
