package synth

import (
	"math"
	"math/cmplx"
)

// KAK is a two-qubit operator, less its phase, as one-qubit gates around
// exp(i·(x·XX + y·YY + z·ZZ)), after Kraus and Cirac (arXiv:quant-ph/0011050).
type KAK struct {
	before, after [2]quaternion
	// coordinates are by axis, with π/4 ≥ z ≥ |x| ≥ |y|.
	coordinates [3]float64
}

// units are 1, i, j and k.
var units = [4]quaternion{{w: 1}, {v: [3]float64{1, 0, 0}}, {v: [3]float64{0, 1, 0}}, {v: [3]float64{0, 0, 1}}}

// Decompose is as accurate at and near a degenerate operator as anywhere else:
// it never divides by a gap between eigenvalues, nor asks whether two are equal.
func Decompose(m *Matrix4) KAK {
	u := m.inMagicBasis()
	square := u.transposeTimesSelf()
	vectors := square.diagonalise()
	var phases [4]float64
	for k := 1; k < 4; k++ {
		phases[k] = cmplx.Phase(square[5*k]) / 2
		phases[0] -= phases[k]
	}
	// u is left·exp(i·phases)·right, where both are real rotations. They are listed by columns.
	var left, right [4][4]float64
	for k, phase := range phases {
		sin, cos := math.Sincos(phase)
		for i := range 4 {
			for j, entry := range u.row(i) {
				left[k][i] += (real(entry)*cos + imag(entry)*sin) * vectors[k][j]
			}
			right[i][k] = vectors[k][i]
		}
	}
	d := KAK{
		before: factor(&right), after: factor(&left),
		coordinates: [3]float64{(phases[2] + phases[3]) / 2, (phases[1] + phases[3]) / 2, (phases[1] + phases[2]) / 2},
	}
	d.normalise()
	return d
}

// inMagicBasis returns m with determinant 1, in the basis of Bell states where
// one-qubit gates p and q act on a quaternion x as p·x·q†.
func (m *Matrix4) inMagicBasis() (u Matrix4) {
	scale := cmplx.Rect(0.5, -cmplx.Phase(m.determinant())/4)
	timesI := func(z complex128) complex128 { return complex(-imag(z), real(z)) }
	var half Matrix4
	for i := range 4 {
		r := m.row(i)
		*half.row(i) = [4]complex128{r[2] - r[1], timesI(r[0] - r[3]), r[0] + r[3], -timesI(r[1] + r[2])}
	}
	for j := range 4 {
		a, b, c, d := half[j], half[4+j], half[8+j], half[12+j]
		u[j], u[4+j], u[8+j], u[12+j] = scale*(c-b), scale*timesI(d-a), scale*(a+d), scale*timesI(b+c)
	}
	return u
}

func (m *Matrix4) transposeTimesSelf() (square Matrix4) {
	for i := range 4 {
		for j := range i + 1 {
			entry := m[i]*m[j] + m[4+i]*m[4+j] + m[8+i]*m[8+j] + m[12+i]*m[12+j]
			square[4*i+j], square[4*j+i] = entry, entry
		}
	}
	return square
}

// diagonalise turns a symmetric unitary matrix diagonal and returns its real
// eigenvectors. Each Jacobi rotation serves the real and imaginary parts at
// once, after Cardoso and Souloumiac (SIAM J. Matrix Anal. Appl. 17, 1996).
func (m *Matrix4) diagonalise() [4][4]float64 {
	const (
		mostSweeps = 48
		// Squares of entries: one that is left alone, and a sum that rounding may keep from shrinking.
		settled, noise = 4e-31, 1e-24
	)
	vectors := [4][4]float64{{0: 1}, {1: 1}, {2: 1}, {3: 1}}
	previous, restarts := math.Inf(1), 2
	for range mostSweeps {
		met := 0.0
		for p := range 3 {
			for q := p + 1; q < 4; q++ {
				if size := squaredSize(m[4*p+q]); size > settled {
					met += size
					cos, sin := jacobiAngle(m[5*p]-m[5*q], 2*m[4*p+q])
					m.rotate(&vectors, p, q, cos, sin)
				}
			}
		}
		stalled := met > previous*0.9
		if met == 0 || stalled && (met < noise || restarts == 0) {
			break
		}
		previous = met
		if stalled { // No one rotation helps at a saddle, and any other start leaves it.
			m.rotate(&vectors, 0, 1, 0.8, 0.6)
			m.rotate(&vectors, 1, 2, 0.96, 0.28)
			previous, restarts = math.Inf(1), restarts-1
		}
	}
	return vectors
}

// jacobiAngle returns the rotation that leaves least of a complex entry off the diagonal.
func jacobiAngle(gap, twiceEntry complex128) (cos, sin float64) {
	on, off := squaredSize(gap)-squaredSize(twiceEntry), 2*real(gap*cmplx.Conj(twiceEntry))
	radius := math.Sqrt(on*on + off*off)
	if radius == 0 {
		return 1, 0
	}
	x, y := on+radius, off
	if on < 0 {
		x, y = math.Abs(off), math.Copysign(radius-on, off)
	}
	x += math.Sqrt(x*x + y*y)
	length := math.Sqrt(x*x + y*y)
	return x / length, y / length
}

func (m *Matrix4) rotate(vectors *[4][4]float64, p, q int, cos, sin float64) {
	turn := func(x, y complex128) (complex128, complex128) {
		return complex(cos*real(x)+sin*real(y), cos*imag(x)+sin*imag(y)), complex(cos*real(y)-sin*real(x), cos*imag(y)-sin*imag(x))
	}
	a, b := turn(m[5*p], m[4*p+q])
	c, d := turn(m[4*p+q], m[5*q])
	for k := range 4 {
		x, y := vectors[p][k], vectors[q][k]
		vectors[p][k], vectors[q][k] = cos*x+sin*y, cos*y-sin*x
		if k != p && k != q {
			m[4*k+p], m[4*k+q] = turn(m[4*k+p], m[4*k+q])
			m[4*p+k], m[4*q+k] = m[4*k+p], m[4*k+q]
		}
	}
	m[5*p], m[4*p+q] = turn(a, c)
	_, m[5*q] = turn(b, d)
	m[4*q+p] = m[4*p+q]
}

// factor returns the p and q of a rotation x → p·x·q†, given by its columns.
// The rotation's entries, added up with the signs of the multiplication table, are 4·q·pᵀ.
func factor(c *[4][4]float64) [2]quaternion {
	outer := [4][4]float64{
		{c[0][0] + c[1][1] + c[2][2] + c[3][3], c[0][1] - c[1][0] + c[2][3] - c[3][2], c[0][2] - c[1][3] - c[2][0] + c[3][1], c[0][3] + c[1][2] - c[2][1] - c[3][0]},
		{-c[0][1] + c[1][0] + c[2][3] - c[3][2], c[0][0] + c[1][1] - c[2][2] - c[3][3], c[0][3] + c[1][2] + c[2][1] + c[3][0], -c[0][2] + c[1][3] - c[2][0] + c[3][1]},
		{-c[0][2] - c[1][3] + c[2][0] + c[3][1], -c[0][3] + c[1][2] + c[2][1] - c[3][0], c[0][0] - c[1][1] + c[2][2] - c[3][3], c[0][1] + c[1][0] + c[2][3] + c[3][2]},
		{-c[0][3] + c[1][2] - c[2][1] + c[3][0], c[0][2] + c[1][3] + c[2][0] + c[3][1], -c[0][1] - c[1][0] + c[2][3] + c[3][2], c[0][0] - c[1][1] - c[2][2] + c[3][3]},
	}
	dot := func(a, b *[4]float64) float64 { return a[0]*b[0] + a[1]*b[1] + a[2]*b[2] + a[3]*b[3] }
	unit := func(a *[4]float64) quaternion {
		length := math.Sqrt(dot(a, a))
		return quaternion{a[0] / length, [3]float64{a[1] / length, a[2] / length, a[3] / length}}
	}
	p := &outer[0]
	for i := range outer {
		if dot(&outer[i], &outer[i]) > dot(p, p) {
			p = &outer[i]
		}
	}
	return [2]quaternion{unit(p), unit(&[4]float64{dot(&outer[0], p), dot(&outer[1], p), dot(&outer[2], p), dot(&outer[3], p)})}
}

// normalise brings the coordinates into their ranges and order.
func (d *KAK) normalise() {
	for axis := range d.coordinates {
		turns := math.Round(d.coordinates[axis] / (math.Pi / 2))
		d.coordinates[axis] -= turns * math.Pi / 2
		if int(turns)%2 != 0 {
			d.before[0], d.before[1] = d.before[0].then(units[1+axis]), d.before[1].then(units[1+axis])
		}
	}
	for _, pair := range [...][2]int{{axisZ, axisX}, {axisX, axisY}, {axisZ, axisX}} {
		if larger, smaller := &d.coordinates[pair[0]], &d.coordinates[pair[1]]; math.Abs(*larger) < math.Abs(*smaller) {
			*larger, *smaller = *smaller, *larger
			quarter := quarterTurn(3-pair[0]-pair[1], 1)
			d.conjugate(0, quarter)
			d.conjugate(1, quarter)
		}
	}
	if d.coordinates[axisZ] < 0 {
		d.coordinates[axisZ], d.coordinates[axisY] = -d.coordinates[axisZ], -d.coordinates[axisY]
		d.conjugate(0, units[1+axisX])
	}
}

func (d *KAK) conjugate(wire int, by quaternion) {
	d.before[wire], d.after[wire] = d.before[wire].then(by), by.inverse().then(d.after[wire])
}

// Mirrored returns the decomposition of the operator followed by a swap.
func (d KAK) Mirrored() KAK {
	d.after[0], d.after[1] = d.after[1], d.after[0]
	for axis := range d.coordinates {
		d.coordinates[axis] -= math.Pi / 4
	}
	d.normalise()
	return d
}
