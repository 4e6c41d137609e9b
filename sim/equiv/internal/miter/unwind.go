package miter

import (
	"math"
	"math/bits"
	"slices"

	"github.com/walshc-project/walshc/sim/internal/pauli"
)

const (
	// mostUndone is the most rotations that one gate may undo, and mostChoices how many sets of them are tried.
	mostUndone, mostChoices = 64, 400
	// mostDropped is the most that may be dropped to part two wires, so that terms of higher order are negligible.
	mostDropped = 1e-4
)

// unwinder multiplies a Pauli form by gates given as matrices. There are many ways to write one as
// rotations, so it looks for one that undoes the form's latest. One-qubit gates wait outside
// the form until a later gate shows what they were part of.
//
// The search only chooses. Every turn taken out of a gate goes into the form, so a poor choice leaves a loose bound, never a wrong one.
type unwinder struct {
	form    *pauli.Form
	waiting []bloch // by wire
	slack   float64
	// The gate in hand, its wires, and the weights that say when it is done.
	gate    orthogonal
	wires   []int
	weights *[3]float64

	latest  [mostUndone]pauli.LocalRotation
	choices []choice
}

// choice is the gate in hand after some of the latest rotations.
type choice struct {
	gate   orthogonal
	undone uint64
}

func newUnwinder(form *pauli.Form, width int, slack float64) *unwinder {
	return &unwinder{form: form, waiting: slices.Repeat([]bloch{unturned}, width), slack: min(slack, mostDropped/8)}
}

// apply takes a gate with a matrix on one or two wires.
func (u *unwinder) apply(g Gate) {
	m := identity(2)
	g.apply(m, []int{2, 3}[:len(g.wires)])
	u.gate, u.wires, u.weights = orthogonalOf(m), g.wires, forEntangling
	u.settle()
}

// release puts what waits on some wires into the form.
func (u *unwinder) release(wires []int) {
	for i, w := range wires {
		if u.waiting[w] != unturned {
			u.gate, u.wires, u.weights = orthogonal{{0: 1}, {1: 1}, {2: 1}, {3: 1}, {4: 1}, {5: 1}}, wires[i:i+1], forFirstWire
			u.settle()
		}
	}
}

func (u *unwinder) settle() {
	for i, w := range u.wires {
		u.gate.precedeOn(i, &u.waiting[w])
	}
	if u.tangles(&u.gate) > 0 {
		u.undoLatest()
		for u.untangleOnce() {
		}
	}
	if u.weights == forFirstWire {
		u.clearFirstWire()
		u.waiting[u.wires[0]] = unturned
		return
	}
	u.sortDimensions()
	gates, distance := u.gate.apart()
	if distance > 8*u.slack {
		u.clearFirstWire()
		gates, distance = u.gate.apart()
	}
	u.form.Error += distance + 4*gateRounding
	for i, w := range u.wires {
		u.waiting[w] = gates[i]
	}
}

func (u *unwinder) tangles(o *orthogonal) int {
	u.form.Steps += 4
	return o.tangles(u.weights, u.slack)
}

// move takes the inverse of a turn out of the gate's start, and into the form.
func (u *unwinder) move(t planeTurn) {
	u.gate.precede(t)
	u.form.Rotate(u.wires, t.inverse())
	u.form.Error += gateRounding
}

// undoLatest undoes the fewest of the form's latest rotations that leave the gate least tangled.
func (u *unwinder) undoLatest() {
	latest := u.form.Latest(u.wires, u.latest[:0])
	var covers [mostUndone]uint64 // by rotation: those that must be undone first
	for i, r := range latest {
		for j, later := range latest[:i] {
			if !r.Axis.Commutes(later.Axis) || r.Axis == later.Axis {
				covers[i] |= 1 << j
			}
		}
	}
	u.choices = append(u.choices[:0], choice{gate: u.gate})
	best, least := uint64(0), u.tangles(&u.gate)
	for next := 0; next < len(u.choices) && len(u.choices) < mostChoices && least > 0; next++ {
		// Adding only beyond the last one reaches each set once.
		undone := u.choices[next].undone
		for i := bits.Len64(undone); i < len(latest) && least > 0; i++ {
			if covers[i]&^undone != 0 {
				continue
			}
			c := choice{u.choices[next].gate, undone | 1<<i}
			c.gate.precede(planeTurnOf(latest[i]))
			if tangles := u.tangles(&c.gate); tangles < least {
				best, least = c.undone, tangles
			}
			u.choices = append(u.choices, c)
		}
	}
	for i, r := range latest {
		if best>>i&1 == 1 {
			u.move(planeTurnOf(r))
		}
	}
}

// untangleOnce makes the turn that removes most tangles, and reports whether any does.
func (u *unwinder) untangleOnce() bool {
	o, size := &u.gate, 3*len(u.wires)
	var best planeTurn
	before := u.tangles(o)
	least := before
	for i := 0; i < size && least > 0; i++ {
		for j := range i {
			for k := range size {
				// Each angle clears one overlap: that of the two columns, or of one with a third.
				y, x := o.overlap(u.weights, j, k), o.overlap(u.weights, i, k)
				t := planeTurn{i, j, math.Atan2(y, x)}
				if k == i {
					t.angle = math.Atan2(2*y, x-o.overlap(u.weights, j, j)) / 2
				}
				if k == j || math.Abs(y) <= u.slack || k != i && math.Abs(x) <= u.slack {
					continue
				}
				turned := *o
				turned.precede(t)
				if tangles := u.tangles(&turned); tangles < least {
					best, least = t, tangles
				}
			}
		}
	}
	if least < before {
		u.move(best)
	}
	return least < before
}

// sortDimensions brings the columns that lie mostly on the first wire to the front, by quarter turns.
func (u *unwinder) sortDimensions() {
	isOnFirst := func(column int) bool { return u.gate.overlap(forEntangling, column, column) > 0.5 }
	for i := range 3 {
		for j := 3; j < 6 && !isOnFirst(i); j++ {
			if isOnFirst(j) {
				u.move(planeTurn{i, j, math.Pi / 2})
			}
		}
	}
}

// clearFirstWire turns until the gate does nothing to the first wire.
func (u *unwinder) clearFirstWire() {
	size := 3 * len(u.wires)
	for i := range min(3, size-1) {
		row, largest := &u.gate[i], i
		for j := i; j < size; j++ {
			if math.Abs(row[j]) > math.Abs(row[largest]) {
				largest = j
			}
		}
		if largest != i {
			u.move(planeTurn{i, largest, math.Pi / 2})
		}
		for j := i + 1; j < size; j++ {
			u.move(planeTurn{i, j, math.Atan2(row[j], row[i])})
		}
	}
}
