package passes_test

import (
	"testing"

	"github.com/walshc-project/walshc/internal/circuittest"
	"github.com/walshc-project/walshc/ir"
	"github.com/walshc-project/walshc/passes"
)

func TestSchedulingKeepsTheOperator(t *testing.T) {
	const circuits = 60
	used := 0
	for seed := range uint64(circuits) {
		c := []*ir.Circuit{nearlyClifford(seed, 6, 40), diagonalMix(seed, 6, 25)}[seed%2]
		o := passes.Options{Device: devices[seed/2%uint64(len(devices))], Level: passes.O1, Prefer: passes.PreferDepth}
		if exactly(t, c, o); uses(t, "schedule", c, o) {
			used++
		}
	}
	if used < circuits/2 {
		t.Errorf("only %d of %d circuits were reordered", used, circuits)
	}
}

func TestSchedulingAroundControlFlowIsWitnessed(t *testing.T) {
	for seed := range uint64(80) {
		o := routingOptionsFor(seed, 4)
		o.Level, o.Prefer = passes.O1, passes.PreferDepth
		compile(t, circuittest.Random(seed, circuittest.Shape{Qubits: 4, Gates: 30, Controls: 1, Flow: true}), o)
	}
}

func TestPauliResynthesisForDepthIsShallower(t *testing.T) {
	var plain, shallow int
	for seed := range uint64(8) {
		c, o := nearlyClifford(seed, 7, 120), passes.Options{Device: generic, KeepOrder: seed%4 == 0}
		plain += compile(t, c, o).Costs().TwoQubitDepth
		o.Prefer = passes.PreferDepth
		shallow += exactly(t, c, o).Costs().TwoQubitDepth
	}
	if shallow*10 > plain*9 {
		t.Errorf("the depths add up to %d, and %d by default", shallow, plain)
	}
}

func TestWhatSchedulingReaches(t *testing.T) {
	for _, test := range []struct {
		name, source string
		want         int
	}{
		{"a chain of cz takes two layers", "cz 0 1; cz 1 2; cz 2 3; cz 3 4", 2},
		{"so do unbound ZZ rotations, of two cx each", "rzz(a) 0 1; rzz(a) 1 2; rzz(a) 2 3; rzz(a) 3 4", 4},
		{"the gate with most behind it goes first", "cx 0 1; cx 0 2; cx 2 3; cx 3 4", 3},
		{"a ladder does not commute", "cx 0 1; cx 1 2; cx 2 3; cx 3 4", 4},
		{"nothing passes a barrier", "cz 0 1; barrier 1; cz 1 2; barrier 2; cz 2 3", 3},
		{"nothing passes a measurement", "cz 0 1; measure 1 -> 1; cz 1 2; measure 2 -> 2; cz 2 3", 3},
	} {
		o := passes.Options{Device: generic, Level: passes.O1, Prefer: passes.PreferDepth}
		o.Device.Gates = append([]ir.Gate{ir.CZ}, generic.Gates...)
		if out := compile(t, circuittest.Parse(t, 5, test.source), o); out.Costs().TwoQubitDepth != test.want {
			t.Errorf("%s: got %v, want depth %d", test.name, &out.Block, test.want)
		}
	}
}
