package miter

import (
	"math"
	"math/cmplx"

	"github.com/walshc-project/walshc/sim/internal/pauli"
)

// orthogonal is a gate on two wires, up to phase, as a rotation of six real dimensions:
// SU(4) covers SO(6). The first three are X, Y and Z of the first wire, and the rest those of the second.
// A rotation about a Pauli string turns one plane, a Clifford permutes the dimensions, and
// one-qubit gates keep each three among themselves.
type orthogonal [6][6]float64

// bloch is a gate on one wire, as the rotation of its Bloch sphere.
type bloch [3][3]float64

var (
	motionless = orthogonal{{0: 1}, {1: 1}, {2: 1}, {3: 1}, {4: 1}, {5: 1}}
	unturned   = bloch{{0: 1}, {1: 1}, {2: 1}}
)

// planeTurn takes dimension from towards dimension to.
type planeTurn struct {
	from, to int
	angle    float64
}

// planes holds the plane that a rotation about each string turns, by a positive angle.
var planes = func() (planes [16][2]int) {
	letters := [3]pauli.Local{0b01, 0b11, 0b10}
	for j, first := range letters {
		planes[first] = [2]int{(j + 1) % 3, (j + 2) % 3}
		planes[first<<2] = [2]int{3 + (j+1)%3, 3 + (j+2)%3}
		for k, second := range letters {
			planes[first|second<<2] = [2]int{j, 3 + k}
		}
	}
	return planes
}()

func planeTurnOf(r pauli.LocalRotation) planeTurn {
	return planeTurn{planes[r.Axis][0], planes[r.Axis][1], r.Angle}
}

// inverse returns the rotation that undoes the turn.
func (t planeTurn) inverse() pauli.LocalRotation {
	for axis := pauli.Local(1); ; axis++ {
		switch planes[axis] {
		case [2]int{t.from, t.to}:
			return pauli.LocalRotation{Axis: axis, Angle: -t.angle}
		case [2]int{t.to, t.from}:
			return pauli.LocalRotation{Axis: axis, Angle: t.angle}
		}
	}
}

// wedgeEntry is an entry above the diagonal of an antisymmetric matrix.
type wedgeEntry struct {
	row, column int
	value       complex128
}

// wedges are the six dimensions, as antisymmetric matrices E that a gate U takes to U·E·Uᵀ.
var wedges = func() (wedges [6][]wedgeEntry) {
	epsilon := matrix{0, 1, -1, 0}
	for k, sigma := range []matrix{{0, 1, 1, 0}, {0, -1i, 1i, 0}, {1, 0, 0, -1}} {
		first, second := sigma.times(epsilon).beside(epsilon), epsilon.beside(sigma.times(epsilon))
		scale(second, -1i)
		for wire, m := range []matrix{first, second} {
			for at, value := range m {
				if value != 0 && at/4 < at%4 {
					wedges[3*wire+k] = append(wedges[3*wire+k], wedgeEntry{at / 4, at % 4, value})
				}
			}
		}
	}
	return wedges
}()

func orthogonalOf(m matrix) (o orthogonal) {
	var phased [6][6]complex128
	var determinant complex128
	for j := range wedges {
		for k := range wedges {
			var sum complex128
			for _, out := range wedges[j] {
				upper, lower := m[4*out.row:], m[4*out.column:]
				for _, in := range wedges[k] {
					sum += cmplx.Conj(out.value) * in.value * (upper[in.row]*lower[in.column] - upper[in.column]*lower[in.row])
				}
			}
			phased[j][k], determinant = sum, determinant+sum*sum
		}
	}
	phase := cmplx.Conj(cmplx.Sqrt(direction(determinant)))
	for j, row := range phased {
		for k, z := range row {
			o[j][k] = real(z*phase) / 2
		}
	}
	return o
}

// precedeOn multiplies on the right by a gate on one of the wires.
func (o *orthogonal) precedeOn(wire int, b *bloch) {
	for r := range o {
		row := o[r][3*wire : 3*wire+3]
		x, y, z := row[0], row[1], row[2]
		for c := range row {
			row[c] = x*b[0][c] + y*b[1][c] + z*b[2][c]
		}
	}
}

// precede multiplies on the right by a turn.
func (o *orthogonal) precede(t planeTurn) {
	sin, cos := math.Sincos(t.angle)
	for r := range o {
		x, y := o[r][t.from], o[r][t.to]
		o[r][t.from], o[r][t.to] = cos*x+sin*y, cos*y-sin*x
	}
}

// overlap is an entry of the weighted Gram matrix of the columns' first three rows.
func (o *orthogonal) overlap(weights *[3]float64, i, j int) float64 {
	return weights[0]*o[0][i]*o[0][j] + weights[1]*o[1][i]*o[1][j] + weights[2]*o[2][i]*o[2][j]
}

// The weights under which no columns overlap if the gate is a Clifford and then
// one-qubit gates; and if it is a Clifford on the first wire.
var (
	forEntangling = &[3]float64{1, 1, 1}
	forFirstWire  = &[3]float64{1, 2, 4}
)

// tangles counts the pairs of columns that overlap by more than slack.
func (o *orthogonal) tangles(weights *[3]float64, slack float64) (count int) {
	for i := range o {
		for j := range i {
			if math.Abs(o.overlap(weights, i, j)) > slack {
				count++
			}
		}
	}
	return count
}

// apart returns the nearest gates on each wire alone, and a bound on their distance. It is for a gate that is nearly such.
func (o *orthogonal) apart() (gates [2]bloch, distance float64) {
	for r := range 3 {
		for c := range 3 {
			gates[0][r][c], gates[1][r][c] = o[r][c], o[3+r][3+c]
			distance += o[r][3+c] * o[r][3+c]
		}
	}
	// Negating all six dimensions is a phase, and makes two reflections rotations.
	sign := math.Copysign(1, gates[0].determinant())
	// What is dropped turns three planes, by angles whose sines have this 2-norm. They cost at most √3/2 of it.
	return [2]bloch{gates[0].polished(sign), gates[1].polished(sign)}, math.Sqrt(distance)
}

func (b *bloch) determinant() (sum float64) {
	for c := range 3 {
		sum += b[0][c] * (b[1][(c+1)%3]*b[2][(c+2)%3] - b[1][(c+2)%3]*b[2][(c+1)%3])
	}
	return sum
}

// polished returns the nearest orthogonal matrix times a sign, by one Newton-Schulz step.
func (b *bloch) polished(sign float64) (out bloch) {
	for r := range 3 {
		for k := range 3 {
			weight := -0.5 * (b[r][0]*b[k][0] + b[r][1]*b[k][1] + b[r][2]*b[k][2])
			if k == r {
				weight += 1.5
			}
			for c := range 3 {
				out[r][c] += sign * weight * b[k][c]
			}
		}
	}
	return out
}
