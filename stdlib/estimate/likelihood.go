package estimate

import (
	"cmp"
	"maps"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat/distuv"
)

// likelihoodDrop is how far below its peak the log-likelihood is at the
// interval's ends. The usual χ² value is too small where a count is near 0,
// whose chance is exp(-drop).
func likelihoodDrop(alpha float64) float64 { return max(math.Log(1/alpha), 1) + 0.5 }

// chance returns the probability of an outcome on a machine without faults.
func (c Circuit) chance(outcome int, theta float64) float64 {
	if c.Controls == 0 {
		return squaredSine(float64(2*c.Steps+1)*theta + float64(1-outcome)*math.Pi/2)
	}
	// The state is an even mix of two eigenvectors.
	outcomes, total := float64(int(1)<<c.Controls), 0.0
	lean := math.Sin(2*theta) * float64(1-2*(outcome>>c.Controls))
	for _, sign := range [2]float64{1, -1} {
		miss := math.Remainder(sign*float64(c.Steps)*theta-math.Pi*float64(outcome)/outcomes, math.Pi)
		window := 1.0
		if math.Abs(miss) > 1e-12 {
			window = squaredSine(outcomes*miss) / (outcomes * outcomes * squaredSine(miss))
		}
		total += window * (1 + sign*lean) / 4
	}
	return total
}

// tally is the count of one outcome of one circuit.
type tally struct {
	Circuit
	outcome      int
	count, shots float64
	// exposure is the number of faults expected in a shot, up to a factor.
	exposure float64
}

// decay says how faults act. A shot has none with the chance exp(-rate·exposure).
// Otherwise its flag reads 1 with the chance floor, and its phase is uniform.
type decay struct{ rate, floor float64 }

// model returns the log-likelihood of θ, less that of a perfect fit.
func (d decay) model(tallies []tally, calibrated bool) func(theta float64) float64 {
	clean, faulty := make([]float64, len(tallies)), make([]float64, len(tallies))
	for i, t := range tallies {
		scrambled := math.Ldexp(1, -t.Bits())
		if t.Controls == 0 {
			scrambled = [2]float64{1 - d.floor, d.floor}[t.outcome]
		}
		clean[i] = math.Exp(-d.rate * t.exposure)
		faulty[i] = max((1-clean[i])*scrambled, 1e-300)
	}
	surprise := d.surprise(calibrated)
	return func(theta float64) (sum float64) {
		for i, t := range tallies {
			sum += t.count * math.Log((clean[i]*t.chance(t.outcome, theta)+faulty[i])*t.shots/t.count)
		}
		return sum - surprise
	}
}

// decays are the models tried. A calibration is only a guide to the rate: it
// counts faults that do no harm, and leaves out those of idle qubits.
func decays() []decay {
	var all []decay
	for rate := 0.02; rate < 6; rate *= 1.15 {
		for _, floor := range []float64{0.5, 0.4, 0.6, 0.3, 0.7} {
			all = append(all, decay{rate, floor})
		}
	}
	return all
}

const (
	// decayEvidence is the gain in log-likelihood at which counts show a decay that no calibration foretold.
	decayEvidence = 4
	// misfitChance is how rarely the counts of a sound run are called a misfit.
	misfitChance = 1e-6
)

// surprise is what a decay must gain in log-likelihood to be believed. A run may well be better than its calibration.
func (d decay) surprise(calibrated bool) float64 {
	if d.rate == 0 {
		return 0
	}
	lopsided, worse := (d.floor-0.5)/0.15, 0.0
	if calibrated {
		worse = max(d.rate-1, 0)
	}
	return (lopsided*lopsided + worse*worse) / 2
}

func inferLikeliest(runs []Run, alpha float64, mayDecay bool) Result {
	calibrated := !slices.ContainsFunc(runs, func(r Run) bool { return r.Success == 0 })
	tallies, points, freedom := tabulate(runs, calibrated)
	curves := []*curve{survey(decay{}.model(tallies, calibrated), points)}
	ideal, idealHeight := likeliest(curves, alpha)
	if !mayDecay {
		return ideal
	}
	for _, d := range decays() {
		curves = append(curves, survey(d.model(tallies, calibrated), points))
	}
	result, height := likeliest(curves, alpha)
	if result.Decayed = calibrated || height > idealHeight+decayEvidence; !result.Decayed {
		ideal.IfDecayed, result = result.Interval, ideal
	}
	result.Misfit = distuv.ChiSquared{K: freedom}.Survival(max(-2*height, 0)) < misfitChance
	return result
}

// likeliest returns the probability at the curves' highest peak, with the range
// of those not much less likely on any curve, and that peak's height.
func likeliest(curves []*curve, alpha float64) (Result, float64) {
	peak := slices.MaxFunc(curves, func(a, b *curve) int { return cmp.Compare(a.top().height, b.top().height) }).top()
	low, high := peak.theta, peak.theta
	for _, c := range curves {
		from, to := c.above(peak.height - likelihoodDrop(alpha))
		low, high = min(low, from), max(high, to)
	}
	return Result{Value: probability(peak.theta), Interval: [2]float64{probability(low), probability(high)}}, peak.height
}

// tabulate also returns how many points a survey needs to see every peak, and the counts' degrees of freedom.
func tabulate(runs []Run, calibrated bool) (tallies []tally, points int, freedom float64) {
	deepest, sharpest := 0, 0.0
	for _, r := range runs {
		turns := 2*r.Calls() + 1
		deepest, sharpest = max(deepest, turns), max(sharpest, float64(turns)*math.Sqrt(float64(r.Shots)/float64(r.Bits())))
	}
	for _, r := range runs {
		exposure := float64(2*r.Calls()+1) / float64(deepest)
		if calibrated {
			exposure = -math.Log(r.Success)
		}
		for _, outcome := range slices.Sorted(maps.Keys(r.Counts)) {
			if count := r.Counts[outcome]; count > 0 {
				tallies = append(tallies, tally{r.Circuit, outcome, float64(count), float64(r.Shots), exposure})
			}
		}
		freedom += float64(int(1)<<r.Bits() - 1)
	}
	return tallies, min(int(3*sharpest), max(8*deepest, 1<<14)) + 64, freedom
}
