package backends_test

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/walshc-project/walshc/backends"
	"github.com/walshc-project/walshc/internal/circuittest"
	"github.com/walshc-project/walshc/ir"
	"github.com/walshc-project/walshc/passes"
	"github.com/walshc-project/walshc/sim"
)

var levels = []passes.Level{passes.O0, passes.O1, passes.O2, passes.O3}

var programFormats = []backends.Format{backends.QASM3, backends.QASM2, backends.Braket, backends.Quil}

func randomOptions(seed uint64) backends.Options {
	o := backends.Options{Format: programFormats[seed%4], Level: levels[seed/4%4], KeepOrder: seed%5 == 0}
	if seed%3 == 0 {
		o.Basis = []string{"keep"}
	}
	return o
}

func TestRandomCircuitsReadBackAsTheirSource(t *testing.T) {
	for seed := range uint64(480) {
		o := randomOptions(seed)
		c := circuittest.Random(seed, circuittest.Shape{Qubits: 4, Gates: 20, Controls: 2, Inputs: seed%7 == 0 && o.Format == backends.QASM3})
		first, err := backends.Compile(t.Context(), c, o)
		if err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		// Layouts compose through a second compile.
		second, err := backends.Compile(t.Context(), first.Circuit, backends.Options{KeepOrder: seed%2 == 0})
		if err != nil {
			t.Fatalf("seed %d, compiled again: %v", seed, err)
		}
		for _, out := range []*backends.Output{first, second} {
			if d := circuittest.Distance(t, c, out.Circuit, o.Format != backends.QASM3); d > 1e-9 {
				t.Fatalf("seed %d: the output is %g from the source", seed, d)
			}
		}
		if v := first.Report.Verification; v.Status != "verified" || !slices.Contains(v.Methods, "statevector") || v.ErrorBound > 1e-9 {
			t.Errorf("seed %d: %+v", seed, v)
		}
	}
}

func outcomes(t *testing.T, c *ir.Circuit) map[string]float64 {
	t.Helper()
	c = c.WithBody(&c.Block)
	c.BitRegisters = []ir.Register{{Name: "all", Size: c.NumBits()}}
	return got(sim.Probabilities(t.Context(), c, sim.Options{}))(t).Registers()["all"]
}

func TestRandomControlFlowKeepsItsOutcomes(t *testing.T) {
	compiled := map[backends.Format]int{}
	for seed := range uint64(480) {
		o := randomOptions(seed)
		c := circuittest.Random(seed, circuittest.Shape{Qubits: 3, Gates: 4 + int(seed%13), Controls: 1, Flow: true})
		c.AddMeasure(0, 0)
		out, err := backends.Compile(t.Context(), c, o)
		if refusal := new(*ir.Diagnostic); o.Format != backends.QASM3 && errors.As(err, refusal) && (*refusal).Code == "format-limit" {
			continue
		} else if err != nil {
			t.Errorf("seed %d: %v", seed, err)
			continue
		}
		compiled[o.Format]++
		want, got := outcomes(t, c), outcomes(t, out.Circuit)
		for outcome, p := range want {
			if math.Abs(got[outcome]-p) > 1e-8 {
				t.Errorf("seed %d: %s has probability %v, want %v", seed, outcome, got[outcome], p)
			}
		}
	}
	for _, format := range programFormats {
		if compiled[format] < 60 {
			t.Errorf("%s took only %d of 120 circuits", format, compiled[format])
		}
	}
}

func TestSameSeedSameBytes(t *testing.T) {
	c := circuittest.Random(1, circuittest.Shape{Qubits: 8, Gates: 300, Controls: 3})
	var texts [2][]byte
	for i := range texts {
		out, err := backends.Compile(t.Context(), c, backends.Options{Threads: i + 1})
		if err != nil {
			t.Fatal(err)
		}
		texts[i] = out.Text
	}
	if !bytes.Equal(texts[0], texts[1]) {
		t.Error("two compiles differ")
	}
}

func TestVerifyChoosesMethods(t *testing.T) {
	c := circuittest.Random(2, circuittest.Shape{Qubits: 14, Gates: 100})
	for verify, want := range map[backends.Verify]string{
		backends.VerifyAuto: "verified [witness]", backends.VerifyFull: "verified [witness statevector]", backends.VerifyOff: "skipped []",
	} {
		out, err := backends.Compile(t.Context(), c, backends.Options{Verify: verify})
		if err != nil {
			t.Fatal(err)
		}
		if v := out.Report.Verification; fmt.Sprint(v.Status, " ", v.Methods) != want {
			t.Errorf("%s: got %+v", verify, v)
		}
	}
}

// An input in seconds has a frequency for its coefficient, so binding it rounds by far more than the tolerance.
func TestLargeCoefficientsPassTheSimulation(t *testing.T) {
	for _, k := range []string{"1e9", "2 * pi * 5e9", "1e12"} {
		for _, target := range []string{"generic", "iqm-garnet", "ionq-forte"} {
			text := qasmStart + "input float a; qubit[2] q; rx(" + k + " * a) q[0]; rx(a) q[0]; crz(" + k + " * a + 1) q[0], q[1];"
			if _, err := compileText(t, text, backends.Options{Target: target, Verify: backends.VerifyFull}); err != nil {
				t.Errorf("%s on %s: %v", k, target, err)
			}
		}
	}
}

func TestBadOptionsAreDiagnostics(t *testing.T) {
	c := circuittest.Parse(t, 2, "cx 0 1")
	for _, o := range []backends.Options{
		{Target: "genric"}, {Format: "qasm4"}, {Basis: []string{"rz", "cxx"}}, {Basis: []string{"sx"}, Format: backends.Quil},
		{Tolerance: -1}, {Tolerance: math.NaN()}, {Verify: "maybe"},
	} {
		if _, err := backends.Compile(t.Context(), c, o); !errors.As(err, new(*ir.Diagnostic)) || errors.Is(err, backends.ErrCheckFailed) {
			t.Errorf("%+v: got %v", o, err)
		}
	}
}

func TestCancelledCompileIsNoFailedCheck(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := backends.Compile(ctx, circuittest.Parse(t, 2, "cx 0 1"), backends.Options{}); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func TestReadTellsTheLanguageFromTheText(t *testing.T) {
	for name, text := range map[string]string{
		"a.quil": "OPENQASM 2.0;\ninclude \"qelib1.inc\";\nqreg q[1];\nh q[0];",
		"b.txt":  "// no version\ninclude \"stdgates.inc\"; qubit q; h q;",
		"c.qasm": "# a comment\n\nH 0\n",
		"d":      "DECLARE ro BIT[1]\nH 0",
		"e":      "\xff\xfeH\x00 \x000\x00",
	} {
		if c, err := backends.Read(name, []byte(text), ir.ReadOptions{}); err != nil || c.String() != "h 0" {
			t.Errorf("%s: got %v, %v", name, c, err)
		}
	}
}

func FuzzCompile(f *testing.F) {
	f.Add([]byte(busyProgram(5)), uint64(0))
	f.Add([]byte("DECLARE ro BIT\nH 0\nMEASURE 0 ro\nJUMP-WHEN @a ro\nCNOT 0 1\nLABEL @a\n"), uint64(7))
	f.Add([]byte("OPENQASM 3;\ninclude \"stdgates.inc\";\ninput float a;\nqubit[3] q;\nbit b;\nwhile (!b) { ctrl @ ry(a) q[0], q[1]; b = measure q[1]; }"), uint64(9))
	f.Fuzz(func(t *testing.T, text []byte, seed uint64) {
		c, err := backends.Read("fuzz", text, ir.ReadOptions{Limits: ir.Limits{Qubits: 12, Gates: 500, LoopSteps: 500}})
		if err != nil {
			return
		}
		if _, err := backends.Compile(t.Context(), c, randomOptions(seed)); errors.Is(err, backends.ErrCheckFailed) {
			t.Fatal(err)
		}
	})
}

func TestANilCircuitIsRefused(t *testing.T) {
	_, err := backends.Compile(t.Context(), nil, backends.Options{})
	wantRefusal(t, err, "the circuit is nil")
}
