package sim

import (
	"math/cmplx"

	"github.com/walshc-project/walshc/ir"
)

// Reference applies a block of gates to a dense state, in place, global phase
// included. It is written to be obviously right, not fast: every other
// simulator is tested against it. Barriers and delays do nothing; any other
// operation that is no gate is an error.
func Reference(b *ir.Block, state []complex128) error {
	if err := checkEvolvable(b, len(state)); err != nil {
		return err
	}
	next := make([]complex128, len(state))
	for _, op := range b.All() {
		if op.Gate.IsUnitary() {
			multiply(next, op.Base(), state)
			copy(state, next)
		}
	}
	for i := range state {
		state[i] *= cmplx.Rect(1, b.Phase.Constant())
	}
	return nil
}

// multiply sets each amplitude of next to one row of op's matrix times state.
func multiply(next []complex128, op ir.Op, state []complex128) {
	matrix, targets := op.TargetMatrix(nil), op.Qubits[op.Controls:]
	side := 1 << len(targets)
	for index := range state {
		if !controlsHold(op, index) {
			next[index] = state[index]
			continue
		}
		row := 0
		for k, q := range targets {
			row |= (index >> q & 1) << k
		}
		next[index] = 0
		for column := range side {
			from := index
			for k, q := range targets {
				from = from&^(1<<q) | (column>>k&1)<<q
			}
			next[index] += matrix[row*side+column] * state[from]
		}
	}
}

func controlsHold(op ir.Op, index int) bool {
	for k, q := range op.Qubits[:op.Controls] {
		if isSet, wanted := index>>q&1 == 1, k >= op.NegControls; isSet != wanted {
			return false
		}
	}
	return true
}
