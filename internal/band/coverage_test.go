package band

import (
	"flag"
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/walshc-project/walshc/stdlib"
	"github.com/walshc-project/walshc/stdlib/estimate"
)

var (
	runsEach = flag.Int("runs", 2, "seeded runs of each estimator at each energy of TestCoverage")
	epsilon  = flag.Float64("epsilon", 0.005, "the epsilon of TestCoverage")
	alpha    = flag.Float64("alpha", 0.05, "the alpha of TestCoverage")
)

// trialEnergies has both ends, values near them, and those such as 1/4 and 1/2 at which many circuits agree.
var trialEnergies = []float64{0, 1e-6, 1e-4, 0.002, 0.01, 0.05, 0.1464, 0.25, 0.31, 0.42, 0.493, 0.5, 0.52, 0.63, 0.75, 0.9, 0.99, 0.998, 1 - 1e-5, 1}

// withEnergy returns eight samples that have that share in the band 2:5: Walsh functions 3 and 4 inside it, 0 and 6 outside.
func withEnergy(share float64) []float64 {
	inside := [2][8]float64{{1, 1, -1, -1, 1, 1, -1, -1}, {1, -1, -1, 1, 1, -1, -1, 1}}
	outside := [2][8]float64{{1, 1, 1, 1, 1, 1, 1, 1}, {1, -1, 1, -1, -1, 1, -1, 1}}
	samples := make([]float64, 8)
	for i := range samples {
		samples[i] = math.Sqrt(share)*(3*inside[0][i]+4*inside[1][i]) + math.Sqrt(1-share)*(4*outside[0][i]-3*outside[1][i])
	}
	return samples
}

func samplerOf(t *testing.T, share float64, o Options) *sampler {
	t.Helper()
	o.MaxWork = stdlib.AnyWork
	s, err := newSampler(func(maxWork int) (*estimate.Problem, error) {
		return stateOf(t, withEnergy(share)).problem(between(2, 5), maxWork, o.Oracle)
	}, o)
	if err != nil {
		t.Fatal(err)
	}
	return s
}

// trial sums up seeded runs of one estimator.
type trial struct {
	runs, covered, near, preparations float64
	errors                            []float64
}

func (sum *trial) run(t *testing.T, s *sampler, share float64, o estimate.Options, runs int) {
	t.Helper()
	for seed := range uint64(runs) {
		s.random = rand.NewPCG(seed, math.Float64bits(share))
		r, _, err := s.estimate(t.Context(), o)
		if err != nil {
			t.Fatal(err)
		}
		if r.Interval[0]-1e-12 <= share && share <= r.Interval[1]+1e-12 {
			sum.covered++
		}
		if math.Abs(r.Value-share) <= o.Epsilon {
			sum.near++
		}
		sum.runs++
		sum.preparations += float64(r.Shots + 2*r.OracleCalls)
		sum.errors = append(sum.errors, math.Abs(r.Value-share))
	}
}

func TestCoverage(t *testing.T) {
	var samplers []*sampler
	for _, share := range trialEnergies {
		samplers = append(samplers, samplerOf(t, share, Options{}))
	}
	// keeps allows the misses that a method which just keeps its promise would pass once in a thousand trials.
	keeps := func(sum trial) bool {
		return distuv.Binomial{N: sum.runs, P: 1 - *alpha}.CDF(min(sum.covered, sum.near)) > 1e-3
	}
	cover := func(t *testing.T, method estimate.Method) {
		var all trial
		worst := trial{covered: math.Inf(1), near: math.Inf(1)}
		for i, share := range trialEnergies {
			var one trial
			one.run(t, samplers[i], share, estimate.Options{Method: method, Epsilon: *epsilon, Alpha: *alpha}, *runsEach)
			if !keeps(one) {
				t.Errorf("%s at energy %v: %+v", method, share, one)
			}
			all = trial{all.runs + one.runs, all.covered + one.covered, all.near + one.near, all.preparations + one.preparations, nil}
			worst = trial{one.runs, min(worst.covered, one.covered), min(worst.near, one.near), max(worst.preparations, one.preparations), nil}
		}
		t.Logf("%-8s %v runs: covered %.3f (worst energy %.3f), within epsilon %.3f (%.3f), %.0f preparations (%.0f)", method, all.runs,
			all.covered/all.runs, worst.covered/worst.runs, all.near/all.runs, worst.near/worst.runs, all.preparations/all.runs, worst.preparations/worst.runs)
		if !keeps(all) {
			t.Errorf("%s misses too often", method)
		}
		if method == estimate.Iterative && *epsilon >= 0.005 && *alpha >= 0.05 && all.preparations > 3000*all.runs {
			t.Errorf("%s prepares the signal more than 3,000 times on average", method)
		}
	}
	for _, method := range estimate.Methods() {
		t.Run(string(method), func(t *testing.T) { cover(t, method) })
	}
}
