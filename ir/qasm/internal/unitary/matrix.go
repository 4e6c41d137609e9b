// Package unitary does the small dense algebra that reading needs: the matrix
// of a few gates, and powers of it. Matrices are laid out as
// [ir.Op.TargetMatrix] lays them out.
package unitary

import (
	"math"
	"math/cmplx"
	"slices"

	"github.com/walshc-project/walshc/ir"
)

func sideOf(m []complex128) int { return int(math.Sqrt(float64(len(m)))) }

// Matrix returns the matrix of a block of numeric gates on the given qubits, phase included.
func Matrix(b *ir.Block, qubits []ir.Qubit) []complex128 {
	side := 1 << len(qubits)
	m, next := make([]complex128, side*side), make([]complex128, side*side)
	for i := range side {
		m[i*side+i] = cmplx.Rect(1, b.Phase.Constant())
	}
	for _, op := range b.All() {
		op = op.Base()
		mask, wanted, targetMask := 0, 0, 0
		offsets := []int{0} // the index bits that each column of the gate's own matrix sets
		for k, q := range op.Qubits {
			bit := 1 << slices.Index(qubits, q)
			switch {
			case k >= op.Controls:
				targetMask |= bit
				for _, offset := range offsets {
					offsets = append(offsets, offset|bit)
				}
			case k >= op.NegControls:
				mask, wanted = mask|bit, wanted|bit
			default:
				mask |= bit
			}
		}
		gate := op.TargetMatrix(nil)
		for row := range side {
			out := next[row*side:][:side]
			if row&mask != wanted {
				copy(out, m[row*side:])
				continue
			}
			clear(out)
			factors := gate[slices.Index(offsets, row&targetMask)*len(offsets):]
			for k, offset := range offsets {
				for column, entry := range m[(row&^targetMask|offset)*side:][:side] {
					out[column] += factors[k] * entry
				}
			}
		}
		m, next = next, m
	}
	return m
}

// PhaseBetween returns the phase that takes the unitary b to a, or NaN if none does within the tolerance.
func PhaseBetween(a, b []complex128, tolerance float64) float64 {
	var overlap complex128
	for i := range a {
		overlap += a[i] * cmplx.Conj(b[i])
	}
	phase := cmplx.Phase(overlap)
	for i := range a {
		if near := cmplx.Abs(a[i]-cmplx.Rect(1, phase)*b[i]) < tolerance; !near {
			return math.NaN()
		}
	}
	return phase
}
