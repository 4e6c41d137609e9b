package miter

import (
	"slices"

	"github.com/walshc-project/walshc/sim/internal/pauli"
)

// Pauli brings one side and the inverse of the other to Pauli-rotation normal
// form. It needs gates of the table, so the pair must not have been fused.
func (p *Pair) Pauli(tolerance float64, budget *Budget) Bounds {
	width := float64(p.Width())
	if !budget.Spend(width * width) {
		return Unknown()
	}
	a, b := p.Sides[0].inOrder(), p.Sides[1].inOrder()
	reduce := func(first, second []Gate, loose []bool, areZero bool) Bounds {
		form := pauli.New(p.Width(), tolerance/float64(4*p.Size()+4), false)
		for _, g := range slices.Concat(first, second) {
			before := form.Steps
			if form.ApplyUnbound(g.asOp()) != nil || !budget.Spend(float64(form.Steps-before)*(1+width/64)) {
				return Unknown()
			}
		}
		lower, upper := form.Distance(loose, areZero)
		return Bounds{Lower: lower, Upper: upper}
	}
	bounds := reduce(a, inverted(b), p.Spare, true)
	if p.measures() {
		// What measurement hides shows at the outputs, and what spares hide at the inputs.
		measured := make([]bool, p.Width())
		for k, ending := range p.Endings {
			measured[k] = ending == Measured
		}
		if bounds.Lower = 0; bounds.Upper > tolerance {
			bounds.Upper = min(bounds.Upper, reduce(inverted(b), a, measured, false).Upper)
		}
	}
	return p.carry(bounds)
}
