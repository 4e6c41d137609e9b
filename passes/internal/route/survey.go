package route

import (
	"context"
	"math/rand/v2"
	"slices"

	"github.com/walshc-project/walshc/ir"
)

// longestTrial bounds the nodes on which layouts are tried. A longer circuit is then routed once.
const longestTrial = 6000

// narrowestLine is the fewest movers for which a line saves gates. With fewer, the search makes good use of the side branches.
const narrowestLine = 36

// Survey is a search for a layout that has had a small part of its effort, enough to compare it with that for another circuit.
type Survey struct {
	tournament
	pattern *pattern
	whole   *sketch
	// flattened says that the sketch holds the gates of nested blocks too.
	flattened bool
	// passWork is what one pass of one state takes.
	passWork int64
}

// Survey starts to place a circuit that [Lattice.Embed] found no sites for.
func (l *Lattice) Survey(ctx context.Context, b *ir.Block, width int, o Options) (*Survey, error) {
	v, err := l.survey(ctx, b, width, o)
	if err != nil || !o.Sweeps || l.size > MostSites/4 || !o.Shallow && len(v.whole.movers) < narrowestLine {
		return v, err
	}
	t := thread{Lattice: l, random: rand.New(rand.NewPCG(o.Seed, 1)), length: len(v.whole.movers)}
	for range 3 {
		if _, found := t.grow(threadSteps * t.length); found {
			if onLine, err := l.along(t.sites).survey(ctx, b, width, o); err == nil && v.rank(onLine.best) < v.rank(v.best) {
				v = onLine
			}
			break
		}
	}
	return v, ctx.Err()
}

func (l *Lattice) survey(ctx context.Context, b *ir.Block, width int, o Options) (*Survey, error) {
	v := &Survey{tournament: tournament{search: l.newSearch(ctx, o)}, pattern: patternOf(b, width)}
	home, err := l.homes(v.pattern)
	if err != nil {
		return nil, err
	}
	if l.size > MostSites {
		return nil, ErrTooLarge
	}
	flat := flatten(b)
	v.whole, v.flattened = newSketch(flat, width, o), flat != b
	for _, q := range v.whole.movers {
		v.home = append(v.home, home[q])
	}
	trial := v.whole
	if len(trial.nodes) > longestTrial {
		trial = trial.prefix(longestTrial)
	}
	v.courses = [2]*course{newCourse(trial, false), newCourse(trial, true)}
	// Two pilots, one from a cluster and one from a path, show what a pass costs.
	var pilots [2]*routing
	err = v.each(len(pilots), func(b *beam, style int) (err error) {
		start := v.guess(rand.New(rand.NewPCG(o.Seed, 0)), v.courses[0], style)
		pilots[style], err = v.run(b, attempt{course: v.courses[0], start: start, free: true, width: 1, typical: 2 * hop}, nil)
		return err
	})
	if err != nil {
		return nil, err
	}
	v.best, v.passWork = v.better(pilots[0], pilots[1]), (pilots[0].work+pilots[1].work)/2
	return v, v.playLevels(v.levels()[:1])
}

func (v *Survey) playLevels(levels []int) error {
	for _, level := range levels {
		if err := v.play(affordable(level, v.passWork), uint64(level)); err != nil {
			return err
		}
	}
	return nil
}

// Forecast returns the two-qubit gates that the circuit has, those that the best routing so far would add, and its depth.
func (v *Survey) Forecast() (own, added, depth float64) {
	for _, n := range v.whole.nodes {
		if n.a != none {
			own += float64(n.gates)
		}
	}
	trials := float64(v.whole.pairs) / float64(max(v.best.course.pairs, 1))
	return own, float64(v.best.cost) / hop * trials, float64(v.best.depth) * trials
}

// Place spends the rest of the effort. It returns a site for each qubit, and the plan that routes the
// circuit from there. The plan is nil if nested blocks have two-qubit gates: call [Lattice.Route].
func (v *Survey) Place(progress func(done float64)) ([]ir.Qubit, *Plan, error) {
	v.Progress = progress
	k, err := v.whole, v.playLevels(v.levels()[1:])
	best := v.best
	if err == nil && v.courses[0].sketch != k {
		best, err = v.from(attempt{course: newCourse(k, false), start: best.schedule(v.Lattice).start, free: true, typical: best.pricePerPair()})
	}
	if err != nil {
		return nil, nil, err
	}
	c := best.schedule(v.Lattice)
	if v.calibrated {
		v.relocate(c, k, v.pattern)
	}
	sites := slices.Repeat([]int32{none}, len(v.pattern.arcs))
	for mover, q := range k.movers {
		sites[q] = c.start[mover]
	}
	if v.flattened {
		return v.complete(v.pattern, sites), nil, nil
	}
	return v.complete(v.pattern, sites), c.plan(k), nil
}

// flatten returns b or, if it has two-qubit gates in nested blocks, all its gates as one block.
func flatten(b *ir.Block) *ir.Block {
	nests := false
	for i := range b.Len() {
		nests = nests || !b.Gate(i).IsUnitary() && b.At(i).Flow != nil && holdsPair(b.At(i))
	}
	if !nests {
		return b
	}
	flat := &ir.Block{}
	for op := range b.Walk() {
		if op.Gate.IsUnitary() {
			flat.Append(op)
		}
	}
	return flat
}

// relocate moves a whole schedule to the best place that has the links that it uses.
func (s *search) relocate(c schedule, k *sketch, source *pattern) {
	used := newPattern(s.size)
	end := c.visit(s.Lattice, k, used.join)
	for mover, q := range k.movers {
		used.gates[c.start[mover]], used.readouts[end[mover]] = source.gates[q], source.readouts[q]
	}
	to := s.embed(used, identity[int32](s.size))
	for mover, site := range c.start {
		c.start[mover] = to[site]
	}
	for i := range c.steps {
		step := &c.steps[i]
		if step.Kind != Keep {
			step.A = ir.Qubit(to[step.A])
		}
		if step.Kind == Swap {
			step.B = ir.Qubit(to[step.B])
		}
	}
}
