package passes

import (
	"math"
	"math/cmplx"
	"slices"

	"github.com/walshc-project/walshc/ir"
)

// merge returns one gate, and a phase, for two gates on the same qubits. The
// gate is ir.I if they undo each other.
func (r *run) merge(a, b ir.Op) (result ir.Op, phase ir.Angle, ok bool) {
	if !a.Gate.IsUnitary() {
		return result, phase, false
	}
	a, b = a.Base(), b.Base()
	if len(a.Qubits) == 1 && a.Controls == 0 && b.Controls == 0 {
		if result, phase, ok = r.mergeTurns(a, b); ok {
			return result, phase, true
		}
	}
	if !sameRoles(a, b) {
		return result, phase, false
	}
	if a.Gate == b.Gate && a.Gate.Has(ir.AnglesAdd) {
		a.Params = []ir.Angle{addAngles(a.Params[0], b.Params[0])}
		return a.Named(), phase, true
	}
	inverse := a.Inverse().Base()
	return ir.Op{Gate: ir.I}, phase, inverse.Gate == b.Gate && slices.EqualFunc(inverse.Params, b.Params, ir.Angle.Equal)
}

// sameRoles reports whether two gates in base form, on the same qubits, use each in the same way.
func sameRoles(a, b ir.Op) bool {
	if a.Controls != b.Controls || a.NegControls != b.NegControls || !sameSet(a.Qubits[:a.NegControls], b.Qubits[:b.NegControls]) {
		return false
	}
	targetsA, targetsB := a.Qubits[a.Controls:], b.Qubits[b.Controls:]
	// A phase on 1 makes its target one more control.
	isPhase := a.Gate == ir.P || a.Axis(len(a.Qubits)-1) == ir.AxisZ && fixedTurnOf(a.Gate) != nil
	return isPhase || slices.Equal(targetsA, targetsB) || a.Gate.Has(ir.Symmetric) && sameSet(targetsA, targetsB)
}

// mergeTurns merges two one-qubit gates that turn about the same axis, such as t and rz.
func (r *run) mergeTurns(a, b ir.Op) (result ir.Op, phase ir.Angle, ok bool) {
	rotation, angleA, phaseA := asTurn(a)
	other, angleB, phaseB := asTurn(b)
	if rotation == ir.I || rotation != other {
		return result, phase, false
	}
	sum := addAngles(angleA, angleB)
	angle := sum.Wrap()
	// Each whole turn that wrapping takes off is a sign.
	phase = phaseA.Add(phaseB).Add(ir.Number((sum.Constant() - angle.Constant()) / 2))
	result = ir.Op{Gate: rotation, Qubits: a.Qubits, Pos: a.Pos}
	for _, f := range fixedTurns {
		offset := angle.Constant() - f.angle
		if f.rotation == rotation && r.native[f.gate] && angle.IsNumber() && math.Abs(ir.Number(offset).Wrap().Constant()) <= rounding {
			result.Gate = f.gate
			return result, phase.Add(ir.Number((offset - f.angle) / 2)), true
		}
	}
	if rotation == ir.RZ && r.native[ir.P] && (!r.native[ir.RZ] || a.Gate != ir.RZ && b.Gate != ir.RZ) {
		result.Gate, phase = ir.P, phase.Sub(angle.Scale(0.5))
	}
	result.Params = []ir.Angle{angle}
	return result, phase, true
}

// vanishes reports whether a gate is only a global phase, within what the budget allows.
func (r *run) vanishes(op ir.Op) (phase ir.Angle, ok bool) {
	if op.Gate == ir.I {
		return phase, true
	}
	if len(op.Params) != 1 || !op.Gate.Has(ir.AnglesAdd) || !op.IsNumeric() || math.Abs(op.Params[0].Wrap().Constant()) > r.budget.slack {
		return phase, false
	}
	op = op.Base()
	m, sign := op.TargetMatrix(nil), complex(1, 0)
	if op.Controls == 0 && real(m[0]) < 0 {
		sign, phase = -1, ir.Number(math.Pi)
	}
	// Each row of a rotation has at most two entries, so the largest row sum bounds the norm.
	side, distance := 1<<(len(op.Qubits)-op.Controls), 0.0
	for row := range side {
		m[row*side+row] -= sign
		sum := 0.0
		for _, entry := range m[row*side : (row+1)*side] {
			sum += cmplx.Abs(entry)
		}
		distance = max(distance, sum)
	}
	if !r.budget.spend(distance) {
		return ir.Angle{}, false
	}
	return phase, true
}
