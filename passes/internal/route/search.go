package route

import (
	"cmp"
	"context"
	"math/rand/v2"
	"runtime"
	"sync"
	"sync/atomic"
)

// longestTrial bounds the nodes on which layouts are tried. A longer circuit is then routed once.
const longestTrial = 6000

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

// beam returns a worker's beam. Only the caller's goroutine may make new ones.
func (s *search) beam(worker int) *beam {
	for len(s.beams) <= worker {
		s.beams = append(s.beams, newBeam(s.Lattice))
	}
	return s.beams[worker]
}

// each calls f for 0 to n-1, and returns the first error.
func (s *search) each(n int, f func(b *beam, i int) error) error {
	workers := min(n, runtime.GOMAXPROCS(0), cmp.Or(max(s.Threads, 0), n))
	s.beam(workers - 1)
	var next atomic.Int64
	var group sync.WaitGroup
	errs := make([]error, workers)
	work := func(worker int) {
		for i := int(next.Add(1)) - 1; i < n && errs[worker] == nil; i = int(next.Add(1)) - 1 {
			errs[worker] = f(s.beams[worker], i)
		}
	}
	for worker := 1; worker < workers; worker++ {
		group.Go(func() { work(worker) })
	}
	work(0)
	group.Wait()
	return cmp.Or(errs...)
}

// run makes one attempt on a beam.
func (s *search) run(b *beam, a attempt, progress func(float64)) (*routing, error) {
	a.free = a.free && !s.Return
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

// better returns the routing with the lower cost, and then the lower depth. Either may be nil.
func (s *search) better(a, b *routing) *routing {
	switch {
	case a == nil || b == nil:
		return cmp.Or(a, b)
	case a.cost == b.cost && b.schedule(s.Lattice).depth(s.Lattice, b.course.sketch) < a.schedule(s.Lattice).depth(s.Lattice, a.course.sketch):
		return b
	case b.cost < a.cost:
		return b
	}
	return a
}

// from routes from a given layout.
func (s *search) from(a attempt) (*routing, error) {
	a.width, a.salt = 1, scramble(s.Seed)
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
			try.typical, try.salt = pilot.pricePerPair()*(0.6+0.2*float64(i)), scramble(a.salt+uint64(i))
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

// anywhere chooses a layout too. home gives each mover's part of the lattice.
func (s *search) anywhere(k *sketch, home []int32) (*routing, error) {
	trial := k
	if len(k.nodes) > longestTrial {
		trial = k.prefix(longestTrial)
	}
	t := tournament{search: s, courses: [2]*course{newCourse(trial, false), newCourse(trial, true)}, home: home}
	// Two pilots, one from a cluster and one from a path, show what a pass costs.
	var pilots [2]*routing
	err := s.each(len(pilots), func(b *beam, style int) (err error) {
		start := t.guess(rand.New(rand.NewPCG(s.Seed, 0)), t.courses[0], style)
		pilots[style], err = s.run(b, attempt{course: t.courses[0], start: start, free: true, width: 1, typical: 2 * hop}, nil)
		return err
	})
	if err != nil {
		return nil, err
	}
	t.best = s.better(pilots[0], pilots[1])
	for _, level := range s.levels() {
		below := t.best
		if err := t.play(affordable(level, (pilots[0].work+pilots[1].work)/2), uint64(level)); err != nil {
			return nil, err
		}
		if level > 1 && t.best.cost == below.cost {
			t.best = below // Equal forecasts can end a gate or two apart, and more effort must not give more gates.
		}
	}
	if trial == k {
		return t.best, nil
	}
	return s.from(attempt{course: newCourse(k, false), start: t.best.schedule(s.Lattice).start, free: true, typical: t.best.pricePerPair()})
}
