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

// timeline is a stretch of a block's operations, lane by lane.
type timeline struct {
	block   *ir.Block
	from    int32 // the first operation that it holds
	lanes   []lane
	touches []touch
	first   []int32 // by operation, counted from the first: its touches are first[i] to first[i+1]
	// era counts the jumps so far, twice, and is odd at one: nothing may cross a jump.
	era []int32
}

// checkCommutation checks that the cancelled groups can be gathered, and the rest put in the proof's order.
func (c *Chain) checkCommutation(old *ir.Block, proof *witness.Proof) error {
	t := timeline{block: old, lanes: c.lanes}
	cancelled, order := proof.Cancelled, proof.Order
	for from := int32(0); int(from) < old.Len(); {
		groups, ordered, to := closedStretch(from, cancelled, order)
		reordered := !slices.IsSorted(order[:ordered])
		if groups > 0 || reordered {
			t.fill(from, to, len(c.place))
		}
		for _, group := range cancelled[:groups] {
			if err := t.remove(group); err != nil {
				return err
			}
		}
		if reordered {
			if err := t.checkOrder(order[:ordered]); err != nil {
				return err
			}
		}
		cancelled, order, from = cancelled[groups:], order[ordered:], to
	}
	return nil
}

// shortestStretch spreads the cost of starting a timeline.
const shortestStretch = 64

// closedStretch takes groups and indexes from the front until they name just the operations
// in [from, to), so that nothing moves in or out. Together the lists must name each later one once.
func closedStretch(from int32, cancelled [][]int32, order []int32) (groups, ordered int, to int32) {
	for named := from; named < max(to, from+shortestStretch) && (groups < len(cancelled) || ordered < len(order)); {
		if groups < len(cancelled) && (ordered == len(order) || cancelled[groups][0] < order[ordered]) {
			group := cancelled[groups]
			groups, named, to = groups+1, named+int32(len(group)), max(to, group[len(group)-1]+1)
		} else {
			ordered, named, to = ordered+1, named+1, max(to, order[ordered]+1)
		}
	}
	return groups, ordered, to
}

func (t *timeline) fill(from, to int32, qubits int) {
	b, lanes, size := t.block, t.lanes, 1
	for i := int(from); i < int(to); i++ {
		size += len(b.Operands(i))
		if b.Gate(i) == ir.Measure {
			size++
		}
	}
	t.from, t.touches = from, append(slices.Grow(t.touches[:0], size), touch{})
	t.first, t.era = slices.Grow(t.first[:0], int(to-from)+1), slices.Grow(t.era[:0], int(to-from))
	defer t.clearLanes()
	link := func(op int32, on int, axis ir.Axis) {
		at, previous := int32(len(t.touches)), lanes[on].last
		t.touches = append(t.touches, touch{op: op, lane: int32(on), previous: previous, axis: axis})
		t.touches[previous].next, lanes[on].last = at, at
	}
	era := int32(0)
	for i := from; i < to; i++ {
		op := b.At(int(i))
		t.first, t.era = append(t.first, int32(len(t.touches))), append(t.era, era)
		if op.Jumps() {
			t.era[i-from], era = era+1, era+2
		}
		for k, q := range op.Qubits {
			link(i, int(q), op.Axis(k))
		}
		for _, bit := range op.Bits {
			link(i, qubits+int(bit), ir.NoAxis)
		}
	}
	t.first = append(t.first, int32(len(t.touches)))
}

func (t *timeline) clearLanes() {
	for i := 1; i < len(t.touches); i++ {
		t.lanes[t.touches[i].lane] = lane{}
	}
}

func (t *timeline) of(op int32) []touch {
	return t.touches[t.first[op-t.from]:t.first[op-t.from+1]]
}

func (t *timeline) eraOf(op int32) int32 { return t.era[op-t.from] }

// remove takes each member back to the group's first, and out of its lanes.
func (t *timeline) remove(group []int32) error {
	for _, member := range group {
		if t.eraOf(member) != t.eraOf(group[0]) {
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
		if t.eraOf(op) < era {
			return fmt.Errorf("%v crosses a jump", t.block.At(int(op)))
		}
		era = t.eraOf(op)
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
