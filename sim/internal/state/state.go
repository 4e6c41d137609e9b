// Package state holds a pure quantum state in whichever form is cheapest: a
// list of its non-zero amplitudes, or an array over the wires that vary.
//
// A [State] changes form by itself, stays within a memory budget, and bounds
// what it discards as rounding residue. Start at [State.Apply].
package state

import (
	"context"
	"errors"
	"iter"
	"math"
	"slices"

	"github.com/walshc-project/walshc/ir"
	"github.com/walshc-project/walshc/sim/internal/kernel"
	"github.com/walshc-project/walshc/sim/internal/memory"
)

const (
	amplitudeBytes = 16
	// An array beats a list while one in this many of its amplitudes is not
	// zero. A list is slow to mix, which takes hashing, and quick to permute.
	mixingSparsity, permutingSparsity = 8, 2
	// leastDense is the fewest amplitudes that are worth an array.
	leastDense = 16
	// An array of reserveFrom wires takes room for all, with no forecast, if they are at most reserveUpTo.
	reserveFrom, reserveUpTo = 16, 26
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

// Apply applies steps, and on failure returns the place of the one at fault. A state
// that will not fit gives a [*memory.TooLarge], as a rule well before it is that large.
func (s *State) Apply(ctx context.Context, steps []kernel.Step) (ir.Pos, error) {
	left, hasForecast := backlog{steps: steps}, false
	for {
		err := ctx.Err()
		if d, isDense := s.form.(*dense); isDense && err == nil {
			err = d.applyWithin(ctx, &left)
		}
		if err != nil || len(left.steps) == 0 {
			return ir.NoPos, err
		}
		step, before := &left.steps[0], s.Size()
		if err := s.advance(ctx, step); err != nil {
			var refusal *memory.TooLarge
			if errors.As(err, &refusal) {
				if forecast := s.forecast(ctx, left.steps); forecast != nil && forecast.Log2Bytes > refusal.Log2Bytes {
					return step.Pos, forecast
				}
			}
			return step.Pos, err
		}
		if _, isSparse := s.form.(*sparse); isSparse {
			left.steps = left.steps[1:]
		}
		s.account()
		if !hasForecast && s.Size() > before && s.Size() > forecastFrom/s.words() && s.held < denseBytes(s.width) {
			hasForecast = true
			if forecast := s.forecast(ctx, left.steps); forecast != nil {
				return step.Pos, forecast
			}
		}
	}
}

// advance either applies a step to a list, or leaves an array that is wide enough to take it.
func (s *State) advance(ctx context.Context, step *kernel.Step) error {
	if d, isDense := s.form.(*dense); isDense {
		return s.grow(ctx, d, step)
	}
	list := s.form.(*sparse)
	if count := len(list.amplitudes); step.Mixes && count >= leastDense {
		wires := list.varying()
		width := len(wires) + len(without(step.Targets, wires))
		if suitsArray(width, count, step) && s.budget.Fits(denseBytes(width)) {
			d, err := s.toDense(ctx, wires, width)
			if err != nil {
				return err
			}
			d.widen(ctx, step.Targets)
			return nil
		}
	}
	return s.applySparse(list, step)
}

func (s *State) applySparse(list *sparse, step *kernel.Step) error {
	if !step.Mixes {
		list.permute(step)
		return nil
	}
	if err := s.budget.Claim(list.mixBytes(step)); err != nil {
		return err
	}
	list.mix(step, &s.pruner)
	return nil
}

// grow is advance for an array that lacks a target: the time to see how much of it is in use.
func (s *State) grow(ctx context.Context, d *dense, step *kernel.Step) error {
	narrowed, _ := d.narrow(*step)
	count := len(d.amplitudes)
	if !d.looksFull() {
		count = s.pruner.prune(d.amplitudes)
		d.shrink()
	}
	width := len(d.wires) + len(without(step.Targets, d.wires))
	hasRoom := denseBytes(width) <= d.bytes()
	if !suitsArray(width, count, &narrowed) || !hasRoom && !s.budget.Fits(denseBytes(width)) {
		listBytes := sparseBytes(s.words(), count)
		if s.budget.Fits(listBytes) || listBytes < denseBytes(width) && !hasRoom {
			list, err := s.toSparse(count)
			if err != nil {
				return err
			}
			return s.applySparse(list, step)
		}
	}
	if !hasRoom {
		array, err := s.newArray(width)
		if err != nil {
			return err
		}
		d.amplitudes = append(array, d.amplitudes...)
	}
	d.widen(ctx, step.Targets)
	return nil
}

// suitsArray reports whether a step on count amplitudes is best taken in an array of some width.
func suitsArray(width, count int, step *kernel.Step) bool {
	sparsity := permutingSparsity
	if step.Mixes {
		sparsity = 2 * mixingSparsity // mixing may double the count
	}
	return denseBytes(width) <= float64(count)*float64(sparsity)*amplitudeBytes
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

// newArray returns an empty array with room for at least width wires.
func (s *State) newArray(width int) ([]complex128, error) {
	room := s.expected
	if room == 0 && !s.hasTwin && width >= reserveFrom && s.width <= reserveUpTo && denseBytes(s.width) <= s.budget.Limit()/8 {
		room = s.width
	}
	if room > width && s.budget.Fits(denseBytes(room)) {
		width = room
	}
	if err := s.budget.Claim(denseBytes(width)); err != nil {
		return nil, err
	}
	return memory.Array(1 << width), nil
}

// toDense makes s an array over wires, which include all that vary, with room for width.
func (s *State) toDense(ctx context.Context, wires []int, width int) (*dense, error) {
	array, err := s.newArray(width)
	if err != nil {
		return nil, err
	}
	d := &dense{wires: wires, amplitudes: array[:1<<len(wires)]}
	memory.Clear(ctx, d.amplitudes)
	for key, a := range s.form.all() {
		if d.definite == nil {
			d.definite = slices.Clone(key)
		}
		d.amplitudes[key.gather(wires)] = a
	}
	s.form = d
	s.account()
	return d, nil
}

func (s *State) toSparse(count int) (*sparse, error) {
	if err := s.budget.Claim(sparseBytes(s.words(), count)); err != nil {
		return nil, err
	}
	list := newSparse(s.words(), count)
	for key, a := range s.form.all() {
		list.add(key, a)
	}
	s.form = list
	s.account()
	return list, nil
}

// Weights returns the probabilities that a wire is 0 and 1.
func (s *State) Weights(wire int) [2]float64 { return s.form.weights(wire) }

// Collapse leaves the state after measuring value on a wire, which had the
// given weight. With reset, the wire then returns to 0.
func (s *State) Collapse(wire, value int, weight float64, reset bool) {
	s.form.project(wire, value)
	if weight != 1 {
		normalise(s.form.values(), weight)
	}
	if reset && value == 1 {
		s.form.flip(wire)
	}
}

func normalise(amplitudes []complex128, weight float64) {
	scale := 1 / math.Sqrt(weight)
	for i, a := range amplitudes {
		amplitudes[i] = complex(scale*real(a), scale*imag(a))
	}
}

// Marginal returns the outcomes of measuring some wires, each once, with their
// probabilities. Only those wires' bits of a key have a meaning, and only until
// the next key. The sequence may be read more than once.
func (s *State) Marginal(wires []int) (iter.Seq2[Key, float64], error) {
	if _, isSparse := s.form.(*sparse); isSparse {
		outcomes := min(float64(s.Size()), math.Ldexp(1, len(wires)))
		if err := s.budget.Claim(outcomes * (indexBytes(s.words()) + 16)); err != nil {
			return nil, err
		}
	}
	return s.form.marginal(wires), nil
}

// Vector returns the amplitudes over some wires, the first the least
// significant. It drops the part, which must be small, where another wire is 1,
// and uses the state up.
func (s *State) Vector(ctx context.Context, wires []int) ([]complex128, error) {
	for _, w := range without(s.form.varying(), wires) {
		s.form.project(w, 0)
	}
	if d, isDense := s.form.(*dense); isDense && denseBytes(len(wires)) <= d.bytes() {
		d.widen(ctx, wires)
		return d.amplitudes, d.reorder(ctx, wires)
	}
	s.expected = len(wires)
	d, err := s.toDense(ctx, wires, len(wires))
	if err != nil {
		return nil, err
	}
	return d.amplitudes, ctx.Err()
}
