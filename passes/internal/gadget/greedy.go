package gadget

import (
	"math"
	"math/bits"
	"math/rand/v2"
)

// style is one way to weigh the gates that a greedy synthesis could take next.
type style struct {
	// ahead is the most rotations that it weighs, up to 64, and targets the most that one step may aim at.
	ahead, targets int
	// discount scales the weight of each further layer of rotations, in sixteenths.
	discount int
	// concave makes a step count for more on a string that is already short.
	concave bool
	// ending weighs the final Clifford while rotations remain, and noise is the most that chance adds to a score.
	// A step on a row of full weight scores 60.
	ending, noise int
	// haste is what each of the last few layers adds to the score of a gate there, beyond one.
	haste int
}

// weights gives each of 64 rows a small number, one binary digit to a word.
type weights [4]uint64

const heaviest = 15

func (w *weights) put(rows uint64, weight uint32) {
	w[0] |= rows & -uint64(weight&1)
	w[1] |= rows & -uint64(weight>>1&1)
	w[2] |= rows & -uint64(weight>>2&1)
	w[3] |= rows & -uint64(weight>>3&1)
}

func (w *weights) sum(rows uint64) int {
	return bits.OnesCount64(rows&w[0]) + 2*bits.OnesCount64(rows&w[1]) + 4*bits.OnesCount64(rows&w[2]) + 8*bits.OnesCount64(rows&w[3])
}

// greedy synthesises a skeleton anew, one entangling gate at a time. It keeps its storage between runs.
type greedy struct {
	style
	random *rand.PCG
	// work counts the gates scored and scanned.
	work int

	width int
	queue
	tableau
	links
	reached [MaxWidth]int // the depth of each wire
	deepest int

	// out matches the skeleton once what follows it is renamed by end.
	out []gate
	end renaming

	best      gate
	bestScore int
}

const worst = math.MaxInt

func (s *greedy) start(gates []gate, width int, how style) {
	s.style, s.width, s.out, s.deepest = how, width, s.out[:0], 0
	clear(s.reached[:width])
	s.startQueue(gates)
	s.startTableau(gates)
	s.work += 2 * len(gates)
}

// run reports whether it found a skeleton of at most limit entangling gates.
func (s *greedy) run(gates []gate, width, limit int, how style) bool {
	s.start(gates, width, how)
	for s.retire(); s.live() != 0 || s.unsolved() != 0; s.retire() {
		if limit--; limit < 0 {
			return false
		}
		s.bestScore = worst
		if s.live() != 0 {
			s.offerForRotations()
		} else if s.offerForTableau(limit + 1); s.bestScore == worst {
			return false
		}
		s.take(s.best)
	}
	s.readEnd()
	return true
}

func (s *greedy) offer(g gate, score int) {
	// Among near ties, wires that lag behind keep the circuit shallow.
	score += (1 + s.haste) * max(s.reached[g.a.wire()]-s.deepest, s.reached[g.b.wire()]-s.deepest, -4)
	if score >= s.bestScore {
		return
	}
	if score += int(s.random.Uint64() >> 48 * uint64(s.noise) >> 16); score < s.bestScore {
		s.best, s.bestScore = g, score
	}
}

func (s *greedy) take(g gate) {
	a, b := g.a.wire(), g.b.wire()
	s.out = append(s.out, g)
	s.reached[a] = max(s.reached[a], s.reached[b]) + 1
	s.reached[b], s.deepest = s.reached[a], max(s.deepest, s.reached[a])
	s.entangleQueue(g)
	s.xs.entangle(g)
	s.zs.entangle(g)
	s.work += 8 + s.width
}

func lowest(set uint64) int { return bits.TrailingZeros64(set) & 63 }
