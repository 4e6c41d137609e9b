package unitary

import (
	"errors"
	"fmt"
	"math"
	"math/big"
	"math/cmplx"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/walshc-project/walshc/ir"
)

// ShortPower returns a block to a power that is not negative, or nil unless that needs no long repetition.
func ShortPower(b *ir.Block, n *big.Int) *ir.Block {
	times, _ := n.Float64()
	if times == 1 {
		return b
	}
	if b.Len() > 1 && times > 0 || math.IsInf(times, 0) {
		return nil
	}
	result := &ir.Block{Phase: b.Phase.Scale(times).Wrap()}
	if b.Len() == 0 || times == 0 {
		return result
	}
	switch op := b.At(0); {
	case op.Gate.Has(ir.AnglesAdd):
		op.Params = []ir.Angle{op.Params[0].Scale(times)}
		result.Append(op)
	case len(op.Params) == 0:
		const period = 8 // a multiple of the order of every table gate that has no parameter
		for range new(big.Int).Mod(n, big.NewInt(period)).Int64() {
			result.Append(op)
		}
	default:
		return nil
	}
	return result
}

// FractionalPower returns the principal power of a block: each eigenvalue's
// angle, taken in (-π, π], is multiplied by the exponent. work measures the time taken.
func FractionalPower(b *ir.Block, exponent ir.Angle, pos ir.Pos) (result *ir.Block, work int, err error) {
	var qubits []ir.Qubit
	for _, op := range b.All() {
		if !op.IsNumeric() || !op.Gate.IsUnitary() {
			return nil, 0, errors.New("a fractional power needs gates alone, with parameters that are bound")
		}
		for _, q := range op.Qubits {
			if len(qubits) <= ir.MaxUnitaryQubits && !slices.Contains(qubits, q) {
				qubits = append(qubits, q)
			}
		}
	}
	if !b.Phase.IsNumber() {
		return nil, 0, errors.New("a fractional power needs parameters that are bound")
	}
	result = &ir.Block{}
	if b.Len() == 0 {
		result.Phase = exponent.Scale(principal(b.Phase.Constant())).Wrap()
		return result, 1, nil
	}
	// The controls of a lone gate stay controls, however many they are.
	whole := b.At(0).Base()
	if b.Len() == 1 && b.Phase.IsZero() {
		if rotationPower(result, whole, exponent) {
			return result, 1, nil
		}
		target := whole
		target.Qubits, target.Controls, target.NegControls = whole.Qubits[whole.Controls:], 0, 0
		b, qubits = &ir.Block{}, target.Qubits
		b.Append(target)
	} else {
		whole = ir.Op{Qubits: qubits}
	}
	const mostWork = 1 << 24
	switch work = b.Len() << (2 * len(qubits)); {
	case !exponent.IsNumber():
		return nil, 0, errors.New("only a Pauli gate, a phase gate or a rotation can take an exponent that is not bound")
	case len(qubits) > ir.MaxUnitaryQubits:
		return nil, 0, fmt.Errorf("a fractional power is taken of at most %d qubits", ir.MaxUnitaryQubits)
	case work > mostWork:
		return nil, 0, errors.New("the gate is too long for a fractional power")
	}
	powered, err := matrixPower(Matrix(b, qubits), exponent.Constant())
	if err != nil {
		return nil, 0, err
	}
	whole.Pos = pos
	appendMatrix(result, whole, powered)
	return result, 200 + work/8 + 4<<(3*len(qubits)), nil
}

// principal moves an angle into (-π, π]. What is -π up to rounding is taken as π.
func principal(angle float64) float64 {
	const rounding = 1e-12
	if angle = ir.Number(angle).Wrap().Constant(); angle < -math.Pi+rounding {
		return angle + 2*math.Pi
	}
	return angle
}

var phaseAngles = map[ir.Gate]float64{ir.I: 0, ir.Z: math.Pi, ir.S: math.Pi / 2, ir.Sdg: -math.Pi / 2, ir.T: math.Pi / 4, ir.Tdg: -math.Pi / 4}

// rotationPower appends the power of op, in base form, if the table has a gate for it.
func rotationPower(dst *ir.Block, op ir.Op, exponent ir.Angle) bool {
	turn := func(g ir.Gate, angle float64, qubits []ir.Qubit) {
		turned := op
		turned.Gate, turned.Params, turned.Qubits = g, []ir.Angle{exponent.Scale(angle)}, qubits
		dst.Append(turned.Named())
	}
	angle, isPhase := phaseAngles[op.Gate]
	switch {
	case op.Gate == ir.X && exponent.Equal(ir.Number(0.5)):
		op.Gate = ir.SX
		dst.Append(op.Named())
	case op.Gate == ir.X, op.Gate == ir.Y:
		turn(map[ir.Gate]ir.Gate{ir.X: ir.RX, ir.Y: ir.RY}[op.Gate], math.Pi, op.Qubits)
		turn(ir.GPhase, math.Pi/2, op.Qubits[:op.Controls])
	case isPhase:
		turn(ir.P, angle, op.Qubits)
	case slices.Contains([]ir.Gate{ir.P, ir.GPhase, ir.CP00, ir.CP01, ir.CP10}, op.Gate):
		turn(op.Gate, principal(op.Params[0].Constant()), op.Qubits)
	case op.Gate.Has(ir.AnglesAdd) && math.Abs(op.Params[0].Constant()) < 2*math.Pi-1e-9:
		turn(op.Gate, op.Params[0].Constant(), op.Qubits) // the eigenvalues' angles are half of it
	default:
		return false
	}
	return true
}

// appendMatrix appends a matrix on op's targets, under op's controls: as u and a phase if it is 2 by 2.
func appendMatrix(dst *ir.Block, op ir.Op, m []complex128) {
	if len(m) > 4 {
		op.Gate, op.Params = ir.Unitary, ir.UnitaryOp(m).Params
		dst.Append(op)
		return
	}
	// Divided by a root of its determinant, m is [[a, -conj(b)], [b, conj(a)]].
	root := cmplx.Phase(m[0]*m[3]-m[1]*m[2]) / 2
	a, b := cmplx.Phase(m[0])-root, cmplx.Phase(m[2])-root
	theta := 2 * math.Atan2(cmplx.Abs(m[2]), cmplx.Abs(m[0]))
	op.Gate, op.Params = ir.U, []ir.Angle{ir.Number(theta), ir.Number(b - a), ir.Number(-a - b)}
	dst.Append(op.Named())
	op.Gate, op.Params, op.Qubits = ir.GPhase, []ir.Angle{ir.Number(root + a)}, op.Qubits[:op.Controls]
	dst.Append(op.Named())
}

// matrixPower diagonalises a unitary matrix through the Hermitian part of a
// turned copy, which has the same eigenvectors unless the turn makes two
// eigenvalues meet. So each turn is verified, and another tried if it fails.
func matrixPower(m []complex128, exponent float64) ([]complex128, error) {
	const turns, tolerance = 16, 2e-13
	side := sideOf(m)
	for attempt := range turns {
		turn := cmplx.Rect(1, 0.7+float64(attempt)*math.Phi)
		// A Hermitian matrix is a real symmetric one of twice the size, with each eigenvector twice.
		symmetric := mat.NewSymDense(2*side, nil)
		for i := range m {
			row, column := i/side, i%side
			h := turn*m[i] + cmplx.Conj(turn*m[column*side+row])
			symmetric.SetSym(row, column, real(h))
			symmetric.SetSym(side+row, side+column, real(h))
			symmetric.SetSym(side+row, column, imag(h))
		}
		var eigen mat.EigenSym
		if !eigen.Factorize(symmetric, true) {
			continue
		}
		var vectors mat.Dense
		eigen.VectorsTo(&vectors)
		if result, residual := spectralSum(m, &vectors, exponent); residual < tolerance*float64(side) {
			return result, nil
		}
	}
	return nil, errors.New("its eigenvalues could not be separated")
}

func spectralSum(m []complex128, vectors *mat.Dense, exponent float64) (result []complex128, residual float64) {
	side := sideOf(m)
	result = make([]complex128, len(m))
	v, image := make([]complex128, side), make([]complex128, side)
	for k := range 2 * side {
		for i := range v {
			v[i] = complex(vectors.At(i, k), vectors.At(side+i, k))
		}
		var eigenvalue complex128
		for i := range image {
			image[i] = 0
			for j, entry := range m[i*side:][:side] {
				image[i] += entry * v[j]
			}
			eigenvalue += cmplx.Conj(v[i]) * image[i]
		}
		factor := cmplx.Rect(0.5, exponent*principal(cmplx.Phase(eigenvalue)))
		for i := range v {
			residual = max(residual, cmplx.Abs(image[i]-eigenvalue*v[i]))
			for j := range v {
				result[i*side+j] += factor * v[i] * cmplx.Conj(v[j])
			}
		}
	}
	return result, residual
}
