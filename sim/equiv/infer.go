package equiv

import (
	"fmt"
	"slices"

	"github.com/walshc-project/walshc/ir"
	"github.com/walshc-project/walshc/sim/equiv/internal/miter"
)

// unplaced returns the side whose layout is to be inferred: one that has none, and is no narrower. Otherwise it returns -1.
func (a *alignment) unplaced(sizes [2]int) int {
	for _, s := range []int{1, 0} {
		if a.sides[s].Layout == nil && sizes[s] >= sizes[1-s] {
			return s
		}
	}
	return -1
}

// finalReadouts returns, for each qubit whose last operation is a measurement into a bit that stays, the bit's shared number.
func (s side) finalReadouts() map[ir.Qubit]int {
	readouts, isBusy, isWritten := map[ir.Qubit]int{}, map[ir.Qubit]bool{}, map[ir.Bit]bool{}
	for i := s.Len() - 1; i >= 0 && len(isBusy) < s.NumQubits(); i-- {
		op := s.At(i)
		if op.Gate == ir.Barrier || op.Gate == ir.Delay {
			continue
		}
		if op.Gate == ir.Measure && len(op.Bits) > 0 && !isBusy[op.Qubits[0]] && !isWritten[op.Bits[0]] {
			readouts[op.Qubits[0]], isWritten[op.Bits[0]] = s.shared[op.Bits[0]], true
		}
		for _, q := range op.Qubits {
			isBusy[q] = true
		}
	}
	return readouts
}

// inferEnd lets each qubit of a side end where the bit that the other side reads it into is read from.
func (a *alignment) inferEnd(s int) {
	known, readouts, readFrom := a.sides[1-s], a.sides[1-s].finalReadouts(), map[int]ir.Qubit{}
	for q, bit := range a.sides[s].finalReadouts() {
		readFrom[bit] = q
	}
	l := &a.sides[s].layout
	final, pinned, endsOn := slices.Clone(l.Final), 0, map[ir.Qubit]int{}
	for i, q := range final {
		endsOn[q] = i
	}
	for i, place := range known.layout.Final {
		bit, isRead := readouts[place]
		if q, found := readFrom[bit]; isRead && found {
			if other, isTaken := endsOn[q]; isTaken {
				final[other], endsOn[final[i]] = final[i], other
			} else {
				delete(endsOn, final[i])
			}
			final[i], endsOn[q] = q, i
			pinned++
		}
	}
	// Routing can end with every qubit in order by chance, which does not say that they started so.
	if a.isInferred = !slices.Equal(final, l.Final) || pinned > 0 && a.mayBeRouted(s); a.isInferred {
		l.Final, a.inferred = final, s
		a.isPinned = pinned == len(final) && len(final) == a.sides[s].NumQubits() && len(final) == known.NumQubits()
	}
}

// mayBeRouted reports whether a side with no layout is wider than the other, or only one of them is on physical qubits.
func (a *alignment) mayBeRouted(s int) bool {
	own, other := a.sides[s], a.sides[1-s]
	// A layout stands for its source's qubits, wherever it puts them.
	isPhysical, otherIsPhysical := own.PhysicalQubits > 0, other.PhysicalQubits > 0 && other.Layout == nil
	return own.NumQubits() > a.qubits() || isPhysical != otherIsPhysical
}

func (a *alignment) describeStart() string {
	return fmt.Sprintf("the inferred initial layout is %v", a.sides[a.inferred].layout.Initial)
}

// traceStart returns the alignment with the initial layout that a walk from the end arrives at,
// or nil if there is none or it is a's own.
func (c *comparison) traceStart(a *alignment) *alignment {
	p, sides, err := a.pair()
	if err != nil {
		return nil
	}
	if a.inferred == 0 {
		p.Sides[0], p.Sides[1] = p.Sides[1], p.Sides[0]
	}
	starts := p.TraceBack(miter.Stride{Widest: 5, Slack: c.slack()}, c.budget(walkSteps, p))
	traced, initial := *a, make([]ir.Qubit, a.qubits())
	for i := range initial {
		var isQubit bool
		if initial[i], isQubit = sides[a.inferred].starts[ir.Qubit(starts[i])]; !isQubit {
			return nil
		}
	}
	if slices.Equal(initial, a.sides[a.inferred].layout.Initial) {
		return nil
	}
	traced.sides[a.inferred].layout.Initial = initial
	return &traced
}
