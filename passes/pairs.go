package passes

import (
	"math/bits"

	"github.com/walshc-project/walshc/ir"
	"github.com/walshc-project/walshc/passes/internal/splitmix"
)

// longestPairBlock bounds the gates multiplied at once, and with them the rounding in one rewrite.
const longestPairBlock = 4096

// gathering says which gates may come together in a block.
type gathering uint8

const (
	// adjacent gates have nothing else between them on their qubits.
	adjacent gathering = iota
	// toFirst and toLast also commute gates, by their axes, to the block's first or last.
	toFirst
	toLast
)

// pairBlock is gates on two qubits, from one two-qubit gate to another, that can be brought together.
// Its members are chained in the order of the sweep, which for toLast is against time.
type pairBlock struct {
	qubits       [2]ir.Qubit
	anchor, last int32
	size         int32
	// passed is, by qubit, the first operation that members have to commute with, or none.
	passed [2]int32
}

// pairFinder sweeps a block for pairBlocks. Its indexes count along the sweep.
type pairFinder struct {
	block  *ir.Block
	how    gathering
	blocks []pairBlock
	// next is the operation that follows a narrow gate on each of its qubits, the lower qubit first.
	next [][2]int32
	// chain is the next member of the same pairBlock.
	chain []int32
	// latest is a hash table of each pair's last pairBlock, as one more than its index.
	latest []int32
	// parted says that some pair's blocks have only gates between them that commute with each other.
	parted bool
}

// pairLane is one qubit during the sweep.
type pairLane struct {
	last, side int32
	// All operations from start on have this axis here, and so commute.
	start int32
	axis  ir.Axis
	// wide is the last operation that is not fusible, and fence the last such that may not commute with it or those between.
	wide, fence int32
}

// findPairs groups the gates with numbers for parameters. All else is a fence, unless its axis lets a gate pass.
func (r *run) findPairs(b *ir.Block, how gathering) *pairFinder {
	defer r.clearWires(b)
	f := &pairFinder{block: b, how: how, next: make([][2]int32, b.Len()), chain: make([]int32, b.Len())}
	pairs := 0
	for i := range b.Len() {
		if len(b.Operands(i)) == 2 {
			pairs++
		}
	}
	f.blocks, f.latest = make([]pairBlock, 0, pairs), make([]int32, 2<<bits.Len(uint(min(pairs, len(r.wires)*len(r.wires)/2))))
	// run.wires holds one more than the index of each qubit's lane.
	var lanes []pairLane
	floor := int32(0)
	for i := range int32(b.Len()) {
		op := b.At(f.index(i))
		if op.Jumps() {
			floor = i
		}
		fence := int32(none)
		for k, q := range op.Qubits {
			if r.wires[q] == 0 {
				lanes = append(lanes, pairLane{last: none})
				r.wires[q] = int32(len(lanes))
			}
			lane := &lanes[r.wires[q]-1]
			if lane.last != none {
				f.next[lane.last][lane.side] = i
			}
			lane.last, lane.side = i, 0
			if len(op.Qubits) == 2 && q > op.Qubits[1-k] {
				lane.side = 1
			}
			if axis := op.Axis(k); axis == ir.NoAxis || axis != lane.axis {
				lane.start, lane.axis = i, axis
			}
			if fence = max(fence, lane.fence); len(op.Qubits) > 1 || !isFusible(op) {
				if lane.start > lane.wide {
					lane.fence = lane.wide
				}
				lane.wide = i
			}
		}
		if len(op.Qubits) != 2 || !op.Gate.IsUnitary() || !op.IsNumeric() || op.Controls > 1 {
			continue
		}
		qubits := [2]ir.Qubit{min(op.Qubits[0], op.Qubits[1]), max(op.Qubits[0], op.Qubits[1])}
		starts := [2]int32{i, i}
		if how != adjacent {
			starts = [2]int32{lanes[r.wires[qubits[0]]-1].start, lanes[r.wires[qubits[1]]-1].start}
		}
		slot := f.slot(qubits)
		if *slot != 0 {
			if earlier := &f.blocks[*slot-1]; earlier.anchor >= floor && earlier.last >= fence {
				if f.join(earlier, i, starts) {
					continue
				}
				f.parted = true
			}
		}
		f.blocks = append(f.blocks, pairBlock{qubits, i, i, 1, [2]int32{none, none}})
		*slot = int32(len(f.blocks))
	}
	return f
}

// slot returns a pair's place in latest.
func (f *pairFinder) slot(qubits [2]ir.Qubit) *int32 {
	for at := splitmix.Scramble(uint64(qubits[0])<<32 | uint64(qubits[1])); ; at++ {
		if slot := &f.latest[at&uint64(len(f.latest)-1)]; *slot == 0 || f.blocks[*slot-1].qubits == qubits {
			return slot
		}
	}
}

// index turns a place in the sweep into one in the block.
func (f *pairFinder) index(i int32) int {
	if f.how == toLast {
		return f.block.Len() - 1 - int(i)
	}
	return int(i)
}

// join adds a gate, and the one-qubit gates that directly follow the block, if it commutes with all else between.
func (f *pairFinder) join(b *pairBlock, gate int32, starts [2]int32) bool {
	if b.size >= longestPairBlock {
		return false
	}
	ends := f.next[b.last]
	for side := range ends {
		if b.passed[side] != none {
			if b.passed[side] < starts[side] {
				return false
			}
			continue
		}
		for ends[side] != gate && isFusible(f.block.At(f.index(ends[side]))) {
			ends[side] = f.next[ends[side]][0]
		}
		if ends[side] < starts[side] {
			return false
		}
	}
	add := func(member int32) { f.chain[b.last], b.last, b.size = member, member, b.size+1 }
	for side, at := range f.next[b.last] {
		for ; at != ends[side]; at = f.next[at][0] {
			add(at)
		}
		if b.passed[side] == none && at != gate {
			b.passed[side] = at
		}
	}
	add(gate)
	return true
}

// members returns a pairBlock's gates, as indexes into the block, in an order of time.
func (f *pairFinder) members(b *pairBlock, buffer []int32) []int32 {
	buffer = append(buffer[:0], make([]int32, b.size)...)
	for k, at := 0, b.anchor; k < len(buffer); k, at = k+1, f.chain[at] {
		if f.how == toLast {
			buffer[len(buffer)-1-k] = int32(f.index(at))
		} else {
			buffer[k] = at
		}
	}
	return buffer
}
