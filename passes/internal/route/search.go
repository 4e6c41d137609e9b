package route

import (
	"cmp"
	"context"

	"github.com/walshc-project/walshc/passes/internal/splitmix"
)

// effort bounds a search: by passes over the circuit with one state, and by [beam.work].
type effort struct{ passes, work int64 }

// efforts has a row for each optimisation level.
var efforts = [...]effort{{4, 1e6}, {8, 1e6}, {88, 4e6}, {1536, 100e6}}

// search runs attempts on several cores. Each attempt depends on its own inputs alone.
type search struct {
	*Lattice
	Options
	ctx   context.Context
	beams []*beam
}

func (l *Lattice) newSearch(ctx context.Context, o Options) *search {
	return &search{Lattice: l, Options: o, ctx: ctx, beams: make([]*beam, o.Crew.Size())}
}

func (s *search) beam(worker int) *beam {
	if s.beams[worker] == nil {
		s.beams[worker] = newBeam(s.Lattice)
	}
	return s.beams[worker]
}

// each calls f for 0 to n-1, and returns the first error.
func (s *search) each(n int, f func(b *beam, i int) error) error {
	return s.Crew.Each(n, func(worker, i int) error { return f(s.beam(worker), i) })
}

// run makes one attempt on a beam.
func (s *search) run(b *beam, a attempt, progress func(float64)) (*routing, error) {
	a.free, a.shallow = a.free && !s.Return, s.Shallow
	r, err := b.run(s.ctx, a, progress)
	if err == nil && s.Return {
		r.cost += swapGates * hop * int64(len(s.restore(r.end, a.start)))
	}
	return r, err
}

func (r *routing) pricePerPair() float64 {
	return max(float64(r.cost)/float64(max(r.course.pairs, 1)), hop/4)
}

// affordable returns how many passes of so much work a level may make.
func affordable(level int, work int64) int {
	e := efforts[level]
	return int(min(e.passes, e.work/max(work, 1)))
}

// levels lists the efforts to make. Each level begins with those below, so its forecast is no worse.
func (s *search) levels() []int {
	return []int{0, 1, 2, 3}[min(s.Level, 1) : s.Level+1]
}

// rank is what routings are compared by. With depth first, a layer counts as a gate on every mover.
func (s *search) rank(r *routing) int64 {
	if s.Shallow {
		return r.cost + int64(r.depth)*int64(len(r.start))*hop
	}
	return r.cost
}

// better returns the routing with the lower cost, and then the lower depth. Either may be nil.
func (s *search) better(a, b *routing) *routing {
	switch {
	case a == nil || b == nil:
		return cmp.Or(a, b)
	case s.rank(a) == s.rank(b) && b.schedule(s.Lattice).depth(s.Lattice, b.course.sketch) < a.schedule(s.Lattice).depth(s.Lattice, a.course.sketch):
		return b
	case s.rank(b) < s.rank(a):
		return b
	}
	return a
}

// from routes from a given layout.
func (s *search) from(a attempt) (*routing, error) {
	a.width, a.salt = 1, splitmix.Scramble(s.Seed)
	best, err := s.run(s.beam(0), a, s.Progress)
	if err != nil {
		return nil, err
	}
	pilot := best
	for _, level := range s.levels() {
		const tries = 4
		if a.width = min(affordable(level, pilot.work)/tries, 4*len(pilot.moves)); a.width == 0 {
			continue
		}
		found := make([]*routing, tries)
		err := s.each(tries, func(b *beam, i int) (err error) {
			try := a
			try.typical, try.salt = pilot.pricePerPair()*(0.6+0.2*float64(i)), splitmix.Scramble(a.salt+uint64(i))
			found[i], err = s.run(b, try, nil)
			return err
		})
		if err != nil {
			return nil, err
		}
		for _, r := range found {
			best = s.better(best, r)
		}
	}
	return best, nil
}
