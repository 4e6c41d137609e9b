package passes_test

import (
	"math"
	"testing"

	"github.com/walshc-project/walshc/internal/circuittest"
	"github.com/walshc-project/walshc/ir"
	"github.com/walshc-project/walshc/passes"
)

// contestCase is small and sparse, so that the luck of routing often outweighs what a level adds.
func contestCase(seed uint64) (*ir.Circuit, passes.Options) {
	o := passes.Options{Seed: seed, KeepOrder: seed%5 == 0}
	o.Device = []ir.Device{gridDevice(1, 8), gridDevice(3, 3), heavyHexDevice(), generic}[seed%4]
	o.Device.Gates = devices[seed/4%3].Gates
	if seed%3 == 0 {
		return circuittest.Random(seed, circuittest.Shape{Qubits: 6, Gates: 12, Controls: 1}), o
	}
	return randomPairCircuit(seed, 7, 14), o
}

func TestNoLevelHasMoreTwoQubitGatesThanTheOneBelow(t *testing.T) {
	climb := func(c *ir.Circuit, o passes.Options, levels []passes.Level) {
		t.Helper()
		below := math.MaxInt
		for _, o.Level = range levels {
			gates := compile(t, c, o).Costs().TwoQubitGates
			if gates > below {
				t.Errorf("-O %d has %d two-qubit gates, and the level below %d: %v", o.Level.Number(), gates, below, &c.Block)
			}
			below = gates
		}
	}
	for seed := range uint64(150) {
		if c, o := contestCase(seed); seed < 10 {
			climb(c, o, levels)
		} else {
			climb(c, o, levels[:3])
		}
	}
	for seed := range uint64(6) {
		climb(nearlyClifford(seed, 5, 50), passes.Options{Device: generic}, levels)
	}
	for seed := range uint64(60) {
		c := circuittest.Random(seed, circuittest.Shape{Qubits: 4, Gates: 40})
		climb(c, passes.Options{Device: []ir.Device{generic, iqm, aqt}[seed%3]}, levels)
	}
}

func TestPreferringDepthIsNeverDeeper(t *testing.T) {
	for seed := range uint64(60) {
		c, o := contestCase(seed)
		o.Level = levels[seed%7%3]
		plain := compile(t, c, o).Costs().TwoQubitDepth
		o.Prefer = passes.PreferDepth
		out := compile(t, c, o)
		if depth := out.Costs().TwoQubitDepth; depth > plain {
			t.Errorf("seed %d: the depth is %d, and %d by default", seed, depth, plain)
		}
		if o.Threads = 1; compile(t, c, o).String() != out.String() {
			t.Errorf("seed %d: one thread gives another circuit", seed)
		}
	}
}
