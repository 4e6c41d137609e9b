package ir

import (
	"math"
	"math/bits"
	"math/cmplx"
	"slices"
)

const invRoot2 = math.Sqrt2 / 2

// params carries a gate's angles by value, so that building a matrix allocates nothing.
type params [4]float64

// TargetMatrix returns the matrix that a unitary operation applies to its
// targets, the qubits that follow all the controls of [Op.Base]. It is listed
// by rows, with the first target as the least significant bit of an index,
// and is written into buffer if that has room. The parameters must be numbers.
func (op Op) TargetMatrix(buffer []complex128) []complex128 {
	g := op.Gate
	if g == Unitary {
		buffer = buffer[:0]
		for i := 0; i+1 < len(op.Params); i += 2 {
			buffer = append(buffer, complex(op.Params[i].constant, op.Params[i+1].constant))
		}
		return buffer
	}
	if table[g].controls > 0 {
		g = table[g].base
	}
	size := 1 << (2 * table[g].Qubits)
	buffer = slices.Grow(buffer[:0], size)[:size]
	clear(buffer)
	var p params
	for i, angle := range op.Params {
		p[i] = angle.constant
	}
	table[g].matrix(buffer, p)
	return buffer
}

// UnitaryOp returns the operation that applies a matrix, laid out as
// [Op.TargetMatrix] lays it out, to the qubits.
func UnitaryOp(matrix []complex128, qubits ...Qubit) Op {
	op := Op{Gate: Unitary, Qubits: qubits, Params: make([]Angle, 0, 2*len(matrix))}
	for _, entry := range matrix {
		op.Params = append(op.Params, Number(real(entry)), Number(imag(entry)))
	}
	return op
}

func sideOf(entries int) int { return 1 << (bits.Len(uint(entries)) / 2) }

func invertMatrix(p []Angle) []Angle {
	side := sideOf(len(p) / 2)
	adjoint := make([]Angle, len(p))
	for row := range side {
		for column := range side {
			from, to := 2*(row*side+column), 2*(column*side+row)
			adjoint[to], adjoint[to+1] = p[from], neg(p[from+1])
		}
	}
	return adjoint
}

// unitarityError returns the largest entry of M·M† - I.
func unitarityError(m []complex128) float64 {
	side, worst := sideOf(len(m)), 0.0
	for i := range side {
		for j := range i + 1 {
			var dot complex128
			for k := range side {
				dot += m[i*side+k] * cmplx.Conj(m[j*side+k])
			}
			if i == j {
				dot--
			}
			worst = max(worst, cmplx.Abs(dot))
		}
	}
	return worst
}

// cis avoids cmplx.Exp, whose rounding differs between processors of one architecture.
func cis(angle float64) complex128 { return cmplx.Rect(1, angle) }

func fixed(entries ...complex128) func([]complex128, params) {
	return func(m []complex128, _ params) { copy(m, entries) }
}

func pauliRotation(pauli ...complex128) func([]complex128, params) {
	return func(m []complex128, p params) { rotate(m, p[0], pauli) }
}

// rotate sets m to exp(-i·angle/2·axis), for an axis that squares to the identity.
func rotate(m []complex128, angle float64, axis []complex128) {
	sin, cos := math.Sincos(angle / 2)
	for i, entry := range axis {
		m[i] = complex(0, -sin) * entry
	}
	for i, step := 0, sideOf(len(m))+1; i < len(m); i += step {
		m[i] += complex(cos, 0)
	}
}

func equatorRotation(m []complex128, angle, azimuth float64) {
	rotate(m, angle, []complex128{0, cis(-azimuth), cis(azimuth), 0})
}

func eulerMatrix(m []complex128, p params) {
	sin, cos := math.Sincos(p[0] / 2)
	s, c, phi, lambda := complex(sin, 0), complex(cos, 0), cis(p[1]), cis(p[2])
	m[0], m[1], m[2], m[3] = c, -lambda*s, phi*s, phi*lambda*c
}

func setIdentity(m []complex128, side int) {
	for i := range side {
		m[i*side+i] = 1
	}
}

// phaseOn is the identity but for exp(i·theta) on one basis state.
func phaseOn(state, side int) func([]complex128, params) {
	return func(m []complex128, p params) {
		setIdentity(m, side)
		m[state*side+state] = cis(p[0])
	}
}

// exchange mixes the states 01 and 10 and leaves 00 and 11.
func exchange(m []complex128, stay, move complex128) {
	m[0], m[15] = 1, 1
	m[5], m[6], m[9], m[10] = stay, move, move, stay
}

// relativeToffoli flips the last qubit, with the factors down and up, where all
// the others are 1; and applies factor·z where only the last of those is 0.
func relativeToffoli(qubits int, factor, down, up complex128) func([]complex128, params) {
	return func(m []complex128, _ params) {
		side := 1 << qubits
		target, all, allButLast := side/2, side/2-1, side/4-1
		setIdentity(m, side)
		m[allButLast*(side+1)], m[(allButLast+target)*(side+1)] = factor, -factor
		m[all*(side+1)], m[(all+target)*(side+1)] = 0, 0
		m[all*side+all+target], m[(all+target)*side+all] = down, up
	}
}
