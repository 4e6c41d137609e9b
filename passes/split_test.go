package passes_test

import (
	"math/rand/v2"
	"testing"

	"github.com/walshc-project/walshc/internal/circuittest"
	"github.com/walshc-project/walshc/ir"
	"github.com/walshc-project/walshc/passes"
)

// wide returns a circuit of one gate under some controls, every third of them negative, and some spare qubits.
func wide(op ir.Op, targets, controls, spare int) *ir.Circuit {
	c := &ir.Circuit{}
	q := c.AddQubits("q", targets+controls+spare)
	op.Qubits = q[:targets]
	for i, control := range q[targets : targets+controls] {
		op = op.Controlled(control, i%3 == 2)
	}
	c.Append(op)
	return c
}

func TestEveryGateUnderControls(t *testing.T) {
	for g := range ir.Unitary {
		op := ir.Op{Gate: g}
		for i := range g.Info().Params {
			op.Params = append(op.Params, ir.Number(0.4+float64(i)))
		}
		for _, controls := range []int{1, 3} {
			c := wide(op, g.Info().Qubits, controls, 0)
			if d := circuittest.Distance(t, c, compile(t, c, passes.Options{Device: generic}), false); d > 1e-12 {
				t.Errorf("%v is off by %g", &c.Block, d)
			}
		}
	}
}

// The bounds are Qiskit 2.5's counts: with no qubit to borrow, 12k - 18 with one, and 8k - 6 with k - 2.
func TestManyControls(t *testing.T) {
	for _, test := range []struct{ controls, spare, mostCX int }{
		{2, 0, 6}, {3, 0, 14}, {4, 0, 36}, {5, 0, 84}, {6, 0, 136}, {7, 0, 192}, {8, 0, 264}, {18, 0, 132*19 - 358},
		{4, 1, 30}, {5, 1, 42}, {6, 2, 54}, {7, 1, 66}, {8, 1, 78}, {9, 1, 90}, {100, 1, 12*100 - 18},
		{4, 2, 26}, {5, 3, 34}, {6, 4, 42}, {40, 38, 8*40 - 6},
	} {
		c := wide(ir.Op{Gate: ir.X}, 1, test.controls, test.spare)
		out := compile(t, c, passes.Options{Device: generic})
		if got := out.Costs().TwoQubitGates; got > test.mostCX {
			t.Errorf("%+v: %d cx", test, got)
		}
		if c.NumQubits() <= 11 && circuittest.Distance(t, c, out, false) > 1e-12 {
			t.Errorf("%+v: wrong operator", test)
		}
	}
}

func TestMatrices(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 3))
	for targets := 1; targets <= 4; targets++ {
		c := wide(ir.UnitaryOp(circuittest.RandomUnitary(random, targets)), targets, targets%2*2, 0)
		if d := circuittest.Distance(t, c, compile(t, c, passes.Options{Device: generic}), false); d > 1e-10 {
			t.Errorf("a matrix on %d qubits is off by %g", targets, d)
		}
	}
}
