package passes_test

import (
	"math/rand/v2"
	"testing"

	"github.com/walshc-project/walshc/internal/circuittest"
	"github.com/walshc-project/walshc/ir"
	"github.com/walshc-project/walshc/passes"
)

// rowShapes give the operands of the i-th cx of a row.
var rowShapes = []func(i int) (control, target int){
	func(i int) (int, int) { return i, i + 1 },
	func(i int) (int, int) { return i + 1, i },
	func(i int) (int, int) { return 0, i + 1 },
	func(i int) (int, int) { return i + 1, 0 },
}

func addRow(c *ir.Circuit, shape int, qubits []int) {
	for i := range len(qubits) - 1 {
		control, target := rowShapes[shape](i)
		c.Add(ir.CX, ir.Qubit(qubits[control]), ir.Qubit(qubits[target]))
	}
}

var shallowest = passes.Options{Device: generic, Level: passes.O1, Prefer: passes.PreferDepth}

func TestBalancingKeepsTheOperator(t *testing.T) {
	const circuits, width = 24, 8
	used := 0
	for seed := range uint64(circuits) {
		random, c := rand.New(rand.NewPCG(seed, 6)), &ir.Circuit{}
		c.AddQubits("q", width)
		for range 1 + seed%3 {
			addRow(c, random.IntN(len(rowShapes)), random.Perm(width)[random.IntN(4)/3:])
			c.AddRotation(ir.RY, ir.Number(random.Float64()), ir.Qubit(random.IntN(width)))
		}
		if exactly(t, c, shallowest); uses(t, "balance", c, shallowest) {
			used++
		}
	}
	if used < circuits/4 {
		t.Errorf("only %d of %d circuits have a tree", used, circuits)
	}
}

func TestRowsTakeLogarithmicDepth(t *testing.T) {
	const width, logarithm = 100, 7
	for shape := range rowShapes {
		c := &ir.Circuit{}
		c.AddQubits("q", width)
		addRow(c, shape, rand.New(rand.NewPCG(1, 6)).Perm(width))
		if got := compile(t, c, shallowest).Costs(); got.TwoQubitDepth > 2*logarithm+1 || got.TwoQubitGates > 2*width {
			t.Errorf("shape %d has %d two-qubit gates at depth %d", shape, got.TwoQubitGates, got.TwoQubitDepth)
		}
	}
}

func TestBalancingLeavesAlone(t *testing.T) {
	const first, second = "cx 0 1; cx 1 2; cx 2 3; cx 3 4; ", "cx 4 5; cx 5 6; cx 6 7; cx 7 8"
	onLine, byDefault := shallowest, shallowest
	onLine.Device, byDefault.Prefer = gridDevice(1, 9), ""
	for name, test := range map[string]struct {
		source string
		passes.Options
	}{
		"a ladder when gates come first": {first + second, byDefault},
		"a ladder on a line":             {first + second, onLine},
		"a ladder with a gate on a rung": {first + "h 4; " + second, shallowest},
	} {
		if uses(t, "balance", circuittest.Parse(t, 9, test.source), test.Options) {
			t.Errorf("it rewrote %s", name)
		}
	}
}
