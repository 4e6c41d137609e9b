package passes_test

import (
	"math/rand/v2"
	"testing"

	"github.com/walshc-project/walshc/internal/circuittest"
	"github.com/walshc-project/walshc/ir"
	"github.com/walshc-project/walshc/passes"
)

// tangled returns cx between neighbours on a line, with random one-qubit gates before each.
func tangled(seed uint64, width, pairs int) *ir.Circuit {
	random, c := rand.New(rand.NewPCG(seed, 4)), &ir.Circuit{}
	q := c.AddQubits("q", width)
	for i := range pairs {
		a := i % 2
		if i%24 == 23 {
			a = random.IntN(width - 1)
		}
		c.Append(ir.UnitaryOp(circuittest.RandomUnitary(random, 1), q[a]))
		c.Append(ir.UnitaryOp(circuittest.RandomUnitary(random, 1), q[a+1]))
		c.Add(ir.CX, q[a], q[a+1])
	}
	return c
}

func TestFittedBlocksKeepTheOperator(t *testing.T) {
	for seed := range uint64(6) {
		c, o := tangled(seed, 4, 44), passes.Options{Device: devices[seed], Level: passes.O3, Seed: seed}
		if seed%2 == 1 {
			o.Device.Qubits, o.Device.Coupled, o.Device.Links = 4, true, []ir.Link{{From: 0, To: 1}, {From: 1, To: 2}, {From: 2, To: 3}}
		}
		if got := exactly(t, c, o).Costs().TwoQubitGates; got > 33 {
			t.Errorf("seed %d: %d two-qubit gates", seed, got)
		}
	}
}

// Counting angles shows that almost every operator needs 14 cx.
func TestAnyOperatorOnThreeQubits(t *testing.T) {
	c := wide(ir.UnitaryOp(circuittest.RandomUnitary(rand.New(rand.NewPCG(1, 5)), 3)), 3, 0, 0)
	if got := exactly(t, c, passes.Options{Device: generic, Level: passes.O3}).Costs().TwoQubitGates; got < 14 || got > 15 {
		t.Errorf("%d cx, want 14 or 15", got)
	}
}

// Three cx on a pair are two and a diagonal gate (Shende et al., arXiv:quant-ph/0406176), which passes a control into the next three.
func TestDiagonalPassesBetweenBlocks(t *testing.T) {
	const block = "cx 0 1; rx(0.3) 0; ry(0.4) 1; cx 1 0; ry(0.5) 0; rx(0.6) 1; cx 0 1; rx(0.7) 0; ry(0.8) 1"
	c := circuittest.Parse(t, 3, block+"; cx 1 2; "+block)
	if got := exactly(t, c, passes.Options{Device: generic, Level: passes.O3, KeepOrder: true}).Costs().TwoQubitGates; got > 6 {
		t.Errorf("%d cx, want at most 6", got)
	}
}

func TestFitLeavesAlone(t *testing.T) {
	fenced := tangled(1, 3, 9)
	fenced.Add(ir.Barrier, 1)
	fenced.AppendBlock(&tangled(2, 3, 9).Block)
	for name, c := range map[string]*ir.Circuit{
		"a Toffoli gate, which needs 6 cx":     circuittest.Parse(t, 3, "ccx 0 1 2"),
		"a block with no angle to spare":       tangled(1, 3, 9),
		"two such blocks that a barrier parts": fenced,
	} {
		if uses(t, "fit", c, passes.Options{Device: generic, Level: passes.O3, KeepOrder: true}) {
			t.Errorf("it rewrote %s", name)
		}
	}
}
