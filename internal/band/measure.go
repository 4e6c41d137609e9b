package band

import (
	"context"
	"hash/fnv"
	"math/rand/v2"

	"github.com/walshc-project/walshc/backends"
	"github.com/walshc-project/walshc/stdlib/estimate"
)

// Measure returns a region's energy with its interval: exactly, or by o.Estimate
// if that names a method. The interval allows for the state's infidelity. The
// circuit is the one without Grover steps.
func Measure(ctx context.Context, state *State, r Region, o Options) (estimate.Result, *backends.Output, error) {
	result, out, err := measurePrepared(ctx, state, r, o)
	result.Interval = widen(result.Interval, state.Infidelity)
	return result, out, err
}

func measurePrepared(ctx context.Context, state *State, r Region, o Options) (estimate.Result, *backends.Output, error) {
	if o.Estimate.Method == "" {
		energy, out, err := exact(ctx, state, r, o)
		return estimate.Result{Value: energy, Interval: [2]float64{energy, energy}}, out, err
	}
	s, err := newSampler(func(maxWork int) (*estimate.Problem, error) {
		return state.problem(r, min(max(maxWork, leastWork(r, o.Oracle)), o.MaxWork), o.Oracle)
	}, o)
	if err != nil {
		return estimate.Result{}, nil, err
	}
	// Each band and each window draws from a stream of its own, so that their errors are independent.
	stream := fnv.New64a()
	_, _ = stream.Write(append([]byte(r.String()), state.digest...)) // a hash cannot fail
	s.random = rand.NewPCG(o.Compile.Seed, stream.Sum64())
	return s.estimate(ctx, o.Estimate)
}
