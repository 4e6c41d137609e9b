package state

import (
	"context"
	"iter"
	"math"
	"math/bits"
	"slices"

	"github.com/walshc-project/walshc/sim/internal/kernel"
	"github.com/walshc-project/walshc/sim/internal/memory"
	"github.com/walshc-project/walshc/sim/internal/tile"
)

// dense is an array over some of the wires. Each of the others has a definite value.
type dense struct {
	wires      []int // by bit of an index
	definite   Key   // the values of the other wires
	amplitudes []complex128
}

func denseBytes(width int) float64 { return math.Ldexp(memory.AmplitudeBytes, width) }

// position returns the bit of an index that holds a wire, or -1 if the wire is definite.
func (d *dense) position(wire int) int { return slices.Index(d.wires, wire) }

func (d *dense) values() []complex128 { return d.amplitudes }

func (d *dense) bytes() float64 { return float64(cap(d.amplitudes)) * memory.AmplitudeBytes }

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

// looksFull reports whether a sample of a large array has no zeros, and both
// values of every wire. Then there is little to gain from searching it all.
func (d *dense) looksFull() bool {
	const samples = 64
	last := len(d.amplitudes) - 1
	if last < samples*samples {
		return false
	}
	someOne, someZero := 0, 0
	for n := range uint64(samples) {
		i := int(Key{n}.Hash()) & last
		if kernel.Norm(d.amplitudes[i]) <= lossBudget*lossBudget {
			return false
		}
		someOne, someZero = someOne|i, someZero|^i
	}
	return someOne&someZero == last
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

// widen moves into the array, which must have room, those of some wires that are definite.
func (d *dense) widen(ctx context.Context, wires []int) {
	size, start := len(d.amplitudes), 0
	for _, w := range without(wires, d.wires) {
		start |= d.definite.Bit(w) << len(d.wires)
		d.wires = append(d.wires, w)
	}
	d.amplitudes = d.amplitudes[:1<<len(d.wires)]
	if start > 0 {
		copy(d.amplitudes[start:], d.amplitudes[:size])
	}
	memory.Clear(ctx, d.amplitudes[:start])
	memory.Clear(ctx, d.amplitudes[start+size:])
}

// reorder arranges the array's own wires in the given order, in place.
func (d *dense) reorder(ctx context.Context, wires []int) error {
	var swaps []kernel.Step
	for position, w := range wires {
		if from := d.position(w); from != position {
			swaps = append(swaps, kernel.Swap(from, position))
			d.wires[from], d.wires[position] = d.wires[position], w
		}
	}
	return tile.Apply(ctx, d.amplitudes, swaps, func(position int) int { return position })
}

func (d *dense) keyAt(i int, key Key) {
	copy(key, d.definite)
	key.scatter(d.wires, i)
}

// without returns the wires that are not among others.
func without(wires, others []int) (rest []int) {
	for _, w := range wires {
		if !slices.Contains(others, w) {
			rest = append(rest, w)
		}
	}
	return rest
}
