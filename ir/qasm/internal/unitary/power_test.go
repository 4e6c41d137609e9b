package unitary

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/walshc-project/walshc/ir"
)

// The power of V·D·V† is V·D^k·V†, with angles that repeat, nearly repeat and lie on the cut.
func TestFractionalPowerScalesEigenvalueAngles(t *testing.T) {
	random, qubits := rand.New(rand.NewPCG(1, 2)), []ir.Qubit{0, 1, 2}
	for range 100 {
		var basis ir.Block
		for range 8 {
			order := random.Perm(3)
			basis.AddRotation(ir.RY, ir.Number(random.NormFloat64()), qubits[order[0]])
			basis.AddRotation(ir.CRX, ir.Number(random.NormFloat64()), qubits[order[0]], qubits[order[1]])
		}
		choices := []float64{math.Pi, 1, 1 + 1e-9, -2.4, -1.4, 6*random.Float64() - 3}
		first, second, exponent := choices[random.IntN(6)], choices[random.IntN(6)], 4*random.Float64()-2
		withAngles := func(scale float64) *ir.Block {
			b, err := basis.Inverse()
			if err != nil {
				t.Fatal(err)
			}
			b.AddRotation(ir.CP, ir.Number(scale*first), 0, 1)
			b.AddRotation(ir.CP01, ir.Number(scale*second), 0, 2)
			b.AppendBlock(&basis)
			return b
		}
		got, _, err := FractionalPower(withAngles(1), ir.Number(exponent), ir.NoPos)
		if err != nil {
			t.Fatal(err)
		}
		if phase := PhaseBetween(Matrix(got, qubits), Matrix(withAngles(exponent), qubits), 1e-11); !(math.Abs(phase) < 1e-11) {
			t.Errorf("angles %v and %v to the power %v: off by the phase %v", first, second, exponent, phase)
		}
	}
}
