package passes_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/walshc-project/walshc/internal/circuittest"
	"github.com/walshc-project/walshc/ir"
	"github.com/walshc-project/walshc/passes"
)

// qaoa has layers of ZZ rotations on a share of all pairs, each followed by rotations about X.
func qaoa(seed uint64, width, layers int, density float64) *ir.Circuit {
	random, c := rand.New(rand.NewPCG(seed, 4)), &ir.Circuit{}
	q := c.AddQubits("q", width)
	for range layers {
		for a := range width {
			for b := a + 1; b < width; b++ {
				if random.Float64() < density {
					c.AddRotation(ir.RZZ, ir.Number(0.1+random.Float64()), q[a], q[b])
				}
			}
		}
		for a := range width {
			c.AddRotation(ir.RX, ir.Number(0.1+random.Float64()), q[a])
		}
	}
	return c
}

func fourier(width int) *ir.Circuit {
	c := &ir.Circuit{}
	q := c.AddQubits("q", width)
	for a := range width {
		c.Add(ir.H, q[a])
		for b := a + 1; b < width; b++ {
			c.AddRotation(ir.CP, ir.Number(math.Ldexp(math.Pi, a-b)), q[b], q[a])
		}
	}
	return c
}

// diagonalMix has controlled phases in no order, with other gates and fences among them.
func diagonalMix(seed uint64, width, gates int) *ir.Circuit {
	random, c := rand.New(rand.NewPCG(seed, 5)), &ir.Circuit{}
	q := c.AddQubits("q", width)
	for range gates {
		a, angle := random.IntN(width), ir.Number(8*random.Float64()-4)
		b := (a + 1 + random.IntN(width-1)) % width
		switch kind := random.IntN(40); {
		case kind < 33:
			c.AddRotation([]ir.Gate{ir.RZZ, ir.CP, ir.CRZ}[kind%3], angle, q[a], q[b])
		case kind < 36:
			c.AddRotation([]ir.Gate{ir.RX, ir.RY, ir.P}[kind%3], angle, q[a])
		case kind < 39:
			c.Add([]ir.Gate{ir.H, ir.X, ir.SX}[kind%3], q[a])
		default:
			c.Add(ir.CX, q[a], q[b])
		}
	}
	return c
}

func TestParityNetworksKeepTheOperator(t *testing.T) {
	const circuits = 90
	used := 0
	for seed := range uint64(circuits) {
		c := []*ir.Circuit{qaoa(seed, 7, 2, 0.9), diagonalMix(seed, 6, 70), fourier(5 + int(seed/3%3))}[seed%3]
		o := passes.Options{Device: []ir.Device{generic, gridDevice(1, 7)}[seed%2], KeepOrder: seed%7 == 0, Seed: seed}
		o.Device.Gates = devices[seed%5].Gates
		if seed%4 > 1 {
			o.Prefer = passes.PreferDepth
		}
		if exactly(t, c, o); uses(t, "parity", c, o) {
			used++
		}
	}
	if used < circuits/3 {
		t.Errorf("only %d of %d circuits have a network", used, circuits)
	}
}

// The bounds are those of the construction: a cx for each pair and for each hub, and on a line one more for each pair.
func TestWhatParityNetworksCost(t *testing.T) {
	const n = 16
	for name, c := range map[string]*ir.Circuit{"a Fourier transform": fourier(n), "a complete graph": qaoa(1, n, 1, 1)} {
		if got := compile(t, c, passes.Options{Device: generic}).Costs(); got.TwoQubitGates > n*(n-1)/2+n-1 || got.TwoQubitDepth > 2*n {
			t.Errorf("%s has %d two-qubit gates at depth %d", name, got.TwoQubitGates, got.TwoQubitDepth)
		}
		o := passes.Options{Device: gridDevice(1, n), Prefer: passes.PreferDepth}
		if got := compile(t, c, o).Costs(); got.TwoQubitGates > n*n || got.TwoQubitDepth > 4*n {
			t.Errorf("%s on a line has %d two-qubit gates at depth %d", name, got.TwoQubitGates, got.TwoQubitDepth)
		}
	}
}

func TestAWideNetworkKeepsToALine(t *testing.T) {
	const n = 48
	c, o := qaoa(1, n, 1, 0.6), passes.Options{Device: heavyHexDevice()}
	if got := compile(t, c, o).Costs(); got.TwoQubitGates > n*n || got.TwoQubitDepth > 5*n {
		t.Errorf("%d two-qubit gates at depth %d", got.TwoQubitGates, got.TwoQubitDepth)
	}
	for seed := range uint64(4) {
		o = passes.Options{Device: calibrated(gridDevice(4, 4), seed), Prefer: passes.PreferDepth, KeepOrder: seed%2 == 0}
		compile(t, qaoa(seed, 12, 2, 0.9), o)
	}
}

// Its angles pass through every size, down to those that the checker takes for none.
func TestAWideFourierTransformIsCheckedAndShallow(t *testing.T) {
	const n = 70
	for _, tolerance := range []float64{0, 1e-11, 1e-3} {
		c, o := fourier(n), passes.Options{Device: generic, Tolerance: tolerance}
		if depth := compile(t, c, o).Costs().TwoQubitDepth; depth > 4*n {
			t.Errorf("the depth is %d at a tolerance of %g", depth, tolerance)
		}
	}
}

func TestParityNetworksLeaveAlone(t *testing.T) {
	for name, test := range map[string]struct {
		c      *ir.Circuit
		device ir.Device
	}{
		"a chain":                    {circuittest.Parse(t, 4, "rzz(0.1) 0 1; rzz(0.2) 1 2; rzz(0.3) 2 3"), generic},
		"rotations between barriers": {circuittest.Parse(t, 3, "rzz(0.1) 0 1; barrier 0 1 2; rzz(0.2) 1 2; barrier 0 1 2; rzz(0.3) 0 2"), generic},
		"unbound angles":             {circuittest.Parse(t, 4, "rzz(a) 0 1; rzz(a) 0 2; rzz(a) 1 2; rzz(a) 0 3; rzz(a) 1 3; rzz(a) 2 3"), generic},
		"native rotations":           {qaoa(1, 8, 1, 1), fractional},
	} {
		if uses(t, "parity", test.c, passes.Options{Device: test.device}) {
			t.Errorf("it rewrote %s", name)
		}
	}
}

// The checker rounds angles near a Clifford's, and must do so alike on both sides of a network.
func TestParityNetworksOfAwkwardAnglesAreChecked(t *testing.T) {
	const circuits = 54
	used := 0
	for seed := range uint64(circuits) {
		random := rand.New(rand.NewPCG(seed, 7))
		c := []*ir.Circuit{qaoa(seed, 9, 2, 1), fourier(12), diagonalMix(seed, 8, 120)}[seed/3%3]
		c = c.WithBody(c.Map(func(op ir.Op) ir.Op {
			if len(op.Params) == 1 && random.IntN(3) == 0 {
				quarters := []float64{0, 1, -1, 2, 0.5, 4, 1e6}[random.IntN(7)]
				op.Params = []ir.Angle{ir.Number(quarters*math.Pi/2 + random.NormFloat64()*math.Pow10(-11-random.IntN(6)))}
			}
			return op
		}))
		o := passes.Options{Device: generic, Tolerance: []float64{0, 1e-12, 1e-5}[seed%3]}
		if compile(t, c, o); uses(t, "parity", c, o) {
			used++
		}
	}
	if used < circuits/3 {
		t.Errorf("only %d of %d circuits have a network", used, circuits)
	}
}

func TestParityNetworksInsideBlocks(t *testing.T) {
	c := qaoa(1, 6, 1, 0)
	c.Append(ir.Op{Gate: ir.Box, Flow: &ir.Flow{Blocks: []*ir.Block{&fourier(6).Block}}})
	for _, device := range []ir.Device{generic, gridDevice(1, 6)} {
		compile(t, c, passes.Options{Device: device})
	}
	if !uses(t, "parity", c, passes.Options{Device: generic}) {
		t.Error("it has no network")
	}
}
