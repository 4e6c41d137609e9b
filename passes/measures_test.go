package passes_test

import (
	"testing"

	"github.com/walshc-project/walshc/internal/circuittest"
	"github.com/walshc-project/walshc/ir"
	"github.com/walshc-project/walshc/passes"
)

// measuredInTurn runs random gates on fewer and fewer qubits, and measures each qubit as it drops out.
func measuredInTurn(seed uint64, width int) *ir.Circuit {
	c := &ir.Circuit{}
	q, bits := c.AddQubits("q", width), c.AddBits("c", width)
	for left := width; left > 0; left-- {
		c.AppendBlock(&circuittest.Random(seed+uint64(left)<<8, circuittest.Shape{Qubits: left, Gates: 8}).Block)
		c.AddMeasure(q[left-1], bits[left-1])
	}
	return c
}

// gatesOf returns the gates of a circuit. It fails unless qubit i is measured into bit i and, if mustEnd is set, after them all.
func gatesOf(t *testing.T, c *ir.Circuit, mustEnd bool) *ir.Circuit {
	t.Helper()
	gates, measured := &ir.Block{Phase: c.Phase}, 0
	for _, op := range c.All() {
		if op.Gate != ir.Measure {
			gates.Append(op)
		} else if op.Qubits[0] == c.Placement().Final[op.Bits[0]] {
			measured++
		}
		if mustEnd && measured > 0 && op.Gate != ir.Measure {
			t.Fatalf("a gate follows a measurement in %v", &c.Block)
		}
	}
	if measured != c.NumBits() {
		t.Errorf("%d measurements read the right qubit in %v", measured, &c.Block)
	}
	return c.WithBody(gates)
}

func TestMovingMeasurementsKeepsTheOperator(t *testing.T) {
	const circuits = 40
	used := map[string]int{}
	for seed := range uint64(circuits) {
		c := measuredInTurn(seed, 4)
		first := compile(t, c, passes.Options{Device: generic, Level: passes.O1})
		o := passes.Options{Device: devices[2+seed%2], Level: levels[seed/2%3], KeepOrder: seed%5 < 3}
		if d := circuittest.Distance(t, gatesOf(t, c, false), gatesOf(t, compile(t, first, o), true), false); d > 1e-9 {
			t.Errorf("seed %d: the output is %g from the source", seed, d)
		}
		for _, pass := range []string{"gather-measures", "defer-measures"} {
			if uses(t, pass, first, o) {
				used[pass]++
			}
		}
	}
	if min(used["gather-measures"], used["defer-measures"]) < circuits/5 {
		t.Errorf("the passes changed too few circuits: %v", used)
	}
}
