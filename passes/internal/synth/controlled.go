package synth

import (
	"math"
	"slices"

	"github.com/walshc-project/walshc/ir"
)

// writer appends gates that carry the position of the gate that they replace.
type writer struct {
	dst *ir.Block
	pos ir.Pos
}

func (w writer) op(op ir.Op) {
	op.Pos = w.pos
	w.dst.Append(op.Named())
}

func (w writer) gate(g ir.Gate, qubits ...ir.Qubit) { w.op(ir.Op{Gate: g, Qubits: qubits}) }

// under appends op with the given positive controls.
func (w writer) under(controls []ir.Qubit, op ir.Op) {
	for _, q := range slices.Backward(op.Qubits[:op.NegControls]) {
		controls = slices.Insert(slices.Clone(controls), 0, q)
	}
	op.Qubits = slices.Concat(controls, op.Qubits[op.NegControls:])
	op.Controls += len(controls) - op.NegControls
	w.op(op)
}

func rotation(g ir.Gate, angle ir.Angle, qubits ...ir.Qubit) ir.Op {
	return ir.Op{Gate: g, Params: []ir.Angle{angle}, Qubits: qubits}
}

func flip(target ir.Qubit) ir.Op { return ir.Op{Gate: ir.X, Qubits: []ir.Qubit{target}} }

// SplitControlled appends one step of the decomposition of a gate with controls:
// gates with fewer controls, or of a simpler kind. Each step is small enough for
// the checker to prove at any width. The spare qubits may be in any state, and are left in it.
func SplitControlled(dst *ir.Block, op ir.Op, spare []ir.Qubit) {
	w := writer{dst, op.Pos}
	op = op.Base()
	if op.NegControls > 0 {
		negated := op.Qubits[:op.NegControls]
		flipAll := func() {
			for _, q := range negated {
				w.gate(ir.X, q)
			}
		}
		op.NegControls = 0
		flipAll()
		w.op(op)
		flipAll()
		return
	}
	controls := op.Qubits[:op.Controls]
	op.Qubits, op.Controls = op.Qubits[op.Controls:], 0
	var body ir.Block
	switch {
	case len(op.Qubits) > 1 && op.Gate == ir.Unitary:
		SplitUnitary(&body, op)
	case len(op.Qubits) > 1 || !w.oneTarget(controls, op, spare):
		op.Expand(&body)
	}
	w.body(controls, &body)
}

// body appends a block under controls. Gates at its two ends that undo each other need none.
func (w writer) body(controls []ir.Qubit, b *ir.Block) {
	outer := 0
	for 2*outer+2 < b.Len() && undoes(b.At(outer), b.At(b.Len()-1-outer)) {
		outer++
	}
	for i, op := range b.All() {
		if i < outer || i >= b.Len()-outer {
			w.op(op)
		} else {
			w.under(controls, op)
		}
	}
	if !b.Phase.IsZero() {
		w.under(controls, rotation(ir.GPhase, b.Phase))
	}
}

func undoes(a, b ir.Op) bool {
	a, b = a.Inverse(), b.Named()
	return a.Gate == b.Gate && a.Controls == b.Controls && a.NegControls == b.NegControls &&
		slices.Equal(a.Qubits, b.Qubits) && slices.EqualFunc(a.Params, b.Params, ir.Angle.Equal)
}

// oneTarget reports false for a gate that is best split through its definition.
func (w writer) oneTarget(controls []ir.Qubit, op ir.Op, spare []ir.Qubit) bool {
	target := op.Qubits[0]
	around := func(before ir.Op, inner ir.Op) {
		before.Qubits, inner.Qubits = op.Qubits, op.Qubits
		w.op(before)
		w.under(controls, inner)
		w.op(before.Inverse())
	}
	hadamard := ir.Op{Gate: ir.H}
	switch op.Gate {
	case ir.I:
	case ir.X:
		if !w.borrowing(controls, target, spare) {
			around(hadamard, rotation(ir.P, ir.Number(math.Pi)))
		}
	case ir.Y:
		around(ir.Op{Gate: ir.Sdg}, flip(target))
	case ir.Z:
		around(hadamard, flip(target))
	case ir.H:
		around(rotation(ir.RY, ir.Number(math.Pi/4)), flip(target))
	case ir.RX:
		around(hadamard, rotation(ir.RZ, op.Params[0]))
	case ir.RY:
		around(rotation(ir.RX, ir.Number(math.Pi/2)), rotation(ir.RZ, op.Params[0]))
	case ir.RZ:
		w.controlledRZ(controls, target, op.Params[0])
	case ir.P:
		w.under(controls, rotation(ir.RZ, op.Params[0], target))
		w.under(controls, rotation(ir.GPhase, op.Params[0].Scale(0.5)))
	default:
		if !op.IsNumeric() {
			return false
		}
		basis, angle, phase := Matrix2(op.TargetMatrix(nil)).diagonalise()
		around(basis.op(target), rotation(ir.RZ, ir.Number(angle)))
		if phase != 0 {
			w.under(controls, rotation(ir.GPhase, ir.Number(phase)))
		}
	}
	return true
}

// diagonalise returns m as basis, then rz(angle), then the inverse of basis, times exp(i·phase).
func (m Matrix2) diagonalise() (basis Matrix2, angle, phase float64) {
	q, phase := m.split()
	equator := math.Hypot(q.v[axisX], q.v[axisY])
	azimuth, tilt := math.Atan2(q.v[axisY], q.v[axisX]), math.Atan2(equator, q.v[axisZ])
	turn := func(g ir.Gate, by float64) Matrix2 { return Matrix2(rotation(g, ir.Number(by)).TargetMatrix(nil)) }
	return turn(ir.RZ, -azimuth).Then(turn(ir.RY, -tilt)), 2 * math.Atan2(math.Hypot(equator, q.v[axisZ]), q.w), phase
}
