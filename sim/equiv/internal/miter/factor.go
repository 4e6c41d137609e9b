package miter

import (
	"math"
	"math/cmplx"
	"slices"
)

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
