package miter

import (
	"math"
	"math/cmplx"
	"slices"
)

const (
	// widestDense is the most wires whose matrices are built.
	widestDense = 10
	// spectrumError allows for what the Jacobi sweeps leave, relative to the matrix's size.
	spectrumError = 1e-10
)

// Dense compares the matrices of each part that is narrow enough. It works out
// their spectra only if simpler bounds leave the tolerance between them.
func (p *Pair) Dense(tolerance float64, budget *Budget) Bounds {
	var products []*products
	b := p.byParts(func(part *Pair) Bounds {
		m := part.multiply(budget)
		if m == nil {
			return part.loneWideGate(tolerance, budget)
		}
		products = append(products, m)
		return m.roughBounds()
	})
	if b.Upper <= tolerance || b.Lower > tolerance {
		return b
	}
	var fine Bounds
	arcs := 0.0 // the eigenphases of parts add, and so do the arcs that hold them
	for _, m := range products {
		part := m.roughBounds()
		if part.Upper > negligible && budget.Spend(math.Ldexp(40, 3*m.a.width())) {
			if low, high, ok := m.arc(); ok {
				arcs, part.Upper = arcs+low, 2*math.Sin(high/4)
			} else {
				_, most := m.difference().singularRange()
				part.Upper = most * (1 + spectrumError)
			}
		}
		fine.Upper += part.Upper
	}
	if fine.Lower = 2 * math.Sin(min(arcs, math.Pi)/4); len(products) < len(p.parts()) {
		fine.Upper = 2
	}
	fine = p.carry(fine)
	return Bounds{Lower: max(b.Lower, fine.Lower), Upper: min(b.Upper, fine.Upper)}
}

// products holds the matrices of both sides, with 0 in the columns where a spare wire is 1.
type products struct {
	a, b     matrix
	measured int // a mask of outputs
	isPlain  bool
}

func (p *Pair) masks() (spare, measured int) {
	for k := range p.Spare {
		if p.Spare[k] {
			spare |= 1 << k
		}
		if p.Endings[k] == Measured {
			measured |= 1 << k
		}
	}
	return spare, measured
}

func (p *Pair) multiply(budget *Budget) *products {
	width := p.Width()
	if width > widestDense {
		return nil
	}
	sides := [2][]Gate{p.Sides[0].inOrder(), p.Sides[1].inOrder()}
	if !budget.Spend(math.Ldexp(8+costOf(sides[0])+costOf(sides[1]), 2*width)) {
		return nil
	}
	spare, measured := p.masks()
	rowBits := identityOrder(2 * width)[width:]
	var m [2]matrix
	for s, gates := range sides {
		m[s] = identity(width)
		for i := range 1 << width {
			if i&spare != 0 {
				m[s][i<<width+i] = 0
			}
		}
		for _, g := range gates {
			g.apply(m[s], g.renamed(rowBits).wires)
		}
	}
	return &products{m[0], m[1], measured, spare|measured == 0}
}

// bestPhases returns, by outcome, the phase that brings a nearest to b. An entry's outcome is its index, shifted and masked.
func bestPhases(a, b []complex128, shift, measured int) []complex128 {
	phases := make([]complex128, measured+1)
	for i, z := range a {
		phases[i>>shift&measured] += cmplx.Conj(z) * b[i]
	}
	for i, z := range phases {
		phases[i] = direction(z)
	}
	return phases
}

func (m *products) difference() matrix {
	width := m.a.width()
	phases, difference := bestPhases(m.a, m.b, width, m.measured), make(matrix, len(m.a))
	for i, z := range m.a {
		difference[i] = m.b[i] - phases[i>>width&m.measured]*z
	}
	return difference
}

// roughBounds uses the Frobenius norm, which the phases minimise. It is at least the
// operator norm, and at most that times the root of the number of columns.
func (m *products) roughBounds() Bounds {
	size := norm(m.difference())
	return Bounds{Lower: size / norm(m.a) * (1 - spectrumError), Upper: size}
}

// arc bounds the shortest arc that holds the eigenvalues of a†b, if that is less than a half turn.
func (m *products) arc() (low, high float64, ok bool) {
	if !m.isPlain {
		return 0, 0, false
	}
	// With the best phase, a†b is 1 + step, whose Hermitian parts have the sines and cosines of its eigenphases.
	step, side := m.a.adjoint().times(m.difference()), m.a.side()
	scale(step, cmplx.Conj(direction(dot(m.a, m.b))))
	if _, most := slices.Clone(step).singularRange(); most > 1.4 {
		return 0, 0, false
	}
	sines, shift := step.adjoint(), norm(step)
	for i := range sines {
		if sines[i] = (step[i] - sines[i]) * -0.5i; i%(side+1) == 0 {
			sines[i] += complex(shift, 0)
		}
	}
	least, most := sines.singularRange()
	arc := math.Asin(most-shift) - math.Asin(least-shift)
	return max(0, arc-spectrumError*shift), arc + spectrumError*shift, true
}

// loneWideGate bounds a pair that has one gate with many controls. If the sides are
// the same without it, they are as far apart as that gate is from doing nothing,
// and that does not depend on the number of its controls.
func (p *Pair) loneWideGate(tolerance float64, budget *Budget) Bounds {
	var wide []Gate
	rest := *p
	for s, side := range p.Sides {
		rest.Sides[s].Gates = slices.DeleteFunc(slices.Clone(side.Gates), func(g Gate) bool {
			if g.op.Controls > 1 {
				wide = append(wide, g)
			}
			return g.op.Controls > 1
		})
	}
	if len(wide) != 1 {
		return Unknown()
	}
	op := *wide[0].op
	op.Controls, op.NegControls = 1, 0
	wires := identityOrder(1 + wide[0].matrix.width())
	alone := Pair{Spare: make([]bool, len(wires)), Endings: make([]Ending, len(wires))}
	alone.Sides = [2]Side{{End: wires}, {[]Gate{{wires: wires, action: &action{op: &op, matrix: wide[0].matrix}}}, wires}}
	rest.Endings = make([]Ending, p.Width())
	gate, others := alone.Dense(tolerance, budget), rest.Fuse().Dense(tolerance, budget)
	if p.measures() || p.hasSpares() {
		gate.Lower = 0
	}
	return Bounds{Lower: max(0, gate.Lower-others.Upper), Upper: gate.Upper + others.Upper}
}
