package lower

import (
	"math/bits"
	"math/cmplx"
	"slices"

	"github.com/walshc-project/walshc/ir"
	"github.com/walshc-project/walshc/ir/internal/matrix"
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
