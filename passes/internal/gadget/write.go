package gadget

import (
	"math"

	"github.com/walshc-project/walshc/ir"
)

// Write appends the form's gates and phase to dst: cx, rx, ry and rz, then the swaps that put each qubit back.
func (f *Form) Write(dst *ir.Block, pos ir.Pos) {
	w := writer{Form: f, dst: dst, pos: pos, written: newFrame(2 * len(f.skeleton))}
	dst.Grow(2*len(f.skeleton) + 3*len(f.qubits))
	for _, g := range f.skeleton {
		a := w.written.portNamed(g.a)
		if g.entangles() {
			w.entangle(a, w.written.portNamed(g.b))
		} else {
			w.rotate(a, f.rotations[g.rotation].angle.Scale(w.written.before(a).sign()))
		}
	}
	holders := make([]int, len(f.qubits)) // the wire that holds each qubit
	for wire := range holders {
		holders[wire] = w.align(wire)
	}
	for wire := range holders {
		for holders[wire] != wire {
			other := holders[wire]
			w.swap(other, holders[other])
			holders[wire], holders[other] = holders[other], other
		}
	}
	dst.AddPhase(ir.Number(f.phase + phaseBetween(len(f.qubits), f.frame.history, w.written.history)))
}

type writer struct {
	*Form
	dst     *ir.Block
	pos     ir.Pos
	written *frame
}

func (w *writer) rotate(p port, angle ir.Angle) {
	w.dst.Append(ir.Op{Gate: rotationGates[p.axis()], Qubits: w.qubits[p.wire():][:1], Params: []ir.Angle{angle}, Pos: w.pos})
}

func (w *writer) turn(p port, quarters int) {
	w.written.turn(p, quarters)
	w.rotate(p, ir.Number(float64(quarters)*math.Pi/2))
}

// face turns a port onto an axis, up to sign.
func (w *writer) face(p port, to axis) {
	if p.axis() != to {
		w.turn(p^port(to), 1)
	}
}

func (w *writer) entangle(control, target port) {
	if control.axis() == axisX || target.axis() == axisZ {
		control, target = target, control
	}
	w.face(control, axisZ)
	w.face(target, axisX)
	w.written.cx(control.wire(), target.wire())
	w.add(ir.CX, control.wire(), target.wire())
}

func (w *writer) add(g ir.Gate, a, b int) {
	w.dst.Append(ir.Op{Gate: g, Qubits: []ir.Qubit{w.qubits[a], w.qubits[b]}, Pos: w.pos})
}

func (w *writer) swap(a, b int) {
	w.written.cx(a, b)
	w.written.cx(b, a)
	w.written.cx(a, b)
	w.add(ir.Swap, a, b)
}

// align finds the wire on which a qubit has ended, and gives it the form's own X and Z.
func (w *writer) align(qubit int) (wire int) {
	x, z := w.frame.x[qubit], w.frame.z[qubit]
	p := port(1)
	for p.axis() == 0 || w.written.before(p).letters != z.letters {
		if p++; p == 0 {
			return qubit // The skeleton is wrong, which the checker will report.
		}
	}
	wire = p.wire()
	w.face(p, axisZ)
	if w.written.x[wire].letters != x.letters {
		w.turn(portOf(wire, axisZ), 1)
	}
	var flip axis
	if w.written.x[wire] != x {
		flip ^= axisZ
	}
	if w.written.z[wire] != z {
		flip ^= axisX
	}
	if flip != 0 {
		w.turn(portOf(wire, flip), 2)
	}
	return wire
}
