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

func merge(blocks []*block) *block {
	whole := &block{matrix: matrix{1}}
	for _, b := range blocks {
		whole.matrix = whole.matrix.beside(b.matrix)
		for s := range whole.wires {
			whole.wires[s] = append(whole.wires[s], b.wires[s]...)
		}
	}
	return whole
}

// absorb multiplies in a gate of the second side, or the inverse of one of the first.
func (b *block) absorb(side int, g Gate) {
	bits := make([]int, len(g.wires))
	for i, w := range g.wires {
		bits[i] = slices.Index(b.wires[side], w) + side*b.width()
	}
	if side == 0 {
		g = g.conjugated()
	}
	g.apply(b.matrix, bits)
}

// split takes off every wire that is on its own, each within slack.
func (b *block) split(slack float64) (parts []*block, lost float64) {
	for b.width() > 1 {
		f, ok := b.matrix.factor(slack)
		if !ok {
			break
		}
		lost += f.error
		single, rest := &block{matrix: f.turn}, &block{matrix: f.rest}
		for s, at := range [2]int{f.in, f.out} {
			single.wires[s], rest.wires[s] = b.wires[s][at:at+1], slices.Concat(b.wires[s][:at], b.wires[s][at+1:])
		}
		parts, b = append(parts, single), rest
	}
	return append(parts, b), lost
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
