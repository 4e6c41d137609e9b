package sim_test

import (
	"math/cmplx"
	"runtime"
	"slices"
	"testing"

	"github.com/walshc-project/walshc/ir"
	"github.com/walshc-project/walshc/sim"
)

// A large array is not cleared when it is made, and grows in place.
func TestWideStatesInUsedMemory(t *testing.T) {
	const width = 17
	for seed := range 2 {
		r := seeded(seed)
		b := &ir.Block{}
		for _, q := range r.Perm(width) {
			b.AddRotation(pick(r, ir.RX, ir.RY), ir.Number(1+r.Float64()), ir.Qubit(q))
			b.AppendBlock(randomBlock(r, width, 2, []ir.Gate{ir.X, ir.CX, ir.CP, ir.Swap, ir.RZZ}))
		}
		want := byReference(t, b, zeroState(width))
		runtime.KeepAlive(slices.Repeat([]complex128{cmplx.NaN()}, 8<<width))
		runtime.GC()
		if d := distance(must(sim.Statevector(t.Context(), circuitOf(width, b), sim.Options{}))(t), want); !(d < tolerance) {
			t.Errorf("seed %d: off by %g", seed, d)
		}
	}
}
