package state

import (
	"context"
	"math"
	"slices"

	"github.com/walshc-project/walshc/sim/internal/kernel"
	"github.com/walshc-project/walshc/sim/internal/memory"
)

const (
	// forecastFrom is the size at which a growing state looks ahead. One that
	// stays smaller is never refused on an estimate.
	forecastFrom = 1 << 20
	// probeSize is the most amplitudes that a forecast follows.
	probeSize = 256
	// stepsAfterRefusal is how much further a forecast looks, to name the size.
	stepsAfterRefusal = 20_000
)

// probe follows a slice of a state. When that grows too large it fixes the wire
// mixed longest ago, and notes by how much that shrank it. Recent interference
// stays exact, so work qubits that return to a function of others add nothing.
type probe struct {
	slice   *sparse
	pruner  pruner
	mixedAt []int     // by wire
	fixed   []float64 // by wire: log2 of the factor that fixing it took out
	total   float64   // of fixed
}

// forecast estimates the largest size that the steps lead to. It returns an
// error if that does not fit, and otherwise notes the width to reserve.
func (s *State) forecast(ctx context.Context, steps []kernel.Step) *memory.TooLarge {
	p := s.newProbe()
	peak, end := 0.0, len(steps)
	log2Limit := math.Log2(s.budget.Limit() / memory.AmplitudeBytes)
	for i := 0; i < end && ctx.Err() == nil; i++ {
		if peak = max(peak, p.follow(&steps[i], i+1)); peak > log2Limit {
			end = min(end, i+stepsAfterRefusal)
		}
	}
	if peak > log2Limit {
		return &memory.TooLarge{Log2Bytes: peak + math.Log2(memory.AmplitudeBytes), Limit: s.budget.Limit(), Estimated: true}
	}
	s.expected = min(int(math.Ceil(peak-0.01)), s.width)
	return nil
}

func (s *State) newProbe() *probe {
	p := &probe{mixedAt: make([]int, s.width), fixed: make([]float64, s.width)}
	count, largest, start, differs := 0, 0.0, NewKey(s.width), NewKey(s.width)
	for key, a := range s.form.all() {
		for i := 0; count > 0 && i < len(key); i++ {
			differs[i] |= key[i] ^ start[i]
		}
		if count++; kernel.Norm(a) > largest {
			largest = kernel.Norm(a)
			copy(start, key)
		}
	}
	p.slice = basisState(start)
	varying := differs.Ones()
	for _, w := range varying {
		p.setFixed(w, math.Log2(float64(count))/float64(len(varying)))
	}
	return p
}

func (p *probe) setFixed(wire int, log2Factor float64) {
	p.total += log2Factor - p.fixed[wire]
	p.fixed[wire] = log2Factor
}

func (p *probe) log2Size() float64 { return math.Log2(float64(len(p.slice.amplitudes))) }

// follow applies a step and returns log2 of the estimated number of amplitudes.
func (p *probe) follow(step *kernel.Step, time int) float64 {
	if !step.Mixes {
		p.slice.permute(step)
		return p.total + p.log2Size()
	}
	p.slice.mix(step, &p.pruner)
	for _, w := range step.Targets {
		p.mixedAt[w] = time
		p.setFixed(w, 0)
	}
	for len(p.slice.amplitudes) > probeSize {
		p.fix(slices.MinFunc(p.slice.varying(), func(a, b int) int { return p.age(a) - p.age(b) }))
	}
	return p.total + p.log2Size()
}

// age puts last the wires that were never mixed, which only follow others.
func (p *probe) age(wire int) int {
	if p.mixedAt[wire] == 0 {
		return math.MaxInt32
	}
	return p.mixedAt[wire]
}

func (p *probe) fix(wire int) {
	before, weights, value := p.log2Size(), p.slice.weights(wire), 0
	if weights[1] > weights[0] {
		value = 1
	}
	p.slice.project(wire, value)
	normalise(p.slice.amplitudes, weights[value])
	p.setFixed(wire, min(1, p.fixed[wire]+before-p.log2Size()))
}
