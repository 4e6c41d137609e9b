package band

import (
	"context"
	"math/rand/v2"
	"strconv"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/walshc-project/walshc/backends"
	"github.com/walshc-project/walshc/sim"
	"github.com/walshc-project/walshc/stdlib/estimate"
)

// sampler draws shots from simulations of compiled circuits.
type sampler struct {
	problem *estimate.Problem
	compile backends.Options
	random  rand.Source
	// direct is the compiled circuit without Grover steps.
	direct  *backends.Output
	stepper *stepper
	known   map[estimate.Circuit][]float64
}

// newSampler takes a function that builds the problem on at most so many work qubits.
func newSampler(build func(maxWork int) (*estimate.Problem, error), o Options) (*sampler, error) {
	whole, err := build(o.MaxWork)
	if err != nil {
		return nil, err
	}
	// Each work qubit doubles a stepper's state, and those after the first save only a few gates.
	few := 1
	if o.Oracle.Literal {
		few = 2
	}
	narrow, err := build(min(o.MaxWork, few))
	if err != nil {
		return nil, err
	}
	return &sampler{problem: whole, compile: o.Compile, stepper: newStepper(narrow, o.Compile), known: map[estimate.Circuit][]float64{}}, nil
}

func (s *sampler) estimate(ctx context.Context, o estimate.Options) (estimate.Result, *backends.Output, error) {
	if _, err := s.distribution(ctx, estimate.Circuit{}); err != nil {
		return estimate.Result{}, nil, err
	}
	result, err := estimate.Estimate(ctx, s, o)
	return result, s.direct, err
}

// Sample draws each outcome's count in turn from the shots that are left.
func (s *sampler) Sample(ctx context.Context, c estimate.Circuit, shots int) (map[int]int, error) {
	chances, err := s.distribution(ctx, c)
	if err != nil {
		return nil, err
	}
	counts, upTo := map[int]int{}, floats.CumSum(make([]float64, len(chances)), chances)
	for outcome := len(chances) - 1; outcome >= 0 && shots > 0; outcome-- {
		count := 0
		if share := chances[outcome] / upTo[outcome]; share >= 1 {
			count = shots
		} else if share > 0 {
			count = int(distuv.Binomial{N: float64(shots), P: share, Src: s.random}.Rand())
		}
		if count > 0 {
			counts[outcome], shots = count, shots-count
		}
	}
	return counts, nil
}

// distribution returns the chance of each outcome. On a device's own qubits,
// routing moves them from step to step, so each circuit is compiled whole.
func (s *sampler) distribution(ctx context.Context, c estimate.Circuit) (chances []float64, err error) {
	switch chances = s.known[c]; {
	case chances != nil:
		return chances, nil
	case c.Calls() == 0 || s.direct == nil || s.direct.Circuit.PhysicalQubits > 0:
		chances, err = s.simulateWhole(ctx, c)
	case c.Controls == 0:
		chances, err = s.stepper.flagChances(ctx, c.Steps)
	default:
		chances, err = s.stepper.phaseChances(ctx, c)
	}
	s.known[c] = chances
	return chances, err
}

func (s *sampler) simulateWhole(ctx context.Context, c estimate.Circuit) ([]float64, error) {
	out, err := compileCircuit(ctx, s.problem, c, s.compile)
	if err != nil {
		return nil, err
	}
	if c.Calls() == 0 {
		s.direct = out
	}
	outcomes, err := sim.Probabilities(ctx, out.Circuit, sim.Options{})
	if err != nil {
		return nil, err
	}
	joint, err := outcomes.Joint()
	if err != nil {
		return nil, err
	}
	chances := make([]float64, 1<<c.Bits())
	for bits, chance := range joint {
		outcome, err := strconv.ParseUint(bits, 2, c.Bits())
		if err != nil {
			return nil, err
		}
		chances[outcome] = chance
	}
	return chances, nil
}

func compileCircuit(ctx context.Context, p *estimate.Problem, c estimate.Circuit, o backends.Options) (*backends.Output, error) {
	source, err := p.Build(c)
	if err != nil {
		return nil, err
	}
	return backends.Compile(ctx, source, o)
}
