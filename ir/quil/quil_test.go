package quil_test

import (
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"pgregory.net/rapid"

	"github.com/walshc-project/walshc/ir"
	"github.com/walshc-project/walshc/ir/quil"
)

func read(t *testing.T, text string) *ir.Circuit {
	t.Helper()
	c, err := quil.Read("a.quil", []byte(text), ir.ReadOptions{})
	if err != nil {
		t.Fatalf("%v in\n%.2000s", err, text)
	}
	return c
}

var readings = []struct{ text, want string }{
	{"", ""},
	{"H 0 # c\n\n  CNOT 0 1; RZ(-3*pi/4) 1\r\nNOP", "h 0; cx 0 1; rz(-2.356194490192345) 1"},
	{"DAGGER S 0\nCONTROLLED X 1 0\nCONTROLLED CCNOT 3 2 1 0\nDAGGER DAGGER T 0", "sdg 0; cx 1 0; ctrl(3) @ x 3 2 1 0; t 0"},
	{"FORKED RX(1, 2) 1 0", "negctrl @ rx(1.0) 1 0; crx(2.0) 1 0"},
	{"RX(1/2 + 2^3^2 - 2*-3) 0; RX(i*i) 0; RX(SQRT(4)) 0; RX(.5e1) 0; RX(1.5+0.0i) 0", "rx(518.5) 0; rx(-1.0) 0; rx(2.0) 0; rx(5.0) 0; rx(1.5) 0"},
	{"MEASURE 1 b[1]\nMEASURE 0\nMEASURE 0 a\nDECLARE a BIT\nDECLARE b BIT[2]", "measure 1 -> 2; measure 0; measure 0 -> 0"},
	{"RESET\nFENCE\nRESET 1\nFENCE 1", "reset 0; reset 1; barrier 0 1; reset 1; barrier 1"},
	{"PRAGMA INITIAL_REWIRING \"NAIVE\"\nRESET\nCZ 7 3", "reset 3; reset 7; cz 7 3"},
	{"DELAY 0 1 1e-6\nDELAY 0 1\nDELAY 1 2*3", "delay(1.0e-06) 0 1; delay(1.0) 0; delay(6.0) 1"},
	{"DECLARE a-b REAL\nDECLARE t REAL[2]\nRZ(a-b - 2*t[1]) 0", "rz(a-b - 2.0 * t_1) 0"},
	{"G(2) 1 0\nDEFCIRCUIT G(%t) a b:\n\tRX(%t/4) a\n\n# c\n\tCZ b 2", "rx(0.5) 1; cz 0 2"},
	{"  DEFGATE H a AS SEQUENCE:\n      X a; T a\n  DAGGER H 0", "tdg 0; x 0"},
	{"DEFGATE G AS PERMUTATION:\n    0, 1, 2, 3, 4, 5, 7, 6\nG 2 0 1", "ccx 2 0 1"},
	{"DECLARE t REAL\nDEFGATE G(%t) a b AS PAULI-SUM:\n    ZZ(%t) a b\nG(t) 0 1", "rzz(2.0 * t) 0 1"},
	{"PRAGMA PRESERVE_BLOCK\nX 0\nX 0\nPRAGMA END_PRESERVE_BLOCK\nH 0", "verbatim 0 { x 0; x 0 }; h 0"},
	{"DECLARE n INTEGER\nDEFCIRCUIT UNUSED:\n    ADD n 1\nX 0", "x 0"},
}

func TestRead(t *testing.T) {
	for _, c := range readings {
		if got := read(t, c.text).String(); got != c.want {
			t.Errorf("%q gives %s, want %s", c.text, got, c.want)
		}
	}
}

func TestDeclarations(t *testing.T) {
	const text = "DECLARE q BIT[2]\nDECLARE a REAL[2]\nDECLARE a_1 REAL\nDECLARE b REAL\nRX(a[0] + b) 2"
	c, err := quil.Read("a.quil", []byte(text), ir.ReadOptions{Inputs: map[string]float64{"b": 0.5}})
	if err != nil {
		t.Fatal(err)
	}
	var names []string
	for _, input := range c.Inputs {
		names = append(names, input.Name)
	}
	got := fmt.Sprintln(names, c.QubitName(2), c.NumQubits(), c.BitRegisters[0].Name, &c.Block)
	if want := "[a_0 a_1_ a_1] q_[2] 3 q rx(a_0 + 0.5) 2\n"; got != want {
		t.Errorf("got %swant %s", got, want)
	}
	for _, inputs := range []map[string]float64{{"c": 1}, {"b": math.NaN()}} {
		if _, err := quil.Read("a.quil", []byte(text), ir.ReadOptions{Inputs: inputs}); err == nil {
			t.Errorf("%v is accepted", inputs)
		}
	}
}

func TestHeaderGivesWidthAndLayout(t *testing.T) {
	layout := ir.Layout{Initial: []ir.Qubit{0, 1}, Final: []ir.Qubit{1, 0}}
	header := string(ir.Header{Qubits: 3, Layout: layout}.AppendText(nil, "#"))
	for pragma, physical := range map[string]int{"": 0, "PRAGMA INITIAL_REWIRING \"NAIVE\"\n": 3} {
		c := read(t, header+pragma+"FENCE\nX 0")
		if c.NumQubits() != 3 || c.PhysicalQubits != physical || !cmp.Equal(c.Layout, &layout) || len(c.At(0).Qubits) != 3 {
			t.Errorf("%q gives %d qubits, %d physical, %v and %v", pragma, c.NumQubits(), c.PhysicalQubits, c.Layout, &c.Block)
		}
	}
}

func drawAngle(t *rapid.T, depth int) ir.Angle {
	angle := ir.Number(rapid.SampledFrom([]float64{0, 0, 1, -1, 0.1, -2.5, 1e-7, 3e22}).Draw(t, "constant"))
	for range rapid.IntRange(0, depth).Draw(t, "terms") {
		factor := ir.Symbol(rapid.SampledFrom([]string{"a", "b"}).Draw(t, "input"))
		switch f := rapid.SampledFrom([]ir.Func{"", ir.Product, ir.Quotient, ir.Power, ir.Sin, ir.Sqrt, ir.Exp, ir.Arctan}).Draw(t, "func"); f {
		case "":
		case ir.Product, ir.Quotient, ir.Power:
			factor = f.Apply(drawAngle(t, depth-1), drawAngle(t, depth-1))
		default:
			factor = f.Apply(drawAngle(t, depth-1))
		}
		angle = angle.Add(factor.Scale(rapid.SampledFrom([]float64{1, -1, 0.3, -7}).Draw(t, "coefficient")))
	}
	return angle
}

func TestAnglesReadBackEqual(t *testing.T) {
	notation := ir.Notation{Func: func(f ir.Func) string { return strings.Replace(string(f), "**", "^", 1) }}
	rapid.Check(t, func(t *rapid.T) {
		want := drawAngle(t, 3)
		text := "DECLARE a REAL; DECLARE b REAL; RZ(" + string(want.AppendText(nil, notation)) + ") 0"
		if strings.Contains(text, "NaN") || strings.Contains(text, "Inf") {
			t.Skip("no valid circuit holds this angle")
		}
		c, err := quil.Read("a.quil", []byte(text), ir.ReadOptions{Warn: func(d *ir.Diagnostic) {
			if d.Code == "ambiguous" {
				t.Error(d)
			}
		}})
		if err != nil || !c.At(0).Params[0].Equal(want) {
			t.Fatalf("%s gives %v, %v", text, c, err)
		}
	})
}

func doubling(first string) string {
	text := "DEFCIRCUIT G0 q:\n    " + first + "\n"
	for i := 1; i <= 60; i++ {
		text += fmt.Sprintf("DEFCIRCUIT G%d q:\n    G%d q\n    G%[2]d q\n", i, i-1)
	}
	return text + "G60 0"
}

// refusals give the place, the code and part of the rendered message of the only error.
var refusals = []struct{ text, place, code, says string }{
	{"CNOTT 0 1", "1:1", "unknown-gate", "did you mean CNOT?"},
	{"h 0", "1:1", "unknown-gate", "did you mean H?"},
	{"MESURE 0 ro[0]", "1:1", "unknown-gate", "did you mean MEASURE?"},
	{"CNOT 0", "1:1", "operand-count", "takes 2 qubits, got 1"},
	{"FORKED RX(1) 0 1", "1:8", "parameter-count", "takes 2 parameters, got 1"},
	{"CONTROLLED CZ 1 0 1", "1:19", "repeated-operand", "twice"},
	{"DEFCIRCUIT G:\n    X 0\nCONTROLLED G 0", "2:5", "repeated-operand", "controls"},
	{"X -1", "1:3", "syntax", "expected a qubit"},
	{"X 0x1", "1:3", "syntax", "0x1"},
	{"CNOT 0, 1", "1:7", "syntax", "not commas"},
	{"RX(1 + ) 0", "1:8", "syntax", `")"`},
	{"JUMP end", "1:6", "syntax", "a label"},
	{"PRAGMA A \"b", "1:10", "syntax", "never closed"},
	{"DEFGATE G\n    1, 0\n    0, 1\nG 0", "1:10", "syntax", "colon"},
	{"RX(0/0) 0", "1:1", "not-finite", "NaN"},
	{"RX(1e999) 0", "1:1", "not-finite", "Inf"},
	{"RX(sqrt(-1)) 0", "1:1", "type", "must be real"},
	{"RX(pi-1) 0", "1:4", "undeclared", "needs spaces"},
	{"RX(foo(1)) 0", "1:4", "unknown-function", "foo"},
	{"DECLARE theta REAL\nRX(thxta) 0", "2:4", "undeclared", "did you mean theta?"},
	{"MEASURE 0 ro[0]", "1:11", "undeclared", "ro is not declared"},
	{"DECLARE ro BIT[2]\nMEASURE 0 ro[2]", "2:11", "index-range", "0 to 1"},
	{"DECLARE ro REAL\nMEASURE 0 ro", "2:11", "type", "needs a BIT"},
	{"DECLARE ro BIT\nDECLARE ro BIT", "2:9", "redeclared", "the first ro"},
	{"DECLARE ro BITS\nMEASURE 0 ro", "1:12", "unknown-type", "did you mean BIT?"},
	{"DECLARE ro BIT[0]", "1:9", "register-size", "at least one"},
	{"DECLARE ro BIT\nMOVE ro 2", "2:9", "type", "0 or 1"},
	{"DECLARE ro BIT\nX ro", "2:3", "type", "needs a qubit"},
	{"DELAY 0 (-1)", "1:9", "duration", "negative"},
	{"LABEL @start\nJUMP @stxrt", "2:6", "unknown-label", "did you mean @start?"},
	{"LABEL @a\nLABEL @a", "2:7", "redeclared", "@a"},
	{"DEFGATE G:\n    1, 1\n    0, 1", "1:9", "not-unitary", "not unitary"},
	{"DEFGATE G(%t):\n    1, 0\n    0, %t\nG(1) 0\nG(2) 0", "5:1", "not-unitary", "not unitary"},
	{"DEFGATE G:\n    1, 0\n    0", "3:5", "definition", "needs 2 entries"},
	{"DEFGATE G:\nG 0", "1:9", "definition", "no body"},
	{"DEFGATE G AS PERMUTATION:\n    0, 0", "2:8", "definition", "once"},
	{"DEFGATE G a AS PAULI-SUM:\n    XY(1) a", "2:5", "definition", "takes 2 qubits"},
	{"DEFGATE G a AS SEQUENCE:\n    X 0", "2:7", "definition", "only on the qubits"},
	{"DEFCIRCUIT UNUSED(%theta) a:\n    RX(%thxta) a", "2:8", "undeclared", "did you mean %theta?"},
	{"DEFCIRCUIT G a:\n    RESET a\nDAGGER G 0", "2:5", "not-unitary", "RESET"},

	{"X 4000000000", "1:3", "limit", "--max-qubits"},
	{"DECLARE ro BIT[4000000000]", "1:9", "limit", "--max-qubits"},
	{"DECLARE t REAL[4000000000]", "1:9", "limit", "--max-qubits"},
	{doubling("X q"), "183:1", "limit", "--max-gates"},
	{"RX(" + strings.Repeat("(", 200_000), "1:1003", "limit", "--max-nesting"},
	{"DEFCIRCUIT A:\n    B\nDEFCIRCUIT B:\n    A\nA", "4:5", "recursion", "itself"},
	{"LABEL @a\nX 0\nJUMP @a", "3:1", "endless-loop", "never ends"},

	{"DEFCAL RX(%t) 0:\n    SHIFT-PHASE 0 \"xy\" -%t/2\n    NONBLOCKING PULSE 0 \"xy\" q0/w(a: 1)", "1:1", "unsupported", "DEFCAL"},
	{"DEFFRAME 0 1 \"cz\":\n    DIRECTION: \"tx\"\n    SAMPLE-RATE: 1e9", "1:1", "unsupported", "DEFFRAME"},
	{"DEFWAVEFORM w:\n    1, 0.5i", "1:1", "unsupported", "DEFWAVEFORM"},
	{"DECLARE iq REAL[2]\nCAPTURE 0 \"ro\" flat(duration: 1e-6) iq[0]", "2:1", "unsupported", "CAPTURE"},
	{"DELAY 0 \"xy\" 1e-6", "1:1", "unsupported", "DELAY on a frame"},
	{"EXTERN rng", "1:1", "unsupported", "EXTERN rng"},
	{"DECLARE n INTEGER\nCALL rng n", "2:1", "unsupported", "CALL rng"},
	{"DECLARE n INTEGER\nADD n -1", "2:1", "unsupported", "ADD"},
	{"DECLARE t REAL\nMOVE t 0.5", "2:1", "unsupported", "MOVE"},
	{"DECLARE a BIT[2]\nDECLARE b BIT SHARING a OFFSET 1 BIT\nMEASURE 0 b", "3:11", "unsupported", "SHARING"},
	{"DECLARE t REAL\nDEFGATE G(%t):\n    1, 0\n    0, cis(%t)\nG(t) 0", "5:1", "unsupported", "--set"},
	{"DECLARE b BIT\nJUMP-WHEN @b b\nLABEL @a\nX 0\nLABEL @b\nMEASURE 0 b\nJUMP-WHEN @a b", "2:1", "unsupported", "entered here"},
	{"DECLARE b BIT\nLABEL @a\nX 0\nLABEL @b\nMEASURE 0 b\nJUMP-WHEN @out b\nMEASURE 0 b\nJUMP-WHEN @b b\nY 0\nJUMP @a\nLABEL @out",
		"6:1", "unsupported", "two loops"},
}

func TestRefusals(t *testing.T) {
	for _, c := range refusals {
		circuit, err := quil.Read("a.quil", []byte(c.text), ir.ReadOptions{})
		found, _ := errors.AsType[ir.Diagnostics](err)
		if circuit != nil || len(found) != 1 {
			t.Errorf("%.80q gives %v", c.text, err)
			continue
		}
		d := found[0]
		if fmt.Sprintf("%d:%d", d.Line, d.Column) != c.place || d.Code != c.code || !strings.Contains(d.Render(), c.says) {
			t.Errorf("%.80q gives\n%swant %s, %s and %q", c.text, d.Render(), c.place, c.code, c.says)
		}
		if passes := quil.Check("a.quil", []byte(c.text), ir.ReadOptions{}).Err() == nil; passes != (c.code == "unsupported") {
			t.Errorf("%.80q passes Check: %v", c.text, passes)
		}
	}
}

func TestLimitsCanBeSet(t *testing.T) {
	for _, c := range []struct {
		flag, text string
		limits     ir.Limits
	}{
		{"--max-qubits", "X 2", ir.Limits{Qubits: 2}},
		{"--max-gates", "X 0\nX 0\nX 0", ir.Limits{Gates: 2}},
		{"--max-gates", "X 9999\nFENCE", ir.Limits{Gates: 1000}},
		{"--max-loop-steps", doubling("NOP"), ir.Limits{LoopSteps: 1000}},
		{"up to 10000", "RX(" + strings.Repeat("(", 400_000) + "1" + strings.Repeat(")", 400_000) + ") 0", ir.Limits{Nesting: 1_000_000}},
		{"--max-nesting", "DEFCIRCUIT A:\n    X 0\nDEFCIRCUIT B:\n    A\nB", ir.Limits{Nesting: 1}},
		{"--max-nesting", "DECLARE b BIT; JUMP-WHEN @a b; MEASURE 0 b; JUMP-WHEN @b b; X 0; LABEL @b; Y 0; LABEL @a", ir.Limits{Nesting: 1}},
	} {
		if _, err := quil.Read("a.quil", []byte(c.text), ir.ReadOptions{Limits: c.limits}); err == nil || !strings.Contains(err.Error(), c.flag) {
			t.Errorf("%.40q gives %v, want %s", c.text, err, c.flag)
		}
	}
}

func TestCheckGivesEverythingInOrder(t *testing.T) {
	const text = "PRAGMA NOISE 0\nRX(1 0\nFOO 0\nDEFCIRCUIT G:\n    CZ 0\nRX(-2^2) 0\nWAIT\nMEASURE 0 ro\nDEFGATE M:\n    0.707, 0.707\n    0.707, -0.707"
	var got []string
	for _, d := range quil.Check("a.quil", []byte(text), ir.ReadOptions{}) {
		got = append(got, fmt.Sprint(d.Line, " ", d.Severity, " ", d.Code))
	}
	want := []string{
		"1 warning pragma", "2 error syntax", "3 error unknown-gate", "5 error operand-count",
		"6 warning ambiguous", "8 error undeclared", "9 warning not-unitary",
	}
	if !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
	if many := quil.Check("a.quil", []byte(strings.Repeat("FOO 0\n", 500)), ir.ReadOptions{}); len(many) != 100 {
		t.Errorf("got %d errors, want the first 100", len(many))
	}
}

func TestInclude(t *testing.T) {
	dir, library := t.TempDir(), t.TempDir()
	for path, text := range map[string]string{
		filepath.Join(dir, "step.quil"):      "G 0",
		filepath.Join(dir, "self.quil"):      `INCLUDE "./self.quil"`,
		filepath.Join(library, "gates.quil"): "INCLUDE \"more.quil\"",
		filepath.Join(library, "more.quil"):  "DEFCIRCUIT G a:\n    H a",
	} {
		if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	for _, c := range []struct {
		text, want string
		depth      int
	}{
		{`INCLUDE "gates.quil"; INCLUDE "step.quil"; X 0; INCLUDE "step.quil"`, "h 0; x 0; h 0", 0},
		{`INCLUDE "step.quil"`, "step.quil:1:1: error: there is no gate G", 0},
		{`INCLUDE "self.quil"`, `self.quil:1:9: error: "./self.quil" includes itself`, 0},
		{`INCLUDE "absent.quil"`, "main.quil:1:9: error: cannot include", 0},
		{`INCLUDE "."`, "not a regular file", 0},
		{`INCLUDE "gates.quil"`, "--max-include-depth", 1},
	} {
		o := ir.ReadOptions{IncludePath: []string{library}, Limits: ir.Limits{IncludeDepth: c.depth}}
		circuit, err := quil.Read(filepath.Join(dir, "main.quil"), []byte(c.text), o)
		got := fmt.Sprint(err)
		if err == nil {
			got = circuit.String()
		}
		if !strings.Contains(got, c.want) {
			t.Errorf("%s gives %s, want %s", c.text, got, c.want)
		}
	}
}

func BenchmarkRead(b *testing.B) {
	text := []byte(strings.Repeat("RZ(0.7853981633974483) 17\nCNOT 17 3\n", 500_000))
	b.SetBytes(int64(len(text)))
	for b.Loop() {
		if _, err := quil.Read("a.quil", text, ir.ReadOptions{}); err != nil {
			b.Fatal(err)
		}
	}
}
