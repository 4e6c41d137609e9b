package passes_test

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/walshc-project/walshc/internal/circuittest"
	"github.com/walshc-project/walshc/ir"
	"github.com/walshc-project/walshc/passes"
)

func optionsFor(seed uint64) passes.Options {
	return passes.Options{Device: devices[seed/4%uint64(len(devices))], Level: levels[seed%4], KeepOrder: seed%3 == 0}
}

func TestRandomCircuitsKeepTheirOperator(t *testing.T) {
	for seed := range uint64(640) {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			c := circuittest.Random(seed, circuittest.Shape{Qubits: 1 + int(seed%5), Gates: 25, Controls: 2, Inputs: seed%7 < 2})
			o := optionsFor(seed)
			out := compile(t, c, o)
			if d := circuittest.Distance(t, c, out, false); d > 1e-9 {
				t.Errorf("the output is %g from the source %v", d, &c.Block)
			}
			if o.KeepOrder && out.Layout.IsPermuted() {
				t.Errorf("the layout is %v", out.Layout)
			}
		})
	}
}

func TestRandomControlFlowIsWitnessed(t *testing.T) {
	for seed := range uint64(320) {
		compile(t, circuittest.Random(seed, circuittest.Shape{Qubits: 4, Gates: 30, Controls: 1, Flow: true}), optionsFor(seed))
	}
}

func TestToleranceIsKept(t *testing.T) {
	for seed := range uint64(100) {
		c := circuittest.Random(seed, circuittest.Shape{Qubits: 3, Gates: 60})
		out := compile(t, c, passes.Options{Device: devices[seed%2], Tolerance: 1e-2})
		if d := circuittest.Distance(t, c, out, false); d > 1e-2 {
			t.Errorf("seed %d: the output is %g from the source", seed, d)
		}
	}
}

func TestRewrites(t *testing.T) {
	for _, test := range []struct{ name, source, want string }{
		{"adjacent pair", "cx 0 1; cx 0 1", ""},
		{"nested pairs", "h 0; ccx 0 1 2; s 2; sdg 2; ccx 1 0 2; h 0", ""},
		{"pair across a shared control and target", "cx 0 1; rz(0.5) 0; cx 2 1; x 1; cx 0 1", "rz(0.5) 0; cx 2 1; x 1"},
		{"symmetric pair", "cz 0 1; cz 1 0", ""},
		{"rotations across a control", "rz(0.25) 0; cx 0 1; rz(0.5) 0", "rz(0.75) 0; cx 0 1"},
		{"named rotations", "t 0; cx 0 1; t 0", "s 0; cx 0 1"},
		{"unbound rotations", "rz(a) 0; cx 0 1; rz(a) 0", "rz(2.0 * a) 0; cx 0 1"},
		{"one-qubit run", "h 0; z 0; h 0", "x 0"},
		{"swap", "swap 0 1; h 0; measure 0 -> 0", "h 1; measure 1 -> 0"},
		{"three cx", "cx 0 1; cx 1 0; cx 0 1; h 1", "h 0"},
		{"reversed pair", "cx 0 1; cx 1 0; h 0", "cx 1 0; h 1"},
		{"swap found after lowering", "cx 0 1; h 2; cx 1 0; t 0; tdg 0; cx 0 1", "h 2"},

		{"not across a target's rz", "cx 0 1; rz(2e-06) 1; cx 0 1", "cx 0 1; rz(2.0e-06) 1; cx 0 1"},
		{"not across a barrier", "h 0; barrier 0; h 0", "h 0; barrier 0; h 0"},
		{"not across a measurement", "x 0; measure 0 -> 0; x 0", "x 0; measure 0 -> 0; x 0"},
		{"not across a reset", "t 0; reset 0; t 0", "t 0; reset 0; t 0"},
		{"not three cx with fences between", "cx 0 1; barrier 0; cx 1 0; reset 0; cx 0 1", "cx 0 1; barrier 0; cx 1 0; reset 0; cx 0 1"},
	} {
		t.Run(test.name, func(t *testing.T) {
			c := circuittest.Parse(t, 3, test.source)
			if got := compile(t, c, passes.Options{Device: generic}).String(); got != test.want {
				t.Errorf("got %q, want %q", got, test.want)
			}
		})
	}
}

func TestLevelZeroOnlyLowers(t *testing.T) {
	c := circuittest.Parse(t, 2, "h 0; h 0; rz(3e-13) 1; rz(0.5) 1; swap 0 1")
	const want = "h 0; h 0; rz(3.0e-13) 1; rz(0.5) 1; cx 0 1; cx 1 0; cx 0 1"
	if out := compile(t, c, passes.Options{Device: generic, Level: passes.O0}); out.String() != want || out.Layout != nil {
		t.Errorf("got %v with layout %v", &out.Block, out.Layout)
	}
}

func TestKeepOrderUndoesAnEarlierPermutation(t *testing.T) {
	first := compile(t, circuittest.Parse(t, 3, "h 0; swap 0 1; measure 1 -> 1; cx 0 2; swap 0 2"), passes.Options{Device: generic})
	second := compile(t, first, passes.Options{Device: generic, KeepOrder: true})
	if !first.Layout.IsPermuted() || second.Layout.IsPermuted() || !strings.HasSuffix(second.String(), "measure 1 -> 1") {
		t.Errorf("got %v with layout %v", &second.Block, second.Layout)
	}
}

func TestMeasurementsGoLast(t *testing.T) {
	device := generic
	device.MeasureLast, device.NoBarriers = true, true
	c := circuittest.Parse(t, 3, "h 2; measure 2 -> 2; x 2; h 0; measure 0 -> 0; barrier 0 1; x 1; measure 1 -> 1")
	const want = "h 2; measure 2 -> 2; x 2; h 0; x 1; measure 0 -> 0; measure 1 -> 1"
	if got := compile(t, c, passes.Options{Device: device}).String(); got != want {
		t.Errorf("got %q", got)
	}
}

func TestIncompleteBasisIsRefused(t *testing.T) {
	for _, gates := range [][]ir.Gate{{ir.RZ, ir.CX}, {ir.RZ, ir.SX}, {ir.H, ir.T, ir.CX}} {
		_, err := passes.Run(t.Context(), circuittest.Parse(t, 2, "ry(0.3) 0; cx 0 1"), passes.Options{Device: ir.Device{Gates: gates}})
		if d := new(*ir.Diagnostic); !errors.As(err, d) || (*d).Code != "basis" {
			t.Errorf("%v: got %v", gates, err)
		}
	}
}
