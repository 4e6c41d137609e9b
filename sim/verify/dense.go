package verify

import (
	"math"
	"math/cmplx"
	"slices"

	"github.com/walshc-project/walshc/ir"
)

// denseChecker compares the two sides of a narrow window as matrices, listed by rows.
type denseChecker struct {
	products [2][]complex128
	matrix   []complex128
	params   []ir.Angle
	column   []complex128
	offsets  []int
}

func (d *denseChecker) compare(sides [2][]gate, width, sample int) (phase, distance, rounding float64) {
	side := 1 << width
	rounding = 4 * unitRounding
	for s, gates := range sides {
		product := slices.Grow(d.products[s][:0], side*side)[:side*side]
		clear(product)
		for i := range side {
			product[i*side+i] = 1
		}
		for i := range gates {
			rounding += unitRounding * (1 + d.evaluate(&gates[i], sample))
			d.apply(product, side, &gates[i])
		}
		d.products[s] = product
	}
	old, next := d.products[oldSide], d.products[newSide]
	var overlap complex128
	for i, entry := range next {
		overlap += cmplx.Conj(entry) * old[i]
	}
	phase = cmplx.Phase(overlap)
	factor := cmplx.Rect(1, phase)
	for i, entry := range next {
		old[i] -= factor * entry
	}
	return phase, normBound(old, side, rounding), rounding
}

// evaluate sets matrix to a gate's own at a sample point, and returns the size of the sums that took.
func (d *denseChecker) evaluate(g *gate, sample int) (size float64) {
	d.params = d.params[:0]
	for _, a := range g.params {
		value, part := valueAt(a, sample)
		d.params, size = append(d.params, ir.Number(value)), size+part
	}
	d.matrix = ir.Op{Gate: g.kind, Params: d.params}.TargetMatrix(d.matrix)
	return size
}

// apply multiplies product on the left by the gate whose matrix was last evaluated.
func (d *denseChecker) apply(product []complex128, side int, g *gate) {
	mask, value := 0, 0
	for _, c := range g.controls {
		mask |= 1 << c.wire
		if !c.negative {
			value |= 1 << c.wire
		}
	}
	d.offsets = append(d.offsets[:0], 0)
	for _, wire := range g.targets {
		mask |= 1 << wire
		for _, offset := range d.offsets {
			d.offsets = append(d.offsets, offset+side<<wire)
		}
	}
	m, n := d.matrix, len(d.offsets)
	d.column = slices.Grow(d.column[:0], n)[:n]
	for row := range side {
		if row&mask != value {
			continue
		}
		for at := row * side; at < (row+1)*side; at++ {
			if n == 2 {
				x, y := product[at], product[at+d.offsets[1]]
				product[at], product[at+d.offsets[1]] = m[0]*x+m[1]*y, m[2]*x+m[3]*y
				continue
			}
			for j, offset := range d.offsets {
				d.column[j] = product[at+offset]
			}
			for i, offset := range d.offsets {
				var sum complex128
				for j, entry := range d.column {
					sum += m[i*n+j] * entry
				}
				product[at+offset] = sum
			}
		}
	}
}

func frobenius(m []complex128) float64 {
	sum := 0.0
	for _, z := range m {
		sum += real(z)*real(z) + imag(z)*imag(z)
	}
	return math.Sqrt(sum)
}

// normBound returns an upper bound on the operator norm of m. The Frobenius norm
// is one. If that is not good enough, the norm of (m†m)^16, whose 32nd root is
// within 10% at any size that is compared, is another.
func normBound(m []complex128, side int, goodEnough float64) float64 {
	bound := frobenius(m)
	if bound <= goodEnough || math.IsNaN(bound) {
		return bound
	}
	power, next := slices.Clone(m), make([]complex128, len(m))
	for i := range power {
		power[i] /= complex(bound, 0)
	}
	const squarings = 5
	for range squarings {
		clear(next)
		for k := range side {
			row := power[k*side : (k+1)*side]
			for i, entry := range row {
				for j, other := range row {
					next[i*side+j] += cmplx.Conj(entry) * other
				}
			}
		}
		power, next = next, power
	}
	shrink := frobenius(power)
	for range squarings {
		shrink = math.Sqrt(shrink)
	}
	return bound * shrink
}
