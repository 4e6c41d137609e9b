package prepare

import (
	"math"
	"math/bits"
	"math/cmplx"
	"slices"

	"github.com/walshc-project/walshc/ir"
)

// withPhases completes a circuit for the state's moduli with a multiplexed RZ on
// each qubit. That costs nothing where the phase is linear in the bits, as in a tone.
func withPhases(state []complex128, c *Circuit) *Circuit {
	phases := make([]float64, len(state))
	for i, a := range state {
		if phases[i] = cmplx.Phase(a); a == 0 {
			phases[i] = free()
		}
	}
	for k := 0; len(phases) > 1; k++ {
		steps, means := make([]float64, len(phases)/2), make([]float64, len(phases)/2)
		for i := range steps {
			// Half turns are common, so the cut lies a little away from them.
			const offset = 1e-3
			steps[i] = math.Remainder(phases[2*i+1]-phases[2*i]-offset, 2*math.Pi) + offset
		}
		m := fit(steps)
		for i, step := range m.angles() {
			if means[i] = phases[2*i] + step/2; math.IsNaN(means[i]) {
				means[i] = phases[2*i+1] - step/2
			}
		}
		c.rotate(ir.RZ, m, k, k)
		phases = means
	}
	c.AddPhase(ir.Number(phases[0]))
	return c
}

// unitaryTree prepares any state in 2^n - n - 1 CZ, with one multiplexed unitary
// on each qubit, each built only up to a diagonal (Bergholm et al., quant-ph/0410066).
func unitaryTree(state []complex128) *Circuit {
	var levels [][]matrix
	for len(state) > 1 {
		gates, norms := make([]matrix, len(state)/2), make([]complex128, len(state)/2)
		for i := range gates {
			low, high := state[2*i], state[2*i+1]
			gates[i], norms[i] = matrix{1, 0, 0, 1}, complex(math.Hypot(cmplx.Abs(low), cmplx.Abs(high)), 0)
			if norms[i] != 0 {
				gates[i] = withColumn(low, high).adjoint()
			}
		}
		for i, excess := range demultiplex(gates) {
			norms[i] *= excess[0]
		}
		levels, state = append(levels, gates), norms
	}
	c := &Circuit{}
	c.AddPhase(ir.Number(cmplx.Phase(state[0])))
	for k, gates := range slices.Backward(levels) {
		for i, gate := range slices.Backward(gates) {
			c.addMatrix(gate.adjoint(), ir.Qubit(k))
			if i > 0 {
				c.Add(ir.CZ, ir.Qubit(k+1+bits.TrailingZeros(uint(i))), ir.Qubit(k))
				c.cost++
			}
		}
	}
	return c
}

// demultiplex replaces the gates, one for each value of the controls, by a
// sequence with a CZ before gate i from the control that i's lowest set bit names.
// For each value, that applies the old gate and then the diagonal returned.
func demultiplex(gates []matrix) []matrix {
	if len(gates) == 1 {
		return []matrix{{1, 0, 0, 1}}
	}
	half, eighth := len(gates)/2, cmplx.Rect(1, math.Pi/4)
	d, r := matrix{eighth, 0, 0, cmplx.Conj(eighth)}, make([]matrix, half)
	first, second := gates[:half], gates[half:]
	for i := range half {
		// With r chosen so that r a b† r = u d² u†, a is r† u d v and b is r u d† v.
		a, x := first[i], first[i].times(second[i].adjoint())
		shared := x.phase()
		own := cmplx.Phase(x[0] * cmplx.Rect(1, -shared))
		r[i] = matrix{cmplx.Rect(1, (math.Pi/2-shared-own)/2), 0, 0, cmplx.Rect(1, (own-shared-math.Pi/2)/2)}
		// Its eigenvalues are ±i, and its first entry is i|x[0]|, so this eigenvector is never short.
		y := r[i].times(x).times(r[i])
		u := withColumn(y[0]+1i, y[2])
		first[i], second[i] = d.adjoint().times(u.adjoint()).times(r[i]).times(a), u.times(d)
	}
	for i, excess := range demultiplex(first) {
		second[i] = second[i].times(excess.adjoint())
	}
	excesses := make([]matrix, len(gates))
	for i, excess := range demultiplex(second) {
		excesses[i], excesses[half+i] = excess.times(r[i]), excess.times(r[i].adjoint()).times(matrix{1i, 0, 0, 1i})
	}
	return excesses
}

// matrix is a one-qubit unitary, row by row.
type matrix [4]complex128

// withColumn returns a unitary whose first column points along the given one.
func withColumn(low, high complex128) matrix {
	norm := complex(math.Hypot(cmplx.Abs(low), cmplx.Abs(high)), 0)
	return matrix{low / norm, -cmplx.Conj(high / norm), high / norm, cmplx.Conj(low / norm)}
}

func (m matrix) times(o matrix) matrix {
	return matrix{m[0]*o[0] + m[1]*o[2], m[0]*o[1] + m[1]*o[3], m[2]*o[0] + m[3]*o[2], m[2]*o[1] + m[3]*o[3]}
}

func (m matrix) adjoint() matrix {
	return matrix{cmplx.Conj(m[0]), cmplx.Conj(m[2]), cmplx.Conj(m[1]), cmplx.Conj(m[3])}
}

// phase returns the angle whose removal leaves a determinant of 1.
func (m matrix) phase() float64 { return cmplx.Phase(m[0]*m[3]-m[1]*m[2]) / 2 }

func (c *Circuit) addMatrix(m matrix, q ir.Qubit) {
	phase := m.phase()
	turn := cmplx.Rect(1, -phase)
	sum, difference := cmplx.Phase(m[3]*turn), cmplx.Phase(m[2]*turn)
	c.AddRotation(ir.RZ, ir.Number(sum-difference), q)
	c.AddRotation(ir.RY, ir.Number(2*math.Atan2(cmplx.Abs(m[2]), cmplx.Abs(m[3]))), q)
	c.AddRotation(ir.RZ, ir.Number(sum+difference), q)
	c.AddPhase(ir.Number(phase))
}
