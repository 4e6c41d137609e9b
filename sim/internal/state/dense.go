package state

import (
	"iter"
	"math"
	"math/bits"
	"slices"

	"github.com/walshc-project/walshc/sim/internal/kernel"
)

// dense is an array over some of the wires. Each of the others has a definite value.
type dense struct {
	wires      []int // by bit of an index
	definite   Key   // the values of the other wires
	amplitudes []complex128
}

func denseBytes(width int) float64 { return math.Ldexp(amplitudeBytes, width) }

// position returns the bit of an index that holds a wire, or -1 if the wire is definite.
func (d *dense) position(wire int) int { return slices.Index(d.wires, wire) }

func (d *dense) values() []complex128 { return d.amplitudes }

func (d *dense) bytes() float64 { return float64(cap(d.amplitudes)) * amplitudeBytes }

func (d *dense) all() iter.Seq2[Key, complex128] {
	return func(yield func(Key, complex128) bool) {
		key, previous := slices.Clone(d.definite), -1
		for i, a := range d.amplitudes {
			if a == 0 {
				continue
			}
			key.scatter(d.wires[:min(len(d.wires), bits.Len(uint(i^previous)))], i)
			if previous = i; !yield(key, a) {
				return
			}
		}
	}
}

func (d *dense) clone() form {
	return &dense{slices.Clone(d.wires), slices.Clone(d.definite), slices.Clone(d.amplitudes)}
}

func (d *dense) varying() []int { return d.wires }

func (d *dense) weights(wire int) (weights [2]float64) {
	position := d.position(wire)
	if position < 0 {
		weights[d.definite.Bit(wire)] = 1
		return weights
	}
	var sums [2]sum
	for i, a := range d.amplitudes {
		sums[i>>position&1].add(kernel.Norm(a))
	}
	return [2]float64{sums[0].total, sums[1].total}
}

func (d *dense) project(wire, value int) {
	position := d.position(wire)
	if position < 0 {
		return
	}
	half, below := d.amplitudes[:len(d.amplitudes)/2], 1<<position-1
	for i := range half {
		half[i] = d.amplitudes[i&below|i&^below<<1|value<<position]
	}
	d.amplitudes, d.wires = half, slices.Delete(d.wires, position, position+1)
	d.definite.Set(wire, value)
}

func (d *dense) flip(wire int) { d.definite.Set(wire, 1-d.definite.Bit(wire)) }

func (d *dense) marginal(wires []int) iter.Seq2[Key, float64] {
	var listed []int
	mask := 0
	for position, w := range d.wires {
		if slices.Contains(wires, w) {
			listed, mask = append(listed, w), mask|1<<position
		}
	}
	others := (len(d.amplitudes) - 1) &^ mask
	return func(yield func(Key, float64) bool) {
		key := slices.Clone(d.definite)
		// (x - mask) & mask is the next number that has only bits of mask.
		for outcome, fixed := 0, 0; outcome < 1<<len(listed); outcome, fixed = outcome+1, (fixed-mask)&mask {
			total := sum{total: kernel.Norm(d.amplitudes[fixed])}
			for rest := others & -others; rest != 0; rest = (rest - others) & others {
				total.add(kernel.Norm(d.amplitudes[fixed|rest]))
			}
			key.scatter(listed[:min(len(listed), bits.TrailingZeros(uint(outcome))+1)], outcome)
			if !yield(key, total.total) {
				return
			}
		}
	}
}

// narrow returns the step with the definite wires that it reads put in, and
// false if it then does nothing.
func (d *dense) narrow(step kernel.Step) (kernel.Step, bool) {
	var controls []kernel.Control
	for _, c := range step.Controls {
		if d.position(c.Wire) >= 0 {
			controls = append(controls, c)
		} else if d.definite.Bit(c.Wire) != c.Value {
			return step, false
		}
	}
	step.Controls = controls
	for i, w := range slices.Backward(step.Selectors) {
		if d.position(w) < 0 {
			step = step.Given(i, d.definite.Bit(w))
			step.Classify()
		}
	}
	return step, true
}

// applyDefinite applies a narrowed step on one definite target if that target
// stays definite, and reports whether it did.
func (d *dense) applyDefinite(step kernel.Step) bool {
	if len(step.Targets) != 1 {
		return false
	}
	target := step.Targets[0]
	from, to := d.definite.Bit(target), 0
	if step.Table[from] == 0 {
		to = 1
	}
	if to != from && len(step.Controls) > 0 {
		return false
	}
	phases := make([]complex128, len(step.Table)/4)
	for i := range phases {
		if step.Table[4*i+2*(1-to)+from] != 0 {
			return false
		}
		phases[i] = step.Table[4*i+2*to+from]
	}
	d.definite.Set(target, to)
	kernel.Apply(d.amplitudes, &kernel.Step{Controls: step.Controls, Selectors: step.Selectors, Table: phases}, d.position)
	return true
}

// shrink takes out of the array the wires that have become definite.
func (d *dense) shrink() {
	someOne, someZero := 0, 0
	for i, a := range d.amplitudes {
		if a != 0 {
			someOne, someZero = someOne|i, someZero|^i
		}
	}
	for position := len(d.wires) - 1; position >= 0; position-- {
		if (someOne&someZero)>>position&1 == 0 {
			d.project(d.wires[position], someOne>>position&1)
		}
	}
}

// widen moves a definite wire into the array, which must have room.
func (d *dense) widen(wire int) {
	half := len(d.amplitudes)
	d.amplitudes, d.wires = d.amplitudes[:2*half], append(d.wires, wire)
	empty := d.amplitudes[half:]
	if d.definite.Bit(wire) == 1 {
		copy(empty, d.amplitudes)
		empty = d.amplitudes[:half]
	}
	clear(empty)
}

// reorder arranges the array's own wires in the given order, in place.
func (d *dense) reorder(wires []int) {
	for position, w := range wires {
		if from := d.position(w); from != position {
			swap := kernel.Swap(w, d.wires[position])
			kernel.Apply(d.amplitudes, &swap, d.position)
			d.wires[from], d.wires[position] = d.wires[position], w
		}
	}
}

// applyWidening applies any step to an array that has room for its targets.
func (d *dense) applyWidening(step *kernel.Step) {
	for _, w := range without(step.Targets, d.wires) {
		d.widen(w)
	}
	if narrowed, acts := d.narrow(*step); acts {
		kernel.Apply(d.amplitudes, &narrowed, d.position)
	}
}
