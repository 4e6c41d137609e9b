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
	b := p.block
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
			var angle ir.Angle
			for at := r.wires[op.Qubits[1]]; at != first; at = earlier[at-1] {
				_, turn, phase := asTurn(b.At(int(at - 1)))
				members, angle = append(members, at-1), angle.Add(turn)
				p.fresh.AddPhase(phase)
			}
			members = append(members, first-1)
			slices.Reverse(members)
			p.fresh.Append(ir.Op{Gate: ir.RZZ, Qubits: op.Qubits, Params: []ir.Angle{angle}, Pos: op.Pos})
			p.replace(members...)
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
	return nil
}

func isTurnAboutZ(op ir.Op) bool {
	rotation, _, _ := asTurn(op)
	return rotation == ir.RZ
}
