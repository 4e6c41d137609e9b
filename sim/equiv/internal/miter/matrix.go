package miter

import (
	"math"
	"math/bits"
	"math/cmplx"
	"slices"
)

// matrix is square, on some wires, and listed by rows. Read as a state, its low bits are the column.
type matrix []complex128

func (m matrix) width() int { return bits.Len(uint(len(m))) / 2 }

func (m matrix) side() int { return 1 << m.width() }

func identity(width int) matrix {
	m := make(matrix, 1<<(2*width))
	for i := 0; i < len(m); i += 1<<width + 1 {
		m[i] = 1
	}
	return m
}

func (m matrix) adjoint() matrix {
	side, out := m.side(), make(matrix, len(m))
	for r := range side {
		for c := range side {
			out[c*side+r] = cmplx.Conj(m[r*side+c])
		}
	}
	return out
}

func (m matrix) times(other matrix) matrix {
	side, out := m.side(), make(matrix, len(m))
	for r := range side {
		row := out[r*side : (r+1)*side]
		for k, entry := range m[r*side : (r+1)*side] {
			for c, factor := range other[k*side : (k+1)*side] {
				row[c] += entry * factor
			}
		}
	}
	return out
}

// beside returns the tensor product, with m on the low wires.
func (m matrix) beside(high matrix) matrix {
	small, large := m.side(), high.side()
	out := make(matrix, 0, len(m)*len(high))
	for r := range large {
		for i := range small {
			for _, factor := range high[r*large : (r+1)*large] {
				for _, entry := range m[i*small : (i+1)*small] {
					out = append(out, factor*entry)
				}
			}
		}
	}
	return out
}

func square(z complex128) float64 { return real(z)*real(z) + imag(z)*imag(z) }

func norm(v []complex128) float64 {
	sum := 0.0
	for _, z := range v {
		sum += square(z)
	}
	return math.Sqrt(sum)
}

func dot(a, b []complex128) (sum complex128) {
	for i, z := range a {
		sum += cmplx.Conj(z) * b[i]
	}
	return sum
}

func scale(v []complex128, factor complex128) {
	for i := range v {
		v[i] *= factor
	}
}

// direction returns z at length 1, and 1 for 0.
func direction(z complex128) complex128 {
	size := math.Sqrt(square(z))
	if size < 1e-150 {
		return 1
	}
	return complex(real(z)/size, imag(z)/size)
}

// normBound returns an upper bound on the operator norm, by the row sums of m†m.
func (m matrix) normBound() float64 {
	frobenius := norm(m)
	if frobenius < negligible {
		return frobenius
	}
	gram, side, most := m.adjoint().times(m), m.side(), 0.0
	for row := range slices.Chunk(gram, side) {
		sum := 0.0
		for _, z := range row {
			sum += math.Sqrt(square(z))
		}
		most = max(most, sum)
	}
	return min(frobenius, math.Sqrt(most))
}

func (m matrix) unitarityDefect() float64 {
	gram := m.adjoint().times(m)
	for i := 0; i < len(gram); i += m.side() + 1 {
		gram[i]--
	}
	return norm(gram)
}

// polished returns the unitary nearest to a matrix that is nearly one, by Newton-Schulz steps.
func (m matrix) polished() matrix {
	for range 4 {
		step := m.adjoint().times(m)
		scale(step, -0.5)
		for i := 0; i < len(step); i += m.side() + 1 {
			step[i] += 1.5
		}
		m = m.times(step)
	}
	return m
}

// negligible is an error of the size that rounding leaves in a few dozen gates.
const negligible = 1e-13
