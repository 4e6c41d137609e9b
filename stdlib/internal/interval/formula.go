package interval

import (
	"math/big"
	"slices"

	"github.com/walshc-project/walshc/ir"
)

// bySide is a bit that may depend on the selector: the highest qubit at which
// the interval's first and last numbers differ. Where the selector is 0 only the
// first number matters, and where it is 1 only the last. XOR adds two of them.
type bySide uint8

const (
	never bySide = iota
	onLowSide
	onHighSide
	always
)

func (s bySide) varies() bool { return s == onLowSide || s == onHighSide }

// step asks whether a qubit holds a wanted value.
type step struct {
	qubit ir.Qubit
	want  bySide
	// live is the sides on which the answer matters.
	live bySide
	// weight multiplies the product of the answers up to and including this one.
	weight bySide
}

func (s step) needsSelector() bool { return s.live == always && s.want.varies() }

// formula is flag·[the register is in the interval], as the sum modulo 2 of its
// steps' weighted products. The first step is the flag, and the rest follow the
// bits of the bound from the top: the first bit to depart from the bound decides,
// so a product has weight where departing at the next bit would decide otherwise
// than departing at its own. One run of steps serves both bounds.
type formula struct {
	steps       []step
	first, last *big.Int
	width       int
	// selector is -1 if the interval holds one number.
	selector ir.Qubit
}

func (v Interval) formula() formula {
	f := formula{first: v.From, last: new(big.Int).Sub(v.To, big.NewInt(1)), width: v.Width}
	selector := new(big.Int).Xor(f.first, f.last).BitLen() - 1
	f.selector = ir.Qubit(selector)
	f.steps = []step{{qubit: f.flag(), want: always, live: always}}
	for i := v.Width - 1; i > selector; i-- {
		f.steps = append(f.steps, step{qubit: ir.Qubit(i), want: f.bound(i), live: always})
	}
	shared := len(f.steps)
	f.steps[shared-1].weight = f.insideIfDeparting(selector - 1)
	for i := selector - 1; i >= 0; i-- {
		weight := f.insideIfDeparting(i) ^ f.insideIfDeparting(i-1)
		f.steps = append(f.steps, step{qubit: ir.Qubit(i), want: f.bound(i), live: always, weight: weight})
	}
	for f.steps[len(f.steps)-1].weight == never {
		f.steps = f.steps[:len(f.steps)-1]
	}
	f.factorOutSelector(shared)
	if end := len(f.steps) - 1; end > 0 { // p·w + p·a is p·(a + w): one product fewer
		f.steps[end].want ^= f.steps[end-1].weight
		f.steps[end-1].weight = never
	}
	return f
}

func (f formula) flag() ir.Qubit { return ir.Qubit(f.width) }

// bound returns bit i of the bound on each side.
func (f formula) bound(i int) bySide { return bySide(f.first.Bit(i) | f.last.Bit(i)<<1) }

// insideIfDeparting says whether a number that first differs from its side's
// bound at bit i is in the interval. Below bit 0, it is the bound itself.
func (f formula) insideIfDeparting(i int) bySide {
	if i < 0 {
		return always
	}
	return f.bound(i) ^ onLowSide
}

// factorOutSelector makes the selector a step of its own, from where only one
// bound has bits left that matter. It leaves the first shared steps in front.
// No weight varies from the step before the selector's on.
func (f *formula) factorOutSelector(shared int) {
	at := len(f.steps)
	side := f.steps[at-1].weight
	if !side.varies() {
		return
	}
	for ; at > shared && f.steps[at-1].weight&^side == never; at-- {
		s := &f.steps[at-1]
		s.live = side
		if s.weight == side {
			s.weight = always
		}
	}
	own := step{qubit: f.selector, want: onHighSide, live: side}
	if before := &f.steps[at-1]; before.weight.varies() {
		before.weight ^= side
		own.weight = always
	}
	f.steps = slices.Insert(f.steps, at, own)
}

// frame returns the gates that leave each step's answer on its qubit.
func (f formula) frame() *ir.Block {
	b := &ir.Block{}
	for _, s := range f.steps {
		if s.needsSelector() { // before the selector's own step can flip it
			b.Add(ir.CX, f.selector, s.qubit)
		}
		if s.wantsZero() {
			b.Add(ir.X, s.qubit)
		}
	}
	return b
}

// wantsZero reports whether the answer is yes for 0, once the selector is added if it is needed.
func (s step) wantsZero() bool {
	if s.needsSelector() {
		return s.want == onHighSide
	}
	return s.want&s.live == never
}

// chain returns f as it reads inside its frame.
func (f formula) chain() chain {
	c := chain{width: f.width, selector: f.selector, selectorHolds: onHighSide}
	for _, s := range f.steps {
		c.factors, c.weights = append(c.factors, s.qubit), append(c.weights, s.weight)
		if s.qubit == f.selector {
			c.selectorHolds = s.live
		}
	}
	return c
}

// parity returns the circuit for a formula with at most one step after the flag's.
func (f formula) parity() *Circuit {
	c := &Circuit{}
	if len(f.steps) == 1 || f.steps[1].wantsZero() {
		c.Add(ir.X, f.flag())
	}
	for _, s := range f.steps[1:] {
		c.Add(ir.CX, s.qubit, f.flag())
		if s.needsSelector() {
			c.Add(ir.CX, f.selector, f.flag())
		}
	}
	return c
}
