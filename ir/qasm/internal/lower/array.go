package lower

import (
	"math/big"
	"slices"

	"github.com/walshc-project/walshc/ir"
	"github.com/walshc-project/walshc/ir/qasm/internal/classical"
	"github.com/walshc-project/walshc/ir/qasm/internal/syntax"
)

// array is a view of an array's elements, by rows. Arrays live only at compile time.
type array struct {
	element classical.Type
	dims    []int
	// slots is nil in a dry run. Views share slots.
	slots []*slot
}

// slot holds an element; nil is zero.
type slot struct{ value *classical.Value }

const maxDimensions = 7

func (a *array) get(i int) classical.Value {
	if v := a.slots[i].value; v != nil {
		return *v
	}
	return classical.Zero(a.element)
}

func (a *array) set(i int, v classical.Value) { a.slots[i].value = &v }

func (l *lowerer) forgetArray(a *array, pos ir.Pos) {
	l.spend(pos, len(a.slots)/8)
	unknown := classical.OfType(a.element)
	for _, s := range a.slots {
		s.value = &unknown
	}
}

// arrayType returns an array without elements. Its sizes may be left open if it is a parameter.
func (l *lowerer) arrayType(node *syntax.Type, isParameter bool) *array {
	pos := syntax.At(node.Pos)
	if node.Element == nil || (node.Rank == nil) == (node.Sizes == nil) || node.Rank != nil && !isParameter {
		l.fail(pos, "type", "an array needs an element type and sizes, as in array[int[8], 2, 3]")
	}
	a, rank := &array{element: l.scalarType(node.Element)}, max(len(node.Sizes), l.size(node.Rank))
	if rank > maxDimensions {
		l.fail(pos, "type", "an array has at most %d dimensions", maxDimensions)
	}
	a.dims = slices.Repeat([]int{unknownSize}, rank)
	for i, e := range node.Sizes {
		a.dims[i] = l.size(e)
	}
	return a
}

func (l *lowerer) makeArray(sym *symbol, d *syntax.Declaration) {
	if d.Qualifier == "const" {
		l.fail(syntax.At(d.Type.Pos), "type", "an array cannot be const")
	}
	a, total := l.arrayType(d.Type, false), 1
	for _, size := range a.dims {
		l.needRoom(size, 0, "elements", sym.pos)
		total *= size
		l.needRoom(total, 0, "elements", sym.pos)
	}
	if !l.dry {
		l.spend(sym.pos, 4*total)
		slots := make([]slot, total)
		a.slots = make([]*slot, total)
		for i := range slots {
			a.slots[i] = &slots[i]
		}
	}
	switch {
	case d.Value != nil:
		l.assignArray(a, d.Value)
	case d.Qualifier != "" && !l.dry:
		l.refuse(sym.pos, "the %s array %s cannot be compiled; declare its elements one by one", d.Qualifier, sym.name)
	}
	sym.array = a
}

func (l *lowerer) indexArray(a *array, index *syntax.Index, sym *symbol) *array {
	if len(index.Items) > len(a.dims) {
		l.fail(syntax.At(index.Items[len(a.dims)].Pos), "index", "%s has %s, and is given %d indexes", sym.name, count(len(a.dims), "dimension"), len(index.Items))
	}
	picks := make([]selection, max(len(index.Items), 1))
	view := &array{element: a.element}
	for i := range picks {
		if of := (extent{sym.name, "element", a.dims[i], sym.pos}); index.Set != nil {
			picks[i] = l.selectSet(index.Set, of)
		} else {
			picks[i] = l.selectItem(index.Items[i], of)
		}
		if !picks[i].single {
			view.dims = append(view.dims, picks[i].size)
		}
	}
	view.dims = append(view.dims, a.dims[len(picks):]...)
	if !l.dry && !l.constOnly {
		view.slots = l.gather(nil, a.slots, a.dims, picks, sym.pos)
	}
	return view
}

func (l *lowerer) gather(dst, slots []*slot, dims []int, picks []selection, pos ir.Pos) []*slot {
	if len(picks) == 0 {
		l.spend(pos, len(slots))
		return append(dst, slots...)
	}
	stride := len(slots) / dims[0]
	for i := range picks[0].size {
		dst = l.gather(dst, slots[picks[0].at(i)*stride:][:stride], dims[1:], picks[1:], pos)
	}
	return dst
}

func (l *lowerer) arrayPlace(e *syntax.Expr, writing bool) place {
	if ref := e.Reference(); ref != nil {
		if p := l.place(ref, writing); p.isArray() {
			return p
		}
	}
	l.fail(e.At(), "type", "an array is needed here")
	return place{}
}

func sameShape(a, b []int) bool {
	return slices.EqualFunc(a, b, func(x, y int) bool { return x == y || x == unknownSize || y == unknownSize })
}

func (l *lowerer) assignArray(a *array, value *syntax.Value) {
	// All is read before anything is written, as the two sides may overlap.
	for i, v := range l.elements(nil, value, a.element, a.dims) {
		a.set(i, v)
	}
}

// elements appends the elements of an array value that must have the given shape; in a dry run, none.
func (l *lowerer) elements(dst []classical.Value, value *syntax.Value, t classical.Type, dims []int) []classical.Value {
	pos := syntax.At(value.Pos)
	add := func(v classical.Value) {
		if v = l.convert(v, t, pos); v.IsRunTime() {
			l.refuse(pos, "an array cannot hold a measured value in a circuit; use a bit register")
		}
		if l.spend(pos, 16); !l.dry {
			dst = append(dst, v)
		}
	}
	switch {
	case len(dims) == 0:
		add(l.value(value, t.Kind >= classical.Float))
	case value.IsArray:
		if !sameShape(dims[:1], []int{len(value.Items)}) {
			l.fail(pos, "type", "this list has %s, and %d are needed", count(len(value.Items), "element"), dims[0])
		}
		for _, item := range value.Items {
			dst = l.elements(dst, item, t, dims[1:])
		}
	case value.Expr == nil:
		l.fail(pos, "type", "an array is needed here")
	default:
		rows := 0
		for _, e := range append([]*syntax.Expr{value.Expr}, value.Joined...) {
			part := l.arrayPlace(e, false).array
			if !sameShape(part.dims[1:], dims[1:]) {
				l.fault(e.At(), "type", "this array has the shape %v, and %v is needed", part.dims, dims)
			}
			l.convert(classical.OfType(part.element), t, e.At())
			if rows += part.dims[0]; part.dims[0] == unknownSize {
				dims = append([]int{unknownSize}, dims[1:]...)
			}
			for i := range part.slots {
				add(part.get(i))
			}
		}
		if dims[0] != unknownSize && rows != dims[0] {
			l.fault(pos, "type", "this array has %s, and %d are needed", count(rows, "element"), dims[0])
		}
	}
	return dst
}

func (l *lowerer) sizeOf(args []*syntax.Expr, pos ir.Pos) classical.Value {
	if len(args) != 1 && len(args) != 2 {
		l.fail(pos, "arity", "sizeof takes 1 or 2 arguments, got %d", len(args))
	}
	p, dimension, known := l.arrayPlace(args[0], false), 0, true
	if len(args) == 2 {
		dimension, known = l.position(args[1], extent{name: p.name, noun: "dimension", size: len(p.array.dims)})
	}
	t := classical.Type{Kind: classical.Uint}
	if !known || p.array.dims[dimension] == unknownSize {
		return classical.OfType(t)
	}
	return classical.Value{Type: t, Integer: big.NewInt(int64(p.array.dims[dimension]))}
}
