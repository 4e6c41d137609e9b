package gadget

import (
	"context"
	"math/rand/v2"
	"slices"
)

// Options say how hard to search.
type Options struct {
	// Effort bounds the search, in units of about one gate scored, and Patience the part of it that may pass without a gain.
	Effort, Patience int
	// KeepOrder forbids ending with the qubits in another order.
	KeepOrder bool
	Seed      uint64
}

type search struct {
	greedy
	Options
	wires   int
	window  window
	scratch renaming // unchanged between uses
}

// Improve looks for fewer two-qubit gates, and stops early if the context ends.
func (f *Form) Improve(ctx context.Context, o Options) {
	s := &search{Options: o, wires: len(f.qubits), scratch: unchanged()}
	s.random = rand.NewPCG(o.Seed, uint64(len(f.skeleton)))
	best := f.skeleton
	for try := 0; try < 2 || s.work < min(o.Effort, o.Patience)/8 && ctx.Err() == nil; try++ {
		how := style{discount: 11, concave: true, ending: 8, noise: 2, depth: 1}
		if try >= 2 {
			how = s.randomStyle()
			how.noise = 1 + s.below(8)
		}
		if s.synthesise(slices.Clone(f.skeleton), s.wires, cost(best)-1, how, try%2 == 1) {
			best = slices.Clone(s.out)
		}
	}
	gained, least := s.work, cost(best)
	for round := 0; s.work < o.Effort && s.work-gained < o.Patience && least > 1 && ctx.Err() == nil; round++ {
		best = s.sweep(best, round%2 == 1)
		if now := cost(best); now < least {
			gained, least = s.work, now
		}
	}
	f.skeleton = best
}

func (s *search) below(n int) int { return int(s.random.Uint64() >> 32 * uint64(n) >> 32) }

func (s *search) randomStyle() style {
	return style{discount: 10 + s.below(17-10), concave: s.below(2) == 0, ending: 4 + s.below(20), noise: 1 + s.below(40), depth: 1, reach: s.below(1)}
}

func (s *search) windowShape() (width, most int) {
	width = 3 + s.below(4)
	return width, 3 + s.below(width*3)
}

// synthesise is [greedy.run] from either end. It may leave the gates reversed.
func (s *search) synthesise(gates []gate, width, limit int, how style, backward bool) bool {
	if backward {
		slices.Reverse(gates)
	}
	if !s.run(gates, width, limit, how) {
		return false
	}
	if backward {
		s.end.turnRound(s.out, width)
	}
	if s.KeepOrder {
		s.restoreOrder()
		return cost(s.out) <= limit
	}
	return true
}

// restoreOrder ends the last synthesis with the swaps that bring each qubit back to its wire.
func (s *search) restoreOrder() {
	for qubit := range s.width {
		wire := s.end[portOf(qubit, axisX)].wire()
		if wire == qubit {
			continue
		}
		cx := gate{a: portOf(qubit, axisZ), b: portOf(wire, axisX)}
		s.out = append(s.out, cx, gate{a: portOf(wire, axisZ), b: portOf(qubit, axisX)}, cx)
		for p, to := range s.end[:4*s.width] {
			if to != 0 && (to.wire() == wire || to.wire() == qubit) {
				s.end[p] = to ^ portOf(wire^qubit, 0)
			}
		}
	}
}
