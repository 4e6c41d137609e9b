package qasm_test

import (
	"errors"
	"fmt"
	"math"
	"math/big"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/walshc-project/walshc/internal/shareddata"
	"github.com/walshc-project/walshc/ir"
	"github.com/walshc-project/walshc/ir/qasm"
)

const (
	prelude  = "OPENQASM 3.0; include \"stdgates.inc\"; "
	prelude2 = "OPENQASM 2.0; include \"qelib1.inc\"; "
	declared = prelude + "qubit[4] q; bit[4] c; "
)

func mustRead(t testing.TB, text string, o ir.ReadOptions) *ir.Circuit {
	t.Helper()
	c, err := qasm.Read("t.qasm", []byte(text), o)
	if err != nil {
		t.Fatalf("%v\nin %.300s", err, text)
	}
	return c
}

var meanings = []struct{ text, want string }{
	{"qubit q; rz(asin(1)) q; rz(acos(-1)) q; rz(atan(0)) q;", "rz(1.5707963267948966) 0; rz(3.141592653589793) 0; rz(0.0) 0"}, // as Qiskit writes them
	{prelude2 + "qreg a[0]; qreg q[1]; creg c[0]; x q[0];", "x 0"},                                                             // as Qiskit writes empty registers
	{"qubit[2] q; ms(1, 2) q[0], q[1];", "ms(1.0, 2.0, 1.5707963267948966) 0 1"},                                               // as in Braket's simulator
	{prelude2 + "qreg a[2]; qreg b[2]; creg c[2]; cx a, b; cx a[0], b; measure b -> c;", "cx 0 2; cx 1 3; cx 0 2; cx 0 3; measure 2 -> 0; measure 3 -> 1"},
	{prelude2 + "qreg q[1]; rz(1/2) q; rz(-2^2) q; rz(2^3^0) q; rz(ln(1)+1e-5) q; u0(3) q;", "rz(0.5) 0; rz(-4.0) 0; rz(2.0) 0; rz(1.0e-05) 0; id 0"},
	{prelude2 + "qreg x[4]; c3x x[0],x[1],x[2],x[3]; cu1(1) x[0],x[1]; U(1,2,3) x[0];", "ctrl(3) @ x 0 1 2 3; cp(1.0) 0 1; u(1.0, 2.0, 3.0) 0"},
	{prelude2 + "gate swap a, b { x a; } opaque delay(t) q; qreg in[2]; swap in[1], in[0]; delay(8) in[0];", "x 1; delay(8.0) 0"},
	{"include \"qelib1.inc\"; qreg q[1]; rx(1/4) q[0];", "rx(0.25) 0"},
	{"qubit[3] q; cnot q[0], q[1]; v q[2]; si q[0]; zz(1) q[0], q[1]; cphaseshift10(2) q[0], q[1]; gate ti a { x a; } ti q[0];", "cx 0 1; sx 2; sdg 0; rzz(1.0) 0 1; cp10(2.0) 0 1; x 0"},
	{"#pragma braket verbatim\nbox { prx(1, 2) $1; cz $1, $2; }", "verbatim 1 2 { prx(1.0, 2.0) 1; cz 1 2 }"},
	{prelude + "x $3; barrier; x $5;", "x 3; barrier 3 5; x 5"},
	{declared + "x q[-1]; y q[1:2]; z q[3:-2:0]; h q[{2, 0}]; s q[:1]; t q[2:][1];", "x 3; y 1; y 2; z 3; z 1; h 2; h 0; s 0; s 1; t 3"},
	{declared + "let a = q[3] ++ q[0:1]; let b = c[2:3]; b = measure a[0:1]; barrier a, q[0];", "measure 3 -> 2; measure 0 -> 3; barrier 3 0 1"},
	{declared + "ctrl(2) @ x q[0], q[1], q[2]; ctrl @ negctrl @ cx q[0], q[1], q[2], q[3]; ctrl @ gphase(7) q[0];", "ccx 0 1 2; negctrl @ ctrl(2) @ x 1 0 2 3; p(7.0) 0"},
	{declared + "inv @ s q[0]; pow(-3) @ rz(1) q[0]; pow(10 ** 30 + 1) @ t q[1]; pow(0) @ h q[0]; pow(0.5) @ x q[0];", "sdg 0; rz(-3.0) 0; t 1; sx 0"},
	{declared + "gate g(a) b, d { rz(a / 2) b; cx b, d; } inv @ g(3) q[1], q[0];", "cx 1 0; rz(-1.5) 1"},
	{declared + "for int i in [3:-2:0] x q[i]; for int i in [1:0] y q; for float a in {0.5, 2} rz(a) q[0]; for bit b in \"01\" rx(b) q[0];", "x 3; x 1; rz(0.5) 0; rz(2.0) 0; rx(1.0) 0; rx(0.0) 0"},
	{declared + "int i; while (true) { i += 1; if (i == 2) continue; if (i > 3) break; x q[i]; }", "x 1; x 3"},
	{declared + "switch (1 + 1) { case 1 { x q[0]; } case 2, 3 { y q[0]; } default { z q[0]; } } end; x q;", "y 0"},
	{declared + "array[int[8], 2, 2] a = {{0, 1}, {2, 3}}; a[0] = a[1]; a[1, 0][0] = 1; for int i in a[:, 0] x q[i]; y q[sizeof(a, 1)];", "x 2; x 3; y 2"},
	{declared + "def twice(mutable array[int, #dim=1] a) { a[0] *= 2; } array[int, 2] b = {0, 1}; twice(b[1:1]); x q[b[1]];", "x 2"},
	{declared + "def f(int n) -> int { if (n > 1) return 3; return n; } x q[f(5)]; x q[f(1)];", "x 3; x 1"},
	{declared + "def m(qubit[2] a) -> bit[2] { bit[2] b; b = measure a; return b; } c[2:3] = m(q[0:1]);", "measure 0 -> 2; measure 1 -> 3"},
	{declared + "for int i in [0:1] { bit b = measure q[i]; if (b) x q[2]; }", "measure 0 -> 4; if 2 { x 2 }; measure 1 -> 4; if 2 { x 2 }"},
	{declared + "def m(qubit a) -> bit { return measure a; } c[0] = m(q[0]) ^ m(q[1]);", "measure 0 -> 4; measure 1 -> 5; store -> 0"},
	{declared + "def m(qubit a) -> bit { return measure a; } while (m(q[0])) x q[0];", "while 0 { measure 0 -> 4; if { break }; x 0 }"},
	{declared + "while (true) { c[0] = measure q[0]; if (c[0]) break; }", "while 0 { measure 0 -> 0; if { break } }"},
	{declared + "for int i in [0:1] { c[i] = measure q[i]; if (c[i]) break; x q[i]; }", "measure 0 -> 0; if 0 1 { x 0; measure 1 -> 1; if 1 { x 1 } }"},
	{declared + "bit[2] p = \"10\"; for int i in [0:1] if (p[i]) x q[i];", "store -> 5; x 1"},
	{declared + "angle[2] a; measure q[0] -> a[1]; rz(a) q[1];", "measure 0 -> 5; if 1 { rz(3.141592653589793) 1 }"},
	{declared + "duration d = 1us + 500ns; delay[2 * d] q[0:1]; box[3dt] { x q[0]; }", "delay(3000.0) 0 1; box(3.0) 0 { x 0 }"},
	{declared + "input float θ; gate g(a) b { rz(2 * a + 1) b; } g(θ / 4) q[0];", "rz(0.5 * θ + 1.0) 0"},
}

func TestMeanings(t *testing.T) {
	for _, test := range meanings {
		if got := mustRead(t, test.text, ir.ReadOptions{}).String(); got != test.want {
			t.Errorf("%s\n got %s\nwant %s", test.text, got, test.want)
		}
		if err := qasm.Check("t.qasm", []byte(test.text), ir.ReadOptions{}).Err(); err != nil {
			t.Errorf("%s: the check says %v", test.text, err)
		}
	}
}

func TestExpressions(t *testing.T) {
	for text, want := range map[string]float64{
		"1 / 2": 0, "-7 / 2": -3, "7 % 4": 3, "2 ** -1": 0.5, "-2 ** 2": -4, "2 ** 3 ** 2": 512, "1 + 2 * 3 - 4": 3, "8 / 4 / 2": 1,
		"1 << 2 + 1": 8, "6 & 3 | 8 ^ 1": 11, "1 < 2 == true": 1, "false && 1 / 0 == 1 || true": 1, "0x1F + 0o7 + 0b1_1 + 010": 51, "1_0.5e1": 105,
		"τ / π": 2, "log(euler)": 1, "arccos(-1)": math.Pi, "floor(-1.5) + ceiling(1.5)": 0, "mod(7.5, 2)": 1.5, "pow(2, 10)": 1024,
		"uint[4](19)": 3, "int[4](15)": -1, "int(-2.9)": -2, "int[4](\"1110\")": -2, "int(\"1110\")": 14, "~uint[3](1)": 6, "uint[3](3) << 2": 4,
		"popcount(\"1011\")": 3, "rotl(\"1001\", 1)": 3, "rotr(uint[4](1), 1)": 8, "bit[4](6)[2]": 1, "bool(0.1)": 1, "!5": 0,
		"float[32](0.1)": float64(float32(0.1)), "angle[2](1.5)": math.Pi / 2, "angle(-pi / 2)": 1.5 * math.Pi, "angle[3](pi) + angle[2](1.5 * pi)": math.Pi / 2,
		"bit[3](angle[3](pi / 2))": 2, "imag((1 + 2im) * (3 - 1im))": 5, "1ms / 250us": 4,
	} {
		c := mustRead(t, declared+"rz("+text+") q[0];", ir.ReadOptions{})
		if got := c.At(0).Params[0].Constant(); got != want {
			t.Errorf("%s is %v, want %v", text, got, want)
		}
	}
}

var rejections = []struct{ text, want string }{
	{"cx q[0], q[0];", "2:10: error: cx is given q[0] twice"},
	{"cx q[0], q[4];", "2:12: error: index 4 is out of range for q, which has 4 qubits"},
	{"cp(1, 2) q[0], q[1];", "2:1: error: cp takes 1 parameter, got 2"},
	{"ctrl @ x q[0];", "x with 1 control takes 2 qubits, got 1"},
	{"cx q[0:1], q[1:3];", "registers of different sizes"},
	{"measure q -> c[0];", "cannot measure 4 qubits into 1 bit"},
	{"x q[2:1];", "picks nothing"},
	{"rz(0.0 / 0) q;", "2:4: error: this is NaN"},
	{"rz(1 / 0) q;", "division by zero"},
	{"rx(1);", "rx is a gate"},
	{"gate h a { }", "h is already defined"},
	{"gate g a { rz(tau) a; } const float tau = 1;", "an earlier definition uses its built-in meaning"},
	{"qubit q;", "q is already declared"},
	{"gate g a { g a; }", "the gate g calls itself"},
	{"gate g a { reset a; }", "not allowed in a gate"},
	{"def f() { x q; }", "cannot see it"},
	{"def f() -> int { }", "has no return"},
	{"const int n = 1; n = 2;", "cannot be assigned"},
	{"int n = 2; qubit[n] r;", "must be a constant expression"},
	{"bit[2] b = \"101\";", "cannot convert bit[3] to bit[2]"},
	{"break;", "outside any loop"},
	{"switch (1) { case 1 { } case 1 { } }", "comes twice"},
	{"OPENQASM 3;", "must come first"},
	{"#pragma braket verbatim\nx q;", "a box must come straight after"},
	{"#pragma braket unitary([[1, 1], [0, 1]]) q[0]", "not unitary"},
	{"include \"absent.inc\";", "cannot find"},
}

// refusals are valid programs that no circuit can hold.
var refusals = []struct{ text, want string }{
	{"extern f(bit) -> bit; c[0] = f(c[1]);", "2:1: error: extern f"},
	{"defcal g $0 { }", "defcal g is pulse-level"},
	{"cal { }", "pulse-level"},
	{"stretch s; delay[s] q;", "stretch s"},
	{"#pragma braket noise bit_flip(0.1) q[0]", "noise pragma bit_flip"},
	{"x $0;", "not both"},
	{"x q[int(c)];", "depends on run-time bits"},
	{"int k; if (c[0]) k = 1; x q[k];", "depends on run-time bits"},
	{"float a; if (c[0]) a = 1; rz(a) q;", "a is changed under a run-time condition"},
	{"float a; while (c[0]) { rz(a) q; a += 1; }", "a is changed under a run-time condition"},
	{"float a; for int i in [0:2] { if (c[i]) break; a += 1; } rz(a) q;", "a is changed under a run-time condition"},
	{"array[int, 1] a; def f(mutable array[int, 1] b) { b[0] = 1; } if (c[0]) f(a); x q[a[0]];", "a is changed under"},
	{"array[int, 1] a; def f(mutable array[int, 1] b, bit s) { if (s) return; b[0] = 1; } f(a, c[0]); x q[a[0]];", "a is changed under"},
	{"def m(qubit a) -> bit { return measure a; } if (c[0] && m(q[0])) x q;", "call it in an if"},
	{"input int n; x q[n];", "--set"},
	{"input float a; if (a > 0) x q;", "--set"},
	{"input float a; pow(0.5) @ rz(a) q;", "parameters that are bound"},
}

func readError(t *testing.T, text string, o ir.ReadOptions, want string) {
	t.Helper()
	_, err := qasm.Read("t.qasm", []byte(text), o)
	var all ir.Diagnostics
	if !errors.As(err, &all) || !strings.Contains(all[0].Error(), want) || all[0].Line == 0 || len(all[0].Render()) > 1000 {
		t.Errorf("%.200s\n got %v\nwant %s", text, err, want)
	}
}

func TestErrors(t *testing.T) {
	for _, test := range rejections {
		readError(t, declared+"\n"+test.text, ir.ReadOptions{}, test.want)
		if found := qasm.Check("t.qasm", []byte(declared+"\n"+test.text), ir.ReadOptions{}); !strings.Contains(found.Error(), test.want) {
			t.Errorf("%s: the check says %v", test.text, found)
		}
	}
}

func TestRefusalsPassTheCheck(t *testing.T) {
	for _, test := range refusals {
		readError(t, declared+"\n"+test.text, ir.ReadOptions{}, test.want)
		if found := qasm.Check("t.qasm", []byte(declared+test.text), ir.ReadOptions{}); len(found) > 0 {
			t.Errorf("%s: the check says %v", test.text, found)
		}
	}
}

func doubling(body string) string {
	text := "gate g0 a { " + body + " }\n"
	for i := range 60 {
		text += fmt.Sprintf("gate g%d a { g%d a; g%[2]d a; }\n", i+1, i)
	}
	return text + "g60 q[0];"
}

func TestLongGateDefinition(t *testing.T) {
	const pairs = 100_000
	text := "gate g(t) a, b {\n" + strings.Repeat("  U(pi/2, -t, 0.25) a;\n  ctrl @ x a, b;\n", pairs) + "}\ng(1) q[0], q[1];"
	if c := mustRead(t, declared+text, ir.ReadOptions{}); c.Len() != 2*pairs || c.At(2*pairs-1).String() != "cx 0 1" || c.At(0).Params[1] != ir.Number(-1) {
		t.Errorf("got %d operations, from %v", c.Len(), c.At(0))
	}
}

func TestHelperRegistersTakeFreeNames(t *testing.T) {
	c := mustRead(t, `qubit q; bit broke; input float broke_1;
def f(qubit a) { bit m = measure a; }
def g(qubit a) { bit[2] m; m[0] = measure a; }
for int i in [0:40] { f(q); g(q); broke = measure q; if (broke) break; }
bit m; qubit m_1;`, ir.ReadOptions{})
	var names []string
	for _, r := range c.BitRegisters {
		names = append(names, r.Name)
	}
	if got, want := strings.Join(names, " "), "broke m_2 m_3 broke_2 m"; got != want {
		t.Errorf("the registers are %s, want %s", got, want)
	}
}

func TestLimits(t *testing.T) {
	small := ir.Limits{Gates: 1000, LoopSteps: 1000}
	for _, test := range []struct {
		text, want string
		limits     ir.Limits
	}{
		{text: "qubit[4000000000] r;", want: "--max-qubits"},
		{text: "bit[10 ** 30] r;", want: "--max-qubits"},
		{text: "x $4000000000;", want: "--max-qubits"},
		{text: "array[int, 100000, 100000] a;", want: "--max-qubits"},
		{text: "for int i in [0:10 ** 12] x q;", want: "--max-loop-steps"},
		{text: doubling("x a;"), want: "--max-gates"},
		{text: doubling(""), want: "too many steps"},
		{text: doubling("inv @ x a;"), want: "--max-gates"},
		{text: strings.ReplaceAll(doubling("x a;"), "; g", "; pow(0) @ g"), want: "too many steps"},
		{"for int i in [1:200] U(1, 2, 3) q;", "--max-gates", small},
		{"for int i in [1:200] box { x q[0]; }", "--max-gates", small},
		{text: "gate g a { h a; t a; } pow(10 ** 18) @ g q[0];", want: "--max-gates"},
		{text: "rz(" + strings.Repeat("(", 200_000) + "1" + strings.Repeat(")", 200_000) + ") q;", want: "--max-nesting"},
		{text: "rz(" + strings.Repeat("1 ** ", 2000) + "1) q;", want: "--max-nesting"},
		{text: "def f(int n) { f(n + 1); } f(0);", want: "--max-nesting"},
		{text: "int n = 2 ** 10 ** 9;", want: "bits"},
		{text: "while (true) x q;", want: "never ends"},
		{"int i; while (i >= 0) i += 1;", "--max-loop-steps", small},
		{"for int i in [0:500] x q;", "--max-gates", small},
		{"qubit[2] r;", "--max-qubits", ir.Limits{Qubits: 5}},
	} {
		readError(t, declared+test.text, ir.ReadOptions{Limits: test.limits}, test.want)
	}
	mustRead(t, "qubit[2000000] q;", ir.ReadOptions{Limits: ir.Limits{Qubits: 2_000_000}})
}

func TestIncludes(t *testing.T) {
	dir := t.TempDir()
	for name, text := range map[string]string{
		"lib/outer.inc": `include "inner.inc"; gate outer a { inner a; }`, "lib/inner.inc": "gate inner a { y a; }",
		"lib/self.inc": `include "again.inc";`, "lib/again.inc": `include "self.inc";`, "lib/bad.inc": "\ngate g a { nope a; }",
	} {
		path := filepath.Join(dir, name)
		if err := errors.Join(os.MkdirAll(filepath.Dir(path), 0o700), os.WriteFile(path, []byte(text), 0o600)); err != nil {
			t.Fatal(err)
		}
	}
	o := ir.ReadOptions{IncludePath: []string{filepath.Join(dir, "lib")}}
	if got := mustRead(t, declared+`include "outer.inc"; outer q[1];`, o).String(); got != "y 1" {
		t.Errorf("got %s", got)
	}
	readError(t, declared+`include "self.inc";`, o, "self.inc includes itself")
	readError(t, declared+`include "bad.inc";`, o, "bad.inc:2:12")
	readError(t, declared+`include ".";`, o, "not a regular file")
	o.Limits.IncludeDepth = 1
	readError(t, declared+`include "outer.inc";`, o, "--max-include-depth")
}

func TestFilesAsPeopleSaveThem(t *testing.T) {
	const text = "qubit qα;\r\nrz(π) qα;"
	wide := []byte{0xFF, 0xFE}
	for _, r := range text {
		wide = append(wide, byte(r), byte(r>>8))
	}
	for _, data := range []string{text, "\uFEFF" + text, "// caf\xE9\r" + text + " // end", string(wide)} {
		if c := mustRead(t, data, ir.ReadOptions{}); c.String() != "rz(3.141592653589793) 0" || c.QubitName(0) != "qα" {
			t.Errorf("%q gives %v", data, &c.Block)
		}
	}
}

func TestInputs(t *testing.T) {
	const text = prelude + "input uint[2] n; input bool b; input float[64] t2; input angle[8] a; qubit[n] q; if (b) rz(t2 + a) q;"
	c := mustRead(t, text, ir.ReadOptions{Inputs: map[string]float64{"n": 2, "b": 1, "t2": 0.5}})
	if got := c.String(); got != "rz(a + 0.5) 0; rz(a + 0.5) 1" || len(c.Inputs) != 1 || c.Inputs[0].Type != "angle[8]" {
		t.Errorf("got %s with %v", got, c.Inputs)
	}
	readError(t, text, ir.ReadOptions{Inputs: map[string]float64{"n": 4}}, "cannot be 4")
	if _, err := qasm.Read("t.qasm", []byte("input float theta;"), ir.ReadOptions{Inputs: map[string]float64{"theat": 1}}); err == nil {
		t.Error("an input that is not declared is accepted")
	}
}

func TestWrittenAnglesReadBackEqual(t *testing.T) {
	a, b, long, inputs := ir.Symbol("a"), ir.Symbol("b"), ir.Number(0.25), "input float a; input angle b;"
	for i := range 500 {
		long, inputs = long.Add(ir.Symbol(fmt.Sprint("p", i)).Scale(math.Sin(float64(i+1)))), inputs+fmt.Sprintf("input float p%d;", i)
	}
	mixed := a.Scale(-0.1).Add(b).Add(ir.Number(-1e-7))
	for _, angle := range []ir.Angle{
		ir.Number(-5e-324), ir.Number(1e22), b.Scale(-1), mixed, long, ir.Product.Apply(b, a).Scale(-1), ir.Quotient.Apply(ir.Number(-3), mixed).Scale(0.3),
		ir.Power.Apply(a.Scale(-1), ir.Number(-2)).Scale(-1), ir.Power.Apply(ir.Number(2), b).Sub(ir.Arccos.Apply(ir.Log.Apply(mixed))),
	} {
		if got := mustRead(t, declared+inputs+"rz("+angle.String()+") q[0];", ir.ReadOptions{}).At(0).Params[0]; !got.Equal(angle) {
			t.Errorf("%v reads back as %v", angle, got)
		}
	}
}

func TestWideConditionIsOneComparison(t *testing.T) {
	value := new(big.Int).Lsh(big.NewInt(5), 97)
	c := mustRead(t, fmt.Sprintf("%s qreg q[1]; creg c[100]; if (c == %v) x q;", prelude2, value), ir.ReadOptions{})
	if cond := c.At(0).Flow.Conds[0]; cond.Kind != ir.CondEquals || len(cond.Bits) != 100 || cond.Bits[99] != 99 || cond.Value.Cmp(value) != 0 {
		t.Errorf("got %+v", cond)
	}
}

func TestWarnings(t *testing.T) {
	for text, want := range map[string][]string{
		"rx(1 / 2 * pi) q; x q[3 / 2]; rx(4 / 2) q;":      {"integer-division"},
		"for int i in [0:3] pow(1 / 2) @ x q[i];":         {"integer-division"},
		"U(1, 2, 3) q; inv @ u3(1, 2, 3) q;":              nil,
		"gate g a { U(1, 2, 3) a; } ctrl @ g q[0], q[1];": {"u-phase"},
		"bit[2] syndrome = measure q[0:1]; if (int[2](syndrome) == 1) x q[0]; if (uint[2](syndrome) == 3) x q[0];": nil,
		"bit[2] syndrome = measure q[0:1]; if (int[2](syndrome) == 2) x q[0];":                                     {"sign-bit"},
		"x q[-1 % 4];":                nil,
		"pragma other\n@mine x\nx q;": {"pragma", "annotation"},
	} {
		var got []string
		mustRead(t, declared+text, ir.ReadOptions{Warn: func(d *ir.Diagnostic) { got = append(got, d.Code) }})
		if !cmp.Equal(got, want) {
			t.Errorf("%s: got %v, want %v", text, got, want)
		}
	}
}

func TestBraketRoundsNegativeQuotientsOtherwise(t *testing.T) {
	for index, want := range map[string][]string{"-1 % 3": {"negative-division"}, "-3 / 2": {"negative-division"}, "-4 / 2": nil, "5 % 3": nil} {
		var got []string
		mustRead(t, "qubit[4] q; int k = "+index+"; v q[k];", ir.ReadOptions{Warn: func(d *ir.Diagnostic) { got = append(got, d.Code) }})
		if !cmp.Equal(got, want) {
			t.Errorf("%s: got %v, want %v", index, got, want)
		}
	}
}

func TestResultPragmasFollowBraketsGrammar(t *testing.T) {
	for result, isValid := range map[string]bool{
		"state_vector": true, "density_matrix all": true, "probability q": true, `amplitude "01" , "10"`: true, "variance h all": true, "sample z(q)": true,
		"sample i(q[0])@hermitian([[1, 0], [0, -1im]]) q[1]": true,
		"state_vector q[1]": false, "expectation": false, "expectation w(q[0])": false, "expectation z(q[0], q[1])": false, "sample x(q[0]) @": false,
		"amplitude 01": false, "probability q[0] q[1]": false, "expectation x(q[0]) + z(q[1])": false,
	} {
		if _, err := qasm.Read("t.qasm", []byte("qubit[2] q;\n#pragma braket result "+result), ir.ReadOptions{}); (err == nil) != isValid {
			t.Errorf("%s gives %v", result, err)
		}
	}
}

func TestConditionalMeasureOfARegisterIsWarnedOf(t *testing.T) {
	for statement, want := range map[string][]string{"measure q -> c;": {"condition-once"}, "measure q[0] -> c[0];": nil} {
		var got []string
		mustRead(t, "OPENQASM 2.0; qreg q[2]; creg c[2]; if (c == 0) "+statement, ir.ReadOptions{Warn: func(d *ir.Diagnostic) { got = append(got, d.Code) }})
		if !cmp.Equal(got, want) {
			t.Errorf("%s: got %v", statement, got)
		}
	}
}

func TestCirqUsesSxdgWithoutADefinition(t *testing.T) {
	if c := mustRead(t, `OPENQASM 3.0; include "stdgates.inc"; qubit q; sxdg q;`, ir.ReadOptions{}); c.Len() != 1 || c.Gate(0) != ir.SXdg {
		t.Errorf("got %v", &c.Block)
	}
}

func TestBraketBitOrderIsWarnedOf(t *testing.T) {
	var got []string
	mustRead(t, "qubit[2] q; bit[2] b; if (b == 1) cnot q[0], q[1];", ir.ReadOptions{Warn: func(d *ir.Diagnostic) { got = append(got, d.Code) }})
	if !cmp.Equal(got, []string{"bit-order"}) {
		t.Errorf("got %v", got)
	}
}

func TestResultPragmas(t *testing.T) {
	c := mustRead(t, `qubit[2] x; qubit r;
#pragma braket result expectation x(x[1]) @ hermitian([[0+0im, 0-1e-1im], [0+1e-1im, 0]]) r
#pragma braket result probability x
#pragma braket result sample z all
#pragma braket result amplitude "010"`, ir.ReadOptions{})
	want := []ir.ResultPragma{
		{Text: []string{"expectation x(", ") @ hermitian([[0+0im, 0-1e-1im], [0+1e-1im, 0]]) ", ""}, Qubits: []ir.Qubit{1, 2}},
		{Text: []string{"probability ", ", ", ""}, Qubits: []ir.Qubit{0, 1}},
		{Text: []string{"sample z all"}},
		{Text: []string{`amplitude "010"`}},
	}
	if diff := cmp.Diff(want, c.Results, cmp.Comparer(func(_, _ ir.Pos) bool { return true })); diff != "" {
		t.Error(diff)
	}
}

func TestHeaderGivesTheLayout(t *testing.T) {
	layout := ir.Layout{Initial: []ir.Qubit{0, 2}, Final: []ir.Qubit{2, 0}}
	c := mustRead(t, string(ir.Header{Qubits: 5, Layout: layout}.AppendText([]byte(prelude+"\n"), "//"))+"x $2;", ir.ReadOptions{})
	if c.NumQubits() != 5 || !cmp.Equal(c.Layout, &layout) {
		t.Errorf("got %d qubits and %v", c.NumQubits(), c.Layout)
	}
}

func TestLocalRegistersTakeFreeNames(t *testing.T) {
	c := mustRead(t, declared+"{ bit b = measure q[0]; } bit b;", ir.ReadOptions{})
	if names := c.BitRegisters; len(names) != 3 || names[1].Name != "b_1" || names[2].Name != "b" {
		t.Errorf("got %v", names)
	}
}

func FuzzRead(f *testing.F) {
	for _, test := range meanings {
		f.Add(test.text)
	}
	for _, test := range append(rejections, refusals...) {
		f.Add(declared + test.text)
	}
	for seed := range uint64(4) {
		text, _ := randomProgram(seed)
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		if strings.Count(text, "include") > strings.Count(text, `include "stdgates.inc"`)+strings.Count(text, `include "qelib1.inc"`) {
			t.Skip("it would read this machine's files")
		}
		o := ir.ReadOptions{Limits: ir.Limits{Qubits: 200, Gates: 2000, LoopSteps: 200, Nesting: 100}}
		found := qasm.Check("t.qasm", []byte(text), o)
		c, err := qasm.Read("t.qasm", []byte(text), o)
		var all ir.Diagnostics
		switch {
		case err == nil:
			err = c.Check()
		case !errors.As(err, &all) || all[0].Line == 0:
		case all[0].Code == "unsupported" || all[0].Code == "header" || all[0].Code == "invalid-operation" || found.Err() != nil:
			err = nil
		}
		if err != nil {
			t.Errorf("Read gives %v, and Check %v", err, found)
		}
	})
}

func BenchmarkRead(b *testing.B) {
	for _, name := range shareddata.Files(b, "corpus/large/*.qasm") {
		data, err := os.ReadFile(name)
		if err != nil {
			b.Fatal(err)
		}
		b.Run(filepath.Base(name), func(b *testing.B) {
			b.SetBytes(int64(len(data)))
			gates := 0
			for b.Loop() {
				c, err := qasm.Read(name, data, ir.ReadOptions{})
				if err != nil {
					b.Fatal(err)
				}
				gates += c.Len()
			}
			b.ReportMetric(float64(gates)/b.Elapsed().Seconds(), "gates/s")
		})
	}
}

func TestVersion2PointsAQubitDeclarationToVersion3(t *testing.T) {
	for _, declaration := range []string{"qubit[2] q;", "qubit q;", "bit[2] c;"} {
		found := qasm.Check("t.qasm", []byte("OPENQASM 2.0;\n"+declaration), ir.ReadOptions{})
		if len(found) == 0 || !strings.Contains(found[0].Hint, "needs OPENQASM 3.0;") {
			t.Errorf("%s gives %v", declaration, found)
		}
	}
}
