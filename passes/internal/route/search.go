package route

import (
	"cmp"
	"context"
	"math"
	"math/rand/v2"
	"runtime"
	"slices"
	"sync"
	"sync/atomic"
)

// longestTrial bounds the nodes on which layouts are tried. A longer circuit is then routed once.
const longestTrial = 6000

// effort bounds a search: by passes over the circuit with one state, and by moves scored and made.
type effort struct{ passes, work int64 }

// Efforts has a row for each optimisation level.
var Efforts = [...]effort{{8, 200e3}, {32, 400e3}, {160, 2e6}, {4000, 100e6}}

// search runs attempts on several cores. Each attempt depends on its own inputs alone.
type search struct {
	*Lattice
	Options
	ctx   context.Context
	beams []*beam
}

// each calls f for 0 to n-1, and returns the first error.
func (s *search) each(n int, f func(b *beam, i int) error) error {
	workers := min(n, runtime.GOMAXPROCS(0), cmp.Or(max(s.Threads, 0), n))
	for len(s.beams) < workers {
		s.beams = append(s.beams, newBeam(s.Lattice))
	}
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

func (s *search) once(a attempt, progress func(float64)) (r *routing, err error) {
	err = s.each(1, func(b *beam, _ int) error {
		r, err = b.run(s.ctx, a, progress)
		return err
	})
	return r, err
}

func (r *routing) pricePerPair() float64 {
	return max(float64(r.cost)/float64(max(r.course.pairs, 1)), hop/4)
}

// affordable returns how many passes like the pilot a level may make.
func affordable(level int, pilot *routing) int {
	e := Efforts[level]
	return int(min(e.passes, e.work/max(pilot.work/int64(pilot.width), 1)))
}

// levels lists the efforts to make. The highest begins with the one below, so it can do no worse.
func (s *search) levels() []int {
	if s.Level == len(Efforts)-1 {
		return []int{s.Level - 1, s.Level}
	}
	return []int{s.Level}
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
	best, err := s.once(a, s.Progress)
	if err != nil {
		return nil, err
	}
	pilot := best
	for _, level := range s.levels() {
		const tries = 4
		if a.width = min(affordable(level, pilot)/tries, 4*len(pilot.moves)); a.width == 0 {
			continue
		}
		found := make([]*routing, tries)
		err := s.each(tries, func(b *beam, i int) (err error) {
			try := a
			try.typical, try.salt = pilot.pricePerPair()*(0.6+0.2*float64(i)), scramble(a.salt+uint64(i))
			found[i], err = b.run(s.ctx, try, nil)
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
	start := t.guess(rand.New(rand.NewPCG(s.Seed, 0)), t.courses[0], 0)
	pilot, err := s.once(attempt{course: t.courses[0], start: start, free: true, width: 1, typical: 2 * hop}, nil)
	if err != nil {
		return nil, err
	}
	t.best = pilot
	for _, level := range s.levels() {
		if err := t.play(affordable(level, pilot), uint64(level)); err != nil {
			return nil, err
		}
	}
	if trial == k {
		return t.best, nil
	}
	return s.from(attempt{course: newCourse(k, false), start: t.best.schedule(s.Lattice).start, free: true, typical: t.best.pricePerPair()})
}

// tournament improves layouts by routing forward and backward: where one pass ends is a good
// start for the opposite one. Each round keeps the better half and doubles the beam.
type tournament struct {
	*search
	courses [2]*course
	home    []int32
	best    *routing
}

// player is a line of passes, each starting where an earlier one ended.
type player struct {
	random     *rand.Rand
	best, last *routing
}

func (t *tournament) play(passes int, stream uint64) error {
	rounds := max(1, min(int(math.Log2(float64(passes+1)))-int(7-T.Rounds), 8))
	width := max(1, int(T.W0*math.Sqrt(float64(passes)/160)))
	players := make([]*player, max(1, passes/(2*rounds*width)))
	for i := range players {
		players[i] = &player{random: rand.New(rand.NewPCG(t.Seed, stream<<32+uint64(i)))}
	}
	if stream == uint64(len(Efforts)-1) || len(players) == 1 {
		players[0].best, players[0].last = t.best, t.best
	}
	for round := 0; round < rounds && (t.best.cost > 0 || t.calibrated); round++ {
		typical := t.best.pricePerPair()
		err := t.each(len(players), func(b *beam, i int) error { return t.turn(b, players[i], i, width, typical) })
		if err != nil {
			return err
		}
		slices.SortStableFunc(players, func(a, b *player) int { return cmp.Compare(a.best.cost, b.best.cost) })
		for _, p := range players[:min(len(players), 4)] {
			if p.best != t.best {
				t.best = t.better(t.best, p.best)
			}
		}
		if len(players) > 2 {
			players, width = players[:max(len(players)/4*2, 2)], width*2
		}
		if t.Progress != nil && t.best.work > 1<<16 {
			t.Progress(float64(round+1) / float64(rounds))
		}
	}
	return nil
}

// turn makes one pass in each direction.
func (t *tournament) turn(b *beam, p *player, index, width int, typical float64) error {
	for range 2 {
		a := attempt{free: true, width: width, typical: typical, salt: p.random.Uint64()}
		switch {
		case p.last == nil:
			a.course = t.courses[index%2]
			a.start = t.guess(p.random, a.course, index/2)
		case p.last.course.backward:
			a.course, a.start = t.courses[0], p.last.end
		default:
			a.course, a.start = t.courses[1], p.last.end
		}
		r, err := b.run(t.ctx, a, nil)
		if err != nil {
			return err
		}
		if p.last = r; p.best == nil || r.cost <= p.best.cost {
			p.best = r
		}
	}
	if T.X == 0 {
		p.last = p.best
	}
	return nil
}
