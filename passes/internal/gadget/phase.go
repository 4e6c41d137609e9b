package gadget

import (
	"math"
	"math/bits"
	"slices"
)

// phaseBetween returns the phase by which one product of Cliffords exceeds another that is otherwise the same.
// It takes the all-zero state forward through one and back through the other.
func phaseBetween(width int, one, other []clifford) float64 {
	s := stabilised{generators: make([]pauli, width)}
	for wire := range s.generators {
		s.generators[wire].z = 1 << wire
	}
	for _, c := range one {
		s.apply(c)
	}
	for _, c := range slices.Backward(other) {
		c.quarters = -c.quarters & 7
		s.apply(c)
	}
	return float64(s.eighths&7) * math.Pi / 4
}

// stabilised is a stabiliser state, with the phase of one amplitude that is not zero.
type stabilised struct {
	generators []pauli
	basis      uint64
	eighths    int
}

func (s *stabilised) apply(c clifford) {
	if c.b != 0 {
		control, target := c.a.wire(), c.b.wire()
		s.basis ^= s.basis >> control & 1 << target
		for i := range s.generators {
			g := &s.generators[i]
			g.x ^= g.x >> control & 1 << target
			g.z ^= g.z >> target & 1 << control
		}
		return
	}
	wire := c.a.wire()
	about := pauli{letters: letters{uint64(c.a&1) << wire, uint64(c.a>>1&1) << wire}}
	if c.a.axis() == axisY {
		about.power = 1
	}
	s.eighths += int(c.quarters & 4)
	for range c.quarters & 3 {
		s.quarterTurn(about.timesI(3))
	}
}

// powerAt returns the power of i that p puts on a basis state.
func (p pauli) powerAt(basis uint64) int { return (p.power + 2*bits.OnesCount64(p.z&basis)) & 3 }

// quarterTurn applies (1 + step)/√2, where step is -i times a Pauli operator on one wire.
func (s *stabilised) quarterTurn(step pauli) {
	// If a stabiliser flips the same bits, step acts on the state as their product, which is diagonal.
	if flip, found := s.flipping(step.x); found {
		switch power := step.times(flip).powerAt(s.basis); power {
		case 1, 3:
			s.eighths += 2 - power
		case 2: // This amplitude vanishes, and its neighbour's doubles.
			s.eighths += 2 * step.powerAt(s.basis)
			s.basis ^= step.x
		}
	}
	for i, g := range s.generators {
		if g.anticommutes(step.letters) {
			s.generators[i] = step.times(g)
		}
	}
}

// flipping finds a stabiliser with the given X's, by elimination.
func (s *stabilised) flipping(x uint64) (product pauli, found bool) {
	if x == 0 {
		return product, true
	}
	var pivots [MaxWidth]uint8 // one more than the generator whose lowest X is on each wire
	for i := range s.generators {
		for g := &s.generators[i]; g.x != 0; {
			pivot := &pivots[bits.TrailingZeros64(g.x)]
			if *pivot == 0 {
				*pivot = uint8(i + 1)
				break
			}
			*g = g.times(s.generators[*pivot-1])
		}
	}
	for product.x != x {
		pivot := pivots[bits.TrailingZeros64(product.x^x)]
		if pivot == 0 {
			return product, false
		}
		product = product.times(s.generators[pivot-1])
	}
	return product, true
}
