package miter

import (
	"math"
	"math/cmplx"
	"math/rand/v2"
	"slices"
)

const (
	searchTrials = 24
	// widestBond is the most that a chain may entangle across one cut.
	widestBond = 48
)

// Search looks for a product state that one side and the inverse of the other do
// not bring back. It simulates a matrix product state, so width costs little and
// entanglement much. It gives only lower bounds.
func (p *Pair) Search(tolerance float64, random *rand.Rand, budget *Budget) Bounds {
	enough, lower := tolerance+2*p.Error, 0.0
	return p.byParts(func(part *Pair) Bounds {
		loop, fixed := part.loop()
		for trial := 0; loop != nil && trial < searchTrials && lower <= enough; trial++ {
			names := ProductInput(part.Width(), trial, random)
			for w := range names {
				if at := slices.Index([]byte(States), names[w]); at >= fixed[w] {
					names[w] = States[at%fixed[w]]
				}
			}
			lower = max(lower, loop.strays(names, tolerance*1e-4, budget))
		}
		return Bounds{Lower: lower, Upper: 2}
	})
}

// loop returns a circuit that is only a phase on certain product states if the sides are the
// same, and for each wire how many of the first [States] it may start in.
func (p *Pair) loop() (*Side, []int) {
	sides, choices := p.Sides, slices.Repeat([]int{len(States)}, p.Width())
	for _, side := range sides {
		if slices.ContainsFunc(side.Gates, func(g Gate) bool { return len(g.wires) > 2 }) {
			return nil, nil
		}
	}
	if !p.measures() {
		for w, spare := range p.Spare {
			if spare {
				choices[w] = 1
			}
		}
		return sides[0].then(sides[1].inverse()), choices
	}
	// With measurements the loop starts at the outputs, in one outcome. Going back
	// from there gives a valid input only through a side that leaves the spares alone.
	if p.usesSpares(0) {
		if p.usesSpares(1) {
			return nil, nil
		}
		sides[0], sides[1] = sides[1], sides[0]
	}
	for k, w := range sides[0].End {
		if p.Spare[w] {
			choices[k] = 1
		} else if p.Endings[k] == Measured {
			choices[k] = 2
		}
	}
	return sides[0].inverse().then(sides[1]), choices
}

// strays returns a lower bound on how far the circuit moves a product state, up to phase.
func (s *Side) strays(names []byte, cutoff float64, budget *Budget) float64 {
	c := &chain{place: identityOrder(len(names)), wireAt: identityOrder(len(names)), cutoff: min(max(cutoff, 1e-10), 1e-4), budget: budget}
	for _, name := range names {
		amplitudes := namedState(name)
		c.sites = append(c.sites, site{1, 1, amplitudes[:]})
	}
	for _, g := range s.Gates {
		if !c.apply(g) {
			return 0
		}
	}
	overlap, outputOn := []complex128{1}, inverseOrder(s.End)
	for i, t := range c.sites {
		amplitudes, next := namedState(names[outputOn[c.wireAt[i]]]), make([]complex128, t.right)
		for at, entry := range t.entries {
			next[at%t.right] += overlap[at/(2*t.right)] * cmplx.Conj(amplitudes[at/t.right%2]) * entry
		}
		overlap = next
	}
	rounding := 1e-13 * float64(c.updates+len(names))
	return math.Sqrt(max(0, 2-2*cmplx.Abs(overlap[0])-rounding)) - c.lost
}
