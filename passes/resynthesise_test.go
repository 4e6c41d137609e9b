package passes_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/walshc-project/walshc/internal/circuittest"
	"github.com/walshc-project/walshc/ir"
	"github.com/walshc-project/walshc/passes"
)

func TestBlocksTakeTheFewestGates(t *testing.T) {
	const dense = "cx 0 1; rx(0.3) 0; ry(0.4) 1; cx 1 0; ry(0.5) 0; rx(0.6) 1; cx 0 1; rx(0.7) 0; rz(0.8) 1; cx 1 0; ry(0.2) 0; cx 0 1"
	for _, test := range []struct {
		name, source string
		device       ir.Device
		keepOrder    bool
		want         int
	}{
		{"any block", dense, generic, true, 3},
		{"any block in rotations", dense, aqt, true, 3},
		{"cz with cx", "cz 0 1; cx 0 1", iqm, true, 1},
		{"x through a control", "cx 0 1; x 0; cx 0 1", generic, true, 0},
		{"swap with cx", "cx 0 1; h 0; swap 0 1", generic, true, 2},
		{"mirrored iswap", "iswap 0 1; cx 0 2", generic, false, 2},
		{"iswap in order", "iswap 0 1; cx 0 2", generic, true, 3},
		{"one coordinate", "cx 0 1; rx(-2.5) 0; cx 0 1", fractional, true, 1},
		{"two coordinates", "xy(0.4) 0 1", ionq, true, 2},
		{"gathered back", "cx 0 1; y 0; cx 0 2; cx 0 1", generic, true, 1},
		{"gathered forward", "cx 0 1; cx 0 2; y 0; cx 0 1", generic, true, 1},
		{"not across another axis", "cx 0 1; y 0; rx(a) 0; cx 0 1", generic, true, 2},
		{"not across an unbound angle", "cx 0 1; ry(a) 1; cx 0 1; ry(a) 0; cx 0 1; ry(a) 1; cx 0 1", generic, false, 4},
		{"not a small angle", "cx 0 1; rz(1e-8) 1; cx 0 1", generic, false, 2},
	} {
		t.Run(test.name, func(t *testing.T) {
			out := exactly(t, circuittest.Parse(t, 3, test.source), passes.Options{Device: test.device, KeepOrder: test.keepOrder})
			if got := out.Costs().TwoQubitGates; got != test.want {
				t.Errorf("got %d two-qubit gates, want %d: %v", got, test.want, &out.Block)
			}
		})
	}
}

func TestBlockThatCannotGainIsLeftAlone(t *testing.T) {
	for _, source := range []string{
		"cx 0 1; rx(0.3) 0; rz(0.4) 1; cx 0 1",
		"cx 0 1; ry(0.3) 0; rz(0.4) 1; cx 1 0; ry(0.5) 0; cx 0 1",
		"cx 0 1; x 0; barrier 1; cx 0 1",
		"cx 0 1; x 0; measure 0 -> 0; cx 0 1",
	} {
		c := circuittest.Parse(t, 2, source)
		if got := compile(t, c, passes.Options{Device: generic, KeepOrder: true}).String(); got != source {
			t.Errorf("%s became %s", source, got)
		}
	}
}

// addCanonical appends exp(-i/2·(x·XX + y·YY + z·ZZ)) after random one-qubit gates.
func addCanonical(c *ir.Circuit, random *rand.Rand, angles [3]float64, a, b ir.Qubit) {
	c.Append(ir.UnitaryOp(circuittest.RandomUnitary(random, 1), a))
	c.Append(ir.UnitaryOp(circuittest.RandomUnitary(random, 1), b))
	for i, g := range []ir.Gate{ir.RXX, ir.RYY, ir.RZZ} {
		c.AddRotation(g, ir.Number(angles[i]), a, b)
	}
}

func TestNearlyDegenerateBlocksHoldTheToleranceInTotal(t *testing.T) {
	const blocks = 90
	for seed, device := range devices {
		random, c := rand.New(rand.NewPCG(uint64(seed), 5)), &ir.Circuit{}
		c.AddQubits("q", 3)
		for i := range ir.Qubit(blocks) {
			var angles [3]float64
			for k := range angles {
				angles[k] = float64(random.IntN(3))*math.Pi/4 + float64(random.IntN(3)-1)*math.Pow(10, -float64(3+random.IntN(14)))
			}
			addCanonical(c, random, angles, i%3, (i+1)%3)
		}
		if got := exactly(t, c, passes.Options{Device: device, KeepOrder: seed%2 == 0}).Costs().TwoQubitGates; got > 3*blocks {
			t.Errorf("%v: %d two-qubit gates", device.Gates, got)
		}
	}
}

func TestToleranceGoesToTheSmallestRotationsFirst(t *testing.T) {
	// Dropping rzz(angle) costs angle/2. The first alone would use up what pays for the other ten.
	c := &ir.Circuit{}
	q := c.AddQubits("q", 6)
	c.AddRotation(ir.RZZ, ir.Number(1.5e-4), q[0], q[5])
	for i := range 5 {
		for j := range i {
			c.AddRotation(ir.RZZ, ir.Number(1e-5), q[j], q[i])
		}
	}
	for tolerance, want := range map[float64][2]int{1e-9: {11, 22}, 1e-4: {2, 2}, 1e-3: {0, 0}} {
		if got := exactly(t, c, passes.Options{Device: generic, Tolerance: tolerance}).Costs().TwoQubitGates; got < want[0] || got > want[1] {
			t.Errorf("within %g: %d cx, want %d to %d", tolerance, got, want[0], want[1])
		}
	}
}

func TestCheckerCatchesABrokenBlock(t *testing.T) {
	c := circuittest.Parse(t, 2, "cx 0 1; ry(0.3) 0; cx 1 0; ry(0.4) 1; cx 0 1; rx(0.5) 0; cx 1 0")
	mustCatch(t, "resynthesise", c, offBy(1e-8))
}

func BenchmarkDenseBlocks(b *testing.B) {
	random, c := rand.New(rand.NewPCG(6, 6)), &ir.Circuit{}
	c.AddQubits("q", 50)
	for range 2000 {
		pair := random.Perm(50)
		addCanonical(c, random, [3]float64{random.Float64(), random.Float64(), random.Float64()}, ir.Qubit(pair[0]), ir.Qubit(pair[1]))
	}
	for _, device := range []ir.Device{generic, iqm, ionq} {
		b.Run(fmt.Sprint(device.Gates[len(device.Gates)-1]), func(b *testing.B) {
			for b.Loop() {
				if _, err := passes.Run(b.Context(), c, passes.Options{Device: device}); err != nil {
					b.Fatal(err)
				}
			}
			b.ReportMetric(float64(c.Len()*b.N)/b.Elapsed().Seconds(), "gates/s")
		})
	}
}
