package passes

import (
	"github.com/walshc-project/walshc/ir/witness"
	"github.com/walshc-project/walshc/passes/internal/gadget"
)

// resynthesisePaulis writes each stretch of gates again as rotations about Pauli strings, where that takes
// fewer cx. A stretch may end in swaps, for relabel to remove. It keeps the global phase. Its
// fences are all that is not a gate, unbound parameters outside rx, ry and rz, and native gates wider than cx.
func resynthesisePaulis(r *run) error {
	if r.Level == O3 {
		return r.searchPaulis(thoroughSearch, false)
	}
	return r.searchPaulis(quickSearch, false)
}

// resynthesiseOnLinks is resynthesisePaulis for a routed circuit: it joins no new pair of qubits, and moves none.
func resynthesiseOnLinks(r *run) error {
	if !r.Device.Coupled {
		return nil
	}
	return r.searchPaulis(linkedSearch, true)
}

// effort is a search's work for each two-qubit gate, the part of that which may pass without a gain, and the most for a whole circuit.
type effort struct{ each, patience, most int }

var (
	quickSearch    = effort{each: 2000, most: 1 << 20}
	thoroughSearch = effort{30000, 12000, 1 << 26}
	linkedSearch   = effort{16000, 4000, 1 << 26}
)

func (r *run) searchPaulis(e effort, keepLinks bool) error {
	if r.entangler() == nil {
		return nil
	}
	e.each = min(e.each, e.most/max(r.countPairs(), 1))
	e.patience = min(e.patience, e.each)
	s := stretcher{run: r, effort: e, keepLinks: keepLinks, long: r.circuit.Len() > longCircuit}
	_, err := r.edit(s.plan)
	return err
}

type stretcher struct {
	*run
	effort          effort
	long, keepLinks bool
	// After a stretch that gains nothing a long circuit skips some, more each time.
	failures, skip int
}

func (s *stretcher) plan(p *editPlan) error {
	// Angles that were printed with few digits are Cliffords again, if the budget can pay for all of them.
	p.slack = max(leastSlack, min(s.budget.slack, s.budget.left/float64(2*p.block.Len()+1)))
	return s.planStretches(p, stretchRule{gadget.Takes, gadget.MaxGates, gadget.MaxWidth}, func(members []int32, pairs int) bool {
		return pairs >= fewestPairs && s.try(p, members, pairs)
	})
}

// fewestPairs is the fewest two-qubit gates in which this pass finds more than the others do.
const fewestPairs = 3

func (s *stretcher) try(p *editPlan, members []int32, pairs int) bool {
	if s.skip--; s.skip >= 0 {
		return false
	}
	if s.rewrite(p, members, pairs) {
		s.failures = 0
		return true
	}
	if s.long {
		s.failures++
		s.skip = s.failures * s.failures
	}
	return false
}

// leastSlack is how near a multiple of π/2 an angle counts as one, however little of the budget is left.
const leastSlack = 1e-12

// rewrite reports whether it replaced a stretch.
func (s *stretcher) rewrite(p *editPlan, members []int32, pairs int) bool {
	form := gadget.Read(p.block, members, p.slack)
	charge := max(form.Error-roundingOf(len(members)), 0)
	if form.Width() < 3 || form.IsTree() || form.Borderline || charge > s.budget.left {
		return false
	}
	o := gadget.Options{
		Effort: s.effort.each * pairs, Patience: s.effort.patience * pairs, Seed: s.Seed, KeepLinks: s.keepLinks,
		KeepOrder: !s.mayPermute(p.scope),
	}
	bar, depth := pairs, form.Depth()
	switch {
	case s.Level == O3:
		form.Improve(s.ctx, o)
	case form.Rotations() > 2*pairs: // Where every cx has general one-qubit gates around it, there are few Cliffords to share.
		return false
	default:
		bar = form.CostInPairs()
		form.Hurry(s.ctx, o)
	}
	// A long circuit is compiled again only for a large gain.
	gains := form.Cost() < bar && (s.Level == O3 || leastGainShare*(bar-form.Cost()) >= pairs) && (!s.long || 4*form.Cost() <= 3*pairs)
	if s.Prefer == PreferDepth && !s.Device.Coupled && !s.long {
		form.Flatten(s.ctx, o)
		gains = gains || form.Depth() < depth
	}
	if !gains {
		return false
	}
	s.budget.left -= charge
	form.Write(&p.fresh, p.block.At(int(members[0])).Pos)
	p.add(witness.Window{Kind: witness.Pauli}, members[0], members)
	return true
}

// leastGainShare is the most cx that O2 rewrites to save one. A rewrite interleaves the
// Toffolis, which keep a work qubit out of superposition when the output is simulated.
const leastGainShare = 256
