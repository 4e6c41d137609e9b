package passes

import (
	"errors"
	"math"
	"slices"
	"sync/atomic"

	"github.com/walshc-project/walshc/ir"
	"github.com/walshc-project/walshc/ir/witness"
)

// mostHeld is the most operations that a candidate's steps may hold. Past that it runs again if it is chosen.
const mostHeld = 1 << 21

var errBeaten = errors.New("the candidate cannot win")

// candidate is a run whose steps are held back until it is chosen.
type candidate struct {
	run
	// origin is the run before its first pass, and taken the optional stages since, as bits by their place in the pipeline.
	origin *run
	taken  uint64
	// out is where steps go once the candidate is live, which means that no other can be chosen. sent counts those that have gone.
	out  func(witness.Step) error
	live bool
	sent int
	held []witness.Step
	size int

	// toBeat, if set, is a number of two-qubit gates that another candidate has reached. It is for O0, which never removes one.
	toBeat *atomic.Int64

	costs ir.Costs
	err   error
}

func newCandidate(origin *run) *candidate {
	c := &candidate{run: *origin, origin: origin, out: origin.Observe}
	return c.branch()
}

func (c *candidate) branch() *candidate {
	b := *c
	b.live, b.held = false, slices.Clip(c.held)
	if b.equip(); b.out != nil {
		b.Observe = b.observe
	}
	return &b
}

func (c *candidate) observe(step witness.Step) error {
	switch {
	case !c.live:
		c.held = append(c.held, step)
		if c.size += step.Body.Len(); c.size > mostHeld {
			c.held = nil
		}
	case c.steps > c.sent:
		c.sent = c.steps
		return c.out(step)
	}
	return nil
}

// release makes a candidate live, and sends its steps so far. If they were too
// many to hold, it returns one that has been through the same stages again.
func (c *candidate) release(again func(*candidate) error) (*candidate, error) {
	if c.size > mostHeld {
		fresh := newCandidate(c.origin)
		fresh.live, fresh.sent, fresh.taken = true, c.sent, c.taken
		return fresh, again(fresh)
	}
	for i := range c.held {
		step := c.held[i]
		c.held[i] = witness.Step{}
		if err := c.out(step); err != nil {
			return nil, err
		}
	}
	c.live, c.sent, c.held, c.size = true, c.steps, nil, 0
	return c, nil
}

// retrace runs the pipeline up to a stage, with the options already taken.
func (c *candidate) retrace(end int) error {
	for i, s := range pipeline[:end] {
		var err error
		switch {
		case s.optional && c.taken>>i&1 == 0:
		case c.mayBackfire(s):
			_, err = c.option(s)
		default:
			err = c.stage(s)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// variants runs the stages from one up to layout, and surveys the result. Fewer gates now can mean more
// after routing, so where an optional stage changes the circuit it goes on both with and without it.
func (c *candidate) variants(from int) ([]*candidate, error) {
	for i := from; i < placingStage(); i++ {
		s := pipeline[i]
		if c.Level < s.from || s.optional && c.networked && c.Level < O3 {
			continue
		}
		if c.mayBackfire(s) {
			return c.fork(i)
		}
		c.taken |= 1 << i
		if err := c.stage(s); err != nil {
			return nil, err
		}
	}
	if c.toBeat != nil && int64(c.circuit.Costs().TwoQubitGates) >= c.toBeat.Load() {
		return nil, errBeaten
	}
	return []*candidate{c}, c.survey()
}

// fork returns the variants without an optional stage, then those with it. Only the former must succeed.
func (c *candidate) fork(at int) ([]*candidate, error) {
	with := c.branch()
	with.taken |= 1 << at
	try := func() (changed bool, err error) { return with.option(pipeline[at]) }
	// A live candidate waits to see whether it stays so, as it then need hold no steps.
	if c.live || pipeline[at].quick {
		if changed, err := try(); err != nil {
			return nil, err
		} else if !changed {
			return c.variants(at + 1)
		}
		c.live, c.networked, try = false, with.networked, func() (bool, error) { return true, nil }
	}
	var plain, changed []*candidate
	progress := c.Progress
	c.Progress = nil
	err := c.crew.Each(2, func(_, i int) (err error) {
		if i == 1 {
			plain, err = c.variants(at + 1)
			return err
		}
		if ok, err := try(); ok && err == nil {
			if found, err := with.variants(at + 1); err == nil {
				changed = found
			}
		}
		return c.ctx.Err()
	})
	c.Progress = progress
	return append(plain, changed...), err
}

// margins is, by level, how far above the best forecast that of a variant may be, if it is still to be routed in full.
var margins = [...]float64{1, 1, 1, 1.25}

// promising leaves out the variants that their forecasts rule out.
func (c *candidate) promising(variants []*candidate) []*candidate {
	if len(variants) == 1 {
		return variants
	}
	margin := margins[c.Level.Number()]
	if c.Prefer == PreferDepth && c.circuit.Len() <= longestContest {
		margin *= 1.2 // Depth is harder to forecast.
	}
	forecasts, least := make(map[*candidate]float64, len(variants)), math.Inf(1)
	for _, v := range variants {
		if cost, known := v.forecast(); known {
			forecasts[v], least = cost, min(least, cost)
		}
	}
	return slices.DeleteFunc(variants, func(v *candidate) bool { return forecasts[v] > least*margin })
}

// best returns the variant that comes best out of all but the finishing stages. If alone is set, nothing competes with it.
func (c *candidate) best(alone bool) (*candidate, error) {
	c.live = alone
	progress := c.Progress
	variants, err := c.variants(0)
	if err != nil {
		return nil, err
	}
	if variants = c.promising(variants); alone && len(variants) == 1 {
		if variants[0], err = variants[0].release(func(c *candidate) error { return c.retrace(placingStage()) }); err != nil {
			return nil, err
		}
	}
	_ = c.crew.Each(len(variants), func(_, i int) error {
		v := variants[i]
		if v.Progress = nil; i == 0 {
			v.Progress = progress
		}
		if v.err = v.stages(pipeline[placingStage():finishingStage()]); v.err == nil {
			v.costs = v.circuit.Costs()
		}
		return nil
	})
	best := variants[0]
	for _, v := range variants[1:] {
		if v.err == nil && (best.err != nil || c.Prefer.compare(v.costs, best.costs) < 0) {
			best = v
		}
	}
	if err := c.ctx.Err(); err != nil {
		return nil, err
	}
	return best, best.err
}

// mayBackfire reports whether an optional stage could leave the output worse, so that it must be tried both ways.
// At O2, pauli takes only what beats the other passes, and with nothing to route that is the end of it.
func (r *run) mayBackfire(s stage) bool {
	return s.optional && (s.passes[0] != pauliPass || r.Level == O3 || r.Device.Coupled || r.Prefer == PreferDepth || r.pairGate() != ir.CX)
}
