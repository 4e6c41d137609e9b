package syntax

import (
	"os"
	"strings"
	"testing"

	"github.com/walshc-project/walshc/internal/shareddata"
	"github.com/walshc-project/walshc/ir"
)

func parseText(t *testing.T, text string) (statements []*Statement, errs ir.Diagnostics) {
	t.Helper()
	sources := &ir.Sources{}
	file, err := sources.Add("t.qasm", []byte(text))
	if err != nil {
		t.Fatal(err)
	}
	for p := NewParser(sources, file, DetectVersion(file.Text), ir.Limits{}); p.Offset < len(file.Text); {
		statement, found := p.Next()
		if errs = append(errs, found...); statement != nil {
			statements = append(statements, statement)
		}
	}
	return statements, errs
}

func TestEachFormIsOneStatement(t *testing.T) {
	for _, text := range []string{
		"OPENQASM 3;", `include "a.inc";`, "qubit q;", "qubit[2] q;", "qreg q[2];", "creg c;", "bit[2] c = \"0_1\";",
		"const float[64] π2 = 2 * π;", "input angle[8] a;", "output bit b;", "complex[float[32]] z = 1 + 2.5 im;",
		"array[int[8], 2, 2] a = {{1, 2}, {3, 4,},};", "array[complex[float], 2] a;", "duration d = 10 µs;", "stretch s;",
		"x q;", "rx(-pi/2,) q[0], $1,;", "x[10ns] q;", "ctrl(2)@x a, b, c;", "inv @ pow(2) @ negctrl @ gphase(1) q;", "gphase(1);",
		"f(1, q[0]);", "f();", "a;", "int[8](a);", "a[0][1:2] <<= 0xF_F;", "c = measure q[{0, 1}];", "measure q[:] -> c[0:2:4];", "measure $0;",
		"reset q[-1];", "barrier;", "barrier a, b;", "delay[2 * d] q;", "box[1us] { }", "box { x q; }", "let a = b[1:] ++ c;",
		"if (a) x q; else if (b) { y q; } else z q;", "for int i in {1, 2} x q;", "for uint[8] i in [0:2:8] { continue; }",
		"for i in a x q;", "for bit b in c[0:1] rx(b) q;", "while (!a && ~b[0]) break;", "switch (i) { case 1, 2 { } default { end; } }",
		"gate g(a, b) p, q { U(a, b, 0) p; }", "gate g() q { }", "def f(qubit[2] q, creg c[2], readonly array[int, #dim=2] a) -> bit { return measure q[0]; }",
		"def f(mutable array[int[8], 2, 3] a) { return; }", "extern f(int[8], creg[2]) -> float;", "cal { a { b } }", `defcalgrammar "openpulse";`,
		"defcal rx(pi / 2, angle[20] t, float(1)) $0, q -> bit { ... }", "#pragma a ; b {", "pragma x", "@a.b c d\n@e\nx q;", "{ x q; { } }",
		"d = durationof({x $0;}) + 1.5e3dt;", "a = pow(2, 3) ** -1 % 2;", "int[int(2.0)] a = bool(1);", "a = b ++ c;",
	} {
		statements, errs := parseText(t, text+" // note")
		if len(errs) > 0 || len(statements) != 1 {
			t.Errorf("%s: %d statements, errors %v", text, len(statements), errs)
		}
	}
}

func TestVersion2ReservesFewerWords(t *testing.T) {
	statements, errs := parseText(t, "OPENQASM 2.0; qreg in[1]; qreg ctrl[1]; opaque delay(t) q; delay(1) in; gate box(angle) bit { inv(angle) bit; } if(end==1) cx ctrl,in;")
	if len(errs) > 0 || statements[4].GateCall == nil {
		t.Errorf("errors %v", errs)
	}
}

func TestSpellingIsKept(t *testing.T) {
	statements, _ := parseText(t, "// a\nrx(1_0.50 /* b */) q; // c")
	if got := statements[0].GateCall.Args[0].First.Float; got != "1_0.50" {
		t.Errorf("got %v", got)
	}
}

func TestErrors(t *testing.T) {
	for text, want := range map[string][]string{
		"h q[0]\ncx a, b;\nx q":               {`1:7: error: expected ";" after "]"`, `3:4: error: expected ";"`},
		"gate g a {\n x a a;\n rx(1 +) a;\n}": {`2:6: error: unexpected "a"`, `3:8: error: unexpected ")"`},
		"rx(1 q;\nx ?;":                       {`1:6: error: unexpected "q"`, `2:3: error: unexpected character "?"`},
		"x q; /* a":                           {"1:6: error: this comment is never closed"},
		"if (a) {\n x q;":                     {`1:8: error: this "{" is never closed`},
		"qubit[2] in;":                        {`1:10: error: unexpected "in"`},
		"}":                                   {`1:1: error: unexpected "}"`},
		"a = " + strings.Repeat("(", 200_000): {"--max-nesting"},
		strings.Repeat("if (a) ", 200_000):    {"--max-nesting"},
	} {
		_, errs := parseText(t, text)
		if len(errs) != len(want) {
			t.Errorf("%.40q: got %v, want %q", text, errs, want)
			continue
		}
		for i, d := range errs {
			if !strings.Contains(d.Error(), want[i]) {
				t.Errorf("%.40q: got %v, want %s", text, d, want[i])
			}
		}
	}
}

func TestOutsideProgramsParse(t *testing.T) {
	for _, pattern := range []string{"corpus/spec/*.qasm", "cases/*.qasm"} {
		for _, name := range shareddata.Files(t, pattern) {
			data, err := os.ReadFile(name)
			if err != nil {
				t.Fatal(err)
			}
			if _, errs := parseText(t, string(data)); len(errs) > 0 {
				t.Errorf("%s: %v", name, errs)
			}
		}
	}
}
