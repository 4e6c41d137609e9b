package lower

import (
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
	l.needNoRelay(sym, p.pos)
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
