package synth

import (
	"math"
	"math/cmplx"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// fitter tunes the one-qubit operators of a [Triple] to a goal, by the method of Levenberg and Marquardt.
// It keeps its storage between fits.
type fitter struct {
	goal matrix8
	// work counts the products of two slopes, which take most of the time.
	work int

	// slopes holds, for each angle, the Hermitian operator at the start of the circuit that turning it amounts to.
	slopes               []hermitian
	normal, factor       []float64 // lower triangles, in square arrays
	gradient, correction []float64
	trial                Triple
}

// hermitian holds the sum of the real and imaginary part of each entry, which keeps inner products.
type hermitian [64]float64

// angles is how many ways a site may turn: about X, Y and Z. After a cz, earlier sites can make any turn about Z.
func angles(site int) int {
	if site < 3 {
		return 3
	}
	return 2
}

// fit returns how near it brings t to the goal. It stops when gains dry up.
func (f *fitter) fit(t *Triple) (distance float64) {
	const (
		mostSteps = 100
		patience  = 3 // slow steps in a row
		exact     = 4e-15
	)
	var product matrix8
	t.multiply(&product, nil)
	_, distance = f.goal.align(&product)
	damping, slow := 1.0, 0
	for step := 0; step < mostSteps && distance > exact && slow < patience; step++ {
		f.linearise(t)
		before := distance
		for range 6 {
			f.solve(damping * distance)
			f.turn(t)
			f.trial.multiply(&product, nil)
			if _, d := f.goal.align(&product); d < distance {
				distance, damping, t.sites, f.trial.sites = d, damping/3, f.trial.sites, t.sites
				break
			}
			damping *= 5
		}
		if slow++; distance < 0.95*before {
			slow = 0
		}
	}
	return distance
}

// linearise sets the normal equations of the step that would take t to the goal.
func (f *fitter) linearise(t *Triple) {
	var product matrix8
	f.slopes = f.slopes[:0]
	t.multiply(&product, func(site int) {
		wire := t.sites[site].wire
		x, y := product.across(wire, 0, 1<<wire)
		if f.slopes = append(f.slopes, x, y); angles(site) == 3 {
			upper, _ := product.across(wire, 0, 0)
			for i := range 8 {
				upper[9*i]--
			}
			f.slopes = append(f.slopes, upper)
		}
	})
	phase, _ := f.goal.align(&product)
	var ratio matrix8
	for k, undo := 0, cmplx.Rect(0.5, phase); k < 8; k++ {
		for i, entry := range &f.goal[k] {
			ratio.addToRow(i, undo*cmplx.Conj(entry), &product[k])
		}
	}
	_, miss := ratio.parts()
	n := len(f.slopes)
	f.normal, f.gradient = slices.Grow(f.normal[:0], n*n)[:n*n], f.gradient[:0]
	for i := range n {
		for j := range i + 1 {
			f.normal[i*n+j] = floats.Dot(f.slopes[i][:], f.slopes[j][:])
		}
		f.gradient = append(f.gradient, floats.Dot(f.slopes[i][:], miss[:]))
	}
	f.work += n * n
}

func (m *matrix8) addToRow(row int, factor complex128, other *[8]complex128) {
	to := &m[row]
	for j, entry := range other {
		to[j] += factor * entry
	}
}

// across returns the parts of m†·|from><to|·m, where from and to are each 0 or the wire's bit.
func (m *matrix8) across(wire, from, to int) (sum, difference hermitian) {
	var outer matrix8
	for _, row := range rowsWithout[wire] {
		for i, entry := range &m[row|from] {
			outer.addToRow(i, cmplx.Conj(entry), &m[row|to])
		}
	}
	return outer.parts()
}

// parts returns m + m† and (m - m†)/i.
func (m *matrix8) parts() (sum, difference hermitian) {
	for i := range m {
		for j, entry := range &m[i] {
			mirror := m[j][i]
			sum[8*i+j] = real(entry) + real(mirror) + imag(entry) - imag(mirror)
			difference[8*i+j] = imag(entry) + imag(mirror) - real(entry) + real(mirror)
		}
	}
	return sum, difference
}

// solve sets the correction from the damped normal equations, by Cholesky's method.
func (f *fitter) solve(damping float64) {
	const leastDamping = 1e-13 // Rounding can take that much from a pivot.
	damping = max(damping, leastDamping)
	n := len(f.gradient)
	f.factor, f.correction = append(f.factor[:0], f.normal...), append(f.correction[:0], f.gradient...)
	row := func(i int) []float64 { return f.factor[i*n:][:n] }
	for i := range n {
		own := row(i)
		for j := range i {
			own[j] = (own[j] - floats.Dot(own[:j], row(j)[:j])) / row(j)[j]
		}
		own[i] = math.Sqrt(max(own[i]-floats.Dot(own[:i], own[:i]), 0) + damping)
		f.correction[i] = (f.correction[i] - floats.Dot(own[:i], f.correction[:i])) / own[i]
	}
	for i := n - 1; i >= 0; i-- {
		f.correction[i] /= row(i)[i]
		floats.AddScaled(f.correction[:i], -f.correction[i], row(i)[:i])
	}
}

// turn sets the trial to t with the correction made.
func (f *fitter) turn(t *Triple) {
	f.trial.sites = append(f.trial.sites[:0], t.sites...)
	left := f.correction
	for i := range f.trial.sites {
		var v [3]float64
		left = left[copy(v[:angles(i)], left):]
		f.trial.sites[i].Matrix2 = smallTurn(v).Then(t.sites[i].Matrix2)
	}
}

// smallTurn is a unitary that agrees with exp(-i·v·σ) to first order.
func smallTurn(v [3]float64) Matrix2 {
	w := 1 / math.Sqrt(1+v[axisX]*v[axisX]+v[axisY]*v[axisY]+v[axisZ]*v[axisZ])
	x, y, z := w*v[axisX], w*v[axisY], w*v[axisZ]
	return Matrix2{complex(w, -z), complex(-y, -x), complex(y, -x), complex(w, z)}
}
