package estimate

import (
	"math"
	"slices"
)

// windowControls is the width of a window. The next starts two bits lower, so they overlap by one.
const windowControls = 3

// Schedule returns the circuits and shots of any method but [Iterative], which cannot know them beforehand.
func Schedule(o Options) ([]Run, error) {
	if err := o.Check(); err != nil {
		return nil, err
	}
	switch o = o.withDefaults(); o.Method {
	case Shots:
		return []Run{{Shots: plainShots(o.Epsilon, o.Alpha)}}, nil
	case Likelihood:
		return growingSteps(o), nil
	case Phase:
		controls := int(math.Ceil(math.Log2(math.Pi / o.Epsilon)))
		return []Run{{Circuit: Circuit{Steps: 1, Controls: controls}, Shots: medianShots(o.Alpha)}}, nil
	case Windowed:
		return windows(o), nil
	}
	return nil, refuse("%s chooses each circuit from the results before it, so it cannot be planned", o.Method).
		WithHint("%s is its counterpart with fixed circuits", Likelihood)
}

// runs reports whether a schedule of the method can hold the circuit.
func (m Method) runs(c Circuit) bool {
	switch m {
	case Shots:
		return c == Circuit{}
	case Likelihood:
		return c.Controls == 0
	case Phase:
		return c.Controls > 0 && c.Steps == 1 && !c.Resolve
	case Windowed:
		return c.Controls == windowControls && c.Resolve
	}
	return false
}

// growingSteps deepens by about a half at a time. Doubling would leave angles
// at which one circuit's mirror image is not ruled out by the others. A shot
// of k steps has the Fisher information 4(2k+1)² about θ, and a moves no faster than θ.
func growingSteps(o Options) []Run {
	const spare = 1.3 // for the angles at which a count near 0 or all says less
	needed := spare * 2 * likelihoodDrop(o.Alpha) / (o.Epsilon * o.Epsilon)
	leastShots := max(100, 15*math.Log(1/o.Alpha)) // some devices take no fewer than 100
	runs, perShot := []Run{{}}, 4.0
	for steps := 1; o.MaxSteps == 0 || steps <= o.MaxSteps; steps += (steps + 1) / 2 {
		more := 4 * math.Pow(float64(2*steps+1), 2)
		if steps > 1 && (perShot+more)*leastShots > needed {
			break
		}
		runs, perShot = append(runs, Run{Circuit: Circuit{Steps: steps}}), perShot+more
	}
	for i := range runs {
		runs[i].Shots = int(math.Ceil(max(leastShots, needed/perShot)))
	}
	return runs
}

// windows makes the finest window's outcomes at most 2ε apart in θ; their counts place θ between them.
func windows(o Options) []Run {
	shots := int(math.Ceil(12 * max(3, math.Log(1/o.Alpha))))
	var runs []Run
	for steps := int(math.Ceil(math.Pi / (2 * o.Epsilon * (1 << windowControls)))); ; steps = (steps + 3) / 4 {
		runs = append(runs, Run{Circuit: Circuit{Steps: steps, Controls: windowControls, Resolve: true}, Shots: shots})
		if steps == 1 {
			slices.Reverse(runs)
			return runs
		}
	}
}
