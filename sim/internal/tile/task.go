package tile

import "github.com/walshc-project/walshc/sim/internal/kernel"

// footprint is the bits of an index that some steps read and change.
type footprint struct{ reads, changes int }

// stops reports whether t may fail to commute with those steps.
func (f *footprint) stops(t *task) bool { return (t.reads|t.changes)&f.changes|t.changes&f.reads != 0 }

func (f *footprint) add(t *task) { f.reads, f.changes = f.reads|t.reads, f.changes|t.changes }

// task is a step, with its wires as bits of an index.
type task struct {
	*kernel.Step
	footprint
	controls, ones int // the controls, and those that must be 1
	isUntiled      bool
}

func newTask(step *kernel.Step, position func(int) int) task {
	t := task{Step: step}
	for _, c := range step.Controls {
		bit := position(c.Wire)
		t.controls, t.ones = t.controls|1<<bit, t.ones|c.Value<<bit
	}
	t.reads = t.controls
	for _, w := range step.Selectors {
		t.reads |= 1 << position(w)
	}
	for _, w := range step.Targets {
		t.changes |= 1 << position(w)
	}
	return t
}
