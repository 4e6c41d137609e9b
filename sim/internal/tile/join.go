package tile

import (
	"slices"

	"github.com/walshc-project/walshc/sim/internal/kernel"
	"github.com/walshc-project/walshc/sim/internal/simd"
)

const (
	// joinedBits is log2 of the most entries in a joined table, which then stays in the nearest cache.
	joinedBits = 9
	// A table is worth building for an array that is this many bits wider.
	joinedMargin = 8
	// reach is how far back a task looks for another to join.
	reach = 48
)

// passCost is the cycles for each amplitude, by targets, as simd's BenchmarkMultiply
// measures them. The narrow ones wait on the cache, so any two cost more than the widest.
var passCost = [simd.MaxTargets + 1]float64{1.2, 1.4, 2}

func cost(targets, controls int) float64 { return passCost[targets] / float64(uint64(1)<<controls) }

func (t *task) cost() float64 {
	if t.IsSwap() {
		return 0
	}
	return cost(len(t.Targets), len(t.Controls))
}

// join multiplies tasks together wherever one pass costs less than two, and
// the table has at most 2^mostBits entries. It reuses the slice.
func join(tasks []task, mostBits int, position func(int) int) []task {
	if mostBits < 2 {
		return tasks
	}
	kept := tasks[:0]
	for _, t := range tasks {
		if host := findHost(kept[max(0, len(kept)-reach):], &t, mostBits); host != nil {
			*host = newTask(product(host.Step, t.Step), position)
		} else {
			kept = append(kept, t)
		}
	}
	return kept
}

// findHost returns the earlier task that t can reach and saves most by joining, if any.
// Among equals it takes the one whose table grows least.
func findHost(earlier []task, t *task, mostBits int) (host *task) {
	bestSaving, leastGrowth := 0.0, 0
	for i := len(earlier) - 1; i >= 0; i-- {
		other := &earlier[i]
		if changes := other.changes | t.changes; count(changes) <= simd.MaxTargets {
			targets, controls := count(changes), count(other.sharedControls(t))
			tableBits := 2*targets + count((other.reads|t.reads)&^changes) - controls
			saving := other.cost() - cost(targets, controls) + t.cost()
			growth := count((t.reads | t.changes) &^ (other.reads | other.changes))
			if tableBits <= mostBits && (saving > bestSaving || saving == bestSaving && growth < leastGrowth) {
				host, bestSaving, leastGrowth = other, saving, growth
			}
		}
		if other.stops(t) {
			break
		}
	}
	return host
}

func (t *task) sharedControls(other *task) int {
	return t.controls & other.controls &^ (t.ones ^ other.ones)
}

// product returns the step that does first and then second.
func product(first, second *kernel.Step) *kernel.Step {
	joined := &kernel.Step{Targets: union(first.Targets, second.Targets)}
	for _, c := range first.Controls {
		if slices.Contains(second.Controls, c) {
			joined.Controls = append(joined.Controls, c)
		}
	}
	factors := [...]kernel.Step{*first, *second}
	wires := joined.Targets
	for i := range factors {
		f := &factors[i]
		f.Controls = slices.DeleteFunc(slices.Clone(f.Controls), func(c kernel.Control) bool { return slices.Contains(joined.Controls, c) })
		wires = union(wires, f.AppendWires(nil))
	}
	joined.Selectors = wires[len(joined.Targets):]
	joined.SetProduct(factors[:]...)
	return joined
}

func union(wires, more []int) []int {
	wires = slices.Clip(wires)
	for _, w := range more {
		if !slices.Contains(wires, w) {
			wires = append(wires, w)
		}
	}
	return wires
}
