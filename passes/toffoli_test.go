package passes_test

import (
	"math/rand/v2"
	"testing"

	"github.com/walshc-project/walshc/internal/circuittest"
	"github.com/walshc-project/walshc/ir"
	"github.com/walshc-project/walshc/passes"
)

// reversible returns gates with up to three controls, often on the operands of an earlier one, among a few others.
func reversible(seed uint64, width, gates int) *ir.Circuit {
	random, c := rand.New(rand.NewPCG(seed, 2)), &ir.Circuit{}
	q := c.AddQubits("q", width)
	for range gates {
		a, b := random.IntN(width), random.IntN(width)
		q[a], q[b] = q[b], q[a]
		switch kind := random.IntN(10); kind {
		case 0, 1, 2:
			c.Add(ir.CCX, q[:3]...)
		case 3:
			c.Add(ir.CSwap, q[:3]...)
		case 4:
			c.Append(ir.Op{Gate: ir.Z, Controls: 2, Qubits: q[:3]})
		case 5:
			c.Append(ir.Op{Gate: ir.X, Controls: 3, Qubits: q[:4]})
		case 6:
			c.Add(ir.CX, q[a], q[(a+1)%width])
		default:
			c.Add([]ir.Gate{ir.X, ir.H, ir.T}[kind-7], q[a])
		}
	}
	return c
}

func TestPairedToffolisKeepTheOperator(t *testing.T) {
	const circuits = 84
	used := 0
	for seed := range uint64(circuits) {
		c, o := reversible(seed, 4+int(seed%3), 14), passes.Options{Device: devices[int(seed)%len(devices)], KeepOrder: seed%5 == 0}
		if exactly(t, c, o); uses(t, "toffoli", c, o) {
			used++
		}
	}
	if used < circuits/2 {
		t.Errorf("only %d of %d circuits had a pair", used, circuits)
	}
}

// Maslov's forms take 3 cx for a Toffoli gate, and 8 for the rotation that stands for one with three controls.
// The unbound angles keep pauli from finding the same.
func TestComputeAndUncomputeShareTheirPhases(t *testing.T) {
	for source, most := range map[string]int{
		"ccx 0 1 2; rz(a) 2; ccx 0 1 2":                                6,
		"ccx 0 1 2; rz(a) 2; ccx 1 0 2":                                6,
		"ccx 0 1 2; ccx 2 3 4; rz(a) 4; ccx 2 3 4; ccx 0 1 2":          12,
		"ctrl(3) @ x 0 1 2 3; ry(a) 3; ctrl(3) @ x 0 1 2 3":            16,
		"ccx 0 1 2; rz(a) 2; ccx 0 1 2; barrier 0 1 2; ccx 0 1 2; h 3": 12,
	} {
		if got := exactly(t, circuittest.Parse(t, 5, source), passes.Options{Device: generic}).Costs().TwoQubitGates; got > most {
			t.Errorf("%s: %d cx, want at most %d", source, got, most)
		}
	}
}

func TestToffolisThatShareNothingAreLeftAlone(t *testing.T) {
	for _, source := range []string{"ccx 0 1 2; ccx 0 3 4", "ccx 0 1 2; ry(0.3) 0; ry(0.3) 2; ccx 0 1 2", "ccx 0 1 2; barrier 0 1 2; ccx 0 1 2"} {
		if uses(t, "toffoli", circuittest.Parse(t, 5, source), passes.Options{Device: generic}) {
			t.Errorf("it rewrote %s", source)
		}
	}
}
