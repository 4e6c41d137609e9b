package equiv

import (
	"slices"

	"github.com/walshc-project/walshc/ir"
	"github.com/walshc-project/walshc/sim/equiv/internal/miter"
)

// roundingOnly is the distance within which two bodies of a loop count as the same.
// Any real error would grow with each repeat, and so has no bound.
const roundingOnly = 1e-12

// compareLoops shows circuits equivalent that have the same control flow, and
// equivalent stretches between its steps. Qubits may move only in the last stretch.
func (c *comparison) compareLoops(a *alignment, r *Result) bool {
	if a.isStretch || !slices.Equal(a.sides[0].shared, a.sides[1].shared) {
		return false
	}
	distance, chance := 0.0, 0.0
	compare := func(blocks [2]*ir.Block, isLast, inLoop bool) bool {
		stretch, inner := *a, *c
		for s, side := range a.sides {
			if stretch.sides[s].Circuit = side.WithBody(blocks[s]); !isLast {
				stretch.sides[s].layout.Final = side.layout.Initial
			}
		}
		if stretch.isStretch = true; inLoop {
			inner.Tolerance = min(c.Tolerance, roundingOnly)
		}
		// A bit that only one side writes keeps an earlier value on the other, not 0.
		if !slices.Equal(writtenBits(stretch.sides[0].Circuit), writtenBits(stretch.sides[1].Circuit)) {
			return false
		}
		// The next stretch takes its spares to be 0, which is sure only if one side leaves them alone.
		if stretch.sides[0].usesSpares() && stretch.sides[1].usesSpares() {
			return false
		}
		inner.Outcomes = true // only an upper bound is of use
		part, _ := inner.climb(&stretch)
		distance, chance = distance+part.Upper, chance+part.Chance
		return part.Verdict == Equivalent
	}
	if !inStep([2]*ir.Block{&a.sides[0].Block, &a.sides[1].Block}, true, false, compare) {
		return false
	}
	r.Notes = []string{"the bodies of loops agree up to rounding; the bound counts each once"}
	return c.weigh(r, "stretches", miter.Bounds{Upper: distance, Chance: chance})
}

// inStep cuts two blocks at their control flow, which must match, and compares what lies between.
func inStep(blocks [2]*ir.Block, isTop, inLoop bool, compare func(stretches [2]*ir.Block, isLast, inLoop bool) bool) bool {
	var stretches [2][]*ir.Block
	var steps [2][]ir.Op
	for s, b := range blocks {
		stretches[s] = []*ir.Block{{}}
		for _, op := range b.All() {
			if op.Flow != nil || op.Jumps() {
				stretches[s], steps[s] = append(stretches[s], &ir.Block{}), append(steps[s], op)
			} else {
				stretches[s][len(steps[s])].Append(op)
			}
		}
	}
	isSame := slices.EqualFunc(steps[0], steps[1], func(x, y ir.Op) bool {
		if x.Gate != y.Gate || x.Flow == nil {
			return x.Gate == y.Gate
		}
		return (x.Gate != ir.Store || x.Bits[0] == y.Bits[0]) && slices.EqualFunc(x.Flow.Conds, y.Flow.Conds, sameCond) &&
			slices.EqualFunc(x.Flow.Blocks, y.Flow.Blocks, func(a, b *ir.Block) bool {
				return inStep([2]*ir.Block{a, b}, false, inLoop || x.Gate == ir.While, compare)
			})
	})
	for i := 0; isSame && i < len(stretches[0]); i++ {
		isSame = compare([2]*ir.Block{stretches[0][i], stretches[1][i]}, isTop && i == len(steps[0]), inLoop)
	}
	return isSame
}

func (s side) usesSpares() bool {
	for _, op := range s.All() {
		if op.Gate != ir.Barrier && slices.ContainsFunc(op.Qubits, func(q ir.Qubit) bool { return !slices.Contains(s.layout.Initial, q) }) {
			return true
		}
	}
	return false
}
