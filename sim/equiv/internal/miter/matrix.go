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

// nearestTurn returns a unitary near a multiple of the 2x2 matrix u, and how
// far u is from being such a multiple, relative to its size.
func nearestTurn(u [4]complex128) (turn [4]complex128, defect float64) {
	determinant := direction(u[0]*u[3] - u[1]*u[2])
	a, b := u[0]+determinant*cmplx.Conj(u[3]), u[1]-determinant*cmplx.Conj(u[2])
	size := math.Sqrt(square(a) + square(b))
	if size == 0 {
		return turn, 1
	}
	defect = math.Sqrt(square(2*u[0]-a)+square(2*u[1]-b)) / size
	a, b = a*complex(1/size, 0), b*complex(1/size, 0)
	return [4]complex128{a, b, -determinant * cmplx.Conj(b), determinant * cmplx.Conj(a)}, defect
}

// negligible is an error of the size that rounding leaves in a few dozen gates.
const negligible = 1e-13

// factoring says that a matrix is, within error, turn from one input wire to one output wire, beside rest.
type factoring struct {
	in, out    int
	turn, rest matrix
	error      float64
}

// factor looks for a wire that a unitary on two or more wires leaves unentangled, within slack.
func (m matrix) factor(slack float64) (factoring, bool) {
	width, peak, most := m.width(), 0, 0.0
	for i, z := range m {
		if size := square(z); size > most {
			peak, most = i, size
		}
	}
	for in := range width {
		for shift := range width {
			out := (in + shift) % width
			column, row := 1<<in, 1<<(width+out)
			at := peak &^ (column | row)
			turn, defect := nearestTurn([4]complex128{m[at], m[at+column], m[at+row], m[at+row+column]})
			if defect > 8*slack+negligible {
				continue
			}
			if f, ok := m.factorAt(column, row, turn, slack); ok {
				f.in, f.out = in, out
				return f, true
			}
		}
	}
	return factoring{}, false
}

func (m matrix) factorAt(column, row int, turn [4]complex128, slack float64) (factoring, bool) {
	mask, offsets := column|row, [4]int{0, column, row, row + column}
	next := func(at int) int { return (at | mask + 1) &^ mask }
	project := func(at int) (sum complex128) {
		for k, offset := range offsets {
			sum += cmplx.Conj(turn[k]) * m[at+offset]
		}
		return sum * 0.5
	}
	var better [4]complex128
	missed, allowed := 0.0, 16*slack*slack*float64(m.side())
	for at := 0; at < len(m); at = next(at) {
		entry := project(at)
		for k, offset := range offsets {
			missed += square(m[at+offset] - turn[k]*entry)
			better[k] += cmplx.Conj(entry) * m[at+offset]
		}
		if missed > allowed {
			return factoring{}, false
		}
	}
	turn, _ = nearestTurn(better)
	rest := make(matrix, 0, len(m)/4)
	for at := 0; at < len(m); at = next(at) {
		rest = append(rest, project(at))
	}
	if missed > 1e-18 {
		rest = rest.polished()
	}
	residue := append(make(matrix, 0, 64), m...)
	for at, i := 0, 0; at < len(m); at, i = next(at), i+1 {
		for k, offset := range offsets {
			residue[at+offset] -= turn[k] * rest[i]
		}
	}
	f := factoring{turn: slices.Clone(turn[:]), rest: rest, error: residue.normBound()}
	return f, f.error <= slack
}

// orthogonalise rotates vectors among themselves until they are orthogonal (one-sided
// Jacobi), which leaves the singular values as their lengths.
func orthogonalise(vectors [][]complex128) {
	floor := 0.0
	for _, v := range vectors {
		floor += 1e-30 * real(dot(v, v))
	}
	for sweep, moved := 0, true; moved && sweep < 60; sweep++ {
		moved = false
		for i, u := range vectors {
			for _, v := range vectors[:i] {
				var uu, vv float64
				var uv complex128
				for k, x := range u {
					uu, vv, uv = uu+square(x), vv+square(v[k]), uv+cmplx.Conj(x)*v[k]
				}
				if min(uu, vv) <= floor || square(uv) <= 1e-28*uu*vv {
					continue
				}
				moved = true
				ratio := (vv - uu) / (2 * math.Sqrt(square(uv)))
				tan := math.Copysign(1, ratio) / (math.Abs(ratio) + math.Sqrt(1+ratio*ratio))
				cos := complex(1/math.Sqrt(1+tan*tan), 0)
				sin := cos * complex(tan, 0) * direction(uv)
				for k, x := range u {
					u[k], v[k] = cos*x-cmplx.Conj(sin)*v[k], sin*x+cos*v[k]
				}
			}
		}
	}
}

// singularRange returns the least and greatest singular values of m, which it overwrites.
func (m matrix) singularRange() (least, most float64) {
	rows := slices.Collect(slices.Chunk([]complex128(m), m.side()))
	orthogonalise(rows)
	least = math.Inf(1)
	for _, row := range rows {
		least, most = min(least, norm(row)), max(most, norm(row))
	}
	return least, most
}
