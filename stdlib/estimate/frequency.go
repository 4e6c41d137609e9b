package estimate

import (
	"math"

	"gonum.org/v1/gonum/mathext"
	"gonum.org/v1/gonum/stat/distuv"
)

// spentAlpha is the share of alpha that plain sampling spends. Its bound is
// tight, so with all of it half of all trials would count too many misses.
const spentAlpha = 0.75

// plainShots is enough at a = 1/2, the worst case. The second term is the correction for whole counts.
func plainShots(epsilon, alpha float64) int {
	z := distuv.UnitNormal.Quantile(spentAlpha * alpha / 2)
	return int(math.Ceil(z*z/(4*epsilon*epsilon) + 1/epsilon))
}

// inferFrequency returns the share of ones with its Clopper-Pearson interval,
// widened by all that the faulty shots could have read.
func inferFrequency(r Run, alpha float64) Result {
	ones, tail := r.Counts[1], spentAlpha*alpha/2
	low, high := leastChance(ones, r.Shots, tail), 1-leastChance(r.Shots-ones, r.Shots, tail)
	if r.Success > 0 {
		low, high = max(1-(1-low)/r.Success, 0), min(high/r.Success, 1)
	}
	return Result{Value: float64(ones) / float64(r.Shots), Interval: [2]float64{low, high}, Decayed: r.Success > 0}
}

// leastChance returns the chance below which so many hits, or more, are rarer than tail.
func leastChance(hits, shots int, tail float64) float64 {
	const mostExact = 1e7 // beyond it the incomplete beta function does not converge
	n, k := float64(shots), float64(hits)
	switch {
	case hits == 0:
		return 0
	case n <= mostExact:
		return mathext.InvRegIncBeta(k, n-k+1, tail)
	}
	// Chernoff's bound, which is a little wider.
	share := k / n
	return boundary(share, 0, func(p float64) bool {
		return weighLog(k, share/p)+weighLog(n-k, (1-share)/(1-p)) < -math.Log(tail)
	})
}

// weighLog returns weight·ln(x), and 0 for no weight.
func weighLog(weight, x float64) float64 {
	if weight == 0 {
		return 0
	}
	return weight * math.Log(x)
}

// boundary returns where holds stops being true, between a point inside and one outside.
func boundary(inside, outside float64, holds func(float64) bool) float64 {
	for range 60 {
		if middle := (inside + outside) / 2; holds(middle) {
			inside = middle
		} else {
			outside = middle
		}
	}
	return outside
}
