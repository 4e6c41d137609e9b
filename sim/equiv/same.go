package equiv

import (
	"slices"

	"github.com/walshc-project/walshc/ir"
)

// isSameProgram reports whether the circuits are the same, operation for operation.
func (a *alignment) isSameProgram() bool {
	first, second := a.sides[0], a.sides[1]
	return slices.Equal(first.layout.Initial, second.layout.Initial) && slices.Equal(first.layout.Final, second.layout.Final) &&
		slices.Equal(first.shared, second.shared) && sameBlock(&first.Block, &second.Block)
}

func sameBlock(a, b *ir.Block) bool {
	if a.Len() != b.Len() {
		return false
	}
	for i, x := range a.All() {
		y := b.At(i)
		if x.Gate != y.Gate || x.Controls != y.Controls || x.NegControls != y.NegControls || !slices.Equal(x.Qubits, y.Qubits) ||
			!slices.Equal(x.Bits, y.Bits) || !slices.EqualFunc(x.Params, y.Params, ir.Angle.Equal) {
			return false
		}
		if x.Flow != nil && (!slices.EqualFunc(x.Flow.Conds, y.Flow.Conds, sameCond) || !slices.EqualFunc(x.Flow.Blocks, y.Flow.Blocks, sameBlock)) {
			return false
		}
	}
	return true
}

func sameCond(a, b *ir.Cond) bool {
	return a.Kind == b.Kind && slices.Equal(a.Bits, b.Bits) && (a.Kind > ir.CondLess || a.Value.Cmp(b.Value) == 0) &&
		slices.EqualFunc(a.Args, b.Args, sameCond)
}
