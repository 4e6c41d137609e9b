package passes

import (
	"cmp"
	"math"
	"slices"
	"sync/atomic"

	"github.com/walshc-project/walshc/ir"
)

// longestContest is the most operations for which rivals run. They would double the time and memory of a longer circuit.
const longestContest = 50_000

// rivals returns the run that was asked for, then all that it promises not to lose to: those
// of the lower levels and, if depth comes first, those that put gates first. A longer search can
// still end somewhere worse, so only running them keeps that promise.
func (r *run) rivals() []*run {
	preferences := []Preference{PreferGates}
	if r.Prefer == PreferDepth {
		preferences = []Preference{PreferDepth, PreferGates}
	}
	var all []*run
	for _, level := range slices.Backward(levels[:r.Level.Number()+1]) {
		for _, prefer := range preferences {
			rival := *r
			rival.Level, rival.Prefer, rival.budget = level, prefer, newBudget(cmp.Or(r.Tolerance, DefaultTolerance), level)
			if len(all) > 0 {
				rival.Progress = nil
			}
			all = append(all, &rival)
		}
	}
	if r.circuit.Len() > longestContest {
		return all[:1]
	}
	return all
}

// compile takes the best of the rivals through the finishing stages. Only the first rival must succeed.
func (r *run) compile() (*ir.Circuit, error) {
	rivals := r.rivals()
	ends := make([]*candidate, len(rivals))
	var fewest atomic.Int64 // the two-qubit gates of some rival that has ended
	fewest.Store(math.MaxInt64)
	err := r.crew.Each(len(rivals), func(_, i int) error {
		c := newCandidate(rivals[i])
		if r.Prefer != PreferDepth && c.Level == O0 {
			c.toBeat = &fewest
		}
		end, err := c.best(len(rivals) == 1)
		if err != nil && i == 0 {
			return err
		}
		if err == nil {
			ends[i] = end
			fewest.Store(min(fewest.Load(), int64(end.costs.TwoQubitGates)))
		}
		return r.ctx.Err()
	})
	if err != nil {
		return nil, err
	}
	best := ends[0]
	for _, end := range ends[1:] {
		// Below O2 the one-qubit gates are worse too, so a tie is not enough.
		if end != nil && r.Prefer.compare(end.costs, best.costs) < 0 && (end.Level >= O2 || r.Prefer.first(end.costs) < r.Prefer.first(best.costs)) {
			best = end
		}
	}
	best.Progress = r.Progress
	if best, err = best.release(func(c *candidate) error { return c.retrace(finishingStage()) }); err != nil {
		return nil, err
	}
	if err := best.stages(pipeline[finishingStage():]); err != nil {
		return nil, err
	}
	return best.circuit, nil
}
