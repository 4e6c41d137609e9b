package verify

import (
	"errors"
	"fmt"
	"slices"

	"github.com/walshc-project/walshc/ir"
	"github.com/walshc-project/walshc/ir/witness"
)

// checkIndexes checks that a proof names each old operation exactly once.
func checkIndexes(old *ir.Block, proof *witness.Proof) error {
	named, count := make([]bool, old.Len()), 0
	mark := func(indexes []int32) bool {
		for _, i := range indexes {
			if i < 0 || int(i) >= len(named) || named[i] {
				return false
			}
			named[i] = true
			count++
		}
		return true
	}
	fits := mark(proof.Order)
	for _, group := range proof.Cancelled {
		fits = fits && len(group) > 0 && slices.IsSorted(group) && mark(group)
	}
	if !fits || count != len(named) {
		return errors.New("the witness does not name each operation once")
	}
	return nil
}

// lane is the state of one qubit or bit during a sweep; zero between sweeps.
type lane struct {
	last int32 // the latest touch
	run  int32
	axis ir.Axis
}

// touch is one operation's use of one qubit or bit, in that lane's list. Touch 0 is no touch.
type touch struct {
	op, lane       int32
	previous, next int32
	// run numbers the stretches of a lane in which all operations commute.
	run  int32
	axis ir.Axis
}

// timeline is a block's operations, lane by lane.
type timeline struct {
	block   *ir.Block
	lanes   []lane
	touches []touch
	first   []int32 // by operation: its touches are first[i] to first[i+1]
	// era counts the jumps so far, twice, and is odd at one: nothing may cross a jump.
	era []int32
}

// checkCommutation checks that the cancelled groups can be gathered, and the rest put in the proof's order.
func (c *Chain) checkCommutation(old *ir.Block, proof *witness.Proof) error {
	reordered := !slices.IsSorted(proof.Order)
	if len(proof.Cancelled) == 0 && !reordered {
		return nil
	}
	t := newTimeline(old, c.lanes, len(c.place))
	for _, group := range proof.Cancelled {
		if err := t.remove(group); err != nil {
			return err
		}
	}
	if !reordered {
		return nil
	}
	return t.checkOrder(proof.Order)
}

func newTimeline(b *ir.Block, lanes []lane, qubits int) *timeline {
	size := 1
	for i := range b.Len() {
		size += len(b.Operands(i))
		if b.Gate(i) == ir.Measure {
			size++
		}
	}
	t := &timeline{block: b, lanes: lanes, touches: make([]touch, 1, size), first: make([]int32, b.Len()+1), era: make([]int32, b.Len())}
	defer t.clearLanes()
	link := func(op, on int, axis ir.Axis) {
		at, previous := int32(len(t.touches)), lanes[on].last
		t.touches = append(t.touches, touch{op: int32(op), lane: int32(on), previous: previous, axis: axis})
		t.touches[previous].next, lanes[on].last = at, at
	}
	era := int32(0)
	for i, op := range b.All() {
		t.first[i], t.era[i] = int32(len(t.touches)), era
		if op.Jumps() {
			t.era[i], era = era+1, era+2
		}
		for k, q := range op.Qubits {
			link(i, int(q), op.Axis(k))
		}
		for _, bit := range op.Bits {
			link(i, qubits+int(bit), ir.NoAxis)
		}
	}
	t.first[b.Len()] = int32(len(t.touches))
	return t
}

func (t *timeline) clearLanes() {
	for i := 1; i < len(t.touches); i++ {
		t.lanes[t.touches[i].lane] = lane{}
	}
}

func (t *timeline) of(op int32) []touch { return t.touches[t.first[op]:t.first[op+1]] }

// remove takes each member back to the group's first, and out of its lanes.
func (t *timeline) remove(group []int32) error {
	for _, member := range group {
		if t.era[member] != t.era[group[0]] {
			return fmt.Errorf("%v crosses a jump", t.block.At(int(member)))
		}
		own := t.of(member)
		for k := range own {
			moving := &own[k]
			for at := moving.previous; at != 0 && t.touches[at].op > group[0]; at = t.touches[at].previous {
				if passed := t.touches[at]; moving.axis == ir.NoAxis || passed.axis != moving.axis {
					return fmt.Errorf("%v does not commute with %v", t.block.At(int(member)), t.block.At(int(passed.op)))
				}
			}
			t.touches[moving.previous].next, t.touches[moving.next].previous = moving.next, moving.previous
			moving.run = removed
		}
	}
	return nil
}

const removed = -1

// checkOrder holds that operations change places only within a run, on every lane.
func (t *timeline) checkOrder(order []int32) error {
	for i := 1; i < len(t.touches); i++ {
		if use := &t.touches[i]; use.run != removed {
			l := &t.lanes[use.lane]
			if use.axis == ir.NoAxis || use.axis != l.axis {
				l.run, l.axis = l.run+1, use.axis
			}
			use.run = l.run
		}
	}
	t.clearLanes()
	defer t.clearLanes()
	era := int32(0)
	for _, op := range order {
		if t.era[op] < era {
			return fmt.Errorf("%v crosses a jump", t.block.At(int(op)))
		}
		era = t.era[op]
		for _, use := range t.of(op) {
			l := &t.lanes[use.lane]
			if use.run < l.run {
				return fmt.Errorf("%v does not commute with %v", t.block.At(int(op)), t.block.At(int(l.last)))
			}
			l.run, l.last = use.run, op
		}
	}
	return nil
}
