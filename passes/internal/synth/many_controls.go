package synth

import (
	"math"
	"math/bits"
	"slices"
	"sync"

	"github.com/walshc-project/walshc/ir"
)

// BorrowControls is the fewest controls at which borrowing a qubit makes x cheaper.
const BorrowControls = 4

// ladderCost and foldCost are the cx in an x with k controls that borrows k - 2 qubits, and one.
func ladderCost(k int) int { return 8*k - 6 }

func foldCost(k int) int { return 12*k - 18 }

// grouping is a way to write a controlled rotation: the sizes of its groups of controls, and the cx that it takes.
type grouping struct {
	sizes []int
	cost  int
}

// smallGroups are the choices for all groups but the last two, which share the other controls.
// The last choice is the best from the end of the table of groupings on.
var smallGroups = [][]int{{}, {1}, {1, 1}, {1, 1, 1}, {1, 2}}

var groupings = sync.OnceValue(func() []grouping {
	table := []grouping{{}, {[]int{1}, 2}}
	for k := 2; k < 48; k++ {
		best := grouping{cost: math.MaxInt}
		for _, small := range smallGroups {
			g := grouping{sizes: withHalves(small, k)}
			for i, size := range g.sizes {
				g.cost += flipCost(table, size) << max(len(g.sizes)-1-i, 1)
			}
			if slices.Min(g.sizes) > 0 && g.cost < best.cost {
				best = g
			}
		}
		table = append(table, best)
	}
	return table
})

func withHalves(small []int, k int) []int {
	for _, size := range small {
		k -= size
	}
	return append(slices.Clone(small), k/2, k-k/2)
}

// flipCost is the cx that a group takes to flip the target, up to a phase on its controls.
func flipCost(table []grouping, size int) int {
	switch {
	case size <= 1:
		return 1
	case size >= len(table):
		return ladderCost(size)
	}
	return min(table[size].cost, ladderCost(size))
}

// controlledRZ walks, in Gray-code order, the parities of groups of controls, each group counting
// as the AND of its members. Each group flips the target an even number of times, so rx(π) and
// rx(-π) in turn can stand for x, and are again such rotations. Large groups take x, and borrow
// each other's qubits, after Vale et al. (arXiv:2302.06377).
func (w writer) controlledRZ(controls []ir.Qubit, target ir.Qubit, angle ir.Angle) {
	table := groupings()
	sizes := withHalves(smallGroups[len(smallGroups)-1], len(controls))
	if len(controls) < len(table) {
		sizes = table[len(controls)].sizes
	}
	groups, turns := make([][]ir.Qubit, len(sizes)), make([]float64, len(sizes))
	for i, size := range sizes {
		groups[i], controls = controls[:size], controls[size:]
		if size > 1 && flipCost(table, size) < ladderCost(size) {
			turns[i] = math.Pi
		}
	}
	steps := 1 << len(groups)
	part := angle.Scale(1 / float64(steps))
	for step := 1; step <= steps; step++ {
		w.op(rotation(ir.RZ, part, target))
		if i := min(bits.TrailingZeros(uint(step)), len(groups)-1); turns[i] == 0 {
			w.under(groups[i], flip(target))
		} else {
			w.under(groups[i], rotation(ir.RX, ir.Number(turns[i]), target))
			turns[i] = -turns[i]
		}
		part = part.Scale(-1)
	}
}

// borrowing writes a multi-controlled x with the help of spare qubits, if that pays.
func (w writer) borrowing(controls []ir.Qubit, target ir.Qubit, spare []ir.Qubit) bool {
	k := len(controls)
	if k < BorrowControls || len(spare) == 0 {
		return false
	}
	cost, write := foldCost(k), w.fold
	if len(spare) >= k-2 {
		cost, write = ladderCost(k), w.ladder
	}
	if table := groupings(); k+1 < len(table) && table[k+1].cost < cost {
		write = w.wholeTurn
	}
	write(controls, target, spare)
	return true
}

// wholeTurn rests on a whole turn of any qubit being the factor -1.
func (w writer) wholeTurn(controls []ir.Qubit, target ir.Qubit, spare []ir.Qubit) {
	w.gate(ir.H, target)
	w.under(append(slices.Clone(controls), target), rotation(ir.RZ, ir.Number(2*math.Pi), spare[0]))
	w.gate(ir.H, target)
}

// ladder is lemma 7.2 of Barenco et al. (arXiv:quant-ph/9503016). It is its own inverse, so its
// relative phases cancel. With the control as the second operand, half of each rung cancels too.
func (w writer) ladder(controls []ir.Qubit, target ir.Qubit, spare []ir.Qubit) {
	k := len(controls)
	rung := func(i int) { w.gate(ir.RCCX, spare[i-1], controls[i+1], spare[i]) }
	for range 2 {
		w.gate(ir.CCX, controls[k-1], spare[k-3], target)
		for i := k - 3; i > 0; i-- {
			rung(i)
		}
		w.gate(ir.RCCX, controls[0], controls[1], spare[0])
		for i := 1; i <= k-3; i++ {
			rung(i)
		}
	}
}

// fold follows Khattar and Gidney (arXiv:2407.17966). Only the states in which the first controls
// are 1 matter, so those can hold the AND of the next two, and so on up; then the ANDs are gathered down.
func (w writer) fold(controls []ir.Qubit, target ir.Qubit, spare []ir.Qubit) {
	var steps [][3]ir.Qubit
	for i := 2; i+1 < len(controls); i += 2 {
		steps = append(steps, [3]ir.Qubit{controls[i], controls[i+1], controls[i-1]})
	}
	held, all := len(steps), controls[len(controls)-1]
	if len(controls)%2 == 0 {
		held--
		all = steps[held][2]
	}
	for i := held - 1; i >= 0; i-- {
		steps, all = append(steps, [3]ir.Qubit{steps[i][2], all, controls[2*i]}), controls[2*i]
	}
	for range 2 {
		w.gate(ir.RCCX, controls[0], controls[1], spare[0])
		for _, step := range steps {
			w.gate(ir.RCCX, step[:]...)
			w.gate(ir.X, step[2])
		}
		w.gate(ir.CCX, spare[0], all, target)
		for _, step := range slices.Backward(steps) {
			w.gate(ir.X, step[2])
			w.gate(ir.RCCX, step[:]...)
		}
	}
}
