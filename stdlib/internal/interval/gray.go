package interval

import (
	"slices"

	"github.com/walshc-project/walshc/ir"
)

// DecodeAndFlip returns a circuit equal to the CX ladder that turns a Gray code
// into its number, followed by [Interval.Flip]. The interval must not be empty.
//
// A step whose bit differs between the bounds costs 2 CX to add the selector.
// Adding a higher bit that also differs does as well, and a Gray code holds the
// sums of neighbouring bits already. So the low end of the ladder may wait.
func (v Interval) DecodeAndFlip(maxWork int) *Circuit {
	f := v.formula()
	reach := f.planReach()
	best := v.decodeAround(f.recoded(reach).cheapest(maxWork), reach)
	if v.fitsTable() { // a table needs the decoded bits
		best = cheaper(best, v.decodeAround(v.tabulate(), nil))
	}
	return best
}

// decodeAround puts the ladder around test. During the test, each of the lowest
// qubits i holds the sum of bits i and i+reach[i], and the others are decoded.
func (v Interval) decodeAround(test *Circuit, reach []int) *Circuit {
	c := &Circuit{Work: test.Work}
	addFromAbove := func(i, distance int) { c.Add(ir.CX, ir.Qubit(i+distance), ir.Qubit(i)) }
	for i, distance := range reach {
		if distance == 2 {
			addFromAbove(i, 1)
		}
	}
	for i := v.Width - 2; i >= len(reach); i-- {
		addFromAbove(i, 1)
	}
	c.AppendBlock(&test.Block)
	for i, distance := range slices.Backward(reach) {
		addFromAbove(i, distance)
	}
	return c
}

// planReach returns the reach, for decodeAround, that saves the most CX.
func (f formula) planReach() []int {
	below := max(int(f.selector), 0)
	reach, saving := slices.Repeat([]int{1}, below), make([]int, below)
	for _, s := range f.steps {
		i := int(s.qubit)
		if i >= below {
			continue
		}
		cost := f.withBitAdded(s, 1).selectorCX()
		if cost > 0 && i+2 < f.width && !f.withBitAdded(s, 2).needsSelector() {
			reach[i], cost = 2, 1
		}
		saving[i] = s.selectorCX() - cost
	}
	waiting, total, most := 0, 0, 0
	for i, saved := range saving {
		if total += saved; total > most {
			waiting, most = i+1, total
		}
	}
	return reach[:waiting]
}

// recoded returns f for a register held as decodeAround says.
func (f formula) recoded(reach []int) formula {
	f.steps = slices.Clone(f.steps)
	for i, s := range f.steps {
		if int(s.qubit) < len(reach) {
			f.steps[i] = f.withBitAdded(s, reach[s.qubit])
		}
	}
	return f
}

// withBitAdded returns s for a qubit to which a higher bit was added. Wherever
// s matters, that bit equals the bound's.
func (f formula) withBitAdded(s step, distance int) step {
	s.want ^= f.bound(int(s.qubit) + distance)
	return s
}

func (s step) selectorCX() int {
	if s.needsSelector() {
		return 2
	}
	return 0
}
