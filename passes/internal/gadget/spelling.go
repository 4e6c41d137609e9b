package gadget

import (
	"slices"

	"github.com/walshc-project/walshc/ir"
)

// spelling is a gate as rotations, cx and a global phase.
type spelling struct {
	steps []step
	phase float64
}

// step is a rotation of one of a gate's operands or, about no axis, a cx from it to the other.
type step struct {
	operand int
	about   axis
	angle   float64
}

// speller expands gates through the gate table, and remembers those without parameters.
type speller struct {
	fixed  [ir.GPhase]spelling
	latest spelling
	bodies []*ir.Block // scratch, by depth
}

// spell's result lasts until the next call.
func (s *speller) spell(op ir.Op) *spelling {
	into := &s.fixed[op.Gate]
	if len(op.Params) > 0 {
		into, s.latest = &s.latest, spelling{steps: s.latest.steps[:0]}
	}
	if len(into.steps) == 0 {
		s.expand(into, op, op.Qubits[0], 0)
	}
	return into
}

func (s *speller) expand(into *spelling, op ir.Op, first ir.Qubit, depth int) {
	next := step{}
	if op.Qubits[0] != first {
		next.operand = 1
	}
	switch op.Gate {
	case ir.RX, ir.RY, ir.RZ:
		next.about, next.angle = axis(slices.Index(rotationGates[:], op.Gate)), 2*op.Params[0].Scale(0.5).Wrap().Constant()
		fallthrough
	case ir.CX:
		into.steps = append(into.steps, next)
		return
	}
	if depth == len(s.bodies) {
		s.bodies = append(s.bodies, &ir.Block{})
	}
	body := s.bodies[depth]
	body.Clear()
	op.Expand(body)
	into.phase += body.Phase.Constant()
	for i := range body.Len() {
		s.expand(into, body.At(i), first, depth+1)
	}
}
