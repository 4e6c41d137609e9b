package lower

import (
	"math/bits"
	"math/cmplx"
	"slices"

	"github.com/walshc-project/walshc/ir"
	"github.com/walshc-project/walshc/ir/quil/internal/matrix"
)

// A matrix nearer to unitary than exactSlack is kept as written. One within
// typedSlack, which three digits reach, is replaced by the nearest unitary.
const exactSlack, typedSlack = 5e-12, 5e-3

// qubitsFor returns how many qubits have n basis states, or 0 if none do.
func qubitsFor(n int) int {
	if bits.OnesCount(uint(n)) != 1 {
		return 0
	}
	return bits.TrailingZeros(uint(n))
}

func (l *lowerer) vetMatrix(d *definition) {
	name, side := d.header.Name, len(d.body)
	if d.operands = qubitsFor(side); d.operands == 0 {
		l.reject(d, name.At(), "the matrix of %s has %s, which is not 2, 4, 8 or a higher power of two", name.Text, count(side, "row"))
		return
	}
	for _, s := range d.body {
		if len(s.Row.Entries) != side {
			l.reject(d, s.Pos, "the matrix has %d rows, so this row needs %d entries, not %d", side, side, len(s.Row.Entries))
			return
		}
	}
	m, isNumeric, ok := l.entries(standIns(d))
	if ok && isNumeric && d.operands <= ir.MaxUnitaryQubits {
		d.matrix, ok = l.unitary(m, name.Text, name.At())
	}
	d.isBroken = !ok
}

func (l *lowerer) entries(in *scope) (m matrix.Square, isNumeric, ok bool) {
	m.Side, isNumeric, ok = len(in.body), true, true
	for _, s := range in.body {
		row, rowOK := l.evaluateAll(s.Row.Entries, in)
		for _, v := range row {
			m.Entries, isNumeric = append(m.Entries, v.complex()), isNumeric && v.isNumber()
		}
		ok = ok && rowOK
	}
	return m, isNumeric, ok
}

// productCost is the work of multiplying two matrices.
func productCost(side int) int { return 1 + side*side*side/16 }

func (l *lowerer) unitary(m matrix.Square, name string, pos ir.Pos) ([]complex128, bool) {
	if slices.ContainsFunc(m.Entries, func(z complex128) bool { return cmplx.IsNaN(z) || cmplx.IsInf(z) }) {
		l.fail(pos, "not-finite", "the matrix of %s has an entry that is not a finite number", name)
		return nil, false
	}
	distance := m.UnitarityError()
	switch {
	case distance <= exactSlack:
		return m.Entries, l.work(pos, productCost(m.Side))
	case distance <= typedSlack:
		l.warnOnce(pos, "not-unitary", "matrix "+name, "the matrix of %s is unitary only to within %.1e, so the nearest unitary matrix is used", name, distance)
		return m.NearestUnitary().Entries, l.work(pos, 15*productCost(m.Side))
	}
	l.fail(pos, "not-unitary", "the matrix of %s is not unitary: times its adjoint, it differs from the identity by %.3g", name, distance)
	return nil, false
}

func (l *lowerer) applyMatrix(a *application, in *scope, qubits []ir.Qubit, m modifiers) {
	if len(qubits) > ir.MaxUnitaryQubits {
		l.unsupported(a.pos, "%s is a matrix on %d qubits, and at most %d can be compiled", a.name, len(qubits), ir.MaxUnitaryQubits)
		return
	}
	entries := in.matrix
	if entries == nil {
		square, isNumeric, ok := l.entries(in)
		if ok && !isNumeric {
			l.unsupported(a.pos, "%s is defined by a matrix, so its parameters must be numbers", a.name).
				Hint(bindHint + ", or define the gate AS SEQUENCE or AS PAULI-SUM")
		}
		if !ok || !isNumeric {
			return
		}
		if entries, ok = l.unitary(square, a.name, a.pos); !ok {
			return
		}
	}
	l.emitMatrix(entries, qubits, a.start, m)
}

// emitMatrix reverses the qubits: the first is the highest bit of an index in Quil, and the lowest in the IR.
func (l *lowerer) emitMatrix(entries []complex128, qubits []ir.Qubit, pos ir.Pos, m modifiers) {
	slices.Reverse(qubits)
	op := ir.UnitaryOp(entries, qubits...)
	op.Pos = pos
	l.emit(op, m)
}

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
