package pauli

import (
	"math"
	"math/bits"
	"math/cmplx"
	"slices"

	"github.com/walshc-project/walshc/ir"
)

// vacuum follows what the Clifford operator makes of the all-zero state, with the
// phase that a tableau loses: the stabilisers, and the phase of one basis state
// whose amplitude is not zero.
type vacuum struct {
	stabilisers []String
	state       []uint64
	eighths     int // the amplitude's phase, in units of π/4
}

func newVacuum(width int) *vacuum {
	v := &vacuum{state: newString(width).X}
	for q := range width {
		v.stabilisers = append(v.stabilisers, newString(width))
		toggle(v.stabilisers[q].Z, q)
	}
	return v
}

func (v *vacuum) cx(control, target int) {
	if has(v.state, control) {
		toggle(v.state, target)
	}
	for i := range v.stabilisers {
		s := &v.stabilisers[i]
		if has(s.X, control) {
			toggle(s.X, target)
		}
		if has(s.Z, target) {
			toggle(s.Z, control)
		}
	}
}

// quarterTurn applies (1 - iA)/√2.
func (v *vacuum) quarterTurn(axis ir.Axis, q int) {
	sign := complex(1, 0)
	if has(v.state, q) {
		sign = -1
	}
	amplitude := 1 - 1i*sign
	if axis != ir.AxisZ {
		// entry is A's element from the neighbouring basis state to this one.
		entry, neighbour := complex(1, 0), v.neighbour(q)
		if axis == ir.AxisY {
			entry = -1i * sign
		}
		if amplitude = 1 - 1i*entry*neighbour; amplitude == 0 {
			amplitude = neighbour - 1i*cmplx.Conj(entry)
			toggle(v.state, q)
		}
	}
	v.eighths = (v.eighths + int(math.Round(cmplx.Phase(amplitude)/(math.Pi/4)))) & 7
	for i := range v.stabilisers {
		conjugate(&v.stabilisers[i], axis, q)
	}
}

// conjugate takes a string P that anticommutes with the axis A on q to iPA.
func conjugate(p *String, axis ir.Axis, q int) {
	withX, withZ := axis != ir.AxisZ, axis != ir.AxisX
	if (withX && has(p.Z, q)) == (withZ && has(p.X, q)) {
		return
	}
	p.Turns++
	if withX && withZ {
		p.Turns++
	}
	if withX {
		if has(p.Z, q) {
			p.Turns += 2
		}
		toggle(p.X, q)
	}
	if withZ {
		toggle(p.Z, q)
	}
	p.Turns &= 3
}

// neighbour returns the amplitude of the basis state that differs at q, over
// this one's. It is not zero only if some stabiliser flips q alone.
func (v *vacuum) neighbour(q int) complex128 {
	if !slices.ContainsFunc(v.stabilisers, func(s String) bool { return has(s.X, q) }) {
		return 0
	}
	// Each stabiliser in turn clears one of its other flips from all that follow.
	for i := range v.stabilisers {
		s := &v.stabilisers[i]
		column := lowestBesides(s.X, q)
		if column < 0 && has(s.X, q) {
			return [4]complex128{1, 1i, -1, -1i}[(s.Turns+2*shared(s.Z, v.state))&3]
		}
		for k := i + 1; column >= 0 && k < len(v.stabilisers); k++ {
			if later := &v.stabilisers[k]; has(later.X, column) {
				later.times(s, 0)
			}
		}
	}
	return 0
}

// lowestBesides returns the lowest member of a set other than q, or -1.
func lowestBesides(set []uint64, q int) int {
	for i, word := range set {
		if i == q>>6 {
			word &^= 1 << (q & 63)
		}
		if word != 0 {
			return 64*i + bits.TrailingZeros64(word)
		}
	}
	return -1
}
