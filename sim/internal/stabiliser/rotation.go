package stabiliser

import (
	"math"
	"math/cmplx"
)

// The axes, as they index a rotation.
const (
	axisX = iota
	axisY
	axisZ
)

// rotation is a one-qubit gate G less its phase. Row a holds the X, Y and Z
// components of G†·σa·G. The gate is Clifford if every row lies along an axis.
type rotation [3][3]float64

var still = rotation{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}

func rotationOf(m []complex128) rotation {
	// A row is the real and imaginary parts of the conjugate's lower left entry, and its upper left one.
	upper, lower := cmplx.Conj(m[1]), cmplx.Conj(m[3])
	x, y, z := upper*m[2]+lower*m[0], 1i*(lower*m[0]-upper*m[2]), upper*m[0]-lower*m[2]
	overlap := 2 * cmplx.Conj(m[0]) * m[2]
	return rotation{
		{real(x), imag(x), real(overlap)},
		{real(y), imag(y), imag(overlap)},
		{real(z), imag(z), real(cmplx.Conj(m[0])*m[0] - cmplx.Conj(m[2])*m[2])},
	}
}

// after returns the gate that is earlier and then r.
func (r *rotation) after(earlier *rotation) (product rotation) {
	for i := range 3 {
		for j := range 3 {
			product[i][j] = r[i][0]*earlier[0][j] + r[i][1]*earlier[1][j] + r[i][2]*earlier[2][j]
		}
	}
	return product
}

// snap returns the signed axis nearest to a row, other than one to avoid, and
// the size of the row's other components.
func snap(row [3]float64, avoid [3]float64) (axis [3]float64, distance float64) {
	nearest := -1
	for i, component := range row {
		if avoid[i] == 0 && (nearest < 0 || math.Abs(component) > math.Abs(row[nearest])) {
			nearest = i
		}
	}
	axis[nearest] = math.Copysign(1, row[nearest])
	return axis, max(math.Abs(row[(nearest+1)%3]), math.Abs(row[(nearest+2)%3]))
}

// split writes r as a Clifford gate and then a rest. The rest is within tilt of
// a turn about the given axis, and within twist of no turn at all.
func (r *rotation) split(about int) (clifford rotation, tilt, twist float64) {
	next := (about + 1) % 3
	clifford[about], tilt = snap(r[about], [3]float64{})
	clifford[next], twist = snap(r[next], clifford[about])
	a, b := clifford[about], clifford[next]
	clifford[(about+2)%3] = [3]float64{a[1]*b[2] - a[2]*b[1], a[2]*b[0] - a[0]*b[2], a[0]*b[1] - a[1]*b[0]}
	return clifford, tilt, max(tilt, twist)
}

// rest returns the turn about an axis that follows clifford in r.
func (r *rotation) rest(clifford *rotation, about int) rotation {
	a, b := (about+1)%3, (about+2)%3
	var cos, sin float64
	for i := range 3 {
		cos, sin = cos+r[a][i]*clifford[a][i], sin+r[a][i]*clifford[b][i]
	}
	turn := still
	turn[a][a], turn[a][b], turn[b][a], turn[b][b] = cos, sin, -sin, cos
	return turn
}

// imageOf returns what a Clifford rotation does to an axis.
func (r *rotation) imageOf(axis int, generator uint8) image {
	row := r[axis]
	found := image{generator: generator, factors: 1}
	if row[axisY] != 0 {
		found.factors, found.phase = 3, 1 // Y = iXZ
	} else if row[axisZ] != 0 {
		found.factors = 2
	}
	if row[0]+row[1]+row[2] < 0 {
		found.phase += 2
	}
	return found
}
