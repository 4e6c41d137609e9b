package passes_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/walshc-project/walshc/internal/circuittest"
	"github.com/walshc-project/walshc/ir"
	"github.com/walshc-project/walshc/passes"
)

func TestTwoQubitRotationsAreFoldedIntoRange(t *testing.T) {
	for _, device := range []ir.Device{fractional, aqt, ionq} {
		for _, g := range []ir.Gate{ir.RXX, ir.RYY, ir.RZZ, ir.CP, ir.CRZ, ir.CRX} {
			for _, angle := range []float64{-0.9, 7, math.Pi - 6.1, math.Pi / 2, -math.Pi / 2, math.Nextafter(math.Pi/2, 2), math.Pi, 1.5 * math.Pi, -2 * math.Pi, 1e9} {
				c := &ir.Circuit{}
				c.AddRotation(g, ir.Number(angle), c.AddQubits("q", 2)...)
				if out := exactly(t, c, passes.Options{Device: device, Level: passes.O0}); out.Costs().TwoQubitGates > 1 {
					t.Errorf("%v became %v", &c.Block, &out.Block)
				}
			}
		}
	}
}

func TestUnboundAngleStaysOnlyWhereNoRuleHoldsIt(t *testing.T) {
	for _, test := range []struct {
		device ir.Device
		want   int
	}{{ionq, 1}, {fractional, 2}, {aqt, 2}} {
		if out := exactly(t, circuittest.Parse(t, 2, "rxx(a) 0 1"), passes.Options{Device: test.device}); out.Costs().TwoQubitGates != test.want {
			t.Errorf("got %v", &out.Block)
		}
	}
}

func TestLoweredSwapCancelsWithItsNeighbour(t *testing.T) {
	for source, want := range map[string]int{
		"cx 1 0; swap 0 1":                 2,
		"swap 0 1; cx 1 0":                 2,
		"cx 1 0; h 0; ry(0.3) 1; swap 0 1": 2,
		"swap 1 0; h 0; t 1; cx 0 1":       2,
		"cx 1 0; cx 1 2; swap 0 1":         5,
	} {
		for _, device := range []ir.Device{generic, ibm} {
			c := circuittest.Parse(t, 3, source)
			if out := exactly(t, c, passes.Options{Device: device, Level: passes.O1, KeepOrder: true}); out.Costs().TwoQubitGates != want {
				t.Errorf("%s became %v", source, &out.Block)
			}
		}
	}
	for _, source := range []string{"cz 0 1; ry(0.3) 1; swap 0 1", "swap 0 1; h 0; cz 1 0"} {
		if out := exactly(t, circuittest.Parse(t, 2, source), passes.Options{Device: ibm, Level: passes.O1, KeepOrder: true}); out.Costs().TwoQubitGates != 2 {
			t.Errorf("%s became %v", source, &out.Block)
		}
	}
}

func TestTwoQubitMatrixTakesThreeCXUnoptimised(t *testing.T) {
	for seed := range uint64(20) {
		c := &ir.Circuit{}
		c.Append(ir.UnitaryOp(circuittest.RandomUnitary(rand.New(rand.NewPCG(seed, 9)), 2), c.AddQubits("q", 2)...))
		if out := exactly(t, c, passes.Options{Device: generic, Level: passes.O0}); out.Costs().TwoQubitGates != 3 {
			t.Errorf("got %v", &out.Block)
		}
	}
}
