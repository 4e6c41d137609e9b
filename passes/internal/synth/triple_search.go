package synth

import (
	"math/rand/v2"
	"slices"
)

// UniversalCost is a number of cz at which a fit to any operator on three linked wires succeeds readily.
// Counting angles shows that most need 14.
const UniversalCost = 15

// Shortener looks for a [Triple] with fewer cz than another, by leaving some out and fitting what is left.
// The same seed and calls give the same results.
type Shortener struct {
	fitter
	random *rand.Rand
}

// NewShortener returns a Shortener that has done no work.
func NewShortener(seed uint64) *Shortener { return &Shortener{random: rand.New(rand.NewPCG(seed, 3))} }

// Work returns the work done so far, in units of about a hundred arithmetic operations.
func (s *Shortener) Work() int { return s.work }

// Shorten returns a circuit that has cz only on the links and is within a distance of goal, or nil.
// It gives up after some tries in a row that fail.
func (s *Shortener) Shorten(goal *Triple, links [][2]int, within float64, tries int) (best *Triple) {
	goal.multiply(&s.goal, nil)
	for from, failures := goal, 0; failures < tries && from.Cost() > 0; failures++ {
		if next := s.vary(from, links); s.fit(next) <= within {
			from, best, failures = next, next, -1
		}
	}
	return best
}

// vary returns a circuit with fewer cz than t, and one-qubit operators near enough to start a fit from.
func (s *Shortener) vary(t *Triple, links [][2]int) *Triple {
	next := &Triple{}
	next.Reset()
	if t.Cost() > UniversalCost {
		for i := range UniversalCost {
			next.entangle(links[i%len(links)][0], links[i%len(links)][1])
		}
		s.shake(next, 1)
		return next
	}
	// It leaves out one cz or two, and may put one of the two back on any link at any place.
	dropped, added := s.random.Perm(t.Cost()), -1
	switch kind := s.random.IntN(8); {
	case kind < 4 || t.Cost() == 1:
		dropped = dropped[:1]
	case kind == 4:
		dropped = dropped[:2]
	default:
		dropped, added = dropped[:2], s.random.IntN(t.Cost())
	}
	for i, site := range t.sites {
		if cz := (i - 3) / 2; opens(i) {
			if cz == added {
				link := links[s.random.IntN(len(links))]
				next.entangle(link[0], link[1])
			}
			if !slices.Contains(dropped, cz) {
				next.entangle(site.wire, t.sites[i+1].wire)
			}
		}
		next.turn(site.wire, site.Matrix2)
	}
	s.shake(next, 0.3)
	return next
}

// shake turns every site at random, since a circuit of Cliffords is often a saddle point.
func (s *Shortener) shake(t *Triple, size float64) {
	for i := range t.sites {
		var v [3]float64
		for axis := range v {
			v[axis] = size * (2*s.random.Float64() - 1)
		}
		t.sites[i].Matrix2 = t.sites[i].Then(smallTurn(v))
	}
}
