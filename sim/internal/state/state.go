// Package state holds a pure quantum state in whichever form is cheapest: a
// list of its non-zero amplitudes, or an array over the wires that vary.
//
// A [State] changes form by itself, stays within a memory budget, and bounds
// what it discards as rounding residue. Start at [State.Apply].
package state

import (
	"iter"

	"github.com/walshc-project/walshc/sim/internal/memory"
)

// form is one representation of a state.
type form interface {
	// values returns the stored amplitudes, to be scaled in place.
	values() []complex128
	// all yields the non-zero amplitudes. A key is valid until the next.
	all() iter.Seq2[Key, complex128]
	// keyAt sets key to the basis state of the i-th value.
	keyAt(i int, key Key)
	// varying lists at least the wires that have no definite value.
	varying() []int
	weights(wire int) [2]float64
	marginal(wires []int) iter.Seq2[Key, float64]
	// project keeps the part where a wire has a value, and does not normalise.
	project(wire, value int)
	// flip negates a wire that has just been projected.
	flip(wire int)
	clone() form
	bytes() float64
}

// State is a normalised state of some wires.
type State struct {
	form   form
	width  int
	pruner pruner
	budget *memory.Budget
	held   float64
	// expected is the forecast width of the array, which is reserved at once so
	// that growing never needs two large arrays.
	expected int
	hasTwin  bool // it was cloned, so others may need the memory
}

// New returns the state with every wire 0.
func New(width int, budget *memory.Budget) *State {
	s := &State{form: basisState(NewKey(width)), width: width, budget: budget}
	s.account()
	return s
}

func (s *State) words() int { return s.width/64 + 1 }

func (s *State) account() {
	bytes := s.form.bytes()
	s.budget.Hold(bytes - s.held)
	s.held = bytes
}

// Release returns the state's memory to the budget. The state must not be used again.
func (s *State) Release() {
	s.budget.Hold(-s.held)
	s.form, s.held = nil, 0
}

// Clone returns an independent copy.
func (s *State) Clone() (*State, error) {
	if err := s.budget.Claim(s.held); err != nil {
		return nil, err
	}
	s.hasTwin = true
	other := *s
	other.form, other.held = s.form.clone(), 0
	other.account()
	return &other, nil
}

// Size returns the number of amplitudes stored.
func (s *State) Size() int { return len(s.form.values()) }

// IsDense reports whether the state is now an array.
func (s *State) IsDense() bool {
	_, isDense := s.form.(*dense)
	return isDense
}
