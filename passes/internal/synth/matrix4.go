package synth

import (
	"math"
	"math/cmplx"

	"github.com/walshc-project/walshc/ir"
)

// Matrix4 is a two-qubit operator, listed by rows, with wire 0 as the low bit of an index.
type Matrix4 [16]complex128

// Product multiplies gates on two qubits in time order. The zero value needs a [Product.Reset].
type Product struct {
	low    ir.Qubit
	matrix Matrix4
	// waiting holds each wire's latest one-qubit gates, which are cheaper to multiply among themselves.
	waiting [2]Matrix2
	waits   [2]bool
	scratch [16]complex128
}

// Reset starts from the identity, with low as wire 0 and any other qubit as wire 1.
func (p *Product) Reset(low ir.Qubit) {
	p.low, p.matrix, p.waits = low, Matrix4{0: 1, 5: 1, 10: 1, 15: 1}, [2]bool{}
}

// Apply multiplies by a gate whose parameters are numbers.
func (p *Product) Apply(op ir.Op) {
	wire := 1
	if op.Qubits[0] == p.low {
		wire = 0
	}
	if len(op.Qubits) == 1 && op.Controls == 0 {
		m := Matrix2(op.TargetMatrix(p.scratch[:]))
		if p.waits[wire] {
			m = p.waiting[wire].Then(m)
		}
		p.waiting[wire], p.waits[wire] = m, true
		return
	}
	m, first, second := p.Matrix(), 1<<wire, 2>>wire
	if op.Gate == ir.CX {
		*m.row(first), *m.row(3) = *m.row(3), *m.row(first)
		return
	}
	op = op.Base()
	switch gate := op.TargetMatrix(p.scratch[:]); {
	case op.Controls == 0:
		m.mixAll(gate, [4]int{0, first, second, 3})
	case op.NegControls == 0:
		m.mix((*Matrix2)(gate), first, 3)
	default:
		m.mix((*Matrix2)(gate), 0, second)
	}
}

// Matrix returns the product so far, which the next call may change.
func (p *Product) Matrix() *Matrix4 {
	for wire := range p.waits {
		if p.waits[wire] {
			p.matrix.mix(&p.waiting[wire], 0, 1<<wire)
			p.matrix.mix(&p.waiting[wire], 2>>wire, 3)
			p.waits[wire] = false
		}
	}
	return &p.matrix
}

func (m *Matrix4) row(i int) *[4]complex128 { return (*[4]complex128)(m[4*i:]) }

func (m *Matrix4) mix(by *Matrix2, i, j int) {
	upper, lower := m.row(i), m.row(j)
	for k, x := range upper {
		y := lower[k]
		upper[k], lower[k] = by[0]*x+by[1]*y, by[2]*x+by[3]*y
	}
}

func (m *Matrix4) mixAll(by []complex128, rows [4]int) {
	old := *m
	*m = Matrix4{}
	for at, entry := range by {
		if entry == 0 {
			continue
		}
		to := m.row(rows[at/4])
		for k, x := range old.row(rows[at%4]) {
			to[k] += entry * x
		}
	}
}

// Mirrored returns m followed by a swap.
func (m *Matrix4) Mirrored() Matrix4 {
	mirrored := *m
	*mirrored.row(1), *mirrored.row(2) = *m.row(2), *m.row(1)
	return mirrored
}

func (m *Matrix4) determinant() complex128 {
	upper := func(i, j int) complex128 { return m[i]*m[4+j] - m[j]*m[4+i] }
	lower := func(i, j int) complex128 { return m[8+i]*m[12+j] - m[8+j]*m[12+i] }
	return upper(0, 1)*lower(2, 3) - upper(0, 2)*lower(1, 3) + upper(0, 3)*lower(1, 2) +
		upper(1, 2)*lower(0, 3) - upper(1, 3)*lower(0, 2) + upper(2, 3)*lower(0, 1)
}

// align returns the phase at which exp(i·phase)·other is nearest to m, and a
// bound in operator norm on the distance that is left.
func (m *Matrix4) align(other *Matrix4) (phase, distance float64) {
	var overlap complex128
	for i, entry := range other {
		overlap += cmplx.Conj(entry) * m[i]
	}
	phase = cmplx.Phase(overlap)
	factor := cmplx.Rect(1, phase)
	var difference Matrix4
	for i, entry := range other {
		difference[i] = m[i] - factor*entry
	}
	// The largest row sum of Δ·Δ† bounds its eigenvalues, and is tight where one coordinate was dropped.
	for i := range 4 {
		sum := 0.0
		for j := range 4 {
			var dot complex128
			for k, x := range difference.row(i) {
				dot += x * cmplx.Conj(difference[4*j+k])
			}
			sum += math.Sqrt(squaredSize(dot))
		}
		distance = max(distance, sum)
	}
	return phase, math.Sqrt(distance)
}
