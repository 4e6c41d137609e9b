package passes

import (
	"cmp"
	"math"
	"slices"

	"github.com/walshc-project/walshc/ir"
)

// prune drops the smallest rotations that stand alone between two equal cx, as many as the budget pays for.
// resynthesise would drop them too, but only after pauli had spent gates on them. It keeps the global phase.
func prune(r *run, p *editPlan) error {
	if p.verbatim {
		return nil
	}
	// The rest is for the blocks that resynthesise finds.
	const share = 7.0 / 8
	left := share * r.budget.approximation
	found := r.findSandwiches(p.block, left)
	slices.SortStableFunc(found, func(a, b sandwich) int { return cmp.Compare(a.err, b.err) })
	for _, s := range found {
		if left -= s.err; left < 0 {
			break
		}
		r.budget.approximation -= s.err
		p.fresh.AddPhase(s.phase)
		p.replace(s.members[:]...)
	}
	return nil
}

// sandwich is cx, a rotation on one of its qubits, and cx again.
type sandwich struct {
	members [3]int32
	err     float64
	phase   ir.Angle
}

// findSandwiches returns those that are within an error of the identity. No two share a gate.
func (r *run) findSandwiches(b *ir.Block, within float64) (found []sandwich) {
	defer r.clearWires(b)
	// run.wires holds one more than the last operation on each qubit, and open the sandwich so far of each small rotation.
	open, floor := map[int32]sandwich{}, int32(0)
	isCX := func(i int32) bool { return i >= 0 && b.Gate(int(i)) == ir.CX && len(b.Operands(int(i))) == 2 }
	for i := range int32(b.Len()) {
		g, qubits, mark := b.Gate(int(i)), b.Operands(int(i)), i+1
		switch {
		case jumpsAt(b, int(i)):
			floor = i
		case len(qubits) == 1 && (g == ir.P || g == ir.RX || g == ir.RY || g == ir.RZ) && isCX(r.wires[qubits[0]]-1):
			_, angle, phase := asTurn(b.At(int(i)))
			if err := math.Abs(angle.Constant()) / 2; angle.IsNumber() && err <= within {
				open[i] = sandwich{[3]int32{r.wires[qubits[0]] - 1, i}, err, phase}
			}
		case len(open) > 0 && isCX(i):
			for k, q := range qubits {
				s, ok := open[r.wires[q]-1]
				if first := s.members[0]; ok && first >= floor && r.wires[qubits[1-k]]-1 == first && slices.Equal(b.Operands(int(first)), qubits) {
					s.members[2], mark = i, 0
					found = append(found, s)
				}
			}
		}
		for _, q := range qubits {
			r.wires[q] = mark
		}
	}
	return found
}
