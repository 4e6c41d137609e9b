package synth

import (
	"math"
	"math/cmplx"
	"slices"

	"github.com/walshc-project/walshc/ir"
)

// Triple is a circuit on three wires: cz gates, and any one-qubit operators around them.
type Triple struct {
	// sites holds each wire's first operator, then two for each cz: those that follow it.
	sites []site
}

type site struct {
	wire int
	Matrix2
}

// matrix8 is an operator on three wires, by rows, with wire 0 as the low bit of an index.
type matrix8 [8][8]complex128

var hadamardMatrix = Matrix2{math.Sqrt2 / 2, math.Sqrt2 / 2, math.Sqrt2 / 2, -math.Sqrt2 / 2}

// Reset makes t the identity.
func (t *Triple) Reset() {
	t.sites = append(t.sites[:0], site{0, Identity2()}, site{1, Identity2()}, site{2, Identity2()})
}

// Cost returns the number of cz.
func (t *Triple) Cost() int { return (len(t.sites) - 3) / 2 }

// Apply appends cx, cz or a one-qubit gate with numbers for parameters. Each qubit's wire is its place in qubits.
func (t *Triple) Apply(op ir.Op, qubits [3]ir.Qubit) {
	first, last := slices.Index(qubits[:], op.Qubits[0]), slices.Index(qubits[:], op.Qubits[len(op.Qubits)-1])
	switch op.Gate {
	case ir.CX:
		t.turn(last, hadamardMatrix)
		t.entangle(first, last)
		t.turn(last, hadamardMatrix)
	case ir.CZ:
		t.entangle(first, last)
	default:
		var scratch [4]complex128
		t.turn(first, Matrix2(op.TargetMatrix(scratch[:])))
	}
}

func (t *Triple) turn(wire int, m Matrix2) {
	at := len(t.sites) - 1
	for t.sites[at].wire != wire {
		at--
	}
	t.sites[at].Matrix2 = t.sites[at].Then(m)
}

func (t *Triple) entangle(a, b int) {
	t.sites = append(t.sites, site{a, Identity2()}, site{b, Identity2()})
}

// opens reports whether a cz comes just before a site, on its wire and the next site's.
func opens(site int) bool { return site >= 3 && site%2 == 1 }

// multiply sets m to the operator, and calls visit, if set, with the product before each site.
func (t *Triple) multiply(m *matrix8, visit func(site int)) {
	*m = matrix8{{0: 1}, {1: 1}, {2: 1}, {3: 1}, {4: 1}, {5: 1}, {6: 1}, {7: 1}}
	for i := range t.sites {
		s := &t.sites[i]
		if opens(i) {
			for _, row := range [...]int{1<<s.wire | 1<<t.sites[i+1].wire, 7} {
				for k, entry := range &m[row] {
					m[row][k] = -entry
				}
			}
		}
		if visit != nil {
			visit(i)
		}
		for _, row := range rowsWithout[s.wire] {
			upper, lower := &m[row], &m[row|1<<s.wire]
			for k, x := range upper {
				y := lower[k]
				upper[k], lower[k] = s.Matrix2[0]*x+s.Matrix2[1]*y, s.Matrix2[2]*x+s.Matrix2[3]*y
			}
		}
	}
}

// rowsWithout holds the indexes at which each wire is 0.
var rowsWithout = [3][4]int{{0, 2, 4, 6}, {0, 1, 4, 5}, {0, 1, 2, 3}}

// align returns the phase at which exp(i·phase)·other is nearest to m, and the Frobenius norm of what is left.
func (m *matrix8) align(other *matrix8) (phase, distance float64) {
	var overlap complex128
	for i := range m {
		for j, entry := range &m[i] {
			overlap += cmplx.Conj(other[i][j]) * entry
		}
	}
	phase = cmplx.Phase(overlap)
	factor := cmplx.Rect(1, phase)
	for i := range m {
		for j, entry := range &m[i] {
			distance += squaredSize(entry - factor*other[i][j])
		}
	}
	return phase, math.Sqrt(distance)
}

// Write sets dst to t as cx and native one-qubit gates, with the phase that brings it nearest to goal.
// It returns a bound on their distance in operator norm, which is infinite if the one-qubit gates do not suffice.
func (t *Triple) Write(dst *ir.Block, goal *Triple, oneQubit *OneQubit, qubits [3]ir.Qubit, pos ir.Pos) float64 {
	dst.Clear()
	waiting, failed := [3]Matrix2{}, false
	flush := func(wire int, then Matrix2) {
		sequence, ok := oneQubit.Synthesise(waiting[wire].Then(then), snap, math.MaxInt)
		sequence.AppendTo(dst, qubits[wire], pos)
		failed = failed || !ok
	}
	for i, s := range t.sites {
		if opens(i) {
			target := t.sites[i+1].wire
			flush(s.wire, Identity2())
			flush(target, hadamardMatrix)
			dst.Append(ir.Op{Gate: ir.CX, Qubits: []ir.Qubit{qubits[s.wire], qubits[target]}, Pos: pos})
		}
		if waiting[s.wire] = s.Matrix2; opens(i - 1) {
			waiting[s.wire] = hadamardMatrix.Then(s.Matrix2)
		}
	}
	for wire := range waiting {
		flush(wire, Identity2())
	}
	if failed {
		return math.Inf(1)
	}
	var written Triple
	written.Reset()
	for _, op := range dst.All() {
		written.Apply(op, qubits)
	}
	var want, got matrix8
	goal.multiply(&want, nil)
	written.multiply(&got, nil)
	phase, distance := want.align(&got)
	dst.Phase = ir.Number(phase)
	return distance
}
