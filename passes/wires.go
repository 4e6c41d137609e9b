package passes

import (
	"slices"

	"github.com/walshc-project/walshc/ir"
)

// none stands in place of an index.
const none = -1

// clearWires zeroes the scratch entries of a block's qubits, in time that follows the block, not the width.
func (r *run) clearWires(b *ir.Block) {
	if len(r.wires) <= b.Len() {
		clear(r.wires)
		return
	}
	for i := range b.Len() {
		for _, q := range b.Operands(i) {
			r.wires[q] = 0
		}
	}
}

// jumpsAt is [ir.Op.Jumps] without the cost of unpacking a gate.
func jumpsAt(b *ir.Block, i int) bool { return !b.Gate(i).IsUnitary() && b.At(i).Jumps() }

// successors returns, for each operation, the next on each of its first two qubits,
// or the next jump if that comes sooner, or else the length of the block.
func (r *run) successors(b *ir.Block) [][2]int32 {
	defer r.clearWires(b)
	next, jump := make([][2]int32, b.Len()), int32(b.Len())
	for i := b.Len() - 1; i >= 0; i-- {
		if jumpsAt(b, i) {
			jump = int32(i)
		}
		for k, q := range b.Operands(i) {
			if k < 2 {
				if next[i][k] = r.wires[q] - 1; next[i][k] < 0 || next[i][k] > jump {
					next[i][k] = jump
				}
			}
			r.wires[q] = int32(i) + 1
		}
	}
	return next
}

const backward, forward = 0, 1

// wireLinks holds, for each narrow operation, the one before and after it on each of its qubits, or none.
type wireLinks struct {
	block *ir.Block
	links [][2][2]int32 // by operation, direction and operand
}

func (r *run) linkWires(b *ir.Block) wireLinks {
	defer r.clearWires(b)
	w := wireLinks{b, make([][2][2]int32, b.Len())}
	floor := int32(0)
	for i := range int32(b.Len()) {
		w.links[i] = [2][2]int32{{none, none}, {none, none}}
		if jumpsAt(b, int(i)) {
			floor = i
		}
		// run.wires holds one more than the last operation on each qubit.
		for k, q := range b.Operands(int(i)) {
			if last := r.wires[q] - 1; last >= floor && k < 2 && len(b.Operands(int(last))) <= 2 {
				w.links[i][backward][k], w.links[last][forward][slices.Index(b.Operands(int(last)), q)] = last, i
			}
			r.wires[q] = i + 1
		}
	}
	return w
}
