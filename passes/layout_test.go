package passes_test

import (
	"errors"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/walshc-project/walshc/internal/circuittest"
	"github.com/walshc-project/walshc/ir"
	"github.com/walshc-project/walshc/passes"
)

func TestEmbeddingsNeedNoSwap(t *testing.T) {
	ring := func(n int) []int { return append(gridEnds(1, n), n-1, 0) }
	var dimers []int
	for q := range 120 {
		dimers = append(dimers, q)
	}
	for _, test := range []struct {
		name   string
		device ir.Device
		qubits int
		ends   []int
	}{
		{"chain on heavy-hex", heavyHexDevice(), 127, gridEnds(1, 127)},
		{"ring on heavy-hex", heavyHexDevice(), 100, ring(100)},
		{"one face of heavy-hex", heavyHexDevice(), 12, ring(12)},
		{"long ring on heavy-hex", heavyHexDevice(), 112, ring(112)},
		{"pairs on heavy-hex", heavyHexDevice(), 120, dimers},
		{"chain that fills a grid", gridDevice(12, 10), 120, gridEnds(1, 120)},
		{"ring that fills a grid", gridDevice(12, 10), 120, ring(120)},
		{"grid in a grid", gridDevice(12, 10), 100, gridEnds(10, 10)},
		{"grid turned round", gridDevice(12, 10), 108, gridEnds(9, 12)},
		{"chain with a calibration", calibrated(heavyHexDevice(), 1), 110, gridEnds(1, 110)},
		{"groups in separate parts", linked(7, 0, 1, 1, 2, 2, 3, 4, 5, 5, 6), 7, []int{0, 1, 1, 2, 3, 4, 5, 6}},
	} {
		t.Run(test.name, func(t *testing.T) {
			for seed := range uint64(4) {
				names, ends := rand.New(rand.NewPCG(seed, 0)).Perm(test.qubits), slices.Clone(test.ends)
				for i := range ends {
					ends[i] = names[ends[i]]
				}
				out := compile(t, pairCircuit(test.qubits, ends...), passes.Options{Device: test.device, Seed: seed})
				if got := out.Costs().TwoQubitGates; got != len(ends)/2 {
					t.Errorf("seed %d: %d two-qubit gates, not %d", seed, got, len(ends)/2)
				}
			}
		})
	}
}

func TestGroupsAreRoutedInSeparateParts(t *testing.T) {
	c := pairCircuit(7, 0, 1, 1, 2, 2, 0, 3, 4, 4, 5, 5, 3)
	out := compile(t, c, passes.Options{Device: linked(7, 0, 2, 2, 4, 1, 3, 3, 5)})
	if d := circuittest.Distance(t, c, out, false); d > 1e-9 || out.Layout.Initial[6] != 6 {
		t.Errorf("the output is %g from the source, in the layout %v", d, out.Layout)
	}
}

func TestRotationsThatCancelNeedNoLinks(t *testing.T) {
	c := circuittest.Parse(t, 3, "rzz(0.1) 0 1; rzz(0.2) 1 2; rzz(0.3) 2 0; cx 1 0; rz(-0.1) 0; cx 1 0; cx 2 1; rz(-0.2) 1; cx 2 1; cx 0 2; rz(-0.3) 2; cx 0 2")
	if out := compile(t, c, passes.Options{Device: gridDevice(1, 3), Level: passes.O1}); out.Len() > 0 {
		t.Errorf("got %v", &out.Block)
	}
}

func TestUncoupledDevicesSkipUnusableQubits(t *testing.T) {
	device := generic
	device.Qubits, device.Unusable = 5, []ir.Qubit{0, 2}
	out := compile(t, circuittest.Parse(t, 3, "cx 0 1"), passes.Options{Device: device})
	if out.PhysicalQubits != 5 || !slices.Equal(out.Layout.Initial, []ir.Qubit{1, 3, 4}) {
		t.Errorf("got %d qubits in the layout %v", out.PhysicalQubits, out.Layout)
	}
}

func TestCalibrationChoosesTheGoodEnd(t *testing.T) {
	device := gridDevice(1, 12)
	device.Calibration = &ir.Calibration{Readout: slices.Repeat([]ir.Quality{{Error: 0.02}}, 12)}
	device.Calibration.Readout[4].Error = 0.001
	for _, link := range device.Links {
		device.Calibration.Link = append(device.Calibration.Link, ir.Quality{Error: 0.05 - 0.002*float64(link.From+link.To)})
	}
	for _, source := range []string{"cx 0 1; h 1; cx 1 2", "cx 0 1; h 1; cx 1 2; h 2; cx 2 0"} {
		start := compile(t, circuittest.Parse(t, 4, source+"; measure 3 -> 3"), passes.Options{Device: device}).Layout.Initial
		if slices.Min(start[:3]) != 9 || start[3] != 4 {
			t.Errorf("%s starts on %v", source, start)
		}
	}
}

func physical(c *ir.Circuit) *ir.Circuit {
	c.QubitRegisters, c.PhysicalQubits = nil, c.NumQubits()
	return c
}

func TestPhysicalCircuitsKeepTheirQubits(t *testing.T) {
	device := linked(6, 1, 2, 2, 3, 3, 4, 4, 5)
	device.Unusable = []ir.Qubit{0}
	for _, source := range []string{"cx 3 4; h 1", "cx 1 4; h 1"} {
		c := physical(circuittest.Parse(t, 5, source))
		out := compile(t, c, passes.Options{Device: device})
		if d := circuittest.Distance(t, c, out, false); d > 1e-9 || !slices.Equal(out.Layout.Initial, []ir.Qubit{0, 1, 2, 3, 4}) {
			t.Errorf("%s: the output is %g from the source, in the layout %v", source, d, out.Layout)
		}
	}
}

func TestLayoutsCompose(t *testing.T) {
	c := randomPairCircuit(3, 4, 10)
	first := compile(t, c, passes.Options{Device: gridDevice(1, 5)})
	second := compile(t, first, passes.Options{Device: linked(6, 0, 5, 1, 5, 2, 5, 3, 5, 4, 5), KeepOrder: true})
	if d := circuittest.Distance(t, c, second, false); d > 1e-9 || second.Layout.IsPermuted() {
		t.Errorf("the output is %g from the source, in the layout %v", d, second.Layout)
	}
}

func TestImpossibleLayoutsAreRefused(t *testing.T) {
	split, holed := linked(4, 0, 1, 2, 3), linked(4, 0, 1, 1, 3)
	holed.Unusable = []ir.Qubit{2}
	chain := func() *ir.Circuit { return pairCircuit(3, 0, 1, 1, 2) }
	for _, test := range []struct {
		circuit    *ir.Circuit
		device     ir.Device
		start      []ir.Qubit
		code, says string
	}{
		{pairCircuit(4), holed, nil, "too-many-qubits", "has 4 qubits, and the chip has 3"},
		{chain(), split, nil, "not-connected", "needs 3 connected qubits, and the largest connected part of the device has 2"},
		{pairCircuit(4, 0, 1, 2, 3), linked(4, 0, 1, 1, 2), nil, "not-connected", "groups of [2 2]"},
		{chain(), linked(3), nil, "not-connected", "has 1"},
		{chain(), split, []ir.Qubit{0, 1, 2}, "not-connected", "qubits 1 and 2"},
		{chain(), holed, []ir.Qubit{0, 1}, "initial-layout", "has 2 qubits, and the circuit has 3"},
		{chain(), holed, []ir.Qubit{0, 1, 1}, "initial-layout", "1 twice"},
		{chain(), holed, []ir.Qubit{0, 1, 2}, "initial-layout", "no working qubit 2"},
		{chain(), holed, []ir.Qubit{0, 1, -1}, "initial-layout", "no working qubit -1"},
		{chain(), generic, []ir.Qubit{0, 1, 2}, "initial-layout", "needs a device"},
		{physical(chain()), gridDevice(1, 3), []ir.Qubit{2, 1, 0}, "initial-layout", "already on physical qubits"},
		{physical(chain()), holed, nil, "no-qubit", "no working qubit 2"},
		{physical(pairCircuit(6, 0, 5)), holed, nil, "no-qubit", "no working qubit 5"},
		{physical(pairCircuit(6, 0, 1)), holed, nil, "too-many-qubits", "6 physical qubits"},
	} {
		_, err := passes.Run(t.Context(), test.circuit, passes.Options{Device: test.device, InitialLayout: test.start})
		if d := new(*ir.Diagnostic); !errors.As(err, d) || (*d).Code != test.code || !strings.Contains((*d).Message, test.says) {
			t.Errorf("got %v, want %s: %s", err, test.code, test.says)
		}
	}
}
