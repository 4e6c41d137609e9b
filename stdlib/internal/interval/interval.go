// Package interval builds the circuit that tests whether a register holds a
// number in a constant interval.
package interval

import (
	"math/big"
	"slices"

	"github.com/walshc-project/walshc/ir"
)

// Work returns how many of the available work qubits [Flip] uses.
func Work(_, _ *big.Int, _, _ int) int { return 0 }

// Flip appends gates that flip flag where from <= data < to.
func Flip(b *ir.Block, from, to *big.Int, data []ir.Qubit, flag ir.Qubit, _ []ir.Qubit) {
	for _, bound := range []*big.Int{from, to} {
		if bound.Bit(len(data)) == 1 {
			b.Add(ir.X, flag)
			continue
		}
		var zeros, ones []ir.Qubit
		for i, q := range slices.Backward(data) {
			if bound.Bit(i) == 0 {
				zeros = append(zeros, q)
				continue
			}
			qubits := slices.Concat(zeros, []ir.Qubit{q}, ones, []ir.Qubit{flag})
			b.Append(ir.Op{Gate: ir.X, Qubits: qubits, Controls: len(qubits) - 1, NegControls: len(zeros) + 1}.Named())
			ones = append(ones, q)
		}
	}
}
