package lower

import (
	"math/bits"
	"slices"

	"github.com/walshc-project/walshc/ir"
)

func (l *lowerer) vetPermutation(d *definition) {
	name, row := d.header.Name, d.body[0].Row.Entries
	if len(d.body) > 1 || len(d.header.Params) > 0 {
		l.reject(d, name.At(), "a PERMUTATION has one row and no parameters")
		return
	}
	if d.operands = qubitsFor(len(row)); d.operands == 0 {
		l.reject(d, name.At(), "the permutation has length %d, which is not 2, 4, 8 or a higher power of two", len(row))
		return
	}
	seen := make([]bool, len(row))
	for _, entry := range row {
		v, ok := l.evaluate(entry, standIns(d))
		index := int(v.re.Constant())
		if !ok || !v.isNumber() || v.complex() != complex(float64(index), 0) || index < 0 || index >= len(row) || seen[index] {
			l.reject(d, entry.At(), "the permutation must list each integer from 0 to %d once", len(row)-1)
			return
		}
		seen[index], d.permutation = true, append(d.permutation, index)
	}
}

// applyPermutation gives amplitude i the value of amplitude permutation[i], by
// exchanging two basis states at a time. That works at any width, and a
// Toffoli gate written as a permutation comes out as one.
func (l *lowerer) applyPermutation(permutation []int, qubits []ir.Qubit, pos ir.Pos, m modifiers) {
	if !l.work(pos, len(permutation)) {
		return
	}
	var ops []ir.Op
	done := make([]bool, len(permutation))
	for i := range permutation {
		for ; !done[i] && !done[permutation[i]] && permutation[i] != i && l.room(pos, len(ops)); i = permutation[i] {
			done[i], ops = true, appendExchange(ops, i, permutation[i], qubits)
		}
		done[i] = true
	}
	l.emitAll(ops, pos, m)
}

// appendExchange swaps the basis states a and b: CX gates bring them one bit apart, and a controlled X flips that bit.
func appendExchange(ops []ir.Op, a, b int, qubits []ir.Qubit) []ir.Op {
	pivot := (a ^ b) & -(a ^ b)
	if a&pivot != 0 {
		a, b = b, a // Now the CX gates leave a as it is.
	}
	target := qubits[len(qubits)-1-bits.TrailingZeros(uint(pivot))]
	var ladder []ir.Op
	var zeros, ones []ir.Qubit
	for i, q := range qubits {
		bit := 1 << (len(qubits) - 1 - i)
		if bit == pivot {
			continue
		}
		if (a^b)&bit != 0 {
			ladder = append(ladder, ir.Op{Gate: ir.CX, Qubits: []ir.Qubit{target, q}})
		}
		if a&bit == 0 {
			zeros = append(zeros, q)
		} else {
			ones = append(ones, q)
		}
	}
	flip := ir.Op{Gate: ir.X, Controls: len(qubits) - 1, NegControls: len(zeros), Qubits: slices.Concat(zeros, ones, []ir.Qubit{target})}
	return append(append(append(ops, ladder...), flip), ladder...)
}
