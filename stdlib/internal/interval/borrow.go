package interval

import (
	"slices"

	"github.com/walshc-project/walshc/ir"
)

// negateBorrowing appends the chain's circuit without work qubits. With a qubit
// of the register to borrow, that costs twice as much as with one work qubit.
// Only a product of every qubit has none, and is left as one wide gate.
func (c chain) negateBorrowing(b *ir.Block) {
	if c.usefulWork() == 0 {
		c.descend(b, c.factors[0], 1, nil, nil)
		return
	}
	if borrowed, exists := c.idleQubit(); exists {
		c.toggle(b, borrowed)
		return
	}
	shorter, longest := c.split()
	if len(shorter.factors) == 0 {
		negateProduct(b, c.factors...)
		return
	}
	shorter.negateBorrowing(b)
	longest.negateBorrowing(b)
}

// toggle negates twice, with and without the first factors' product added to a
// borrowed qubit, so that the qubit's own value cancels.
func (c chain) toggle(b *ir.Block, borrowed ir.Qubit) {
	next := 1 + c.stride(1)
	negateRest := func(taken []ir.Qubit) { c.descend(b, borrowed, next, taken, nil) }
	c.weigh(b, c.weights[0], c.factors[0], ir.Z, ir.CZ)
	c.extend(b, c.factors[0], 1, borrowed, negateRest)
	negateRest(c.factors[:next])
}

// idleQubit returns a qubit of the register that the chain does not read.
func (c chain) idleQubit() (q ir.Qubit, exists bool) {
	isRead := make([]bool, c.width+1)
	for _, factor := range c.factors {
		isRead[factor] = true
	}
	if slices.ContainsFunc(c.weights, bySide.varies) {
		isRead[c.selector] = true
	}
	idle := slices.Index(isRead, false)
	return ir.Qubit(idle), idle >= 0
}

// split returns the chain without its longest product, which may leave no
// factors, and that product alone.
func (c chain) split() (shorter, longest chain) {
	end := len(c.factors) - 1
	longest = c
	longest.weights = append(make([]bySide, end), always)
	for end > 0 && c.weights[end-1] == never {
		end--
	}
	shorter = c
	shorter.factors, shorter.weights = slices.Clone(c.factors[:end]), slices.Clone(c.weights[:end])
	if end > 0 && c.weights[end-1].varies() {
		shorter.weights[end-1] ^= c.selectorHolds
		shorter.factors, shorter.weights = append(shorter.factors, c.selector), append(shorter.weights, always)
	}
	return shorter, longest
}
