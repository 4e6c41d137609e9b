package verify

import (
	"errors"
	"slices"

	"github.com/walshc-project/walshc/ir"
	"github.com/walshc-project/walshc/sim/internal/pauli"
)

// comparePauli compares a window of any width by bringing the old side, followed
// by the inverse of the new, to Pauli-rotation normal form.
func (w *windowChecker) comparePauli(slack float64, followPhase bool) (comparison, error) {
	if w.err != nil {
		return comparison{}, w.err
	}
	form := pauli.New(len(w.qubits), slack, followPhase)
	var qubits []ir.Qubit
	summed := 0.0 // the size of the unbound angles, whose sums are rounded
	opOf := func(g gate) ir.Op {
		op := ir.Op{Gate: g.kind, Params: g.params, Controls: len(g.controls)}
		if !op.IsNumeric() {
			_, size := valueAt(g.params[0], 0)
			summed += size
		}
		qubits = qubits[:0]
		for _, c := range g.controls {
			qubits = append(qubits, ir.Qubit(c.wire))
			if c.negative {
				op.NegControls++
			}
		}
		for _, wire := range g.targets {
			qubits = append(qubits, ir.Qubit(wire))
		}
		op.Qubits = qubits
		return op
	}
	for _, g := range w.sides[oldSide] {
		if err := form.ApplyUnbound(opOf(g)); err != nil {
			return comparison{}, err
		}
	}
	for _, g := range slices.Backward(w.sides[newSide]) {
		if err := form.ApplyUnbound(opOf(g).Inverse()); err != nil {
			return comparison{}, err
		}
	}
	if !form.CliffordIsIdentity() {
		return comparison{}, errors.New("the two sides differ by a Clifford operator")
	}
	gates := len(w.sides[oldSide]) + len(w.sides[newSide])
	result := comparison{distance: form.Error + form.Leftover() + unitRounding*summed, rounding: unitRounding * (float64(gates) + summed)}
	if followPhase {
		for sample := range result.phases {
			result.phases[sample] = form.Phase()
		}
	}
	return result, nil
}
