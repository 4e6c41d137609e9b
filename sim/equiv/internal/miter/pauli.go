package miter

import (
	"math"

	"github.com/walshc-project/walshc/ir"
	"github.com/walshc-project/walshc/sim/internal/pauli"
)

// noiseSlack is an angle that rounding may leave in a product of thousands of gates.
const noiseSlack = 1e-11

// meeting is one way to multiply one side by the inverse of the other.
type meeting struct {
	// first is the side that goes in first, as it is written.
	first int
	// atInputs says that the first side is the inverted one, so that what is left acts on the outputs.
	atInputs bool
	// unwinds says that the second side goes in fused, through an [unwinder].
	unwinds bool
}

// Pauli brings one side and the inverse of the other to Pauli-rotation normal form, in
// several ways until one decides. It needs gates of the table, so the pair must not have been fused.
func (p *Pair) Pauli(tolerance float64, budget *Budget) Bounds {
	// What measurement hides shows at the outputs, and what spares hide at the inputs.
	plain, end, best := p.plainerSide(), p.measures(), Unknown()
	slack := max(tolerance/float64(4*p.Size()+4), min(tolerance/64, noiseSlack))
	meetings := []meeting{
		{plain, end, true}, {1 - plain, end, true}, {plain, !end, true}, {1 - plain, !end, true}, {0, end, false}, {0, !end, false},
	}
	// Rotations that one side lacks are in the way: first those lost to rounding, then those that a compiler dropped.
	for _, faint := range []float64{16 * slack, max(16*slack, tolerance/32)} {
		for _, m := range meetings {
			b := p.carry(p.meet(m, slack, faint, budget))
			if best = (Bounds{Lower: max(best.Lower, b.Lower), Upper: min(best.Upper, b.Upper)}); best.Lower > tolerance || best.Upper <= tolerance {
				return best
			}
		}
		meetings = meetings[:2]
	}
	return best
}

// plainerSide returns the side with fewer angles that are not whole quarter turns.
func (p *Pair) plainerSide() int {
	var counts [2]int
	for s, side := range p.Sides {
		for _, g := range side.Gates {
			for _, angle := range g.op.Params {
				if quarters := angle.Constant() / (math.Pi / 2); math.Abs(quarters-math.Round(quarters)) > noiseSlack {
					counts[s]++
				}
			}
		}
	}
	if counts[1] < counts[0] {
		return 1
	}
	return 0
}

func (p *Pair) meet(m meeting, slack, faint float64, budget *Budget) Bounds {
	width := float64(p.Width())
	if !budget.Spend(width*width + 100*float64(p.Size())) {
		return Unknown()
	}
	form, second := pauli.New(p.Width(), slack, false), p.Sides[1-m.first]
	form.Faint = faint
	if m.unwinds {
		second, form.Error = second.fused()
	}
	u := newUnwinder(form, p.Width(), slack)
	for i, gates := range [2][]Gate{p.Sides[m.first].inOrder(), second.inOrder()} {
		if m.atInputs == (i == 0) {
			gates = inverted(gates)
		}
		for _, g := range gates {
			before := form.Steps
			if g.matrix != nil && len(g.wires) <= 2 && (m.unwinds && i == 1 || !g.isInTable()) {
				u.apply(g)
			} else if u.release(g.wires); form.ApplyUnbound(g.asOp()) != nil {
				return Unknown()
			}
			if !budget.Spend(float64(form.Steps-before) * (4 + width/16)) {
				return Unknown()
			}
		}
		u.release(identityOrder(p.Width()))
	}
	if !budget.Spend(width * float64(form.Len()) * (1 + width/64)) {
		return Unknown()
	}
	return p.judgeForm(form, m)
}

func (g Gate) isInTable() bool { return g.op.Gate != ir.Unitary && g.op.Named().Controls == 0 }

func (p *Pair) judgeForm(form *pauli.Form, m meeting) (b Bounds) {
	zero, measured, isExact := p.Spare, make([]bool, p.Width()), !p.measures()
	if m.atInputs {
		for k, ending := range p.Endings {
			measured[k] = ending == Measured
		}
		// The outputs that the first side can reach are known only if it leaves the spares alone.
		zero, isExact = make([]bool, p.Width()), !p.usesSpares(m.first)
		for k, w := range p.Sides[m.first].End {
			zero[k] = isExact && p.Spare[w]
		}
	}
	if b.Lower, b.Upper = form.Distance(zero, measured); !isExact {
		b.Lower = 0
	}
	return b
}
