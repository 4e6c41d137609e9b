package gadget_test

import (
	"math/rand/v2"
	"testing"

	"github.com/walshc-project/walshc/internal/circuittest"
	"github.com/walshc-project/walshc/ir"
	"github.com/walshc-project/walshc/passes/internal/gadget"
)

func read(c *ir.Circuit) *gadget.Form {
	indexes := make([]int32, c.Len())
	for i := range indexes {
		indexes[i] = int32(i)
	}
	return gadget.Read(&c.Block, indexes, 1e-12)
}

// onLine returns random gates whose cx join neighbours.
func onLine(seed uint64, width, gates int) *ir.Circuit {
	random, c := rand.New(rand.NewPCG(seed, 1)), &ir.Circuit{}
	q := c.AddQubits("q", width)
	for range gates {
		a, flip := random.IntN(width-1), random.IntN(2)
		switch random.IntN(6) {
		case 0:
			c.AddRotation(ir.RY, ir.Number(20*random.Float64()), q[a+flip])
		case 1, 2:
			c.Add([]ir.Gate{ir.H, ir.S, ir.SXdg, ir.X, ir.Y, ir.T}[random.IntN(6)], q[a+flip])
		default:
			c.Add(ir.CX, q[a+flip], q[a+1-flip])
		}
	}
	return c
}

func TestWrittenGatesAreTheOperatorRead(t *testing.T) {
	for seed := range uint64(150) {
		c := onLine(seed, 3+int(seed%4), 10+4*int(seed))
		f, o := read(c), gadget.Options{Effort: 20_000, Patience: 20_000, KeepOrder: seed%3 == 1, KeepLinks: seed%3 == 2, Seed: seed}
		before := f.Cost()
		if o.KeepLinks || seed%2 == 0 {
			f.Improve(t.Context(), o)
		} else {
			f.Hurry(t.Context(), o)
		}
		var written ir.Block
		f.Write(&written, ir.NoPos)
		out := c.WithBody(&written)
		if d := circuittest.Distance(t, c, out, false); d > 1e-12 {
			t.Fatalf("seed %d: %v is %g from %v", seed, &written, d, &c.Block)
		}
		if counts := out.Costs().Operations; counts["cx"] != f.Cost() || f.Cost() > before || counts["swap"] > 0 && (o.KeepOrder || o.KeepLinks) {
			t.Errorf("seed %d: wrote %v for a cost of %d, from %d", seed, counts, f.Cost(), before)
		}
		for _, op := range written.All() {
			if q := op.Qubits; o.KeepLinks && len(q) == 2 && max(q[0], q[1])-min(q[0], q[1]) != 1 {
				t.Errorf("seed %d: %v is on no link", seed, op)
			}
		}
	}
}

func TestRotationsMergeOnlyAcrossThoseThatCommute(t *testing.T) {
	for source, want := range map[string]int{
		"cx 0 1; t 1; cx 0 1; cx 1 0; t 0":                        0,
		"cx 0 1; rz(0.1) 1; cx 0 1; t 0; cx 1 0; rz(0.2) 0":       2,
		"cx 0 1; rz(0.1) 1; cx 0 1; rx(0.3) 0; cx 1 0; rz(0.2) 0": 3,
	} {
		if got := read(circuittest.Parse(t, 2, source)).Rotations(); got != want {
			t.Errorf("%s: %d rotations, want %d", source, got, want)
		}
	}
}

func TestRunsOnTwoQubits(t *testing.T) {
	for source, want := range map[string]struct {
		cost int
		tree bool
	}{
		"cx 0 1; t 1; cx 0 1; cx 1 2; t 2; cx 1 2":                      {4, true},
		"cx 0 1; h 1; cx 0 1; cx 1 2; cx 0 2":                           {3, false},
		"cx 0 1; t 1; cx 1 0; t 0; cx 0 1; t 1; cx 1 0; cx 1 2; cx 0 1": {4, false},
	} {
		if f := read(circuittest.Parse(t, 3, source)); f.CostInPairs() != want.cost || f.IsTree() != want.tree {
			t.Errorf("%s: got %d and %v, want %v", source, f.CostInPairs(), f.IsTree(), want)
		}
	}
}
