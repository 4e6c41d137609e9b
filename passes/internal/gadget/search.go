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
	// KeepLinks forbids that too, and any gate on a pair of qubits that had none.
	KeepLinks bool
	Seed      uint64
}

type search struct {
	greedy
	Options
	wires   int
	swept   int
	window  window
	scratch renaming // unchanged between uses
}

func (f *Form) newSearch(o Options) *search {
	s := &search{Options: o, wires: len(f.qubits), scratch: unchanged()}
	s.random = rand.NewPCG(o.Seed, uint64(len(f.skeleton)))
	return s
}

// Hurry is [Form.Improve] for little work, and gives up where it is unlikely to beat [Form.CostInPairs].
func (f *Form) Hurry(ctx context.Context, o Options) {
	s, original, read, bar := f.newSearch(o), f.skeleton, f.Cost(), f.blocks.cost
	if s.synthesise(original, s.wires, min(read, bar+bar/16)-1, usualStyle, false) {
		f.skeleton = slices.Clone(s.out)
	}
	switch reached := f.Cost(); {
	case reached >= bar && 10*bar < 9*read:
		return
	case 12*reached < 11*read && s.synthesise(original, s.wires, reached-1, usualStyle, true):
		f.skeleton = slices.Clone(s.out)
	}
	// Each round is about one sweep, and a few more for a short skeleton. Another must be earned.
	for before := 2 * read; 25*f.Cost() < 24*before; {
		before, s.Effort, s.Patience = f.Cost(), min(o.Effort, s.work+2000+50*f.Cost()), 6000
		s.sweeps(ctx, f)
	}
}

// Improve looks for fewer two-qubit gates, and stops early if the context ends.
func (f *Form) Improve(ctx context.Context, o Options) {
	s := f.newSearch(o)
	if !o.KeepLinks {
		f.skeleton = s.whole(ctx, f.skeleton)
	}
	s.sweeps(ctx, f)
}

func (s *search) sweeps(ctx context.Context, f *Form) {
	gained, least := s.work, f.Cost()
	for ; s.work < s.Effort && s.work-gained < s.Patience && least > 1 && ctx.Err() == nil; s.swept++ {
		if f.skeleton = s.sweep(f.skeleton, s.swept%2 == 1); f.Cost() < least {
			gained, least = s.work, f.Cost()
		}
	}
}

var usualStyle = style{ahead: 32, targets: 2, discount: 9, ending: 4, noise: 2}

// whole synthesises all of a skeleton anew from each end, then in random styles for a small share of the effort.
func (s *search) whole(ctx context.Context, gates []gate) []gate {
	best, how := gates, usualStyle
	for try := 0; (try < 2 || s.work < s.Patience/16) && ctx.Err() == nil; try++ {
		if try >= 2 {
			how = s.wholeStyle()
		}
		if s.synthesise(slices.Clone(gates), s.wires, cost(best)-1, how, try%2 == 1) {
			best = slices.Clone(s.out)
		}
	}
	return best
}

func (s *search) wholeStyle() style {
	how := s.randomStyle()
	how.ahead, how.targets, how.discount, how.ending, how.noise = 16<<s.below(3), 2<<s.below(5), 7+s.below(7), 2+s.below(12), 1+s.below(8)
	return how
}

func (s *search) below(n int) int { return int(s.random.Uint64() >> 32 * uint64(n) >> 32) }

func (s *search) randomStyle() style {
	return style{ahead: 64, targets: 64, discount: 6 + s.below(11), concave: s.below(2) == 0, ending: 4 + s.below(44), noise: 1 + s.below(40)}
}

// windowShape returns how many wires and entangling gates the next window may have. Small ones gain most for their work.
func (s *search) windowShape() (width, most int) {
	if s.KeepLinks {
		return 3 + s.below(linkedWidth-2), 3 + s.below(8)
	}
	width = 3 + s.below(4)
	return width, 3 + s.below(width*3)
}

// synthesise is [greedy.run] from either end. It may leave the gates reversed.
func (s *search) synthesise(gates []gate, width, limit int, how style, backward bool) bool {
	if backward {
		slices.Reverse(gates)
	}
	run := (*greedy).run
	if s.KeepLinks {
		run = (*greedy).runOnLinks
	}
	if !run(&s.greedy, gates, width, limit, how) {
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
