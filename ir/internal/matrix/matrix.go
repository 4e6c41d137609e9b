// Package matrix does the little linear algebra that gates given by a matrix need.
// It uses plain loops, so that results are the same on every processor.
package matrix

import (
	"math"
	"math/cmplx"
)

// Square is a square matrix, listed by rows.
type Square struct {
	Side    int
	Entries []complex128
}

// Diagonal returns value times the identity.
func Diagonal(side int, value complex128) Square {
	m := Square{side, make([]complex128, side*side)}
	for i := range side {
		m.Entries[i*side+i] = value
	}
	return m
}

func (m Square) times(other Square) Square {
	n, product := m.Side, Diagonal(m.Side, 0)
	for i := range n {
		for k, left := range m.Entries[i*n : (i+1)*n] {
			for j, right := range other.Entries[k*n : (k+1)*n] {
				product.Entries[i*n+j] += left * right
			}
		}
	}
	return product
}

// affine sets m to scale·m + shift·I, and returns it.
func (m Square) affine(scale, shift complex128) Square {
	for i := range m.Entries {
		if m.Entries[i] *= scale; i%(m.Side+1) == 0 {
			m.Entries[i] += shift
		}
	}
	return m
}

// gram returns m·m†.
func (m Square) gram() Square {
	adjoint := Diagonal(m.Side, 0)
	for i, entry := range m.Entries {
		adjoint.Entries[i%m.Side*m.Side+i/m.Side] = cmplx.Conj(entry)
	}
	return m.times(adjoint)
}

// UnitarityError returns the largest entry of m·m† - I.
func (m Square) UnitarityError() float64 {
	worst := 0.0
	for _, entry := range m.gram().affine(1, -1).Entries {
		worst = max(worst, cmplx.Abs(entry))
	}
	return worst
}

// NearestUnitary returns the unitary factor of m's polar decomposition, by the
// Newton-Schulz iteration. m·m† must be within 1/2 of the identity in norm.
func (m Square) NearestUnitary() Square {
	const rounds = 7 // Each squares the error.
	for range rounds {
		m = m.gram().affine(-0.5, 1.5).times(m)
	}
	return m
}

// Evolution returns exp(-i·m) for a Hermitian m whose norm is at most bound, by scaling and squaring.
func (m Square) Evolution(bound float64) Square {
	const order = 18 // enough for a norm of 1
	_, halvings := math.Frexp(max(bound, 0.5))
	step := complex(0, -math.Ldexp(1, -halvings))
	u := Diagonal(m.Side, 1)
	for k := order; k > 0; k-- {
		u = m.times(u).affine(step/complex(float64(k), 0), 1)
	}
	for range halvings {
		u = u.times(u)
	}
	return u.NearestUnitary()
}
