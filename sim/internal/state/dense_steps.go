package state

import (
	"context"
	"slices"

	"github.com/walshc-project/walshc/sim/internal/kernel"
	"github.com/walshc-project/walshc/sim/internal/tile"
)

const (
	// batchSteps bounds the memory that narrowed steps take.
	batchSteps = 1 << 12
	// An array looks past one step for each so many of its amplitudes, so that looking costs less than a sweep.
	amplitudesPerLook = 128
)

// backlog is the steps that are still to be applied.
type backlog struct {
	steps []kernel.Step
	isOwn bool // they are a copy, which may be rearranged
}

// keep drops the steps before end, except those passed over.
func (b *backlog) keep(passed []int, end int) {
	for i, from := range slices.Backward(passed) {
		if to := end - len(passed) + i; to != from {
			if !b.isOwn {
				b.steps, b.isOwn = slices.Clone(b.steps), true
			}
			b.steps[to] = b.steps[from]
		}
	}
	b.steps = b.steps[end-len(passed):]
}

// applyWithin applies the steps that need no wider array, up to the first that
// does, and then any later ones that commute with those passed over. So a wire
// joins the array as late as it can.
func (d *dense) applyWithin(ctx context.Context, left *backlog) error {
	var batch []kernel.Step
	var passed, wires []int
	var read, changed Key // by the steps passed over
	isRead := func(w int) bool { return read.Bit(w) == 1 }
	isChanged := func(w int) bool { return changed.Bit(w) == 1 }
	end, mostPassed := 0, min(batchSteps, len(d.amplitudes)/amplitudesPerLook)
	for ; end < len(left.steps); end++ {
		step := &left.steps[end]
		isFree := len(passed) == 0
		if !isFree {
			wires = step.AppendWires(wires[:0])
			isFree = !slices.ContainsFunc(wires, isChanged) && !slices.ContainsFunc(step.Targets, isRead)
		}
		if isFree && d.admit(&batch, step) {
			if len(batch) == batchSteps {
				if err := tile.Apply(ctx, d.amplitudes, batch, d.position); err != nil {
					return err
				}
				batch = batch[:0]
			}
			continue
		}
		if len(passed) == mostPassed {
			break
		}
		if passed = append(passed, end); read == nil {
			read, changed = make(Key, len(d.definite)), make(Key, len(d.definite))
		}
		for _, w := range step.AppendWires(wires[:0]) {
			read.Set(w, 1)
		}
		for _, w := range step.Targets {
			changed.Set(w, 1)
		}
	}
	left.keep(passed, end)
	return tile.Apply(ctx, d.amplitudes, batch, d.position)
}

// admit adds to a batch what a step does to the array, unless that would have to grow.
func (d *dense) admit(batch *[]kernel.Step, step *kernel.Step) bool {
	narrowed, acts := d.narrow(*step)
	if !acts {
		return true
	}
	if slices.ContainsFunc(step.Targets, d.isDefinite) && !d.settle(&narrowed) {
		return false
	}
	*batch = append(*batch, narrowed)
	return true
}

func (d *dense) isDefinite(wire int) bool { return d.position(wire) < 0 }

// narrow returns the step with the definite wires that it reads put in, and
// false if it then does nothing.
func (d *dense) narrow(step kernel.Step) (kernel.Step, bool) {
	for i, c := range slices.Backward(step.Controls) {
		if !d.isDefinite(c.Wire) {
			continue
		}
		if d.definite.Bit(c.Wire) != c.Value {
			return step, false
		}
		step.Controls = slices.Concat(step.Controls[:i], step.Controls[i+1:])
	}
	for i, w := range slices.Backward(step.Selectors) {
		if d.isDefinite(w) {
			step = step.Given(i, d.definite.Bit(w))
			step.Classify()
		}
	}
	return step, true
}

// settle reports whether a narrowed step has one definite target that stays
// definite. If so it sets that wire, and reduces the step to the phases that it leaves.
func (d *dense) settle(step *kernel.Step) bool {
	if len(step.Targets) != 1 {
		return false
	}
	target := step.Targets[0]
	from, to := d.definite.Bit(target), 0
	if step.Table[from] == 0 {
		to = 1
	}
	if to != from && len(step.Controls) > 0 {
		return false
	}
	phases := make([]complex128, len(step.Table)/4)
	for i := range phases {
		if step.Table[4*i+2*(1-to)+from] != 0 {
			return false
		}
		phases[i] = step.Table[4*i+2*to+from]
	}
	d.definite.Set(target, to)
	*step = kernel.Step{Controls: step.Controls, Selectors: step.Selectors, Table: phases}
	return true
}
