package estimate

import (
	"context"
	"math"
	"math/cmplx"

	"gonum.org/v1/gonum/floats"
)

// gridPoints is how many angles stand for a fresh interval. The grid is laid
// again when half are gone, so it stays far finer than any feature of the likelihood.
const gridPoints = 256

// farShare is the weight of the average over every angle. It bounds the share
// of alpha that goes to early misses, which are gross, and cheap to avoid.
const farShare = 0.02

// candidates are the angles not yet ruled out, with the log-likelihood of each.
//
// An angle is ruled out once the likelihood of all the shots, averaged over its
// neighbours and a little over every angle, is 1/alpha times its own. At the
// true angle that ratio is a martingale of mean 1, however the circuits were
// chosen, so by Ville's inequality it ever gets there with a chance of at most
// alpha. Hence alpha need not be shared among rounds, and looking after every
// shot costs nothing.
type candidates struct {
	low, spacing float64
	heights      []float64
	// seen holds the counts of 0 and 1 for each number of steps in order.
	seen  map[int][2]int
	order []int
}

func iterate(ctx context.Context, s Sampler, o Options) (Result, error) {
	var result Result
	c := &candidates{seen: map[int][2]int{}}
	c.lay(0, math.Pi/2)
	for result.Shots == 0 || probability(c.high())-probability(c.low) > 2*o.Epsilon {
		r := Run{Circuit: Circuit{Steps: c.nextSteps(o)}}
		r.Shots = 1 + (c.seen[r.Steps][0]+c.seen[r.Steps][1])/32 // grows only where the steps are capped
		if err := r.sample(ctx, s); err != nil {
			return Result{}, err
		}
		result.charge(r)
		c.observe(r)
		c.trim(o)
	}
	low, high := probability(c.low), probability(c.high())
	// The likeliest value, moved to within epsilon of all the interval.
	result.Value = min(max(probability(c.angle(floats.MaxIdx(c.heights))), high-o.Epsilon), low+o.Epsilon)
	result.Interval = [2]float64{low, high}
	return result, nil
}

func (c *candidates) angle(i int) float64 { return c.low + float64(i)*c.spacing }

func (c *candidates) high() float64 { return c.angle(len(c.heights) - 1) }

func (c *candidates) lay(low, high float64) {
	c.low, c.spacing, c.heights = low, (high-low)/gridPoints, make([]float64, gridPoints+1)
	for _, steps := range c.order {
		c.weigh(steps, c.seen[steps])
	}
}

func (c *candidates) weigh(steps int, counts [2]int) {
	for i := range c.heights {
		one := min(max(Circuit{Steps: steps}.chance(1, c.angle(i)), 1e-300), 1-0x1p-53)
		c.heights[i] += weighLog(float64(counts[0]), 1-one) + weighLog(float64(counts[1]), one)
	}
}

func (c *candidates) observe(r Run) {
	before, known := c.seen[r.Steps]
	if !known {
		c.order = append(c.order, r.Steps)
	}
	c.seen[r.Steps] = [2]int{before[0] + r.Counts[0], before[1] + r.Counts[1]}
	c.weigh(r.Steps, [2]int{r.Counts[0], r.Counts[1]})
}

// margins returns how far each angle's log-likelihood is above the level that rules it out.
// Leaving the angles that are gone out of the averages only lowers them, which is safe.
func (c *candidates) margins(o Options) []float64 {
	last, top := len(c.heights)-1, floats.Max(c.heights)
	areaUpTo := make([]float64, last+1)
	for i := range last {
		areaUpTo[i+1] = areaUpTo[i] + c.spacing*(math.Exp(c.heights[i]-top)+math.Exp(c.heights[i+1]-top))/2
	}
	radius := 2 * o.Epsilon
	cells, margins := int(min(radius/c.spacing, gridPoints)), make([]float64, last+1)
	for i, height := range c.heights {
		nearby := (areaUpTo[min(i+cells, last)] - areaUpTo[max(i-cells, 0)]) / (2 * radius)
		margins[i] = height - top - math.Log(o.Alpha*((1-farShare)*nearby+farShare*areaUpTo[last]/(math.Pi/2)))
	}
	return margins
}

// trim rules angles out from both ends, and keeps the first ruled out as the bound.
func (c *candidates) trim(o Options) {
	margins := c.margins(o)
	from, to := 0, len(margins)-1
	for from+1 < to && margins[from] < 0 && margins[from+1] < 0 {
		from++
	}
	for from+1 < to && margins[to] < 0 && margins[to-1] < 0 {
		to--
	}
	c.low, c.heights = c.angle(from), c.heights[from:to+1]
	if len(c.heights) < gridPoints/2 {
		c.lay(c.low, c.high())
	}
}

// nextSteps returns the number of steps that, for its cost, best tells the
// likely angles from the rivals that keep the interval too wide.
func (c *candidates) nextSteps(o Options) int {
	const probes, choices = 48, 64
	// Near a half turn across the interval, a shot confuses too many angles.
	most := max(int((0.8*math.Pi/(c.high()-c.low)-1)/2), 0)
	if o.MaxSteps > 0 {
		most = min(most, o.MaxSteps)
	}
	top, margins := floats.MaxIdx(c.heights), c.margins(o)
	var angles, belief, rivalry []float64
	for probe := range probes + 1 {
		i := probe * (len(c.heights) - 1) / probes
		weight := 0.0
		if math.Abs(probability(c.angle(i))-probability(c.angle(top))) > 0.9*o.Epsilon {
			weight = max(margins[i], 0)
			if probe == 0 || probe == probes {
				weight += 0.5
			}
		}
		angles, belief, rivalry = append(angles, c.angle(i)), append(belief, math.Exp(c.heights[i]-c.heights[top])), append(rivalry, weight)
	}
	best, bestGain := most, 0.0
	for steps := most; steps >= most/4 && steps > most-choices; steps-- {
		if gain := separation(steps, angles, belief, rivalry) / float64(2*steps+1); gain > bestGain {
			best, bestGain = steps, gain
		}
	}
	return best
}

// separation returns the mean squared Hellinger distance between a shot at a believed angle and one at a rival.
func separation(steps int, angles, belief, rivalry []float64) float64 {
	var believed, rival complex128
	for i, theta := range angles {
		sin, cos := math.Sincos(float64(2*steps+1) * theta)
		amplitudes := complex(math.Abs(cos), math.Abs(sin))
		believed += complex(belief[i], 0) * amplitudes
		rival += complex(rivalry[i], 0) * amplitudes
	}
	return 1 - real(believed*cmplx.Conj(rival))/(floats.Sum(belief)*floats.Sum(rivalry))
}
