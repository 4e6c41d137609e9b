// Package estimate finds the probability a = sin²θ of a preparation's good
// states from samples of circuits built on its Grover operator.
//
// Each method's interval holds a, and its estimate is within Epsilon of a,
// with probability 1 - Alpha. That is a theorem for [Shots], [Iterative] and
// [Phase], and measured for [Likelihood] and [Windowed]: see docs/estimation.md.
// The methods see only counts, so a [Sampler] may be a simulator or a machine.
//
// Start at [Estimate]. For a machine that takes its circuits in a batch, call
// [Schedule], run them, and give the counts to [Infer].
package estimate

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/walshc-project/walshc/ir"
)

// Method names an estimator.
type Method string

const (
	// Shots samples the flag without a Grover step. Its cost grows as 1/ε², and the others' as 1/ε.
	Shots Method = "shots"
	// Likelihood fits the flag's counts at fixed, growing numbers of steps (Suzuki et al., arXiv:1904.10246).
	Likelihood Method = "mlqae"
	// Iterative chooses each number of steps from the counts so far, and costs least (after Grinko et al., arXiv:1912.05559).
	Iterative Method = "iqae"
	// Phase takes the median of a few phase estimations of the Grover operator (Brassard et al., quant-ph/0005055).
	Phase Method = "qpe"
	// Windowed estimates the phase three bits at a time. It is after AWQAE (arXiv:2508.05805), of which we know only the abstract.
	Windowed Method = "windowed"
)

// Methods returns every method.
func Methods() []Method { return []Method{Shots, Likelihood, Iterative, Phase, Windowed} }

// The defaults and limits of [Options].
const (
	DefaultEpsilon = 0.01
	DefaultAlpha   = 0.05

	leastEpsilon = 1e-6
	leastAlpha   = 1e-12
	mostControls = 22
	mostSteps    = 1 << 24
	mostShots    = 1 << 48
)

// Options say how to estimate, and how well.
type Options struct {
	Method Method
	// The estimate is within Epsilon with probability 1 - Alpha. 0 means the default.
	Epsilon, Alpha float64
	// MaxSteps, if above 0, caps the Grover steps in a circuit of [Likelihood] or [Iterative], which take more shots instead.
	MaxSteps int
}

// Check returns an [*ir.Diagnostic] if the options are out of range.
func (o Options) Check() error {
	o = o.withDefaults()
	switch {
	case !slices.Contains(Methods(), o.Method):
		return refuse("there is no estimate named %q", o.Method)
	case !(o.Epsilon >= leastEpsilon && o.Epsilon <= 0.5):
		return refuse("epsilon must be from %g to 0.5, got %v", leastEpsilon, o.Epsilon)
	case !(o.Alpha >= leastAlpha && o.Alpha < 1):
		return refuse("alpha must be at least %g and below 1, got %v", leastAlpha, o.Alpha).WithHint("it is the chance of a miss: 0.05 for 95%% confidence")
	case o.MaxSteps < 0 || o.MaxSteps > 0 && o.Method != Likelihood && o.Method != Iterative:
		return refuse("only %s and %s take a cap on their steps, which must be positive", Likelihood, Iterative)
	}
	return nil
}

func (o Options) withDefaults() Options {
	o.Epsilon, o.Alpha = cmp.Or(o.Epsilon, DefaultEpsilon), cmp.Or(o.Alpha, DefaultAlpha)
	return o
}

// Sampler runs circuits for one preparation and oracle.
type Sampler interface {
	// Sample returns how many of the shots gave each outcome.
	Sample(ctx context.Context, c Circuit, shots int) (map[int]int, error)
}

// Result is an estimate and its cost: the state is prepared Shots + 2·OracleCalls times.
type Result struct {
	Value    float64
	Interval [2]float64
	// Shots is summed over the circuits, and OracleCalls counts Grover steps over the shots.
	Shots, OracleCalls int
	// Decayed says that a calibration or the counts show faults, so the interval may be wider than was asked.
	Decayed bool
	// IfDecayed is set by [Infer] where the result assumes no decay. It is the interval without that
	// assumption, which is far wider near 1/2: there decay looks just like a probability nearer 1/2.
	IfDecayed [2]float64
	// Misfit says that no probability explains the counts, faults included: the result means little.
	Misfit bool
}

// Estimate runs a method on a sampler without noise.
func Estimate(ctx context.Context, s Sampler, o Options) (Result, error) {
	if err := o.Check(); err != nil {
		return Result{}, err
	}
	if o = o.withDefaults(); o.Method == Iterative {
		return iterate(ctx, s, o)
	}
	runs, err := Schedule(o)
	if err != nil {
		return Result{}, err
	}
	for i := range runs {
		if err := runs[i].sample(ctx, s); err != nil {
			return Result{}, err
		}
	}
	return infer(runs, o, false), nil
}

// Infer returns the estimate from the runs of a [Schedule] on a machine. It
// allows for decay with depth, by each run's Success or as the counts show it.
func Infer(runs []Run, o Options) (Result, error) {
	if err := o.Check(); err != nil {
		return Result{}, err
	}
	if len(runs) == 0 || len(runs) > 1 && (o.Method == Shots || o.Method == Phase) {
		return Result{}, refuse("%s does not run %d circuits", o.Method, len(runs))
	}
	for _, r := range runs {
		if err := r.check(); err != nil {
			return Result{}, err
		}
		if !o.Method.runs(r.Circuit) {
			return Result{}, refuse("%s does not run a circuit of %d steps and %d controls", o.Method, r.Steps, r.Controls)
		}
	}
	return infer(runs, o.withDefaults(), true), nil
}

func infer(runs []Run, o Options, mayDecay bool) (result Result) {
	switch o.Method {
	case Shots:
		result = inferFrequency(runs[0], o.Alpha)
	case Phase:
		result = inferMedian(runs[0], o.Alpha)
	default:
		result = inferLikeliest(runs, o.Alpha, mayDecay)
	}
	for _, r := range runs {
		result.charge(r)
	}
	return result
}

func (result *Result) charge(r Run) {
	result.Shots += r.Shots
	result.OracleCalls += r.Shots * r.Calls()
}

// probability returns sin²θ, for θ brought into the quarter turn on which that rises.
func probability(theta float64) float64 { return squaredSine(min(max(theta, 0), math.Pi/2)) }

func squaredSine(x float64) float64 {
	s := math.Sin(x)
	return s * s
}

func refuse(format string, args ...any) *ir.Diagnostic {
	return &ir.Diagnostic{Code: "estimate", Message: fmt.Sprintf(format, args...)}
}
