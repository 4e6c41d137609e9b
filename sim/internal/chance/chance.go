// Package chance shares shots among outcomes, in time that follows the outcomes
// and hardly depends on the number of shots.
package chance

import (
	"iter"
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/stat/distuv"
)

// Negligible is the probability below which an outcome is rounding noise: that
// of an amplitude of 1e-12.
const Negligible = 1e-24

// Share deals shots among outcomes whose weights add up to total, and yields the
// position and the share of each that gets any, in order. It lays the outcomes
// end to end on [0, 1), and visits uniform points in increasing order.
func Share(random *rand.Rand, shots int, weights []float64, total float64) iter.Seq2[int, int] {
	return func(yield func(int, int) bool) {
		left := shots
		leastPoint := func(above float64) float64 {
			return above - (1-above)*math.Expm1(-random.ExpFloat64()/float64(left))
		}
		last, point, reached := 0, leastPoint(0), 0.0
		for i, weight := range weights {
			if weight <= Negligible {
				continue
			}
			last, reached = i, reached+weight
			if reached <= point*total {
				continue
			}
			end := reached / total
			hits := 1 + Binomial(random, left-1, (end-point)/(1-point))
			if !yield(i, hits) || hits == left {
				return
			}
			left -= hits
			point = leastPoint(end)
		}
		yield(last, left) // the weights fell short of the total by rounding
	}
}

// Binomial counts how many of n uniform points lie below p. It draws the middle
// point, which follows a beta distribution, and goes on with the half that holds p.
func Binomial(random *rand.Rand, n int, p float64) (below int) {
	if p <= Negligible {
		return 0
	}
	for n > 16 && p < 1 {
		rank := n/2 + 1
		middle := distuv.Beta{Alpha: float64(rank), Beta: float64(n - rank + 1), Src: random}.Rand()
		if middle < p {
			below, n, p = below+rank, n-rank, (p-middle)/(1-middle)
		} else {
			n, p = rank-1, p/middle
		}
	}
	if p >= 1 {
		return below + n
	}
	for range n {
		if random.Float64() < p {
			below++
		}
	}
	return below
}
