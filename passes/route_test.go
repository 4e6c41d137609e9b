package passes_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/walshc-project/walshc/internal/circuittest"
	"github.com/walshc-project/walshc/ir"
	"github.com/walshc-project/walshc/passes"
	"github.com/walshc-project/walshc/sim"
)

// pairCircuit has a cx for each pair of numbers, between gates that keep them from commuting.
func pairCircuit(qubits int, ends ...int) *ir.Circuit {
	c := &ir.Circuit{}
	c.AddQubits("q", qubits)
	for pair := range slices.Chunk(ends, 2) {
		c.Add(ir.CX, ir.Qubit(pair[0]), ir.Qubit(pair[1]))
		c.AddRotation(ir.RY, ir.Number(0.4), ir.Qubit(pair[0]))
		c.AddRotation(ir.RY, ir.Number(0.7), ir.Qubit(pair[1]))
	}
	return c
}

func randomPairCircuit(seed uint64, qubits, pairs int) *ir.Circuit {
	random := rand.New(rand.NewPCG(seed, 2))
	var ends []int
	for range pairs {
		a := random.IntN(qubits)
		ends = append(ends, a, (a+1+random.IntN(qubits-1))%qubits)
	}
	return pairCircuit(qubits, ends...)
}

func routingOptionsFor(seed uint64, width int) passes.Options {
	holed := linked(7, 0, 1, 1, 2, 2, 4, 4, 5, 5, 6, 6, 2)
	holed.Unusable = []ir.Qubit{3}
	shapes := []ir.Device{gridDevice(1, 5), gridDevice(2, 3), holed, linked(6, 0, 1, 0, 2, 0, 3, 3, 4, 4, 5), calibrated(gridDevice(2, 3), seed)}
	o := optionsFor(seed)
	shape := shapes[seed/3%uint64(len(shapes))]
	shape.Gates, shape.MeasureLast = o.Device.Gates, o.Device.MeasureLast
	o.Device, o.Seed = shape, seed
	if seed%16 != 3 {
		o.Level = min(o.Level, passes.O2)
	}
	if seed%7 == 0 && shape.Unusable == nil {
		for _, q := range rand.New(rand.NewPCG(seed, 3)).Perm(shape.Qubits)[:width] {
			o.InitialLayout = append(o.InitialLayout, ir.Qubit(q))
		}
	}
	return o
}

func TestRoutedCircuitsKeepTheirOperator(t *testing.T) {
	for seed := range uint64(240) {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			width := 2 + int(seed%11%4)
			c := circuittest.Random(seed, circuittest.Shape{Qubits: width, Gates: 20, Controls: 1, Inputs: seed%9 < 2})
			o := routingOptionsFor(seed, width)
			out := compile(t, c, o)
			if d := circuittest.Distance(t, c, out, false); d > 1e-9 {
				t.Errorf("the output is %g from the source %v", d, &c.Block)
			}
			if o.KeepOrder && out.Layout.IsPermuted() || o.InitialLayout != nil && !slices.Equal(out.Layout.Initial, o.InitialLayout) {
				t.Errorf("the layout is %v", out.Layout)
			}
		})
	}
}

func TestRoutedControlFlowKeepsItsOutcomes(t *testing.T) {
	outcomes := func(t *testing.T, c *ir.Circuit) map[string]float64 {
		distribution, err := sim.Probabilities(t.Context(), c, sim.Options{})
		if err != nil {
			t.Fatal(err)
		}
		joint, err := distribution.Joint()
		if err != nil {
			t.Fatal(err)
		}
		return joint
	}
	for seed := range uint64(200) {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			c := circuittest.Random(seed, circuittest.Shape{Qubits: 5, Gates: 20, Flow: true})
			for q, bit := range c.AddBits("end", 5) {
				c.AddMeasure(ir.Qubit(q), bit)
			}
			got := outcomes(t, compile(t, c, routingOptionsFor(seed, 5)))
			for bits, want := range outcomes(t, c) {
				if math.Abs(got[bits]-want) > 1e-7 {
					t.Errorf("%s has probability %g, not %g", bits, got[bits], want)
				}
			}
		})
	}
}

// Each path through the loop needs swaps, and leaves with them still in place unless they are undone.
func TestJumpsRestoreTheLoopsLayout(t *testing.T) {
	for _, jump := range []ir.Gate{ir.Break, ir.Continue} {
		leave := &circuittest.Parse(t, 5, "iswap 1 4; iswap 0 3").Block
		leave.Add(jump)
		body := &circuittest.Parse(t, 5, "iswap 0 4; measure 4 -> 0").Block
		body.Append(ir.Op{Gate: ir.If, Flow: &ir.Flow{Conds: []*ir.Cond{ir.BitIs(0, true)}, Blocks: []*ir.Block{leave}}})
		body.Add(ir.CX, 4, 1)
		c := circuittest.Parse(t, 5, "x 0")
		c.Append(ir.Op{Gate: ir.While, Flow: &ir.Flow{Conds: []*ir.Cond{ir.BitIs(0, false)}, Blocks: []*ir.Block{body}}})
		c.AppendBlock(&circuittest.Parse(t, 5, "cx 1 3; measure 1 -> 1; measure 2 -> 2; measure 3 -> 3; measure 4 -> 4").Block)
		out := compile(t, c, passes.Options{Device: gridDevice(1, 5), InitialLayout: []ir.Qubit{0, 1, 2, 3, 4}})
		if distribution, err := sim.Probabilities(t.Context(), out, sim.Options{}); err != nil || distribution.Registers()[out.BitRegisters[0].Name]["01011"] < 1-1e-9 {
			t.Errorf("%v: got %v, %v", jump, distribution, err)
		}
	}
}

func TestWhatRoutingCosts(t *testing.T) {
	for _, test := range []struct {
		name, source string
		level        passes.Level
		want         int
	}{
		{"gates on links", "cx 0 1; h 1; cx 2 1; cx 2 3", passes.O2, 3},
		{"a swap alone is three", "cx 0 2", passes.O0, 4},
		{"a swap after a cx is one more", "cx 0 1; h 0; cx 0 2", passes.O2, 3},
		{"a swap after a ZZ rotation is one more", "rzz(0.3) 0 1; h 0; cx 0 2", passes.O2, 4},
		{"a swap after a generic block is free", "rzz(0.3) 0 1; rxx(0.5) 0 1; ryy(0.7) 0 1; cx 0 2", passes.O2, 4},
		{"a bridge that leaves both links in use is three more", "cx 0 1; cx 1 2; barrier 0 1 2; cx 0 2; barrier 0 1 2; cx 0 1; barrier 0 1 2; cx 1 2", passes.O2, 8},
		{"commuting gates go nearest first", "cx 0 3; cx 0 2; cx 0 1", passes.O2, 5},
		{"commuting rotations go nearest first", "rzz(0.1) 3 0; rzz(0.2) 2 0; rzz(0.3) 1 0", passes.O2, 8},
		{"a barrier keeps a swap from its gate", "cx 0 1; barrier 0 1 2 3; cx 0 2", passes.O2, 5},
		{"level 0 does not commute", "cx 0 2; cx 0 1", passes.O0, 5},
	} {
		t.Run(test.name, func(t *testing.T) {
			o := passes.Options{Device: gridDevice(1, 4), Level: test.level, InitialLayout: []ir.Qubit{0, 1, 2, 3}}
			if out := compile(t, circuittest.Parse(t, 4, test.source), o); out.Costs().TwoQubitGates != test.want {
				t.Errorf("got %v, want %d two-qubit gates", &out.Block, test.want)
			}
		})
	}
}

// On a line the hub can walk past its partners, at one more gate each.
func TestAHubWalksAlongALine(t *testing.T) {
	const qubits = 200
	var ends []int
	for q := 1; q < qubits; q++ {
		ends = append(ends, 0, q)
	}
	if got := compile(t, pairCircuit(qubits, ends...), passes.Options{Device: gridDevice(1, qubits)}).Costs().TwoQubitGates; got > 2*qubits {
		t.Errorf("got %d two-qubit gates", got)
	}
}

func TestFinalMeasurementsFollowAllSwaps(t *testing.T) {
	for _, between := range []string{"", "barrier 0 1 2;"} {
		o := passes.Options{Device: gridDevice(1, 3), InitialLayout: []ir.Qubit{0, 1, 2}, KeepOrder: true}
		o.Device.MeasureLast, o.Device.NoBarriers = between != "", between != ""
		out := compile(t, circuittest.Parse(t, 3, "h 1; measure 1 -> 1; "+between+"rxx(0.3) 0 2"), o)
		if last := out.At(out.Len() - 1); last.String() != "measure 1 -> 1" {
			t.Errorf("got %v", &out.Block)
		}
	}
}

func TestResultsFollowTheirQubits(t *testing.T) {
	for _, result := range []ir.ResultPragma{{Text: []string{"probability ", ""}, Qubits: []ir.Qubit{0}}, {Text: []string{"probability"}}} {
		c := randomPairCircuit(1, 4, 12)
		c.Results = []ir.ResultPragma{result}
		out := compile(t, c, passes.Options{Device: gridDevice(1, 6)})
		if got := out.Results[0].Qubits; len(got) > 0 && got[0] != out.Layout.Final[0] || len(got) == 0 && !slices.Equal(out.Layout.Final, []ir.Qubit{0, 1, 2, 3}) {
			t.Errorf("the result reads %v in the layout %v", got, out.Layout)
		}
	}
}

func TestThreadsDoNotChangeTheRouting(t *testing.T) {
	c := randomPairCircuit(5, 12, 60)
	for _, device := range []ir.Device{heavyHexDevice(), calibrated(gridDevice(4, 5), 1)} {
		one := compile(t, c, passes.Options{Device: device, Threads: 1, Seed: 9})
		if many := compile(t, c, passes.Options{Device: device, Threads: 4, Seed: 9}); one.String() != many.String() {
			t.Error("the outputs differ")
		}
	}
}

func TestMoreEffortNeverRoutesWorse(t *testing.T) {
	for seed := range uint64(3) {
		c, o := randomPairCircuit(seed, 8, 25), passes.Options{Device: heavyHexDevice()}
		quick := compile(t, c, o).Costs().TwoQubitGates
		o.Level = passes.O3
		if slow := compile(t, c, o).Costs().TwoQubitGates; slow > quick {
			t.Errorf("seed %d: %d gates at -O 3, %d at -O 2", seed, slow, quick)
		}
	}
}

func TestLongRoutingReportsProgressAndStops(t *testing.T) {
	ctx, stop := context.WithCancel(t.Context())
	defer stop()
	o := passes.Options{Device: heavyHexDevice(), Level: passes.O0, Progress: func(pass string, _ float64) {
		if pass == "layout" {
			stop()
		}
	}}
	if _, err := passes.Run(ctx, randomPairCircuit(1, 100, 20_000), o); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func BenchmarkRouting(b *testing.B) {
	for _, size := range [][2]int{{20, 200}, {100, 33_000}, {100, 333_000}} {
		b.Run(fmt.Sprintf("%d-qubits-%d-gates", size[0], 3*size[1]), func(b *testing.B) {
			c, o := randomPairCircuit(1, size[0], size[1]), passes.Options{Device: heavyHexDevice()}
			for b.Loop() {
				out, err := passes.Run(b.Context(), c, o)
				if err != nil {
					b.Fatal(err)
				}
				b.ReportMetric(float64(out.Costs().TwoQubitGates)/float64(size[1]), "routed/source")
			}
		})
	}
}

// Such gates do not commute, and have nothing to resynthesise, so any gain is the router's.
func TestRoutingForDepthIsShallower(t *testing.T) {
	var plain, shallow int
	for seed := range uint64(4) {
		c, o := randomPairCircuit(seed, 24, 80), passes.Options{Device: heavyHexDevice()}
		plain += compile(t, c, o).Costs().TwoQubitDepth
		o.Prefer = passes.PreferDepth
		shallow += compile(t, c, o).Costs().TwoQubitDepth
	}
	if shallow*10 > plain*9 {
		t.Errorf("the depths add up to %d, and %d by default", shallow, plain)
	}
}

// Six cx need all three pairs linked, and one swap by itself would make nine.
func TestAToffoliFitsALine(t *testing.T) {
	for _, source := range []string{"ccx 0 1 2", "ccx 0 2 1", "ccx 2 1 0"} {
		o := passes.Options{Device: gridDevice(1, 3), InitialLayout: []ir.Qubit{0, 1, 2}}
		if got := exactly(t, circuittest.Parse(t, 3, source), o).Costs().TwoQubitGates; got > 8 {
			t.Errorf("%s has %d two-qubit gates", source, got)
		}
	}
}
