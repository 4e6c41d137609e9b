// Package band finds the share of a signal's energy in a sequency band.
//
// The figure always comes from simulating the compiled circuit, as it was read
// back from its text, and never from a classical transform.
//
// Start at [Prepare] and [Measure]; [Scan] repeats them along a recording.
package band

import (
	"context"

	"github.com/walshc-project/walshc/backends"
	"github.com/walshc-project/walshc/sim"
	"github.com/walshc-project/walshc/stdlib"
	"github.com/walshc-project/walshc/stdlib/estimate"
)

// Options say how to build and compile the circuit.
type Options struct {
	// MaxWork caps the work qubits; [stdlib.AnyWork] is no cap.
	MaxWork int
	Oracle  stdlib.Options
	Compile backends.Options
	// Estimate is for [Measure] and [NewPlan]. Its shots are seeded by Compile.Seed.
	Estimate estimate.Options
}

// exact returns the probability that the region's compiled circuit sets its flag, and that circuit.
func exact(ctx context.Context, state *State, r Region, o Options) (float64, *backends.Output, error) {
	p, err := state.directProblem(r, o.MaxWork, o.Oracle)
	if err != nil {
		return 0, nil, err
	}
	out, err := compileCircuit(ctx, p, estimate.Circuit{}, o.Compile)
	if err != nil {
		return 0, nil, err
	}
	outcomes, err := sim.Probabilities(ctx, out.Circuit, sim.Options{})
	if err != nil {
		return 0, nil, err
	}
	joint, err := outcomes.Joint()
	// The flag is the only bit, whatever the format names its register. Rounding may carry a sum past 1.
	return min(joint["1"], 1), out, err
}
