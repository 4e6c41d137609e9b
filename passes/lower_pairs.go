package passes

import (
	"math"

	"github.com/walshc-project/walshc/ir"
)

// asPairTurn writes a two-qubit rotation or a controlled phase as one native rzz
// or rxx, with its angle folded into [0, π/2] if need be. It reports whether it could.
func (l *lowerer) asPairTurn(op ir.Op, depth int) (bool, error) {
	native := l.pairGate()
	if native == ir.CX || l.ruled[native] && !op.IsNumeric() {
		return false, nil
	}
	w := pairWriter{l.scratch(depth), op}
	switch op.Gate {
	case ir.CP:
		w.add(ir.RZ, 0, op.Params[0].Scale(0.5))
		w.dst.AddPhase(op.Params[0].Scale(0.25))
		fallthrough
	case ir.CRZ:
		w.add(ir.RZ, 1, op.Params[0].Scale(0.5))
		w.both(ir.RZZ, op.Params[0].Scale(-0.5))
	case native:
		w.fold()
	case ir.RXX, ir.RYY, ir.RZZ:
		// A quarter turn about the third axis takes one axis to the other, up to a sign that two qubits undo.
		third := ir.RX + (ir.RXX + ir.RYY + ir.RZZ - op.Gate - native - ir.RXX)
		w.each(third, ir.Number(math.Pi/2))
		w.both(native, op.Params[0])
		w.each(third, ir.Number(-math.Pi/2))
	default:
		return false, nil
	}
	return true, l.expandAll(w.dst, depth)
}

// pairWriter appends gates on the qubits of a two-qubit gate.
type pairWriter struct {
	dst *ir.Block
	op  ir.Op
}

func (w pairWriter) add(g ir.Gate, operand int, params ...ir.Angle) {
	w.dst.Append(ir.Op{Gate: g, Qubits: w.op.Qubits[operand : operand+1], Params: params, Pos: w.op.Pos})
}

func (w pairWriter) each(g ir.Gate, params ...ir.Angle) {
	w.add(g, 0, params...)
	w.add(g, 1, params...)
}

func (w pairWriter) both(g ir.Gate, params ...ir.Angle) {
	w.dst.Append(ir.Op{Gate: g, Qubits: w.op.Qubits, Params: params, Pos: w.op.Pos})
}

// fold takes off each half turn as a Pauli gate on both qubits, and the sign by flipping one.
func (w pairWriter) fold() {
	pauli, flip := ir.Z, ir.X
	if w.op.Gate == ir.RXX {
		pauli, flip = flip, pauli
	}
	angle := addAngles(w.op.Params[0], ir.Angle{}).Constant()
	halfTurns := math.Round(angle / math.Pi)
	angle -= halfTurns * math.Pi
	w.dst.AddPhase(ir.Number(-halfTurns * math.Pi / 2))
	if math.Abs(halfTurns) == 1 {
		w.each(pauli)
	}
	size := ir.Number(min(math.Abs(angle), math.Pi/2))
	switch {
	case angle > 0:
		w.both(w.op.Gate, size)
	case angle < 0:
		w.add(flip, 0)
		w.both(w.op.Gate, size)
		w.add(flip, 0)
	}
}
