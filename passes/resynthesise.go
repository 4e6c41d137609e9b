package passes

import (
	"cmp"
	"slices"

	"github.com/walshc-project/walshc/ir"
	"github.com/walshc-project/walshc/ir/witness"
	"github.com/walshc-project/walshc/passes/internal/synth"
)

// resynthesise multiplies each block of gates on two qubits, and writes it again
// by KAK if that takes fewer two-qubit gates. Where qubits may still be renamed
// it also tries the block followed by a swap. It keeps the global phase. Its
// fences are all that is not a gate, and gates with unbound parameters.
//
// Adjacent gates go first, so that commuting a gate away never breaks up a block that gains.
func resynthesise(r *run) error {
	if r.entangler() == nil {
		return nil
	}
	parted := false
	for _, how := range []gathering{adjacent, toFirst, toLast} {
		changed, err := r.edit(func(p *editPlan) error {
			if p.verbatim {
				return nil
			}
			pairs := r.findPairs(p.block, how)
			parted = parted || pairs.parted
			return r.resynthesiseBlocks(p, pairs)
		})
		if err != nil || !changed && !parted {
			return err
		}
	}
	return nil
}

type resynthesiser struct {
	*run
	plan      *editPlan
	pairs     *pairFinder
	mayMirror bool
	// offers are the approximations that would save gates, and taken what each of their blocks has so far.
	offers []offer
	taken  map[*pairBlock]form

	members []int32
	product synth.Product
	written ir.Block
}

// form is one way to write a block.
type form struct {
	count    int // of two-qubit gates
	mirrored bool
	err      float64
}

type offer struct {
	form
	block *pairBlock
	price float64 // error for each gate saved
}

func (r *run) resynthesiseBlocks(p *editPlan, pairs *pairFinder) error {
	s := resynthesiser{run: r, plan: p, pairs: pairs, taken: map[*pairBlock]form{}, mayMirror: r.mayPermute(p.scope)}
	for i := range s.pairs.blocks {
		if i%4096 == 0 && r.ctx.Err() != nil {
			return r.ctx.Err()
		}
		if b := &s.pairs.blocks[i]; pairs.how == adjacent || b.passed != [2]int32{none, none} {
			s.consider(b)
		}
	}
	s.takeOffers()
	return nil
}

// gather sets members to a block's gates, and returns the two-qubit gates that they will cost as they are.
func (s *resynthesiser) gather(b *pairBlock) (cost int) {
	s.members = s.pairs.members(b, s.members)
	for _, index := range s.members {
		if s.plan.block.Gate(int(index)) == ir.Swap && !s.native[ir.Swap] {
			cost += 3
		} else if len(s.plan.block.Operands(int(index))) == 2 {
			cost++
		}
	}
	return cost
}

func (s *resynthesiser) multiply(b *pairBlock) *synth.Matrix4 {
	s.product.Reset(b.qubits[0])
	for _, index := range s.members {
		s.product.Apply(s.plan.block.At(int(index)))
	}
	return s.product.Matrix()
}

// consider rewrites a block that gains exactly, unless an approximation might gain more.
func (s *resynthesiser) consider(b *pairBlock) {
	if b.size == 1 && len(s.plan.block.At(s.pairs.index(b.anchor)).Params) == 0 {
		return
	}
	cost, m, free := s.gather(b), s.multiply(b), roundingOf(int(b.size))
	fewest, mirrored := s.twoQubit.Fewest(m, free+s.budget.approximation)
	if s.mayMirror {
		fewest = min(fewest, mirrored)
	}
	if fewest >= cost {
		return
	}
	plain := synth.Decompose(m)
	mirror := plain.Mirrored()
	exact, offered := form{count: cost}, len(s.offers)
	for count := min(cost-1, 3); count >= fewest; count-- {
		f := form{count: count, err: s.twoQubit.Error(&plain, count)}
		if err := s.twoQubit.Error(&mirror, count); s.mayMirror && f.err > max(free, 2*err) {
			f.mirrored, f.err = true, err
		}
		if f.err <= free {
			exact, s.offers = form{count: count, mirrored: f.mirrored}, s.offers[:offered]
		} else if f.err <= s.budget.approximation {
			s.offers = append(s.offers, offer{f, b, f.err / float64(exact.count-count)})
		}
	}
	if len(s.offers) > offered {
		s.taken[b] = exact
	} else if exact.count < cost {
		s.write(b, m, plain, exact)
	}
}

// takeOffers spends the budget where it saves most gates.
func (s *resynthesiser) takeOffers() {
	inOrder := slices.Clone(s.offers)
	slices.SortStableFunc(s.offers, func(a, b offer) int { return cmp.Compare(a.price, b.price) })
	for _, o := range s.offers {
		if held := s.taken[o.block]; o.count < held.count && o.err-held.err <= s.budget.approximation {
			s.budget.approximation -= o.err - held.err
			s.taken[o.block] = o.form
		}
	}
	for _, o := range slices.CompactFunc(inOrder, func(a, b offer) bool { return a.block == b.block }) {
		if f := s.taken[o.block]; f.count < s.gather(o.block) {
			m := s.multiply(o.block)
			s.write(o.block, m, synth.Decompose(m), f)
		}
	}
}

// write replaces the gathered gates, unless the result measures worse than the budget can pay for.
func (s *resynthesiser) write(b *pairBlock, m *synth.Matrix4, d synth.KAK, f form) {
	window, target := witness.Window{Kind: witness.Rewrite}, *m
	if f.mirrored {
		window, target, d = witness.Window{Kind: witness.Exchange, A: b.qubits[0], B: b.qubits[1]}, m.Mirrored(), d.Mirrored()
	}
	anchor := s.pairs.index(b.anchor)
	distance := s.twoQubit.Write(&s.written, &target, &d, f.count, b.qubits, s.plan.block.At(anchor).Pos)
	// The measure is a bound, up to twice the distance; what was dropped is known exactly, and paid for.
	if !s.budget.spend(distance - 2*f.err - roundingOf(int(b.size)+s.written.Len()) + rounding) {
		s.budget.approximation += f.err
		return
	}
	s.plan.fresh.AppendBlock(&s.written)
	s.plan.add(window, int32(anchor), s.members)
}
