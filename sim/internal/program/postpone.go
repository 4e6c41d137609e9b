package program

import (
	"iter"
	"slices"

	"github.com/walshc-project/walshc/ir"
)

// fate is what becomes of an operation outside all control flow.
type fate uint8

const (
	runs      fate = iota
	postponed      // a measurement that the final state can answer
	dropped        // a measurement or reset that no outcome depends on
)

// unboxed yields the operations of some blocks, with those of a box in its place.
func unboxed(blocks ...*ir.Block) iter.Seq[ir.Op] {
	return func(yield func(ir.Op) bool) {
		for _, b := range blocks {
			if !eachUnboxed(b, false, yield) {
				return
			}
		}
	}
}

func eachUnboxed(b *ir.Block, backward bool, visit func(ir.Op) bool) bool {
	for i := range b.Len() {
		if backward {
			i = b.Len() - 1 - i
		}
		if op := b.At(i); op.Gate == ir.Box || op.Gate == ir.Verbatim {
			if !eachUnboxed(op.Flow.Blocks[0], backward, visit) {
				return false
			}
		} else if !visit(op) {
			return false
		}
	}
	return true
}

// future is what the operations after some point do with each qubit and bit.
type future struct {
	qubits, bits []use
}

type use uint8

const (
	unused use = iota
	// harmless: a qubit is only read in the computational basis; a bit is only
	// overwritten by a postponed measurement.
	harmless
	needed
)

// fatesOf returns the fate of each operation of the circuit and then of ending, unboxed.
func (p *Program) fatesOf(ending *ir.Block, postpone bool) (fates []fate) {
	after := future{make([]use, p.circuit.NumQubits()), make([]use, p.bits)}
	for _, b := range []*ir.Block{ending, &p.circuit.Block} {
		eachUnboxed(b, true, func(op ir.Op) bool {
			fates = append(fates, after.precede(op, postpone))
			return true
		})
	}
	slices.Reverse(fates)
	return fates
}

// precede decides the fate of an operation, and makes it part of the future.
func (f future) precede(op ir.Op, postpone bool) fate {
	switch {
	case op.Gate == ir.Barrier, op.Gate == ir.Delay, op.Gate == ir.Reset && f.qubits[op.Qubits[0]] == unused:
		return dropped
	case op.Gate == ir.Measure && f.qubits[op.Qubits[0]] != needed:
		if len(op.Bits) == 0 || f.bits[op.Bits[0]] == harmless {
			return dropped
		}
		if postpone && f.bits[op.Bits[0]] == unused {
			f.qubits[op.Qubits[0]], f.bits[op.Bits[0]] = harmless, harmless
			return postponed
		}
	}
	for i, q := range op.Qubits {
		how := needed
		if op.Gate == ir.Measure || op.Gate.IsUnitary() && op.Axis(i) == ir.AxisZ {
			how = harmless
		}
		f.qubits[q] = max(f.qubits[q], how)
	}
	for _, bit := range op.Bits {
		f.bits[bit] = needed
	}
	return runs
}
