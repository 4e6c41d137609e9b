package band

import (
	"context"
	"encoding/binary"
	"hash/fnv"
	"math/rand/v2"

	"github.com/walshc-project/walshc/backends"
	"github.com/walshc-project/walshc/ir"
	"github.com/walshc-project/walshc/stdlib"
	"github.com/walshc-project/walshc/stdlib/estimate"
)

// Measure returns a band's energy with its interval: exactly, or by o.Estimate
// if that names a method. The circuit is the one without Grover steps.
func Measure(ctx context.Context, signal []float64, b stdlib.Band, o Options) (estimate.Result, *backends.Output, error) {
	if o.Estimate.Method == "" {
		energy, out, err := Exact(ctx, signal, b, o)
		return estimate.Result{Value: energy, Interval: [2]float64{energy, energy}}, out, err
	}
	s, err := newSampler(func(maxWork int) (*estimate.Problem, error) { return problem(signal, b, maxWork, o) }, o)
	if err != nil {
		return estimate.Result{}, nil, err
	}
	// Each band and each window draws from a stream of its own, so that their errors are independent.
	stream := fnv.New64a()
	_ = binary.Write(stream, binary.LittleEndian, signal) // a hash cannot fail
	_, _ = stream.Write([]byte(b.String()))
	s.random = rand.NewPCG(o.Compile.Seed, stream.Sum64())
	return s.estimate(ctx, o.Estimate)
}

// problem is where the estimators and the plans get their preparation and oracle.
func problem(signal []float64, b stdlib.Band, maxWork int, o Options) (*estimate.Problem, error) {
	var c ir.Circuit
	qubits := stdlib.SignalQubits(len(signal))
	if err := stdlib.Prepare(&c.Block, signal, c.AddQubits("data", qubits)); err != nil {
		return nil, err
	}
	return estimate.BandProblem(&c.Block, qubits, b, maxWork, o.Oracle)
}
