package state

import (
	"context"
	"errors"

	"github.com/walshc-project/walshc/ir"
	"github.com/walshc-project/walshc/sim/internal/kernel"
	"github.com/walshc-project/walshc/sim/internal/memory"
)

const (
	// An array beats a list while one in this many of its amplitudes is not
	// zero. A list is slow to mix, which takes hashing, and quick to permute.
	mixingSparsity, permutingSparsity = 8, 2
	// leastDense is the fewest amplitudes that are worth an array.
	leastDense = 16
)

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
			if refusal, isRefusal := errors.AsType[*memory.TooLarge](err); isRefusal {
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
	return denseBytes(width) <= float64(count)*float64(sparsity)*memory.AmplitudeBytes
}
