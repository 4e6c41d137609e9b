package miter

import (
	"context"
	"math"
)

// Bounds enclose a distance.
type Bounds struct {
	Lower, Upper float64
	// Chance is the probability that Upper is wrong.
	Chance float64
}

// Unknown is what holds of any two circuits.
func Unknown() Bounds { return Bounds{Upper: 2} }

// Budget counts work, in about one complex multiplication a step.
type Budget struct {
	Context context.Context
	Steps   float64
}

// Spend takes steps if there are that many left.
func (b *Budget) Spend(steps float64) bool {
	if steps > b.Steps || b.Context.Err() != nil {
		return false
	}
	b.Steps -= steps
	return true
}

// gateRounding allows for the floating-point error in applying one gate.
const gateRounding = 1e-15

// carry turns bounds computed on p into bounds on the pair that it was reduced from.
func (p *Pair) carry(b Bounds) Bounds {
	slack := p.Error + gateRounding*float64(p.Size())
	b.Lower, b.Upper = max(0, b.Lower-slack), min(2, b.Upper+slack)
	if math.IsNaN(b.Lower + b.Upper) {
		return Unknown()
	}
	if p.OneSided {
		b.Lower = 0
	}
	return b
}
