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
	// mostRejoined is the most rotations that are tried as one.
	mostRejoined = 8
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

	latest  [mostUndone]pauli.LocalRotation
	choices []choice
}

// piece is what is left of a gate that is going into the form.
type piece struct {
	*unwinder
	gate  orthogonal
	frame pauli.Frame
	// weights say when nothing that must go in is left.
	weights *[3]float64
}

// choice is a piece after some of the latest rotations.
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
	p := u.untangled(orthogonalOf(m), g.wires, forEntangling)
	p.sortDimensions()
	gates, distance := p.gate.apart()
	if distance > 8*u.slack {
		p.clearFirstWire()
		gates, distance = p.gate.apart()
	}
	u.form.Error += distance + 4*gateRounding
	for i, w := range g.wires {
		u.waiting[w] = gates[i]
	}
}

// release puts what waits on some wires into the form.
func (u *unwinder) release(wires []int) {
	for i, w := range wires {
		if u.waiting[w] != unturned {
			p := u.untangled(motionless, wires[i:i+1], forFirstWire)
			p.clearFirstWire()
			u.waiting[w] = unturned
		}
	}
}

// untangled puts what waits before a gate, and then as few of its rotations as it can into the form.
func (u *unwinder) untangled(gate orthogonal, wires []int, weights *[3]float64) piece {
	p := piece{u, gate, u.form.FrameOn(wires), weights}
	for i, w := range wires {
		p.gate.precedeOn(i, &u.waiting[w])
	}
	if p.tangles(&p.gate) > 0 {
		p.undoLatest()
		for p.untangleOnce() {
			u.rejoin()
		}
	}
	return p
}

// rejoin looks for a one-qubit gate whose Euler angles were parted by Clifford gates: the form
// then ends in three or more rotations on one spread qubit, which come to at most one.
func (u *unwinder) rejoin() {
	frame, ok := u.form.LastFrame()
	if !ok {
		return
	}
	p, product := piece{u, motionless, frame, forFirstWire}, motionless
	latest := u.form.Latest(&p.frame, u.latest[:0:mostRejoined])
	for i, r := range latest {
		if product.precede(planeTurnOf(r)); i >= 2 && p.tangles(&product) <= 1 {
			for _, r := range latest[:i+1] {
				p.move(planeTurnOf(r))
			}
			p.untangleOnce()
			p.clearFirstWire()
			return
		}
	}
}

func (p *piece) tangles(o *orthogonal) int {
	p.form.Steps += 4
	return o.tangles(p.weights, p.slack)
}

// move takes the inverse of a turn out of the gate's start, and into the form.
func (p *piece) move(t planeTurn) {
	p.gate.precede(t)
	p.form.Rotate(&p.frame, t.inverse())
	p.form.Error += gateRounding
}

// undoLatest undoes the fewest of the form's latest rotations that leave the gate least tangled.
func (p *piece) undoLatest() {
	latest := p.form.Latest(&p.frame, p.latest[:0])
	var covers [mostUndone]uint64 // by rotation: those that must be undone first
	for i, r := range latest {
		for j, later := range latest[:i] {
			if !r.Axis.Commutes(later.Axis) || r.Axis == later.Axis {
				covers[i] |= 1 << j
			}
		}
	}
	p.choices = append(p.choices[:0], choice{gate: p.gate})
	best, least := uint64(0), p.tangles(&p.gate)
	for next := 0; next < len(p.choices) && len(p.choices) < mostChoices && least > 0; next++ {
		// Adding only beyond the last one reaches each set once.
		undone := p.choices[next].undone
		for i := bits.Len64(undone); i < len(latest) && least > 0; i++ {
			if covers[i]&^undone != 0 {
				continue
			}
			c := choice{p.choices[next].gate, undone | 1<<i}
			c.gate.precede(planeTurnOf(latest[i]))
			if tangles := p.tangles(&c.gate); tangles < least {
				best, least = c.undone, tangles
			}
			p.choices = append(p.choices, c)
		}
	}
	for i, r := range latest {
		if best>>i&1 == 1 {
			p.move(planeTurnOf(r))
		}
	}
}

// untangleOnce makes the turn that removes most tangles, and reports whether any does.
func (p *piece) untangleOnce() bool {
	o, size := &p.gate, 3*p.frame.Qubits()
	var best planeTurn
	before := p.tangles(o)
	least := before
	for i := 0; i < size && least > 0; i++ {
		for j := range i {
			for k := range size {
				// Each angle clears one overlap: that of the two columns, or of one with a third.
				y, x := o.overlap(p.weights, j, k), o.overlap(p.weights, i, k)
				t := planeTurn{i, j, math.Atan2(y, x)}
				if k == i {
					t.angle = math.Atan2(2*y, x-o.overlap(p.weights, j, j)) / 2
				}
				if k == j || math.Abs(y) <= p.slack || k != i && math.Abs(x) <= p.slack {
					continue
				}
				turned := *o
				turned.precede(t)
				if tangles := p.tangles(&turned); tangles < least {
					best, least = t, tangles
				}
			}
		}
	}
	if least < before {
		p.move(best)
	}
	return least < before
}

// sortDimensions brings the columns that lie mostly on the first wire to the front, by quarter turns.
func (p *piece) sortDimensions() {
	isOnFirst := func(column int) bool { return p.gate.overlap(forEntangling, column, column) > 0.5 }
	for i := range 3 {
		for j := 3; j < 6 && !isOnFirst(i); j++ {
			if isOnFirst(j) {
				p.move(planeTurn{i, j, math.Pi / 2})
			}
		}
	}
}

// clearFirstWire turns until the gate does nothing to the first wire.
func (p *piece) clearFirstWire() {
	size := 3 * p.frame.Qubits()
	for i := range min(3, size-1) {
		row, largest := &p.gate[i], i
		for j := i; j < size; j++ {
			if math.Abs(row[j]) > math.Abs(row[largest]) {
				largest = j
			}
		}
		if largest != i {
			p.move(planeTurn{i, largest, math.Pi / 2})
		}
		for j := i + 1; j < size; j++ {
			p.move(planeTurn{i, j, math.Atan2(row[j], row[i])})
		}
	}
}
