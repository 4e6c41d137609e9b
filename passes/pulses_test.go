package passes_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/walshc-project/walshc/internal/circuittest"
	"github.com/walshc-project/walshc/ir"
	"github.com/walshc-project/walshc/passes"
)

// pulseCount counts the one-qubit gates other than rz, which is a change of frame.
func pulseCount(c *ir.Circuit) int {
	costs := c.Costs()
	return costs.Gates - costs.TwoQubitGates - costs.Operations["rz"]
}

func TestAnyRunTakesFewPulses(t *testing.T) {
	for _, test := range []struct {
		device ir.Device
		most   int
	}{{ibm, 2}, {fractional, 1}, {iqm, 2}, {aqt, 1}, {ionq, 3}, {rigetti, 2}} {
		for seed := range uint64(150) {
			c := circuittest.Random(seed, circuittest.Shape{Qubits: 1, Gates: 1 + int(seed%6)})
			if out := exactly(t, c, passes.Options{Device: test.device}); pulseCount(out) > test.most {
				t.Errorf("%v became %v", &c.Block, &out.Block)
			}
		}
	}
}

func TestSpecialRunsTakeFewerPulses(t *testing.T) {
	all := []ir.Device{ibm, rigetti, aqt, iqm, ionq}
	for source, want := range map[string][5]int{
		"h 0; h 0":                    {0, 0, 0, 0, 0},
		"rz(0.3) 0":                   {0, 0, 0, 2, 2},
		"y 0; t 0":                    {1, 1, 1, 1, 1},
		"sx 0; x 0":                   {1, 1, 1, 1, 1},
		"h 0":                         {1, 1, 1, 2, 2},
		"ry(0.3) 0":                   {2, 2, 1, 1, 3},
		"gpi2(0.3) 0; gpi2(1.1) 0":    {2, 2, 1, 2, 2},
		"rz(a) 0":                     {0, 0, 0, 2, 2},
		"h 0; rz(0.3) 0; rz(a) 0":     {1, 1, 1, 3, 3},
		"rx(a) 0; rx(0.3) 0; rx(a) 0": {2, 2, 2, 1, 4},
	} {
		for i, device := range all {
			if out := exactly(t, circuittest.Parse(t, 1, source), passes.Options{Device: device}); pulseCount(out) > want[i] {
				t.Errorf("%s became %v, with more than %d pulses", source, &out.Block, want[i])
			}
		}
	}
}

func TestTurnsAboutZAreCarriedThroughDiagonalGates(t *testing.T) {
	const layers = 8
	random, c := rand.New(rand.NewPCG(8, 8)), &ir.Circuit{}
	q := c.AddQubits("q", 3)
	for range layers {
		c.Append(ir.UnitaryOp(circuittest.RandomUnitary(random, 1), q[0]))
		c.Add(ir.CZ, q[0], q[1])
		c.Add(ir.T, q[0])
		c.Add(ir.CZ, q[0], q[2])
	}
	// Only the last run has to hide its turn, for one more pulse. On IonQ each cz may leave a turn on the other qubit too.
	for _, test := range []struct {
		device ir.Device
		most   int
	}{{iqm, layers + 1}, {ionq, 2*layers + 1 + 4}} {
		if out := exactly(t, c, passes.Options{Device: test.device, Level: passes.O1}); pulseCount(out) > test.most {
			t.Errorf("more than %d pulses in %v", test.most, &out.Block)
		}
	}
}

func TestTurnsAboutZStopAtFences(t *testing.T) {
	for _, fence := range []string{"barrier 0", "measure 0 -> 0", "reset 0"} {
		out := compile(t, circuittest.Parse(t, 1, "t 0; "+fence+"; x 0"), passes.Options{Device: iqm})
		if out.Len() != 4 || out.Gate(2).IsUnitary() {
			t.Errorf("got %v", &out.Block)
		}
	}
}

func TestLongDiagonalStretch(t *testing.T) {
	c := &ir.Circuit{}
	q := c.AddQubits("q", 301)
	c.Add(ir.H, q[0])
	for _, other := range q[1:] {
		c.Add(ir.CZ, q[0], other)
	}
	c.Add(ir.H, q[0])
	if out := compile(t, c, passes.Options{Device: iqm}); pulseCount(out) > 4 {
		t.Errorf("%d pulses for two runs", pulseCount(out))
	}
}

func TestUnboundAzimuthWithARuledAngle(t *testing.T) {
	device := ir.Device{Gates: iqm.Gates, Angles: []ir.AngleRule{{Gate: ir.PRX, Values: []float64{math.Pi / 2, math.Pi}}}}
	for _, level := range levels[:3] {
		exactly(t, circuittest.Parse(t, 1, "prx(-0.3,a) 0"), passes.Options{Device: device, Level: level})
	}
}
