// Package synth builds gate sequences for operators: one-qubit gates in a given
// basis ([OneQubit]), two-qubit operators by KAK ([TwoQubit]), gates with many
// controls, and gates given by a matrix. Every sequence is exact, global phase
// included, unless a function reports an error with it.
package synth

import (
	"math"
	"math/cmplx"

	"github.com/walshc-project/walshc/ir"
)

// Matrix2 is a one-qubit operator, listed by rows.
type Matrix2 [4]complex128

// Identity2 is the identity.
func Identity2() Matrix2 { return Matrix2{1, 0, 0, 1} }

// Then returns the operator that applies m and then next.
func (m Matrix2) Then(next Matrix2) Matrix2 {
	return Matrix2{
		next[0]*m[0] + next[1]*m[2], next[0]*m[1] + next[1]*m[3],
		next[2]*m[0] + next[3]*m[2], next[2]*m[1] + next[3]*m[3],
	}
}

func (m Matrix2) adjoint() Matrix2 {
	return Matrix2{cmplx.Conj(m[0]), cmplx.Conj(m[2]), cmplx.Conj(m[1]), cmplx.Conj(m[3])}
}

// align returns the phase at which exp(i·phase)·other is nearest to m, and the
// distance that is left, in operator norm.
func (m Matrix2) align(other Matrix2) (phase, distance float64) {
	ratio := other.adjoint().Then(m)
	trace := ratio[0] + ratio[3]
	if squaredSize(trace) < 1 {
		return 0, 2
	}
	// What is left is a rotation, whose distance from the identity these entries give without cancellation.
	sine := math.Sqrt(squaredSize(ratio[0]-ratio[3])/4 + squaredSize(ratio[1]))
	return cmplx.Phase(trace), sine * (1 + sine*sine)
}

func squaredSize(z complex128) float64 { return real(z)*real(z) + imag(z)*imag(z) }

// quaternion is w - i(v·σ), a one-qubit operator less its phase; v is indexed by axis.
type quaternion struct {
	w float64
	v [3]float64
}

const (
	axisX = iota
	axisY
	axisZ
)

// split returns m as exp(i·phase) times a quaternion.
func (m Matrix2) split() (q quaternion, phase float64) {
	phase = cmplx.Phase(m[0]*m[3]-m[1]*m[2]) / 2
	undo := cmplx.Rect(0.5, -phase)
	diagonal, lower := m[3]*undo+cmplx.Conj(m[0]*undo), m[2]*undo-cmplx.Conj(m[1]*undo)
	return quaternion{real(diagonal), [3]float64{-imag(lower), real(lower), imag(diagonal)}}, phase
}

func (m Matrix2) op(qubit ir.Qubit) ir.Op { return ir.UnitaryOp(m[:], qubit) }

func turnAbout(axis int, angle float64) (q quaternion) {
	q.v[axis], q.w = math.Sincos(angle / 2)
	return q
}

func quarterTurn(axis int, sign float64) (q quaternion) {
	q.w, q.v[axis] = math.Sqrt2/2, sign*math.Sqrt2/2
	return q
}

// then returns the operator that applies q and then next.
func (q quaternion) then(next quaternion) quaternion {
	a, b := &next.v, &q.v
	return quaternion{next.w*q.w - a[0]*b[0] - a[1]*b[1] - a[2]*b[2], [3]float64{
		next.w*b[0] + q.w*a[0] + a[1]*b[2] - a[2]*b[1],
		next.w*b[1] + q.w*a[1] + a[2]*b[0] - a[0]*b[2],
		next.w*b[2] + q.w*a[2] + a[0]*b[1] - a[1]*b[0],
	}}
}

func (q quaternion) inverse() quaternion {
	return quaternion{q.w, [3]float64{-q.v[0], -q.v[1], -q.v[2]}}
}
