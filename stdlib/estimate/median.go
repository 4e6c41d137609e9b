package estimate

import (
	"cmp"
	"maps"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat/distuv"
)

// nearChance is the least chance that phase estimation gives one of the two outcomes beside the phase.
const nearChance = 8 / (math.Pi * math.Pi)

// medianMiss bounds the chance that the median of the shots is not near: that needs half of them far.
func medianMiss(shots int, near float64) float64 {
	return distuv.Binomial{N: float64(shots), P: near}.CDF(float64(shots / 2))
}

func medianShots(alpha float64) int {
	shots := 1
	for medianMiss(shots, nearChance) > alpha {
		shots += 2
	}
	return shots
}

// inferMedian folds the outcomes y and M - y, which come from the two
// eigenvalues, onto θ = πy/M. A near one is within π/M of the true θ.
func inferMedian(r Run, alpha float64) Result {
	outcomes, folded := 1<<r.Controls, map[int]int{}
	for y, count := range r.Counts {
		folded[min(y, outcomes-y)] += count
	}
	median, seen := 0, 0
	for _, median = range slices.Sorted(maps.Keys(folded)) {
		if seen += folded[median]; 2*seen > r.Shots {
			break
		}
	}
	at := func(y int) float64 { return probability(math.Pi * float64(y) / float64(outcomes)) }
	result := Result{Value: at(median), Interval: [2]float64{at(median - 1), at(median + 1)}, Decayed: r.Success > 0}
	if medianMiss(r.Shots, nearChance*cmp.Or(r.Success, 1)) > alpha {
		result.Interval = [2]float64{0, 1}
	}
	return result
}
