package passes_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/walshc-project/walshc/internal/circuittest"
	"github.com/walshc-project/walshc/ir"
	"github.com/walshc-project/walshc/passes"
)

func TestPruningHoldsTheTolerance(t *testing.T) {
	for seed := range uint64(40) {
		random, c := rand.New(rand.NewPCG(seed, 3)), &ir.Circuit{}
		q := c.AddQubits("q", 4)
		for range 30 {
			pair := random.Perm(4)
			c.Add(ir.CX, q[pair[0]], q[pair[1]])
			c.AddRotation([]ir.Gate{ir.P, ir.RX, ir.RY, ir.RZ}[random.IntN(4)], ir.Number(math.Pow(10, -5*random.Float64())), q[pair[random.IntN(2)]])
			c.Add(ir.CX, q[pair[0]], q[pair[1]])
		}
		o := passes.Options{Device: devices[seed%4], Tolerance: 1e-2}
		if exactly(t, c, o); !uses(t, "prune", c, o) {
			t.Errorf("seed %d: nothing was dropped", seed)
		}
	}
}

func TestPruningLeavesAlone(t *testing.T) {
	for name, source := range map[string]string{
		"a rotation beyond the tolerance": "cx 0 1; rz(0.001) 1; cx 0 1",
		"one that frees no cx":            "cx 0 1; rz(1e-5) 1; cx 2 1",
		"one beside another gate":         "cx 0 1; rz(1e-5) 1; ry(0.3) 0; cx 0 1",
		"one beside a barrier":            "cx 0 1; rz(1e-5) 1; barrier 0; cx 0 1",
		"an unbound angle":                "cx 0 1; rz(a) 1; cx 0 1",
	} {
		if uses(t, "prune", circuittest.Parse(t, 3, source), passes.Options{Device: generic, Tolerance: 1e-4}) {
			t.Errorf("it dropped %s", name)
		}
	}
}
