package passes_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/walshc-project/walshc/internal/circuittest"
	"github.com/walshc-project/walshc/ir"
	"github.com/walshc-project/walshc/passes"
)

// nearlyClifford returns mostly cx and one-qubit Cliffords on nearby qubits, with a rotation now and then.
func nearlyClifford(seed uint64, width, gates int) *ir.Circuit {
	random, c := rand.New(rand.NewPCG(seed, 0)), &ir.Circuit{}
	q := c.AddQubits("q", width)
	for range gates {
		a := random.IntN(width)
		switch kind := random.IntN(10); {
		case kind < 6:
			c.Add(ir.CX, q[a], q[(a+1+random.IntN(min(width-1, 3)))%width])
		case kind < 9:
			c.Add([]ir.Gate{ir.H, ir.S, ir.SX, ir.Y, ir.T, ir.Tdg}[random.IntN(6)], q[a])
		default:
			c.AddRotation([]ir.Gate{ir.RX, ir.RY, ir.RZ}[random.IntN(3)], ir.Number(20*random.Float64()-10), q[a])
		}
	}
	return c
}

func TestPauliResynthesisKeepsTheOperator(t *testing.T) {
	const circuits = 60
	used := 0
	for seed := range uint64(circuits) {
		c := nearlyClifford(seed, 3+int(seed%4), 60)
		o := passes.Options{Device: devices[seed%4], KeepOrder: seed%3 == 0, Seed: seed}
		if out := exactly(t, c, o); o.KeepOrder && out.Layout.IsPermuted() {
			t.Errorf("seed %d: the layout is %v", seed, out.Layout)
		}
		if uses(t, "pauli", c, o) {
			used++
		}
	}
	if used < circuits*3/4 {
		t.Errorf("only %d of %d circuits were resynthesised", used, circuits)
	}
}

func TestPauliResynthesisOnLinksKeepsTheOperator(t *testing.T) {
	line := generic
	line.Qubits, line.Coupled = 5, true
	for q := range ir.Qubit(4) {
		line.Links = append(line.Links, ir.Link{From: q, To: q + 1})
	}
	const circuits = 8
	used := 0
	for seed := range uint64(circuits) {
		c := nearlyClifford(seed, 5, 40)
		o := passes.Options{Device: line, Level: passes.O3, KeepOrder: seed%2 == 0}
		if exactly(t, c, o); uses(t, "pauli-links", c, o) {
			used++
		}
	}
	if used < circuits/2 {
		t.Errorf("only %d of %d circuits were resynthesised", used, circuits)
	}
	if uses(t, "pauli-links", circuittest.Parse(t, 5, "h 0; cx 0 1; cx 1 2; cx 2 3; cx 3 4"), passes.Options{Device: line, Level: passes.O3}) {
		t.Error("it rewrote a chain that is already shortest")
	}
}

func TestPauliResynthesisOfWideCircuitsWithFences(t *testing.T) {
	for seed := range uint64(4) {
		c := nearlyClifford(seed, 70, 500)
		c.Add(ir.Barrier, 3, 4, 5)
		c.Add(ir.Reset, 20)
		c.AppendBlock(&nearlyClifford(seed+10, 6, 60).Block)
		c.Append(ir.Op{Gate: ir.Box, Flow: &ir.Flow{Blocks: []*ir.Block{&nearlyClifford(seed+20, 4, 60).Block}}})
		c.AppendBlock(&nearlyClifford(seed+30, 70, 200).Block)
		o := passes.Options{Device: generic, KeepOrder: seed%2 == 0}
		if compile(t, c, o); !uses(t, "pauli", c, o) {
			t.Errorf("seed %d: nothing was resynthesised", seed)
		}
	}
}

// A run of cx and rz on three qubits needs one cx for each new parity, and these gadgets share their ladders.
func TestPauliResynthesisSharesLadders(t *testing.T) {
	const source = "cx 0 1; rz(0.1) 1; cx 0 1; cx 1 2; rz(0.2) 2; cx 1 2; cx 0 2; rz(0.3) 2; cx 0 2"
	if got := exactly(t, circuittest.Parse(t, 3, source), passes.Options{Device: generic}).Costs().TwoQubitGates; got > 5 {
		t.Errorf("%d cx, want at most 5", got)
	}
}

func TestPauliResynthesisLeavesAlone(t *testing.T) {
	for name, source := range map[string]string{
		"a chain that is already shortest": "h 0; cx 0 1; cx 1 2; cx 2 3",
		"cx between barriers":              "cx 0 1; cx 1 2; barrier 0 1 2; cx 0 1; cx 1 2",
		"cx around an unbound phase":       "cx 0 1; cx 1 2; p(a) 1; cx 0 1; cx 1 2",
		"an angle on the threshold":        "cx 0 1; cx 1 2; ry(1.570796326795897) 0; cx 0 1; cx 1 2; cx 0 2; cx 0 1; cx 1 2",
	} {
		if uses(t, "pauli", circuittest.Parse(t, 4, source), passes.Options{Device: generic}) {
			t.Errorf("it rewrote %s", name)
		}
	}
}

func TestCheckerCatchesABrokenPauliWindow(t *testing.T) {
	mustCatch(t, "pauli", nearlyClifford(1, 5, 80), offBy(1e-6))
}

func TestPauliResynthesisStopsWithItsContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	_, err := passes.Run(ctx, nearlyClifford(1, 20, 2000), passes.Options{Device: generic, Level: passes.O3, Progress: func(pass string, _ float64) {
		if pass == "pauli" {
			cancel()
		}
	}})
	if !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func BenchmarkPauliResynthesis(b *testing.B) {
	for _, gates := range []int{10_000, 100_000, 1_000_000} {
		b.Run(fmt.Sprint(gates), func(b *testing.B) {
			c := nearlyClifford(1, 12, gates)
			for b.Loop() {
				if _, err := passes.Run(b.Context(), c, passes.Options{Device: generic}); err != nil {
					b.Fatal(err)
				}
			}
			b.ReportMetric(float64(gates*b.N)/b.Elapsed().Seconds(), "gates/s")
		})
	}
}

// Files often hold π/2 to eight digits.
func TestToleranceMakesCliffordsOfRoundedAngles(t *testing.T) {
	c := circuittest.Parse(t, 3, "cx 0 1; cx 1 2; rx(1.5707963) 1; cx 0 1; ry(1.5707963) 0; cx 2 0; rx(1.5707963) 2; cx 0 1; ry(1.5707963) 1; cx 1 2; ry(1.5707963) 0; cx 0 2; rx(1.5707963) 0; cx 0 1")
	strict := exactly(t, c, passes.Options{Device: generic}).Costs().TwoQubitGates
	// Any Clifford operator on three qubits takes at most four cx, up to their order.
	if loose := exactly(t, c, passes.Options{Device: generic, Tolerance: 1e-4}).Costs().TwoQubitGates; loose > 4 || strict <= 4 {
		t.Errorf("%d cx within 1e-4, and %d within the default", loose, strict)
	}
}

func TestAnglesAroundTheSlackHoldTheTolerance(t *testing.T) {
	for seed := range uint64(120) {
		random, tolerance := rand.New(rand.NewPCG(seed, 6)), math.Pow(10, -float64(1+seed%8))
		c := nearlyClifford(seed, 4, 80)
		c = c.WithBody(c.Map(func(op ir.Op) ir.Op {
			if len(op.Params) > 0 || op.Gate == ir.S {
				offset := tolerance * math.Pow(10, -2-2*random.Float64()) * float64(1-2*random.IntN(2))
				op.Gate, op.Params = ir.RX+ir.Gate(random.IntN(3)), []ir.Angle{ir.Number(float64(random.IntN(8))*math.Pi/4 + offset)}
			}
			return op
		}))
		exactly(t, c, passes.Options{Device: generic, Tolerance: tolerance})
	}
}

// nearlyCliffordUnbound is nearlyClifford with an input in each rotation.
func nearlyCliffordUnbound(t *testing.T, seed uint64, width, gates int) *ir.Circuit {
	t.Helper()
	random, c := rand.New(rand.NewPCG(seed, 7)), nearlyClifford(seed, width, gates)
	c.Inputs = circuittest.Parse(t, 1, "rz(a) 0").Inputs
	return c.WithBody(c.Map(func(op ir.Op) ir.Op {
		if len(op.Params) > 0 || op.Gate == ir.T {
			angle := ir.Symbol("a").Scale([]float64{0.1, -0.1, 0.2, 1.0 / 3}[random.IntN(4)]).Add(ir.Number(float64(random.IntN(3)) * math.Pi / 4))
			op.Gate, op.Params = ir.RX+ir.Gate(random.IntN(3)), []ir.Angle{angle}
		}
		return op
	}))
}

func TestPauliResynthesisOfUnboundAngles(t *testing.T) {
	const circuits = 60
	used := 0
	for seed := range uint64(circuits) {
		c := nearlyCliffordUnbound(t, seed, 3+int(seed%3), 60)
		o := passes.Options{Device: []ir.Device{generic, devices[1], devices[3], iqm, fractional}[seed%5], KeepOrder: seed%4 == 0}
		if exactly(t, c, o); uses(t, "pauli", c, o) {
			used++
		}
	}
	if used < circuits/2 {
		t.Errorf("only %d of %d circuits were resynthesised", used, circuits)
	}
}

// The pass turns about any axis, and most devices take an unbound angle about only some.
func TestPauliResynthesisOnLinksLeavesUnboundAnglesNative(t *testing.T) {
	used, line := 0, gridDevice(1, 4)
	for seed, device := range devices {
		c := nearlyCliffordUnbound(t, uint64(seed), 4, 30)
		device.Qubits, device.Coupled, device.Links = line.Qubits, true, line.Links
		o := passes.Options{Device: device, Level: passes.O3}
		if exactly(t, c, o); uses(t, "pauli-links", c, o) {
			used++
		}
	}
	if used < len(devices)/3 {
		t.Errorf("only %d of %d circuits were resynthesised", used, len(devices))
	}
}

func TestCheckerCatchesABrokenUnboundAngle(t *testing.T) {
	c := circuittest.Parse(t, 3, "cx 0 1; cx 1 2; rx(a) 1; cx 0 1; cx 1 2; cx 0 2; cx 0 1")
	mustCatch(t, "pauli", c, func(op ir.Op) ir.Op {
		if !op.IsNumeric() {
			op.Params = []ir.Angle{op.Params[0].Scale(1 + 1e-6)}
		}
		return op
	})
}
