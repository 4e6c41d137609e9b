package prepare

import (
	"math"
	"math/bits"
	"slices"

	"github.com/walshc-project/walshc/ir"
)

// A term up to negligible is rounding error. Those up to slight are the signal's
// own rounding, and go too if together they turn no angle by more than tolerated.
const negligible, slight, tolerated = 1e-14, 1e-12, 2e-11

// free marks an angle that acts on no amplitude, and so may be anything.
func free() float64 { return math.NaN() }

// multiplexer turns a target by an angle that depends on its controls
// (Möttönen et al., quant-ph/0407010). The angle is a sum of terms, each signed
// by a parity of the controls; CX gates carry the target from one parity to the next.
type multiplexer struct {
	// terms is indexed by parity, and a term of 0 costs nothing.
	terms []float64
	// end is the parity at which the walk stops, leaving the target flipped where that is odd.
	end uint
}

// fit returns a multiplexer for the angles, with no more terms than there are angles that are not free.
func fit(angles []float64) multiplexer {
	m := multiplexer{terms: make([]float64, len(angles))}
	interpolate(slices.Clone(angles), m.terms)
	m.prune(negligible)
	sum := 0.0
	for _, term := range m.terms {
		if math.Abs(term) <= slight {
			sum += math.Abs(term)
		}
	}
	if sum <= tolerated {
		m.prune(slight)
	}
	return m
}

// interpolate fills in the free angles, and writes their terms. It splits the
// angle into a part that the top control negates and a part that it does not.
// The first is bound only where both of the control's values have an angle.
func interpolate(angles, terms []float64) {
	if len(angles) == 1 {
		if math.IsNaN(angles[0]) {
			angles[0] = 0
		}
		terms[0] = angles[0]
		return
	}
	half := len(angles) / 2
	even, odd := angles[:half], angles[half:]
	onlyHigh := make([]bool, half)
	for i := range even {
		low, high := even[i], odd[i]
		if odd[i] = (low - high) / 2; math.IsNaN(low) {
			even[i], onlyHigh[i] = high, true
		}
	}
	interpolate(odd, terms[half:])
	for i := range even {
		if onlyHigh[i] {
			even[i] += odd[i]
		} else {
			even[i] -= odd[i]
		}
	}
	interpolate(even, terms[:half])
	for i := range even {
		even[i], odd[i] = even[i]+odd[i], even[i]-odd[i]
	}
}

// fitFromZero is fit for an RY on a target that starts at 0. There the walk
// need not return: where it leaves the target flipped, it aims at the flipped state.
func fitFromZero(angles []float64) multiplexer {
	const mostSearched = 64 // beyond so many angles, one CX is not worth a fit for each control
	bound := 0
	for _, angle := range angles {
		if !math.IsNaN(angle) {
			bound++
		}
	}
	best := fit(angles)
	for control := uint(len(angles)) / 2; control > 0 && best.cost() > 0; control /= 2 {
		if other := fitEnding(angles, best.end^control); other.cost() < best.cost() {
			best = other
		}
		if bound > mostSearched {
			break
		}
	}
	return best
}

func fitEnding(angles []float64, end uint) multiplexer {
	m := fit(reflected(slices.Clone(angles), end))
	m.end = end
	return m
}

// reflected exchanges, in place, the two amplitudes that an angle gives wherever the parity is odd.
func reflected(angles []float64, parity uint) []float64 {
	for i := range angles {
		if bits.OnesCount(uint(i)&parity)%2 == 1 {
			angles[i] = math.Pi - angles[i]
		}
	}
	return angles
}

// prune drops the terms up to a size.
func (m multiplexer) prune(size float64) {
	for parity, term := range m.terms {
		if math.Abs(term) <= size {
			m.terms[parity] = 0
		}
	}
}

func (m multiplexer) without(size float64) multiplexer {
	m.terms = slices.Clone(m.terms)
	m.prune(size)
	return m
}

// angles returns what the multiplexer does to a target that starts at 0.
func (m multiplexer) angles() []float64 {
	angles := slices.Clone(m.terms)
	for span := 1; span < len(angles); span *= 2 {
		for i := range angles {
			if i&span == 0 {
				angles[i], angles[i+span] = angles[i]+angles[i+span], angles[i]-angles[i+span]
			}
		}
	}
	return reflected(angles, m.end)
}

// walk visits the terms in Gray-code order, and then the end, each with the controls that change on the way.
func (m multiplexer) walk(visit func(changed uint, term float64)) {
	at := uint(0)
	for step := range uint(len(m.terms)) {
		if parity := step ^ step>>1; m.terms[parity] != 0 {
			visit(at^parity, m.terms[parity])
			at = parity
		}
	}
	visit(at^m.end, 0)
}

func (m multiplexer) cost() (cost int) {
	m.walk(func(changed uint, _ float64) { cost += bits.OnesCount(changed) })
	return cost
}

// rotate appends the multiplexer. Its controls are the qubits from first up, less the target.
func (c *Circuit) rotate(axis ir.Gate, m multiplexer, first, target int) {
	m.walk(func(changed uint, term float64) {
		for ; changed != 0; changed &= changed - 1 {
			control := first + bits.TrailingZeros(changed)
			if control >= target {
				control++
			}
			c.Add(ir.CX, ir.Qubit(control), ir.Qubit(target))
			c.cost++
		}
		if term != 0 {
			c.AddRotation(axis, ir.Number(term), ir.Qubit(target))
		}
	})
}
