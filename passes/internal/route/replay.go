package route

import (
	"slices"

	"github.com/walshc-project/walshc/ir"
)

// recorder lists what a routing does, as steps whose Op is a node.
type recorder struct {
	steps []Step
	// latest is by link: the step of the last node there.
	latest []int32
	// origin is by site: the site on which the attempt put what starts there.
	origin   []int32
	backward bool
}

// moved marks a step that has been put off until a move that merges with it.
const moved Kind = 255

func (r *recorder) node(id, link int32) {
	if link != none {
		r.latest[link] = int32(len(r.steps))
	}
	r.steps = append(r.steps, Step{Kind: Keep, Op: id})
}

func (r *recorder) bridge(id, between, shared int32, fromTarget bool) {
	r.after(shared, Step{Kind: Bridge, Op: id, A: ir.Qubit(between), FromTarget: fromTarget})
}

func (r *recorder) swap(link, p, q int32, gates int8) {
	switch gates {
	case unused:
		r.origin[p], r.origin[q] = r.origin[q], r.origin[p]
		return
	case swapGates:
		link = none
	}
	r.after(link, Step{Kind: Swap, A: ir.Qubit(p), B: ir.Qubit(q)})
}

// after adds a step that, in forward time, comes straight after the last node on a link, or anywhere if that is none.
func (r *recorder) after(link int32, step Step) {
	if link == none {
		r.steps = append(r.steps, step)
		return
	}
	node := r.steps[r.latest[link]]
	r.steps[r.latest[link]].Kind = moved
	if r.backward {
		node, step = step, node
	}
	r.steps = append(r.steps, node, step)
}

// schedule is a routing in forward time, as steps whose Op is a node.
type schedule struct {
	start []int32 // by mover
	steps []Step
}

func (r *routing) schedule(l *Lattice) schedule {
	record := &recorder{
		steps: make([]Step, 0, len(r.course.nodes)+len(r.moves)*3/2), latest: make([]int32, len(l.links)),
		origin: identity[int32](l.size), backward: r.course.backward,
	}
	w := walker{Lattice: l, course: r.course, distance: l.prices(), record: record}
	var s state
	w.begin(&s, r.start, r.free)
	for _, m := range r.moves {
		s.cheap = s.cheap[:0]
		w.apply(&s, m)
	}
	steps := slices.DeleteFunc(record.steps, func(s Step) bool { return s.Kind == moved })
	if r.course.backward {
		slices.Reverse(steps)
		return schedule{r.end, steps}
	}
	start, now := make([]int32, len(r.start)), inverse(record.origin, l.size)
	for mover, site := range r.start {
		start[mover] = now[site]
	}
	return schedule{start, steps}
}

// inverse returns, for each of n values, its index in a list, or none.
func inverse[T ~int32](values []T, n int) []T {
	indexes := slices.Repeat([]T{none}, n)
	for i, v := range values {
		if v != none {
			indexes[v] = T(i)
		}
	}
	return indexes
}

// visit calls f with the sites of each group of two-qubit gates, and their forecast number.
func (c schedule) visit(l *Lattice, s *sketch, f func(p, q int32, gates int)) (end []int32) {
	sites, holder := slices.Clone(c.start), inverse(c.start, l.size)
	for _, step := range c.steps {
		if step.Kind == Swap {
			p, q := int32(step.A), int32(step.B)
			holder[p], holder[q] = holder[q], holder[p]
			for _, site := range [2]int32{p, q} {
				if holder[site] != none {
					sites[holder[site]] = site
				}
			}
			f(p, q, swapGates)
		} else if n := &s.nodes[step.Op]; step.Kind == Bridge {
			f(sites[n.a], int32(step.A), 2)
			f(sites[n.b], int32(step.A), 2)
		} else if n.a != none {
			f(sites[n.a], sites[n.b], int(n.gates))
		}
	}
	return sites
}

// depth forecasts the two-qubit depth. Gates that follow each other on one pair merge into three at most.
func (c schedule) depth(l *Lattice, s *sketch) (depth int) {
	type clock struct {
		now, since int
		with       int32
	}
	clocks := slices.Repeat([]clock{{with: none}}, l.size)
	c.visit(l, s, func(p, q int32, gates int) {
		a, b := &clocks[p], &clocks[q]
		since := max(a.now, b.now)
		now := since + gates
		if a.with == q && b.with == p {
			since = a.since
			now = min(now, since+swapGates)
		}
		*a, *b, depth = clock{now, since, q}, clock{now, since, p}, max(depth, now)
	})
	return depth
}

// plan turns nodes into operations. Each one-qubit gate waits until something needs it done.
func (c schedule) plan(s *sketch) *Plan {
	steps, single := make([]Step, 0, s.block.Len()+max(len(c.steps)-len(s.nodes), 0)), slices.Clone(s.firstSingle)
	flush := func(q ir.Qubit, before int32) {
		for ; single[q] != none && single[q] < before; single[q] = s.next[single[q]] {
			steps = append(steps, Step{Op: single[q]})
		}
	}
	flushAll := func(before int32) {
		for q := range single {
			flush(ir.Qubit(q), before)
		}
	}
	for _, step := range c.steps {
		if step.Kind == Swap {
			steps = append(steps, step)
			continue
		}
		for op := s.nodes[step.Op].op; op != none; op = s.next[op] {
			if !s.block.Gate(int(op)).IsUnitary() && s.block.At(int(op)).Jumps() {
				flushAll(op)
			}
			for _, q := range s.block.Operands(int(op)) {
				flush(q, op)
			}
			step.Op = op
			steps = append(steps, step)
		}
	}
	flushAll(int32(s.block.Len()))
	return &Plan{Steps: steps, Last: s.last}
}
