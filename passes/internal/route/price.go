package route

import (
	"math"
	"math/cmplx"

	"github.com/walshc-project/walshc/ir"
)

// swapGates is what a swap costs alone, and bridgeGates a cx across one site.
const swapGates, bridgeGates = 3, 4

// priceNodes sets what each node costs, and what a swap next to it adds: 1 after a cx or a
// ZZ rotation, 0 after a generic block, and less where the block nearly is a swap.
func (s *sketcher) priceNodes() {
	single := append([]int32(nil), s.firstSingle...)
	for id := range s.nodes {
		n := &s.nodes[id]
		n.gates, n.swap = 1, swapGates
		switch g := s.block.Gate(int(n.op)); {
		case !g.IsUnitary() || !s.commute:
		case s.next[n.op] == none && (g == ir.CX || g == ir.CZ):
			n.swap = 1
		case s.next[n.op] == none && g == ir.RZZ:
			n.gates, n.swap = 2, 1
		default:
			if u, ok := s.product(n, single); ok {
				n.gates = u.cxCount()
				u[1], u[2] = u[2], u[1]
				n.swap = u.cxCount() - n.gates
			} else {
				n.gates = 2
				if s.block.Gate(int(s.lastOp[id])) == ir.CX {
					n.swap = 1 // The last cx cancels the swap's first.
				}
			}
		}
	}
}

// product multiplies a node's gates, if all their parameters are numbers.
// It moves single, each qubit's next one-qubit gate, past the node.
func (s *sketch) product(n *node, single []int32) (u matrix, ok bool) {
	u = matrix{{1, 0, 0, 0}, {0, 1, 0, 0}, {0, 0, 1, 0}, {0, 0, 0, 1}}
	pair := s.block.Operands(int(n.op))
	for i := n.op; i != none; i = s.next[i] {
		for _, q := range pair {
			for ; single[q] != none && single[q] < i; single[q] = s.next[single[q]] {
				if single[q] > n.op && !u.apply(s.block.At(int(single[q])), pair[0]) {
					return u, false
				}
			}
		}
		if !u.apply(s.block.At(int(i)), pair[0]) {
			return u, false
		}
	}
	return u, true
}

// matrix is an operator on two qubits.
type matrix [4][4]complex128

// apply multiplies by a gate, if its parameters are numbers. The qubit low is the index's low bit.
func (u *matrix) apply(op ir.Op, low ir.Qubit) bool {
	if !op.IsNumeric() {
		return false
	}
	op = op.Base()
	first := 2
	if op.Qubits[0] == low {
		first = 1
	}
	if op.Gate == ir.X && op.Controls == 1 && op.NegControls == 0 {
		u[first], u[3] = u[3], u[first]
		return true
	}
	var buffer [16]complex128
	m := op.TargetMatrix(buffer[:0])
	switch {
	case len(op.Qubits) == op.Controls: // a phase where every control is 0
		for row := range u {
			if row&first == 0 && (op.Controls == 1 || row == 0) {
				u.mix(m, row)
			}
		}
	case len(op.Qubits) == 1:
		u.mix(m, 0, first)
		u.mix(m, 3-first, 3)
	case op.Controls == 0:
		u.mix(m, 0, first, 3-first, 3)
	case op.NegControls == 0:
		u.mix(m, first, 3)
	default:
		u.mix(m, 0, 3-first)
	}
	return true
}

// mix multiplies the given rows by a square matrix.
func (u *matrix) mix(m []complex128, rows ...int) {
	for column := range 4 {
		var old [4]complex128
		for k, row := range rows {
			old[k] = u[row][column]
		}
		for j, row := range rows {
			var sum complex128
			for k := range rows {
				sum += m[j*len(rows)+k] * old[k]
			}
			u[row][column] = sum
		}
	}
}

// cxCount returns the fewest cx that make u, from the invariant γ = U·YY·Uᵀ·YY of
// Shende, Bullock and Markov. It is a forecast, so a wrong answer at a border costs little.
func (u *matrix) cxCount() int8 {
	const near = 1e-9
	sign := [4]complex128{-1, 1, 1, -1}
	var gamma matrix
	for i := range 4 {
		for j := range 4 {
			for k := range 4 {
				gamma[i][j] += u[i][k] * sign[k] * u[3-j][3-k] * sign[j]
			}
		}
	}
	var trace, squareTrace complex128
	for i := range 4 {
		trace += gamma[i][i]
		for j := range 4 {
			squareTrace += gamma[i][j] * gamma[j][i]
		}
	}
	determinant := u.determinant()
	trace, squareTrace = trace/cmplx.Sqrt(determinant), squareTrace/determinant
	switch {
	case math.Abs(imag(trace)) > near:
		return 3
	case math.Abs(real(trace)) > 4-near*1e-4:
		return 0
	case math.Abs(real(trace)) < near && real(squareTrace) < near-4:
		return 1
	}
	return 2
}

func (u *matrix) determinant() complex128 {
	minor := func(row, a, b int) complex128 { return u[row][a]*u[row+1][b] - u[row][b]*u[row+1][a] }
	return minor(0, 0, 1)*minor(2, 2, 3) - minor(0, 0, 2)*minor(2, 1, 3) + minor(0, 0, 3)*minor(2, 1, 2) +
		minor(0, 1, 2)*minor(2, 0, 3) - minor(0, 1, 3)*minor(2, 0, 2) + minor(0, 2, 3)*minor(2, 0, 1)
}
