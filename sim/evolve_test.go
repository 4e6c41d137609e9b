package sim_test

import (
	"runtime"
	"slices"
	"testing"

	"github.com/walshc-project/walshc/ir"
	"github.com/walshc-project/walshc/sim"
)

func checkEvolve(t *testing.T, b *ir.Block, state []complex128) {
	t.Helper()
	want := byReference(t, b, state)
	if d := distance(must(state, sim.Evolve(t.Context(), b, state))(t), want); !(d < tolerance) {
		t.Fatalf("off by %g on %d amplitudes after %.2000v", d, len(state), b)
	}
}

func TestEvolveMatchesReference(t *testing.T) {
	for seed := range 1500 {
		r := seeded(seed)
		width := 1 + r.IntN(10)
		b := randomBlock(r, width, r.IntN(60), pick(r, gateSets()...))
		checkEvolve(t, b, randomState(r, pick(r, 1, 1, 3, 16)<<width))
	}
}

func TestEvolveLongRunsOnOneTarget(t *testing.T) {
	for seed := range 20 {
		r := seeded(seed)
		b := &ir.Block{}
		for i := range 1 + r.IntN(3000) {
			b.AddRotation(pick(r, ir.RY, ir.RZ), ir.Number(r.Float64()), 0)
			control := 1 + r.IntN(min(9, 1+i/(1+seed)))
			b.Add(pick(r, ir.CX, ir.CZ), ir.Qubit(control), 0)
			if r.IntN(50) == 0 {
				b.Add(pick(r, ir.T, ir.T, ir.H), ir.Qubit(control))
			}
		}
		checkEvolve(t, b, randomState(r, 1<<10))
	}
}

func TestEvolveGivesTheSameBytesAtAnyThreadCount(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	r := seeded(0)
	b, start := randomBlock(r, 17, 60, allGates()), randomState(r, 1<<17)
	runtime.GOMAXPROCS(1)
	want := slices.Clone(start)
	checkEvolve(t, b, want)
	for _, threads := range []int{2, 3, 7} {
		runtime.GOMAXPROCS(threads)
		got := slices.Clone(start)
		if !slices.Equal(must(got, sim.Evolve(t.Context(), b, got))(t), want) {
			t.Errorf("%d threads give another state than 1", threads)
		}
	}
}

func TestEvolveRefusesWhatReferenceRefuses(t *testing.T) {
	for name, add := range map[string]func(*ir.Block){
		"measurement":   func(b *ir.Block) { b.AddMeasure(0, 0) },
		"unbound angle": func(b *ir.Block) { b.AddRotation(ir.RX, ir.Symbol("a"), 0) },
		"unbound phase": func(b *ir.Block) { b.AddPhase(ir.Symbol("a")) },
		"missing qubit": func(b *ir.Block) { b.Add(ir.X, 2) },
	} {
		b, state := &ir.Block{}, zeroState(2)
		b.Add(ir.H, 0)
		add(b)
		got, want := sim.Evolve(t.Context(), b, state), sim.Reference(b, zeroState(2))
		if got == nil || got.Error() != want.Error() || state[0] != 1 {
			t.Errorf("%s: got %v and the state %v, want %v", name, got, state, want)
		}
	}
}
