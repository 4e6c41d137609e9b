package verify

import (
	"hash/fnv"
	"math"
	"math/rand/v2"

	"github.com/walshc-project/walshc/ir"
)

const (
	// samples is the number of points at which a claim about unbound parameters is
	// tested. Both sides are analytic in them, so a false claim fails almost everywhere.
	samples = 3
	// sampleRange covers a whole period of every gate.
	sampleRange = 7
	// unitRounding is a few units in the last place of a number near 1.
	unitRounding = 1e-15
)

// valueAt returns an angle at a sample point, and the size of the numbers that
// were added to get it. Each non-linear term counts as a free variable of its
// own, which asks more of a pass and can never leave a function's domain.
func valueAt(a ir.Angle, sample int) (value, size float64) {
	value = a.Constant()
	if a.IsNumber() {
		return value, 0
	}
	size = math.Abs(value)
	for _, t := range a.Terms() {
		hash := fnv.New64a()
		_, _ = hash.Write([]byte(t.Key())) // a hash cannot fail
		unit := float64(rand.NewPCG(hash.Sum64(), uint64(sample)).Uint64()>>11) / (1 << 53)
		part := t.Coefficient * (2*unit - 1) * sampleRange
		value, size = value+part, size+math.Abs(part)
	}
	return value, size
}

// phaseSum adds up global phases, at each sample point.
type phaseSum struct {
	totals   [samples]float64
	rounding float64
}

func wrap(angle float64) float64 { return ir.Number(angle).Wrap().Constant() }

func (p *phaseSum) add(a ir.Angle, sign float64) {
	var phases [samples]float64
	for sample := range phases {
		value, size := valueAt(a, sample)
		phases[sample] = sign * wrap(value)
		p.rounding += size * unitRounding
	}
	p.addSamples(phases)
}

func (p *phaseSum) addSamples(phases [samples]float64) {
	for sample, phase := range phases {
		p.totals[sample] = wrap(p.totals[sample] + phase)
	}
	p.rounding += 4 * unitRounding
}

// residue returns how far the sum is from zero, and how much of that rounding can explain.
func (p *phaseSum) residue() (distance, rounding float64) {
	for _, total := range p.totals {
		distance = max(distance, math.Abs(total))
	}
	return distance, p.rounding
}
