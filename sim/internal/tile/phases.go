package tile

import (
	"context"
	"slices"

	"github.com/walshc-project/walshc/sim/internal/kernel"
)

const (
	// joinedBits is the most bits in a table of joined phases, which then stays in the nearest cache.
	joinedBits = 9
	// A table is worth building for an array that is this many bits wider.
	joinedMargin = 7
)

// joinPhases multiplies diagonal tasks together where one pass costs less than two. It reuses the slice.
func joinPhases(tasks []task, width int, position func(int) int) []task {
	mostBits := min(joinedBits, width-joinedMargin)
	if mostBits < 2 {
		return tasks
	}
	kept := tasks[:0]
	for _, t := range tasks {
		if host := findHost(kept, &t, mostBits); host != nil {
			*host = newTask(product(host.Step, t.Step), width, position)
		} else {
			kept = append(kept, t)
		}
	}
	return kept
}

// findHost returns the earlier task that a diagonal task can reach and adds the fewest bits to, if any.
func findHost(earlier []task, t *task, mostBits int) (host *task) {
	if t.changes != 0 {
		return nil
	}
	for i := len(earlier) - 1; i >= 0 && earlier[i].changes&t.reads == 0; i-- {
		other := &earlier[i]
		if other.changes != 0 || host != nil && count(t.reads&^other.reads) >= count(t.reads&^host.reads) {
			continue
		}
		shared := len(sharedControls(other.Step, t.Step))
		if count(other.reads|t.reads)-shared <= mostBits && share(shared) <= share(len(other.Controls))+share(len(t.Controls)) {
			host = other
		}
	}
	return host
}

// share is the part of an array that a step under some controls passes over.
func share(controls int) float64 { return 1 / float64(uint64(1)<<controls) }

func sharedControls(a, b *kernel.Step) (shared []kernel.Control) {
	for _, c := range a.Controls {
		if slices.Contains(b.Controls, c) {
			shared = append(shared, c)
		}
	}
	return shared
}

// product returns the step that does two diagonal ones.
func product(a, b *kernel.Step) *kernel.Step {
	joined := &kernel.Step{Controls: sharedControls(a, b)}
	factors := []kernel.Step{*a, *b}
	for i := range factors {
		f := &factors[i]
		f.Controls = slices.DeleteFunc(slices.Clone(f.Controls), func(c kernel.Control) bool { return slices.Contains(joined.Controls, c) })
		for _, w := range f.AppendWires(nil) {
			if !slices.Contains(joined.Selectors, w) {
				joined.Selectors = append(joined.Selectors, w)
			}
		}
	}
	joined.Table = slices.Repeat([]complex128{1}, 1<<len(joined.Selectors))
	for i := range factors {
		kernel.Apply(context.Background(), joined.Table, &factors[i], func(w int) int { return slices.Index(joined.Selectors, w) })
	}
	return joined
}
