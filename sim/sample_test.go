package sim_test

import (
	"maps"
	"math"
	"strings"
	"testing"

	"github.com/walshc-project/walshc/ir"
	"github.com/walshc-project/walshc/sim"
)

func TestSeedDecidesTheShots(t *testing.T) {
	draw := func(seed uint64) map[string]int {
		return must(sim.Sample(t.Context(), brickwork(6, 3), 1000, sim.Options{Seed: seed}))(t).Joint()
	}
	if !maps.Equal(draw(1), draw(1)) || maps.Equal(draw(1), draw(2)) {
		t.Error("counts must be equal for one seed, and differ between two")
	}
}

func TestCountsHaveTheBinomialMeanAndVariance(t *testing.T) {
	const p, shots, runs = 0.3, 200, 4000
	for _, after := range []ir.Op{gate(ir.Barrier, 0), store(1, ir.BitIs(0, true))} { // a final and a mid-circuit measurement
		c := measured(1, 2, ry(2*math.Asin(math.Sqrt(p)), 0), measure(0, 0), after)
		var mean, variance float64
		for seed := range uint64(runs) {
			zeros := must(sim.Sample(t.Context(), c, shots, sim.Options{Seed: seed}))(t).Registers()["c"]["00"]
			score := (float64(zeros) - shots*(1-p)) / math.Sqrt(shots*p*(1-p))
			mean, variance = mean+score/runs, variance+score*score/runs
		}
		if math.Abs(mean) > 4/math.Sqrt(runs) || math.Abs(variance-1) > 4*math.Sqrt(2.0/runs) {
			t.Errorf("scores have mean %g and variance %g, want 0 and 1", mean, variance)
		}
	}
}

func checkCoinFlips(t *testing.T, c *ir.Circuit, o sim.Options) {
	t.Helper()
	const shots = 200
	counts, ones := must(sim.Sample(t.Context(), c, shots, o))(t).Joint(), 0
	for outcome := range counts {
		ones += strings.Count(outcome, "1")
	}
	if flips := float64(shots * c.NumBits()); len(counts) != shots || math.Abs(float64(ones)-flips/2) > 3*math.Sqrt(flips) {
		t.Errorf("%d distinct outcomes, with %d ones in %g flips", len(counts), ones, flips)
	}
}

func TestShotsWorkWhereExactBranchingDoesNot(t *testing.T) {
	c := measured(1, 80)
	for bit := range ir.Bit(80) {
		c.AppendBlock(blockOf(gate(ir.H, 0), measure(0, bit)))
	}
	_, err := sim.Probabilities(t.Context(), c, sim.Options{})
	checkRefusal(t, err, "too-many-branches", "branches")
	checkCoinFlips(t, c, sim.Options{})
}

func TestShotsWorkWhereTheFinalStateDoesNotFit(t *testing.T) {
	c := measured(80, 80)
	for q := range ir.Qubit(80) {
		c.Append(ry(math.Pi/2+1e-6, q)) // nearly fair, and not Clifford
	}
	for q := range ir.Qubit(80) {
		c.AddMeasure(q, ir.Bit(q))
	}
	checkCoinFlips(t, c, sim.Options{MaxBytes: 1 << 20})
}
