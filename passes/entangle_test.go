package passes_test

import (
	"testing"

	"github.com/walshc-project/walshc/internal/circuittest"
	"github.com/walshc-project/walshc/ir"
	"github.com/walshc-project/walshc/passes"
)

// compile holds each output against the device's links, in nested blocks too.
func TestOneWayLinksAreObeyed(t *testing.T) {
	oneWay := append([]ir.Device{{Gates: []ir.Gate{ir.U, ir.CX, ir.ECR, ir.CRY, ir.CH, ir.XY, ir.CP01, ir.MS}}}, devices...)
	for seed := range uint64(16 * len(oneWay)) {
		device := oneWay[seed/16]
		device.Qubits, device.Coupled, device.Links = 3, true, []ir.Link{{From: 1, To: 0}, {From: 1, To: 2}}
		flow := seed%8 < 4
		c := circuittest.Random(seed, circuittest.Shape{Qubits: 3, Gates: 12, Controls: 1, Inputs: seed%16 < 8, Flow: flow})
		if o := (passes.Options{Device: device, Level: levels[seed%4]}); flow {
			compile(t, c, o)
		} else {
			exactly(t, c, o)
		}
	}
}

func TestTurningAGateRoundAddsNoTwoQubitGate(t *testing.T) {
	for _, g := range []ir.Gate{ir.CX, ir.CZ, ir.ECR, ir.CY} {
		device := ir.Device{Gates: []ir.Gate{ir.RZ, ir.SX, g}, Qubits: 2, Coupled: true, Links: []ir.Link{{From: 1, To: 0}}}
		c := circuittest.Parse(t, 2, "cx 0 1; cx 1 0; ecr 0 1; ecr 1 0; cz 0 1; cy 0 1")
		if out := exactly(t, c, passes.Options{Device: device, Level: passes.O0}); out.Costs().TwoQubitGates != 6 {
			t.Errorf("got %v", &out.Block)
		}
	}
}
