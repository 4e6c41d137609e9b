package route

import (
	"cmp"
	"context"
	"slices"
)

const (
	// scale is the score of one unit of price.
	scale = 256
	// A pair at the heads of its lanes scores a swap for each link too many. That fades by level, and ends at the horizon.
	fade    = 0.86
	horizon = 21
	// eagerness is how many typical prices a pair far ahead scores. Above one, it favours states that have done more.
	eagerness = 2
	// neutrality is the distance, in typical prices, that a near pair may be apart at no extra score.
	neutrality = 0.6
	// patience is how many moves may do no node, beyond one a mover, before one node is forced.
	patience = 12
	// mostProposers bounds the waiting nodes that propose moves.
	mostProposers = 8
	// pollWork is the work between looks at the context: a few hundredths of a second.
	pollWork = 1 << 22
)

// beam searches for a cheap routing along one course. It keeps the best few states
// after each number of moves.
//
// A state's score is its cost, plus a typical price for each pair left. For the pairs that
// come soon, that typical price gives way to one that grows with their present distance.
type beam struct {
	walker
	// weights fade with the levels between a node and the heads of its two lanes.
	weights [horizon + 1]int32
	springs []springs // by mover
	// typical is the score of a pair in the far future, and neutral the distance at which a near one scores the same.
	typical, neutral int64
	salt             uint64
	shallow          bool

	states, children, spare []*state
	// choices is a heap of the best moves on offer, worst first.
	choices []choice
	room    int
	offered []int32 // by link: the last round of offers that held it
	round   int32
	seen    []sighting
	trails  []trail
	// work counts what the search has done, in about the time to weigh one entry.
	work int64
}

type choice struct {
	score  int64
	parent int32
	move
}

type sighting struct {
	hash uint64
	cost int64
}

type trail struct {
	previous int32
	move
}

// attempt says where and how to search.
type attempt struct {
	course *course
	start  []int32 // by mover
	// free allows changes to start.
	free  bool
	width int
	// typical is the expected price of the moves for one pair.
	typical float64
	salt    uint64
	// shallow charges each move for the pairs that it puts off.
	shallow bool
}

// routing is the outcome of an attempt.
type routing struct {
	attempt
	moves []move
	end   []int32
	// cost is the price of the moves, and of the swaps that end it if it must come back.
	cost int64
	// delay is what the charge for depth added to that, and depth a forecast.
	delay int64
	depth int32
	work  int64
}

func newBeam(l *Lattice) *beam {
	b := &beam{walker: walker{Lattice: l, distance: l.prices()}, offered: make([]int32, len(l.links))}
	weight := float64(scale * swapGates)
	for level := range horizon {
		b.weights[level], weight = int32(weight), weight*fade
	}
	return b
}

// run makes an attempt. It reports the share done now and then, if progress is set.
func (b *beam) run(ctx context.Context, a attempt, progress func(float64)) (*routing, error) {
	b.prepare(a)
	var best *routing
	last := int32(none)
	for polled := int64(0); len(b.states) > 0; b.advance(a.width) {
		b.states = slices.DeleteFunc(b.states, func(s *state) bool {
			if s.left == 0 && (best == nil || s.cost < best.cost+best.delay) {
				best, last = &routing{attempt: a, cost: s.cost - s.delay, delay: s.delay, depth: s.depth(), end: make([]int32, len(a.start))}, s.trail
				for mover := range best.end {
					best.end[mover] = s.lanes[mover].site
				}
			}
			over := best != nil && s.cost >= best.cost+best.delay
			if over {
				b.spare = append(b.spare, s)
			}
			return over
		})
		if b.work >= polled && len(b.states) > 0 {
			if err := ctx.Err(); err != nil {
				return nil, err
			}
			if progress != nil && polled > 0 {
				progress(1 - float64(b.states[0].left)/float64(b.pairs))
			}
			polled = b.work + pollWork
		}
	}
	for ; last != none; last = b.trails[last].previous {
		best.moves = append(best.moves, b.trails[last].move)
	}
	slices.Reverse(best.moves)
	best.work = b.work
	return best, nil
}

func (b *beam) prepare(a attempt) {
	b.course, b.salt, b.shallow, b.work, b.trails = a.course, a.salt, a.shallow, 0, b.trails[:0]
	b.typical, b.neutral = int64(scale*a.typical*eagerness), hop+int64(a.typical*neutrality)
	if len(b.springs) < len(b.movers) {
		b.springs = make([]springs, len(b.movers))
	}
	size := 256
	for size < 64*a.width {
		size *= 2
	}
	b.seen = append(b.seen[:0], make([]sighting, size)...)
	first := b.fresh()
	b.begin(first, a.start, a.free)
	b.states = append(b.states[:0], first)
}

func (b *beam) fresh() *state {
	if len(b.spare) == 0 {
		return &state{}
	}
	s := b.spare[len(b.spare)-1]
	b.spare = b.spare[:len(b.spare)-1]
	return s
}

// advance replaces the states by the best that are one move on.
func (b *beam) advance(width int) {
	b.children = b.children[:0]
	for forced := false; len(b.children) == 0 && len(b.states) > 0; forced = true {
		b.choices, b.room = b.choices[:0], width
		for i := range b.states {
			b.offerMoves(int32(i), forced)
		}
		for _, c := range b.choices {
			b.follow(c, forced)
		}
	}
	// With the best first, the next round's heap turns most offers away at once.
	slices.SortFunc(b.children, func(x, y *state) int { return cmp.Compare(x.score, y.score) })
	b.spare = append(b.spare, b.states...)
	b.states, b.children = b.children, b.states
}
