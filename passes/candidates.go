package passes

import (
	"maps"
	"slices"

	"github.com/walshc-project/walshc/ir"
	"github.com/walshc-project/walshc/ir/witness"
)

// mostHeld is the most operations that a candidate's steps may hold. Past that it runs again if it is chosen.
const mostHeld = 1 << 21

// through runs some stages to the end of the pipeline. Fewer gates now can mean more after
// routing, so where an optional stage changes the circuit it goes on both with and without it.
func (r *run) through(stages []stage) error {
	for i, s := range stages {
		if r.Level < s.from {
			continue
		}
		if !s.optional {
			if err := r.stage(s); err != nil {
				return err
			}
			continue
		}
		with := r.branch()
		with.pass = s.passes[0].Name
		if err := s.passes[0].run(&with.run); err != nil {
			return err
		}
		if s.passes = s.passes[1:]; with.steps > r.steps {
			if err := with.stage(s); err != nil {
				return err
			}
			return r.takeBest(stages[i+1:], r.branch(), with)
		}
	}
	return nil
}

// candidate is a run whose steps are held back until it is chosen.
type candidate struct {
	run
	held []witness.Step
	size int
}

func (r *run) branch() *candidate {
	c := &candidate{run: *r}
	c.settled, c.wires = maps.Clone(r.settled), make([]int32, len(r.wires))
	if r.Observe != nil {
		c.Observe = func(step witness.Step) error {
			c.held = append(c.held, step)
			return nil
		}
	}
	return c
}

// finish returns the candidate at the end of some stages, holding the steps from here on if they fit.
func (c *candidate) finish(stages []stage) (*candidate, error) {
	end := c.branch()
	if hold := end.Observe; hold != nil {
		end.Observe = func(step witness.Step) error {
			if end.size += step.Body.Len(); end.size > mostHeld {
				end.held = nil
				return nil
			}
			return hold(step)
		}
	}
	return end, end.through(stages)
}

// takeBest finishes each candidate, and becomes the first with the fewest
// two-qubit gates, then the least depth. Only the first must succeed.
func (r *run) takeBest(stages []stage, candidates ...*candidate) error {
	var start, best *candidate
	var least ir.Costs
	for i, c := range candidates {
		end, err := c.finish(stages)
		if err != nil {
			if i == 0 || r.ctx.Err() != nil {
				return err
			}
			continue
		}
		if costs := end.circuit.Costs(); i == 0 || r.Prefer.compare(costs, least) < 0 {
			start, best, least = c, end, costs
		}
	}
	for _, step := range slices.Concat(start.held, best.held) {
		if err := r.Observe(step); err != nil {
			return err
		}
	}
	if best.size > mostHeld {
		r.become(start)
		return r.through(stages)
	}
	r.become(best)
	return nil
}

func (r *run) become(c *candidate) {
	observe := r.Observe
	*r = c.run
	r.Observe = observe
}

// compile runs the pipeline. At [O3] it runs that of [O2] too, since a longer search can still end somewhere worse.
func (r *run) compile() error {
	if r.Level < O3 || r.circuit.Len() > longCircuit {
		return r.through(pipeline)
	}
	below := r.branch()
	below.Level = O2
	return r.takeBest(pipeline, r.branch(), below)
}
