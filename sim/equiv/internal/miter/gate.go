package miter

import (
	"math/cmplx"
	"slices"

	"github.com/walshc-project/walshc/ir"
)

// Gate is a unitary operation on wires.
type Gate struct {
	*action
	wires []int
	pos   ir.Pos
}

// action is what a gate does, wherever it stands.
type action struct {
	// op is in its base form, without qubits. For a product of gates it is an ir.Unitary without parameters.
	op *ir.Op
	// matrix acts on the wires after the controls. It is nil if a parameter is unbound.
	matrix   matrix
	inverted bool    // it undoes op
	undoing  *action // once it has been asked for
}

func newAction(op ir.Op) *action {
	op = op.Base()
	op.Qubits, op.Params = nil, slices.Clone(op.Params)
	a := &action{op: &op}
	if op.IsNumeric() {
		a.matrix = op.TargetMatrix(nil)
	}
	return a
}

func (a *action) inverse() *action {
	if a.undoing == nil {
		a.undoing = &action{op: a.op, inverted: !a.inverted, undoing: a}
		if a.matrix != nil {
			a.undoing.matrix = a.matrix.adjoint()
		}
	}
	return a.undoing
}

var product = &ir.Op{Gate: ir.Unitary}

func denseGate(m matrix, pos ir.Pos, wires ...int) Gate {
	return Gate{&action{op: product, matrix: m}, wires, pos}
}

func (g Gate) isSwap() bool { return g.op.Gate == ir.Swap && g.op.Controls == 0 }

func (g Gate) renamed(names []int) Gate {
	if !slices.ContainsFunc(g.wires, func(w int) bool { return names[w] != w }) {
		return g
	}
	wires := make([]int, len(g.wires))
	for i, w := range g.wires {
		wires[i] = names[w]
	}
	g.wires = wires
	return g
}

func inverted(gates []Gate) []Gate {
	inverse := make([]Gate, len(gates))
	for i, g := range gates {
		inverse[len(gates)-1-i] = Gate{g.inverse(), g.wires, g.pos}
	}
	return inverse
}

// asOp returns the gate as an operation on its wires.
func (g Gate) asOp() ir.Op {
	op := *g.op
	if op.Gate == ir.Unitary {
		op.Params = ir.UnitaryOp(g.matrix).Params
	} else if g.inverted {
		op = op.Inverse()
	}
	op.Qubits = make([]ir.Qubit, len(g.wires))
	for i, w := range g.wires {
		op.Qubits[i] = ir.Qubit(w)
	}
	return op
}

// turn returns the angle of an unbound rz.
func (g Gate) turn() (angle ir.Angle, ok bool) {
	if g.matrix != nil || g.op.Gate != ir.RZ || g.op.Controls > 0 {
		return angle, false
	}
	return g.asOp().Params[0], true
}

func (g Gate) same(h Gate) bool {
	if !slices.Equal(g.wires, h.wires) || g.op.Controls != h.op.Controls || g.op.NegControls != h.op.NegControls {
		return false
	}
	if g.matrix != nil || h.matrix != nil {
		return slices.Equal(g.matrix, h.matrix)
	}
	return g.op.Gate == h.op.Gate && g.inverted == h.inverted && slices.EqualFunc(g.op.Params, h.op.Params, ir.Angle.Equal)
}

// apply multiplies a state by the gate, whose wires are at the given bits of an index.
func (g Gate) apply(state []complex128, bits []int) { g.applyAs(g.matrix, state, bits) }

// applyConjugate applies the gate with each entry's complex conjugate. On the
// column bits of a matrix, that multiplies on the right by the gate's inverse.
func (g Gate) applyConjugate(state []complex128, bits []int) {
	m := make(matrix, 0, 16)
	for _, entry := range g.matrix {
		m = append(m, cmplx.Conj(entry))
	}
	g.applyAs(m, state, bits)
}

func (g Gate) applyAs(m matrix, state []complex128, bits []int) {
	mask, value := 0, 0
	for i, bit := range bits {
		mask |= 1 << bit
		if i >= g.op.NegControls && i < g.op.Controls {
			value |= 1 << bit
		}
	}
	targets, size := bits[g.op.Controls:], len(state)
	// Each loop counts through the indexes that have none of the mask's bits.
	switch len(targets) {
	case 1:
		step := 1 << targets[0]
		for free := 0; free < size; free = (free | mask + 1) &^ mask {
			i := free | value
			x, y := state[i], state[i+step]
			state[i], state[i+step] = m[0]*x+m[1]*y, m[2]*x+m[3]*y
		}
	case 2:
		low, high, m := 1<<targets[0], 1<<targets[1], (*[16]complex128)(m)
		for free := 0; free < size; free = (free | mask + 1) &^ mask {
			i := free | value
			w, x, y, z := state[i], state[i+low], state[i+high], state[i+low+high]
			state[i], state[i+low] = m[0]*w+m[1]*x+m[2]*y+m[3]*z, m[4]*w+m[5]*x+m[6]*y+m[7]*z
			state[i+high], state[i+low+high] = m[8]*w+m[9]*x+m[10]*y+m[11]*z, m[12]*w+m[13]*x+m[14]*y+m[15]*z
		}
	default:
		offsets := spread(targets)
		column := make([]complex128, len(offsets))
		for free := 0; free < size; free = (free | mask + 1) &^ mask {
			for j, offset := range offsets {
				column[j] = state[free|value+offset]
			}
			for i, offset := range offsets {
				var sum complex128
				for j, entry := range column {
					sum += m[i*len(column)+j] * entry
				}
				state[free|value+offset] = sum
			}
		}
	}
}

// cost returns the steps that the gate takes for each amplitude.
func (g Gate) cost() float64 { return float64(g.matrix.side()) }

func costOf(gates []Gate) (steps float64) {
	for _, g := range gates {
		steps += g.cost()
	}
	return steps
}

// spread returns, for each number, the index that has its bits at the given places.
func spread(bits []int) []int {
	indexes := make([]int, 1, 1<<len(bits))
	for _, bit := range bits {
		for _, index := range indexes {
			indexes = append(indexes, index|1<<bit)
		}
	}
	return indexes
}
