package synth

import (
	"math"
	"math/bits"
	"math/cmplx"

	"github.com/walshc-project/walshc/ir"
)

// negligible is an entry that only rounding keeps from zero.
const negligible = 2e-16

// SplitUnitary appends a gate given by its matrix: on two qubits in the fewest
// cx, and on more as controlled one-qubit gates.
// Givens rotations between states that are neighbours in Gray-code order clear
// the matrix's inverse column by column, so the same rotations apply the matrix.
// That is exact and takes O(4^n) gates, far from the fewest.
func SplitUnitary(dst *ir.Block, op ir.Op) {
	if len(op.Qubits) == 2 {
		splitPair(dst, op)
		return
	}
	w := writer{dst, op.Pos}
	m, side := op.Inverse().TargetMatrix(nil), 1<<len(op.Qubits)
	gray := func(i int) int { return i ^ i>>1 }
	row := func(state int) []complex128 { return m[state*side : (state+1)*side] }
	for pivot := range side - 1 {
		column := gray(pivot)
		for i := side - 1; i > pivot; i-- {
			keep, cleared := gray(i-1), gray(i)
			a, b := row(keep)[column], row(cleared)[column]
			if cmplx.Abs(b) <= negligible {
				continue
			}
			norm := complex(math.Hypot(cmplx.Abs(a), cmplx.Abs(b)), 0)
			givens := Matrix2{cmplx.Conj(a) / norm, cmplx.Conj(b) / norm, -b / norm, a / norm}
			for j, x := range row(keep) {
				y := row(cleared)[j]
				row(keep)[j], row(cleared)[j] = givens[0]*x+givens[1]*y, givens[2]*x+givens[3]*y
			}
			if keep > cleared {
				givens = Matrix2{givens[3], givens[2], givens[1], givens[0]}
			}
			target := bits.TrailingZeros(uint(keep ^ cleared))
			w.op(onState(givens.op(op.Qubits[target]), op.Qubits, keep, target))
		}
	}
	for state := range side {
		if phase := cmplx.Phase(row(state)[state]); math.Abs(phase) > negligible {
			w.op(onState(rotation(ir.GPhase, ir.Number(-phase)), op.Qubits, state, -1))
		}
	}
}

func splitPair(dst *ir.Block, op ir.Op) {
	m, s := Matrix4(op.TargetMatrix(nil)), NewTwoQubit(NewOneQubit([]ir.Gate{ir.U}), ir.CX)
	d, count := Decompose(&m), 0
	for s.Error(&d, count) > snap {
		count++
	}
	var gates ir.Block
	s.Write(&gates, &m, &d, count, [2]ir.Qubit(op.Qubits), op.Pos)
	dst.AppendBlock(&gates)
}

// onState controls op on all the qubits but one being as they are in a basis state.
func onState(op ir.Op, qubits []ir.Qubit, state, except int) ir.Op {
	for i, q := range qubits {
		if i != except {
			op = op.Controlled(q, state>>i&1 == 0)
		}
	}
	return op
}
