// Package kernel defines the [Step], the unit of work that every representation
// of a state takes, and applies steps to dense arrays of amplitudes.
//
// Each amplitude is computed by the same arithmetic whichever thread takes it,
// so results are the same bytes at any thread count. Start at [Apply].
package kernel

import (
	"context"
	"slices"

	"github.com/walshc-project/walshc/ir"
)

// Rounding is the largest magnitude, on a scale of 1, that a short product of
// gate matrices leaves where exact arithmetic gives zero.
const Rounding = 2e-15

// Control is a wire and the value that it must have.
type Control struct {
	Wire, Value int
}

// Step is a multiplexed gate. Where all Controls hold, it applies to Targets
// the matrix of Table that Selectors pick. Wires are the qubits in use,
// renumbered from 0. The first wire of a list is the least significant bit.
type Step struct {
	Controls  []Control
	Selectors []int
	// Targets is empty for a diagonal gate, whose matrices are single phases.
	Targets []int
	// Table holds 2^len(Selectors) matrices, each by rows.
	Table []complex128
	// Mixes is false if the step takes every basis state to one basis state.
	Mixes bool
	Pos   ir.Pos
}

// Side returns the number of rows of each matrix.
func (s *Step) Side() int { return 1 << len(s.Targets) }

// AppendWires appends all the wires that s reads or changes.
func (s *Step) AppendWires(wires []int) []int {
	for _, c := range s.Controls {
		wires = append(wires, c.Wire)
	}
	return append(append(wires, s.Selectors...), s.Targets...)
}

// Given returns the step that s is when its i-th selector has the given value.
func (s Step) Given(i, value int) Step {
	stretch := s.Side() * s.Side() << i
	table := make([]complex128, 0, len(s.Table)/2)
	for start := value * stretch; start < len(s.Table); start += 2 * stretch {
		table = append(table, s.Table[start:start+stretch]...)
	}
	s.Table, s.Selectors = table, slices.Concat(s.Selectors[:i], s.Selectors[i+1:])
	return s
}

// Classify sets entries that are only rounding to zero, and sets Mixes.
func (s *Step) Classify() {
	nonZero := 0
	for i, entry := range s.Table {
		if Norm(entry) <= Rounding*Rounding {
			s.Table[i] = 0
		} else {
			nonZero++
		}
	}
	s.Mixes = nonZero*s.Side() > len(s.Table)
}

// SetProduct sets the table to the product of some steps, the first applied
// first. They may change only the targets of s, and read those and its selectors.
func (s *Step) SetProduct(factors ...Step) {
	side := s.Side()
	s.Table = make([]complex128, side*side<<len(s.Selectors))
	for row := range len(s.Table) / side {
		s.Table[row*side+row%side] = 1
	}
	// Read as a state, a table has the column in its lowest bits, then the row, then the selectors.
	position := func(w int) int {
		if i := slices.Index(s.Targets, w); i >= 0 {
			return len(s.Targets) + i
		}
		return 2*len(s.Targets) + slices.Index(s.Selectors, w)
	}
	for i := range factors {
		Apply(context.Background(), s.Table, &factors[i], position)
	}
	s.Classify()
}

// Norm returns the squared magnitude of a.
func Norm(a complex128) float64 { return real(a)*real(a) + imag(a)*imag(a) }

// Swap returns the step that exchanges two wires.
func Swap(a, b int) Step {
	return Step{Targets: []int{a, b}, Table: []complex128{0: 1, 6: 1, 9: 1, 15: 1}}
}

// IsSwap reports whether s only exchanges two wires.
func (s *Step) IsSwap() bool {
	return !s.Mixes && len(s.Targets) == 2 && len(s.Controls) == 0 && slices.Equal(s.Table, Swap(0, 1).Table)
}
