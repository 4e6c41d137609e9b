package passes

import (
	"slices"

	"github.com/walshc-project/walshc/ir"
)

// exposeDiagonals writes each cx, rotations about Z, cx as one rzz. The router may reorder gates
// only by their axes, and the three hide that together they commute with every diagonal gate.
// It keeps the global phase; lowering undoes it.
func exposeDiagonals(r *run, p *editPlan) error {
	if p.verbatim {
		return nil
	}
	r.eachZZ(p.block, func(members []int32) {
		var angle ir.Angle
		for _, index := range slices.Backward(members[1 : len(members)-1]) {
			_, turn, phase := asTurn(p.block.At(int(index)))
			angle = angle.Add(turn)
			p.fresh.AddPhase(phase)
		}
		last := p.block.At(int(members[len(members)-1]))
		p.fresh.Append(ir.Op{Gate: ir.RZZ, Qubits: last.Qubits, Params: []ir.Angle{angle}, Pos: last.Pos})
		p.replace(members...)
	})
	return nil
}

// eachZZ calls found with the gates of each ZZ rotation that is written as cx, rotations about Z, cx.
func (r *run) eachZZ(b *ir.Block, found func(members []int32)) {
	defer r.clearWires(b)
	// run.wires holds one more than the last operation on each qubit, and earlier the same for each operation's last qubit.
	// opened holds it for the cx that only rotations about Z have followed on that qubit.
	earlier, opened := make([]int32, b.Len()), make([]int32, b.Len())
	openOn := func(q ir.Qubit) int32 {
		if r.wires[q] == 0 {
			return 0
		}
		return opened[r.wires[q]-1]
	}
	var members []int32
	lastJump := int32(0)
	for i, op := range b.All() {
		mark := int32(i) + 1
		switch {
		case op.Jumps():
			lastJump = mark
		case op.Gate == ir.CX && op.Controls == 0:
			first := openOn(op.Qubits[1])
			if first <= lastJump || first != openOn(op.Qubits[0]) || !slices.Equal(b.Operands(int(first-1)), op.Qubits) {
				opened[i] = mark
				break
			}
			members = append(members[:0], int32(i))
			for at := r.wires[op.Qubits[1]]; at != first; at = earlier[at-1] {
				members = append(members, at-1)
			}
			members = append(members, first-1)
			slices.Reverse(members)
			found(members)
		case len(op.Qubits) == 1 && op.Controls == 0 && op.Gate.IsUnitary():
			// Only one rotation on the target, as a sum of huge angles would lose the small ones.
			q := op.Qubits[0]
			if first := openOn(q); first != 0 && isTurnAboutZ(op) && (r.wires[q] == first || b.Operands(int(first - 1))[0] == q) {
				earlier[i], opened[i] = r.wires[q], first
			}
		}
		for _, q := range op.Qubits {
			r.wires[q] = mark
		}
	}
}
