package pauli_test

import (
	"math"
	"math/cmplx"
	"math/rand/v2"
	"testing"

	"github.com/walshc-project/walshc/internal/circuittest"
	"github.com/walshc-project/walshc/ir"
	"github.com/walshc-project/walshc/sim"
	"github.com/walshc-project/walshc/sim/internal/pauli"
)

func formOf(t *testing.T, width int, blocks ...*ir.Block) *pauli.Form {
	t.Helper()
	f := pauli.New(width, 1e-12, true)
	for _, b := range blocks {
		for _, op := range b.All() {
			if err := f.Apply(op); err != nil {
				t.Fatal(err)
			}
		}
	}
	return f
}

// Some power of any Clifford circuit is a phase, and the form must find the first, with the phase that the reference gives.
func TestPowersOfCliffordCircuits(t *testing.T) {
	gates := []ir.Gate{ir.H, ir.S, ir.SX, ir.Y, ir.SXdg, ir.CX, ir.CY, ir.ISwap, ir.ECR}
	for seed := range uint64(150) {
		random, b := rand.New(rand.NewPCG(seed, 0)), &ir.Block{}
		for range 8 {
			g, order := gates[random.IntN(len(gates))], random.Perm(3)
			b.Add(g, []ir.Qubit{ir.Qubit(order[0]), ir.Qubit(order[1])}[:g.Info().Qubits]...)
		}
		start := circuittest.RandomState(random, 3)
		state := append([]complex128(nil), start...)
		var powers []*ir.Block
		for {
			if err := sim.Reference(b, state); err != nil {
				t.Fatal(err)
			}
			var overlap complex128
			for i := range state {
				overlap += cmplx.Conj(start[i]) * state[i]
			}
			powers = append(powers, b)
			f, isPhase := formOf(t, 3, powers...), cmplx.Abs(overlap) > 1-1e-9
			if f.CliffordIsIdentity() != isPhase || f.Leftover() != 0 || isPhase && cmplx.Abs(cmplx.Rect(1, f.Phase())-overlap) > 1e-9 {
				t.Fatalf("%v to the power %d: identity %v, phase %v, overlap %v", b, len(powers), f.CliffordIsIdentity(), f.Phase(), overlap)
			}
			if isPhase {
				break
			}
		}
	}
}

func TestRotationsMergeOnlyPastThoseThatCommute(t *testing.T) {
	for text, leftover := range map[string]float64{
		"cx 0 69; rz(0.4) 69; cx 0 69; t 0; cx 69 0; rz(-0.4) 0; cx 69 0; tdg 0": 0,
		"t 0; h 0; rx(0.7853981633974483) 0; h 0; sdg 0":                         0,
		"ry(0.4) 0; x 0; ry(0.4) 0; x 0":                                         0,
		"ry(0.4) 0; s 0; rx(0.4) 0; sdg 0":                                       0,
		"ccx 0 1 2; ccx 1 0 2":                                                   0,
		"rz(0.4) 0; rx(0.2) 0; rz(-0.4) 0":                                       0.5,
	} {
		f := formOf(t, 70, &circuittest.Parse(t, 70, text).Block)
		if math.Abs(f.Leftover()-leftover) > 1e-12 || !f.CliffordIsIdentity() {
			t.Errorf("%s leaves %v, identity %v", text, f.Leftover(), f.CliffordIsIdentity())
		}
	}
}
