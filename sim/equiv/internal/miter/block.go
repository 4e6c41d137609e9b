package miter

import (
	"math"
	"slices"

	"github.com/walshc-project/walshc/ir"
)

// block is one factor of the difference between what has been taken of the two
// sides: a unitary from some wires of the first to as many of the second.
type block struct {
	wires  [2][]int
	matrix matrix
	// origin is the move that made the block, or none.
	origin int
}

func (b *block) width() int { return len(b.wires[0]) }

func merge(blocks []*block, width int) *block {
	whole, wires := &block{matrix: blocks[0].matrix}, make([]int, 2*width)
	if len(blocks) == 1 {
		whole.matrix = slices.Clone(whole.matrix)
	}
	whole.wires = [2][]int{wires[:0:width], wires[width:width]}
	for i, b := range blocks {
		if i > 0 {
			whole.matrix = whole.matrix.beside(b.matrix)
		}
		for s := range whole.wires {
			whole.wires[s] = append(whole.wires[s], b.wires[s]...)
		}
	}
	return whole
}

// absorb multiplies in a gate of the second side, or the inverse of one of the first.
func (b *block) absorb(side int, g Gate) {
	bits := make([]int, 0, 8)
	for _, w := range g.wires {
		bits = append(bits, slices.Index(b.wires[side], w)+side*b.width())
	}
	if side == 0 {
		g.applyConjugate(b.matrix, bits)
	} else {
		g.apply(b.matrix, bits)
	}
}

// split takes off every wire that is on its own, each within slack.
func (b *block) split(slack float64) (parts []*block, lost float64) {
	parts = make([]*block, 0, b.width())
	for b.width() > 1 {
		f, ok := b.matrix.factor(slack)
		if !ok {
			break
		}
		lost += f.error
		single, rest := &block{matrix: f.turn}, &block{matrix: f.rest}
		for s, at := range [2]int{f.in, f.out} {
			single.wires[s], rest.wires[s] = b.wires[s][at:at+1], without(b.wires[s], at)
		}
		parts, b = append(parts, single), rest
	}
	return append(parts, b), lost
}

func without(wires []int, at int) []int {
	switch at {
	case 0:
		return wires[1:]
	case len(wires) - 1:
		return wires[:at]
	}
	return slices.Concat(wires[:at], wires[at+1:])
}

// passes bounds what is lost by dropping an unbound rz from each side, whatever its
// value. That is nothing if the block takes the one's axis to the other's.
func (b *block) passes(gates [2]Gate) float64 {
	first, isTurn := gates[0].turn()
	second, alsoTurn := gates[1].turn()
	in, out := slices.Index(b.wires[0], gates[0].wires[0]), slices.Index(b.wires[1], gates[1].wires[0])
	if !isTurn || !alsoTurn || in < 0 || out < 0 {
		return math.Inf(1)
	}
	for flipped, gap := range [2]ir.Angle{first.Sub(second), first.Add(second)} {
		if !gap.IsZero() {
			continue
		}
		stray := 0.0
		for i, entry := range b.matrix {
			if (i>>in^i>>(b.width()+out))&1 != flipped {
				stray += square(entry)
			}
		}
		return 2 * math.Sqrt(stray)
	}
	return math.Inf(1)
}
