package passes

import (
	"math"

	"github.com/walshc-project/walshc/ir"
)

// lower expands each gate that the device lacks through the gate table, until
// all is native, cx, or a one-qubit gate with numbers for parameters. It keeps
// the global phase and moves nothing.
func lower(r *run, p *editPlan) error {
	l := lowerer{run: r, dst: &p.fresh}
	swaps := false
	for i, op := range p.block.All() {
		if !op.Gate.IsUnitary() || op.Controls == 0 && l.isLow(op) || op.Controls > 0 && r.isNative(op) {
			continue
		}
		if op.Gate == ir.Swap && op.Controls == 0 && r.Level > O0 && !p.verbatim {
			swaps = true
			continue
		}
		if err := l.expand(op.Named(), 0); err != nil {
			return err
		}
		p.replace(int32(i))
	}
	if swaps {
		l.lowerSwaps(p)
	}
	return nil
}

type lowerer struct {
	*run
	dst    *ir.Block
	bodies []*ir.Block // scratch, by depth
}

// isLow leaves one-qubit gates to synthesis, but for p and rz, which keep their angle bit for bit this way.
func (l *lowerer) isLow(op ir.Op) bool {
	sameAngle := op.Gate == ir.P && l.native[ir.RZ] || op.Gate == ir.RZ && l.native[ir.P]
	return l.isNative(op) || op.Gate == ir.CX || isFusible(op) && !sameAngle
}

func (l *lowerer) expand(op ir.Op, depth int) error {
	if l.isLow(op) {
		l.dst.Append(op)
		return nil
	}
	if rotation, angle, phase := asTurn(op); rotation != ir.I {
		l.dst.AddPhase(phase)
		return l.turn(op, rotation, angle)
	}
	if len(op.Qubits) == 2 && op.Controls == 0 {
		if done, err := l.asPairTurn(op, depth); done {
			return err
		}
	}
	return l.expandBody(op, depth)
}

// scratch returns an empty block that is not in use at a lesser depth.
func (l *lowerer) scratch(depth int) *ir.Block {
	for depth >= len(l.bodies) {
		l.bodies = append(l.bodies, &ir.Block{})
	}
	l.bodies[depth].Clear()
	return l.bodies[depth]
}

func (l *lowerer) expandBody(op ir.Op, depth int) error {
	body := l.scratch(depth)
	if !op.Expand(body) {
		return l.inexpressible(op, "cx and one-qubit rotations")
	}
	return l.expandAll(body, depth)
}

func (l *lowerer) expandAll(body *ir.Block, depth int) error {
	l.dst.AddPhase(body.Phase)
	for _, part := range body.All() {
		if err := l.expand(part, depth+1); err != nil {
			return err
		}
	}
	return nil
}

// turn writes a rotation by any angle, even an unbound one, as a native rotation between fixed gates.
func (l *lowerer) turn(op ir.Op, rotation ir.Gate, angle ir.Angle) error {
	add := func(g ir.Gate, params ...ir.Angle) {
		l.dst.Append(ir.Op{Gate: g, Qubits: op.Qubits, Params: params, Pos: op.Pos})
	}
	for _, native := range []ir.Gate{rotation, ir.RZ, ir.P, ir.U, ir.RX, ir.RY} {
		if !l.native[native] || l.ruled[native] && !angle.IsNumber() {
			continue
		}
		about := native
		if native == ir.P || native == ir.U {
			about = ir.RZ
			l.dst.AddPhase(angle.Scale(-0.5))
		}
		// A quarter turn about the third axis takes one axis to the other.
		third, quarter := ir.RX+ir.RY+ir.RZ-rotation-about, math.Pi/2
		if (about-ir.RX+1)%3 == rotation-ir.RX {
			quarter = -quarter
		}
		if about != rotation {
			add(third, ir.Number(quarter))
		}
		if native == ir.U {
			add(native, ir.Angle{}, ir.Angle{}, angle)
		} else {
			add(native, angle)
		}
		if about != rotation {
			add(third, ir.Number(-quarter))
		}
		return nil
	}
	return l.inexpressible(op, "one of rx, ry, rz, p and u")
}
