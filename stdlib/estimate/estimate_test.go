package estimate_test

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/walshc-project/walshc/stdlib/estimate"
)

// machine stands in for a device: each preparation is sound with the chance
// survival, and a faulty shot tosses a coin. internal/band tests real circuits.
type machine struct {
	energy, survival float64
	random           rand.Source
	deepest          int
}

func (m *machine) success(c estimate.Circuit) float64 {
	return math.Pow(m.survival, float64(2*c.Steps+1))
}

func (m *machine) Sample(_ context.Context, c estimate.Circuit, shots int) (map[int]int, error) {
	m.deepest = max(m.deepest, c.Steps)
	amplitude := math.Sin(float64(2*c.Steps+1) * math.Asin(math.Sqrt(m.energy)))
	ones := int(distuv.Binomial{N: float64(shots), P: 0.5 + m.success(c)*(amplitude*amplitude-0.5), Src: m.random}.Rand())
	return map[int]int{0: shots - ones, 1: ones}, nil
}

func (m *machine) run(t *testing.T, o estimate.Options) []estimate.Run {
	t.Helper()
	runs, err := estimate.Schedule(o)
	if err != nil {
		t.Fatal(err)
	}
	for i, r := range runs {
		runs[i].Counts, _ = m.Sample(t.Context(), r.Circuit, r.Shots)
	}
	return runs
}

func TestInferAllowsForDecay(t *testing.T) {
	for _, method := range []estimate.Method{estimate.Likelihood, estimate.Shots} {
		o, misses := estimate.Options{Method: method, Epsilon: 0.01}, 0
		for seed := range uint64(8) {
			m := &machine{energy: 0.08 + 0.12*float64(seed), survival: 0.9, random: rand.NewPCG(seed, 0)}
			runs := m.run(t, o)
			for i, r := range runs {
				if method == estimate.Shots || seed%2 == 0 { // the rest have no calibration
					runs[i].Success = m.success(r.Circuit) * m.success(r.Circuit)
				}
			}
			r, err := estimate.Infer(runs, o)
			if err != nil || r.Misfit || r.Interval[1]-r.Interval[0] > 0.3 {
				t.Errorf("%s at %v: %+v, %v", method, m.energy, r, err)
			}
			if !r.Decayed {
				r.Interval = r.IfDecayed
			}
			if m.energy < r.Interval[0] || m.energy > r.Interval[1] {
				misses++
			}
		}
		if misses > 1 {
			t.Errorf("%s misses %d times", method, misses)
		}
	}
}

func TestInferSeesCountsInTheWrongOrder(t *testing.T) {
	o := estimate.Options{Method: estimate.Likelihood}
	runs := (&machine{energy: 0.13, survival: 1, random: rand.NewPCG(1, 0)}).run(t, o)
	if r, err := estimate.Infer(runs, o); err != nil || r.Misfit || r.Decayed {
		t.Errorf("in order: %+v, %v", r, err)
	}
	last := len(runs) - 1
	runs[0].Counts, runs[last].Counts = runs[last].Counts, runs[0].Counts
	if r, err := estimate.Infer(runs, o); err != nil || !r.Misfit {
		t.Errorf("out of order: %+v, %v", r, err)
	}
}

func TestShotsGiveTheClopperPearsonInterval(t *testing.T) {
	// scipy.stats.binomtest(412, 1024).proportion_ci(0.95); plain sampling spends three quarters of alpha.
	r, err := estimate.Infer([]estimate.Run{{Shots: 1024, Counts: map[int]int{0: 612, 1: 412}}}, estimate.Options{Method: estimate.Shots, Alpha: 0.05 / 0.75})
	if err != nil || math.Abs(r.Interval[0]-0.3721384508) > 1e-8 || math.Abs(r.Interval[1]-0.4331121021) > 1e-8 {
		t.Errorf("%+v, %v", r, err)
	}
}

func TestTinyEpsilonsAndCappedSteps(t *testing.T) {
	for _, o := range []estimate.Options{
		{Method: estimate.Shots, Epsilon: 1e-6},
		{Method: estimate.Iterative, Epsilon: 1e-6},
		{Method: estimate.Likelihood, Epsilon: 1e-5},
		{Method: estimate.Iterative, Epsilon: 1e-3, MaxSteps: 2},
		{Method: estimate.Likelihood, Epsilon: 1e-3, MaxSteps: 2},
		{Method: estimate.Iterative, Epsilon: 0.5},
	} {
		o.Alpha = 1e-4
		m := &machine{energy: 0.37, survival: 1, random: rand.NewPCG(2, 0)}
		r, err := estimate.Estimate(t.Context(), m, o)
		if err != nil || math.Abs(r.Value-m.energy) > o.Epsilon || !slices.IsSorted([]float64{r.Interval[0], m.energy, r.Interval[1]}) ||
			r.Shots == 0 || o.MaxSteps > 0 && m.deepest > o.MaxSteps {
			t.Errorf("%+v gives %+v, %v, with up to %d steps", o, r, err, m.deepest)
		}
	}
}

func TestBadOptionsAndRunsAreRefused(t *testing.T) {
	for _, o := range []estimate.Options{
		{}, {Method: "guess"}, {Method: estimate.Iterative}, {Method: estimate.Shots, Epsilon: math.NaN()},
		{Method: estimate.Shots, Epsilon: -1}, {Method: estimate.Shots, Alpha: 1}, {Method: estimate.Phase, MaxSteps: 3},
	} {
		if _, err := estimate.Schedule(o); err == nil {
			t.Errorf("%+v is scheduled", o)
		}
	}
	for _, runs := range [][]estimate.Run{
		nil, {{}}, {{Shots: 2, Counts: map[int]int{0: 1}}}, {{Shots: 1, Counts: map[int]int{2: 1}}},
		{{Shots: 1, Counts: map[int]int{0: 1}, Success: 2}}, {{Circuit: estimate.Circuit{Steps: 1, Controls: 2}, Shots: 1, Counts: map[int]int{0: 1}}},
	} {
		if _, err := estimate.Infer(runs, estimate.Options{Method: estimate.Likelihood}); err == nil {
			t.Errorf("%+v gives an estimate", runs)
		}
	}
}

func TestEstimateStopsWithItsContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	m := &machine{energy: 0.3, survival: 1, random: rand.NewPCG(3, 0)}
	if _, err := estimate.Estimate(ctx, m, estimate.Options{Method: estimate.Iterative}); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}
