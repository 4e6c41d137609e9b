package equiv

import (
	"maps"
	"slices"

	"github.com/walshc-project/walshc/ir"
	"github.com/walshc-project/walshc/sim/equiv/internal/miter"
)

// pair returns both circuits as gates on shared wires, and how each was rewritten.
func (a *alignment) pair() (*miter.Pair, [2]*deferral, error) {
	p := &miter.Pair{}
	builder := &miter.Builder{Pair: p}
	sides := [2]*deferral{newDeferral(a.sides[0], builder, 0), newDeferral(a.sides[1], builder, 1)}
	for _, d := range sides {
		if err := d.block(&d.Block, nil); err != nil {
			return nil, sides, err
		}
	}
	output := func(ending miter.Ending, wireOf func(*deferral) ir.Qubit) {
		p.Endings = append(p.Endings, ending)
		for s, d := range sides {
			p.Sides[s].End = append(p.Sides[s].End, int(wireOf(d)))
		}
	}
	// A qubit that both sides leave measured into the same bit is its own record.
	inPlace := map[int]bool{}
	for i := range a.qubits() {
		final := func(d *deferral) ir.Qubit { return d.wire(d.layout.Final[i]) }
		bit, isLent := sides[0].lent[final(sides[0])]
		other, alsoLent := sides[1].lent[final(sides[1])]
		ending := miter.Kept
		if isLent && alsoLent && bit == other {
			ending, inPlace[bit] = miter.Measured, true
			delete(sides[0].lent, final(sides[0]))
			delete(sides[1].lent, final(sides[1]))
		}
		output(ending, final)
	}
	for _, d := range sides {
		for _, w := range slices.Sorted(maps.Keys(d.lent)) {
			d.reclaim(w)
		}
	}
	for bit := range a.bits {
		_, first := sides[0].holders[bit]
		if _, second := sides[1].holders[bit]; (first || second) && !inPlace[bit] {
			output(miter.Measured, func(d *deferral) ir.Qubit {
				if w, held := d.holders[bit]; held {
					return w
				}
				return d.fresh()
			})
		}
	}
	for i := range max(len(sides[0].discarded), len(sides[1].discarded)) {
		// Circuits may differ in what they discard and yet do the same.
		p.OneSided = true
		output(miter.Discarded, func(d *deferral) ir.Qubit {
			if i < len(d.discarded) {
				return d.discarded[i]
			}
			return d.fresh()
		})
	}
	width := max(sides[0].width, sides[1].width)
	p.Endings = append(p.Endings, slices.Repeat([]miter.Ending{miter.Vacant}, width-len(p.Endings))...)
	p.Spare = append(make([]bool, a.qubits()), slices.Repeat([]bool{true}, width-a.qubits())...)
	for s := range sides {
		isOutput := make([]bool, width)
		for _, w := range p.Sides[s].End {
			isOutput[w] = true
		}
		for w := range width {
			if !isOutput[w] {
				p.Sides[s].End = append(p.Sides[s].End, w)
			}
		}
	}
	return p, sides, nil
}
