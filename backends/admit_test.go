package backends_test

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/walshc-project/walshc/backends"
	"github.com/walshc-project/walshc/internal/circuittest"
	"github.com/walshc-project/walshc/ir"
)

// qasmStart is line 1.
const qasmStart = "OPENQASM 3.0; include \"stdgates.inc\";\n"

func compileText(t *testing.T, text string, o backends.Options) (*backends.Output, error) {
	t.Helper()
	return backends.Compile(t.Context(), got(backends.Read("source", []byte(text), ir.ReadOptions{}))(t), o)
}

func TestWhatADeviceLacksIsRefusedBeforeThePasses(t *testing.T) {
	const start = qasmStart + "qubit[3] q; bit[3] c; bit[2] d; bit[40] wide; c[0] = measure q[0];\n"
	for _, c := range [][3]string{
		{"ibm-nighthawk", "reset q[1];", "has no reset"},
		{"ibm-nighthawk", "if (c[0]) x q[1];", "has no if"},
		{"ibm-heron", "while (c[0]) { c[0] = measure q[0]; }", "has no while"},
		{"ibm-heron", "if (c[0]) c[1] = measure q[1];", "cannot measure under a condition"},
		{"ibm-heron", "if (c[0]) reset q[1];", "cannot reset under a condition"},
		{"ibm-heron", "measure q[1];", "without keeping the result"},
		{"ibm-heron", "c[1] = c[0];", "cannot assign"},
		{"ibm-heron", "d[0] = measure q[1]; if (c[0] && d[0]) x q[2];", "one register at a time"},
		{"ibm-heron", "for int i in [0:39] wide[i] = measure q[1]; if (wide == 5) x q[2];", "at most 32 bits"},
		{"ibm-heron", "input float a; rz(sin(a)) q[1];", "cannot apply sin"},
		{"ibm-heron", "box[1us] { x q[1]; }", "no timed box"},
		{"ionq-forte", "#pragma braket result state_vector", "no result of the kind state_vector"},
		{"ibm-heron", "delay[0.5dt] q[1];", "whole number of dt"},
		{"ionq-forte", "#pragma braket result expectation hermitian([[1, 0], [0, 1]]) q[1]", "no hermitian observable"},
		{"iqm-garnet", "x q[0];", "no mid-circuit measurement"},
		{"iqm-garnet", "c[0] = measure q[1];", "into a bit twice"},
		{"ionq-forte", "delay[1us] q[1];", "has no delay"},
		{"rigetti-cepheus", "if (c[0]) x q[1];", "has no if"},
	} {
		_, err := compileText(t, start+c[1], backends.Options{Target: c[0], Progress: func(step string, _ float64) { t.Errorf("%s ran for %s", step, c[1]) }})
		wantRefusal(t, err, `^source:3:\d+: .*`+c[2])
	}
}

func TestCapsAndBadOptionsAreRefused(t *testing.T) {
	long := "for int i in [1:2100] { cx q[0], q[1]; barrier q; }"
	for _, c := range []struct {
		body string
		o    backends.Options
		want string
	}{
		{long, backends.Options{Target: "ionq-forte"}, `^source:2:.*at most 2000 gates`},
		{"qubit[30] more;", backends.Options{Target: "iqm-garnet"}, `32 qubits.* 20`},
		{"", backends.Options{Target: "ionq-forte", Format: backends.BraketTask, Shots: 99}, "100 to 5000 shots"},
		{"", backends.Options{Target: "ibm-heron", Shots: 10}, "job body"},
		{"", backends.Options{Target: "ibm-heron", Format: backends.BraketTask}, "not for the target"},
		{"input float a; rz(a) q;", backends.Options{Target: "ibm-heron", Format: backends.IBMJob}, "value for the input a"},
		{"", backends.Options{Target: "ibm-eagle", Fractional: true}, "no fractional gates"},
		{"", backends.Options{Target: "iqm-garnet", Format: backends.Quil}, "no gate prx"},
		{"", backends.Options{TrivialLayout: true}, "no physical qubits"},
		{"", backends.Options{Coupling: "line:0"}, "1 to 100000 qubits"},
		{"", backends.Options{Coupling: "grid:99999x99999"}, "1 to 100000 qubits"},
		{"", backends.Options{Coupling: "star:5"}, "no shape"},
		{"", backends.Options{Coupling: "0-1,1-1"}, "to itself"},
		{"", backends.Options{Coupling: "0-1,,2"}, "not a link"},
	} {
		_, err := compileText(t, qasmStart+"qubit[2] q;"+c.body, c.o)
		wantRefusal(t, err, c.want)
	}
}

func sameOutcomes(t *testing.T, source, output *ir.Circuit) {
	t.Helper()
	want, have := outcomes(t, source), outcomes(t, output)
	for value, p := range want {
		if math.Abs(have[value]-p) > 1e-9 {
			t.Errorf("%s has the probability %v, want %v", value, have[value], p)
		}
	}
}

func TestIBMConditionsBecomePlainOnes(t *testing.T) {
	const start = qasmStart + "qubit[4] q; bit[3] C; bit lambda; h q[0:2]; C = measure q[0:2];\n"
	for _, body := range []string{
		"if (C[0] == 1) x q[3]; else h q[3];", "if (C != 5) x q[3];", "if (uint[3](C) < 3) x q[3]; else h q[3];", "if (C[0] ^ C[2]) x q[3];",
		"if (C[0]) { h q[3]; if (C[1]) z q[3]; h q[3]; } else if (C[2]) x q[3];",
		"switch (int(C)) { case 1, 2 { x q[3]; } case 0 { h q[3]; } default { ry(1.0) q[3]; } }",
	} {
		text := start + body + "lambda = measure q[3];"
		out := got(compileText(t, text, backends.Options{Target: "ibm-heron"}))(t)
		plain := regexp.MustCompile(`(?m)^if \((!?v_C\[\d\]|v_C == \d)\) \{$`).FindAll(out.Text, -1)
		if len(plain) == 0 || len(plain) != bytes.Count(out.Text, []byte("if (")) || !bytes.Contains(out.Text, []byte("bit[1] lambda_1;")) {
			t.Errorf("%s is written as\n%s", body, out.Text)
		}
		sameOutcomes(t, got(backends.Read("source", []byte(text), ir.ReadOptions{}))(t), out.Circuit)
	}
}

const triangle = qasmStart + `qubit[3] q; bit[2] c; bit d;
ry(0.7) q[0]; cx q[0], q[1]; barrier q; c[0] = measure q[0]; barrier q; rx(1.1) q[2]; cp(0.3) q[1], q[2]; h q[2]; d = measure q[1]; c[1] = measure q[2];`

// Each output passes check --target, and is the source of the next compile.
func TestOutputsPassFromTargetToTarget(t *testing.T) {
	source := got(backends.Read("source", []byte(triangle), ir.ReadOptions{}))(t)
	c := source
	for i, o := range []backends.Options{
		{Target: "rigetti-cepheus", InitialLayout: []ir.Qubit{105, 106, 107}}, {Target: "iqm-garnet", Format: backends.BraketTask}, {Target: "ibm-heron", Fractional: true},
		{Target: "ibm-nighthawk", Format: backends.IBMJob}, {Target: "aqt-ibex"}, {Target: "rigetti-cepheus", Format: backends.Quil},
		{Target: "ionq-forte"}, {Target: "iqm-emerald"}, {Target: "ibm-eagle"}, {},
	} {
		o.Level = levels[i%4]
		out := got(backends.Compile(t.Context(), c, o))(t)
		if problems := got(backends.CheckTarget("out", out.Text, ir.ReadOptions{}, o))(t); len(problems) > 0 {
			t.Errorf("%s refuses its own output: %v", o.Target, problems)
		}
		c = got(backends.Read("out", out.Text, ir.ReadOptions{}))(t)
		sameOutcomes(t, source, c)
		if len(out.Report.FinalLayout) != 3 {
			t.Errorf("%s: the layout is %v", o.Target, out.Report.FinalLayout)
		}
	}
}

func TestDamagedJobBodyFailsTheCheck(t *testing.T) {
	source := got(backends.Read("source", []byte(triangle), ir.ReadOptions{}))(t)
	for _, o := range []backends.Options{{Target: "ibm-heron", Format: backends.IBMJob, Shots: 777}, {Target: "iqm-garnet", Format: backends.BraketTask, Shots: 777}} {
		if out := got(backends.Compile(t.Context(), source, o))(t); !json.Valid(out.Text) {
			t.Errorf("this is not JSON:\n%s", out.Text)
		}
		for _, pattern := range []string{`777\b`, `cz \$\d+, \$\d+;`, `}\n$`, `ibm_kingston|Garnet`} {
			ctx := backends.BreakText(t.Context(), func(text []byte) []byte { return regexp.MustCompile(pattern).ReplaceAll(text, nil) })
			if _, err := backends.Compile(ctx, source, o); !errors.Is(err, backends.ErrCheckFailed) {
				t.Errorf("%s without %s: got %v", o.Format, pattern, err)
			}
		}
	}
}

// The lines that the device would refuse are marked with a word of the reason.
func TestCheckTargetNamesEachLine(t *testing.T) {
	for i, c := range [][2]string{
		{"ibm-heron", qasmStart + `bit[2] c;
bit b; // ! in none
bit[1] class; // ! Python
const int n = 1; // ! const
gate mine a { x a; }
mine $0; // ! no gate mine
sx $0; rz(-pi / 2 + 1.5e-3) $0;
h $0; // ! no gate h
id $0; // ! no id
rz(cos(1.0)) $0; // ! only \+
cz $0, $1; /* cz $0, $9; */
cz $0, $2; // ! no link
x $200; // ! no working qubit
inv @ x $0; // ! modifier
c[0] = measure $0;
measure $1; // ! keeping the result
if (c[0] == 1) x $1; // ! cannot load
if (c == 1) { x $1; } else { sx $1; }
if (!c[0]) {
  if (c == 2) x $1; // ! inside another
  reset $1; // ! under a condition
}
for int i in {0, 1} { x $0; } // ! no for
`},
		{"ibm-eagle", qasmStart + "gate ecr a, b { s a; sx b; cx a, b; x a; }\necr $1, $0;\necr $0, $1; // ! no link\n"},
		{"ibm-heron", "OPENQASM 2.0;\ninclude \"qelib1.inc\";\nqreg q[5];\ncreg c[1];\ncz q[0],q[1];\ncx q[0],q[1]; // ! no gate cx\nmeasure q[0] -> c[0];\nif (c==1) x q[0];"},
		{"iqm-garnet", `OPENQASM 3.0;
bit[2] b;
bit[2] more; // ! only one register
h $1; cnot $1, $20;
h $0; // ! no working qubit
#pragma braket verbatim
box {
prx(0.1, 0.2) $1; cz $1, $2;
cz $1, $3; // ! no link
h $1; // ! no native gate h
barrier $1; // ! no barrier
}
b[0] = measure $1;
x $1; // ! mid-circuit
`},
		{"ionq-forte", `OPENQASM 3.0;
include "stdgates.inc"; // ! no include
qubit[3] q;
cx q[0], q[1]; // ! no gate cx
h q[0:1]; // ! plain number
h q[2];
reset q[0]; // ! no reset
`},
		{"ionq-forte", "OPENQASM 3.0;\nh $0; // ! every gate\n#pragma braket verbatim\nbox { gpi(0.1) $0; }\ngpi(0.1) $0; // ! only in a verbatim"},
		{"braket", "OPENQASM 3.0;\ninclude \"stdgates.inc\"; // ! no include\nqubit q;\nh q;"},
		{"rigetti-cepheus", "DECLARE ro BIT\nRESET\nRX(pi/2) 0\nRX(0.3) 0 # ! these angles\nH 1 # ! not a gate\nCZ 0 1\nCZ 0 2 # ! no link\nMEASURE 0 ro"},
	} {
		t.Run(fmt.Sprint(i, c[0]), func(t *testing.T) {
			problems := got(backends.CheckTarget("file", []byte(c[1]), ir.ReadOptions{}, backends.Options{Target: c[0]}))(t)
			for n, line := range strings.Split(c[1], "\n") {
				at := slices.IndexFunc(problems, func(d *ir.Diagnostic) bool { return d.Line == n+1 && d.Severity == ir.Error })
				_, reason, refused := strings.Cut(line, " ! ")
				if refused != (at >= 0) || refused && !regexp.MustCompile(reason).MatchString(problems[at].Message) {
					t.Errorf("line %d, %s, is misjudged in:\n%v", n+1, line, problems)
				}
			}
		})
	}
}

func TestPortableTargetsTakeOnlyTheirLanguage(t *testing.T) {
	for text, own := range map[string]string{"H 0": "quil", "qubit q; h q;": "braket"} {
		for _, target := range []string{"generic", "braket", "quil"} {
			problems := got(backends.CheckTarget("file", []byte(text), ir.ReadOptions{}, backends.Options{Target: target}))(t)
			if takes := target == own || target == "generic"; takes != (len(problems) == 0) {
				t.Errorf("%s says of %q: %v", target, text, problems)
			}
		}
	}
}

// Whatever a device cannot run must be refused as the input's fault, and never fail the check.
func TestRandomCircuitsAreCompiledOrRefused(t *testing.T) {
	targets, compiled := backends.Targets()[3:], 0
	const trials = 240
	for seed := range uint64(trials) {
		o := backends.Options{Target: targets[seed%8].Name, Level: levels[seed/8%3], KeepOrder: seed%7 == 0}
		c := circuittest.Random(seed, circuittest.Shape{Qubits: 4, Gates: 3 + int(seed%11), Controls: 2, Flow: seed%3 == 0, Inputs: seed%5 == 0})
		if _, err := backends.Compile(t.Context(), c, o); err == nil {
			compiled++
		} else {
			wantRefusal(t, fmt.Errorf("seed %d on %s: %w", seed, o.Target, err), `\[device-lacks\]`)
		}
	}
	if compiled < trials/2 {
		t.Errorf("only %d of %d compiled", compiled, trials)
	}
}

// Leaving it out would be right only on the all-zero state, and a compile is right on every one.
func TestAnOpeningResetIsNotLeftOut(t *testing.T) {
	_, err := compileText(t, "RESET\nX 0\n", backends.Options{Target: "rigetti-cepheus"})
	wantRefusal(t, err, `has no reset`)
}
