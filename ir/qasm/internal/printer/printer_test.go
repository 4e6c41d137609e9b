package printer

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"pgregory.net/rapid"

	"github.com/walshc-project/walshc/internal/shareddata"
	"github.com/walshc-project/walshc/ir"
	"github.com/walshc-project/walshc/ir/qasm/internal/syntax"
)

var layouts = []struct{ name, text, want string }{
	{"nothing", " \n\n", ""},
	{"only a comment", "\n  // c  ", "// c\n"},
	{"statements", "OPENQASM   3.0 ;qubit [ 2 ] q;cx q [0] ,q[ 1 ] ;", "OPENQASM 3.0;\nqubit[2] q;\ncx q[0], q[1];\n"},
	{"version 2", "OPENQASM 2.0;opaque in(end)a;if(c==1)U(-pi,2^-1,0)q;measure q->c;",
		"OPENQASM 2.0;\nopaque in(end) a;\nif (c == 1) U(-pi, 2 ^ -1, 0) q;\nmeasure q -> c;\n"},
	{"spelling", "rz( 1_0.50E+1 * π / 0x1F - - 2 im + 1 ns)$0;", "rz(1_0.50E+1*π/0x1F - -2 im + 1 ns) $0;\n"},
	{"signs", "a=- -b+ + +c-(~d)**-1;a+=!e;", "a = --b + + +c - (~d)**-1;\na += !e;\n"},
	{"blank lines", "\n\nx q;\n\n\n\ny q;\nbox{\n\nz q;\n\nz q;\n\n}\n\n", "x q;\n\ny q;\nbox {\n  z q;\n\n  z q;\n}\n"},
	{"blocks", "if(a)\n{while(b){break;}}\nelse if(c)x q;else{}", "if (a) {\n  while (b) {\n    break;\n  }\n} else if (c) x q;\nelse {}\n"},
	{"switch", "switch(i){case 1,2{x q;}default{}}", "switch (i) {\n  case 1, 2 {\n    x q;\n  }\n  default {}\n}\n"},
	{"sets and ranges", "for int i in{ 1,2 }{let a=q[ { 0,i } ]++q[ 0 : 2 : -1 ];}for int j in[ 0 : 2 ]x q;",
		"for int i in {1, 2} {\n  let a = q[{0, i}] ++ q[0:2:-1];\n}\nfor int j in [0:2] x q;\n"},
	{"array rows", "array[int,2,1]a={\n{1},\n      {2}\n};", "array[int, 2, 1] a = {\n  {1},\n  {2}\n};\n"},
	{"modifiers and casts", "ctrl (2)@inv@pow (int [8] (k))@x a,b,c;", "ctrl(2) @ inv @ pow(int[8](k)) @ x a, b, c;\n"},
	{"timing", "delay [ durationof( { x q;y q; } ) ]q;box [1ns]{}", "delay[durationof({x q; y q;})] q;\nbox[1ns] {}\n"},
	{"subroutine", "def f (readonly array[int,#dim=1]a)->bit{return(1);}", "def f(readonly array[int, #dim = 1] a) -> bit {\n  return (1);\n}\n"},
	{"stray semicolon", "gate g a{x a;}\n;", "gate g a {\n  x a;\n};\n"},
	{"verbatim text", "box{#pragma  a  b // c\n@note  x,y\nx q;}defcal x $0{\n\tplay( a,b );  }cal{ }",
		"box {\n  #pragma  a  b // c\n  @note  x,y\n  x q;\n}\ndefcal x $0 {\n\tplay( a,b );  }\ncal { }\n"},
	{"comments between statements", "x q;   // a\n\n  // b\n/* c */ y q;/* d\n   e */\ngate g a{// f\n// g\n}",
		"x q; // a\n\n// b\n/* c */ y q; /* d\n   e */\ngate g a { // f\n  // g\n}\n"},
	{"comments inside a statement", "u(a,/* b */b/ /* c */c/*d*/,// e\n// f\nd)q;",
		"u(a, /* b */ b/ /* c */ c /*d*/, // e\n  // f\n  d) q;\n"},
	{"comments around a brace", "if(a)// b\n{x q;}// c\nelse y q;", "if (a) // b\n{\n  x q;\n} // c\nelse y q;\n"},
	{"number before a unit's name", "for int i in 1\ns q;", "for int i in 1\n  s q;\n"},
	{"repeated shapes", "rz(1.5) q1[0];rz(22.25) q30[41];\n\nrz(0b1) q[1];rz(0b0) q[1];",
		"rz(1.5) q1[0];\nrz(22.25) q30[41];\n\nrz(0b1) q[1];\nrz(0b0) q[1];\n"},
}

type failer interface {
	Helper()
	Fatalf(format string, args ...any)
}

func tidy(text string, useShapes bool) (string, error) {
	sources := new(ir.Sources)
	file, err := sources.Add("test.qasm", []byte(text))
	if err != nil {
		return "", err
	}
	out, errs := layOut(sources, file, ir.Limits{}, useShapes)
	return string(out), errs.Err()
}

var comment = regexp.MustCompile(`//.*|/\*(?s:.*?)\*/`)

// tokensOf returns the tokens, as the parser sees them, and the comments between them.
func tokensOf(t failer, text string) []string {
	t.Helper()
	sources := new(ir.Sources)
	file, _ := sources.Add("test.qasm", []byte(text))
	var all []string
	done := 0
	commentsBefore := func(end int) {
		for _, found := range comment.FindAllString(file.Text[done:end], -1) {
			all = append(all, strings.TrimRight(found, " \t"))
		}
	}
	for p := syntax.NewParser(sources, file, syntax.DetectVersion(file.Text), ir.Limits{}); p.Offset < len(file.Text); {
		statement, errs := p.Next()
		if len(errs) > 0 {
			t.Fatalf("%v in\n%s", errs, text)
		}
		if statement == nil {
			break
		}
		for _, token := range statement.Tokens {
			start := token.Pos.Offset - int(file.Start)
			commentsBefore(start)
			all, done = append(all, token.Value), start+len(token.Value)
		}
	}
	commentsBefore(len(file.Text))
	return all
}

// checkPromises holds all that the package promises, for any text.
func checkPromises(t failer, text string) {
	t.Helper()
	once, err := tidy(text, true)
	if slow, slowErr := tidy(text, false); slow != once || (err == nil) != (slowErr == nil) {
		t.Fatalf("with shapes:\n%s%v\nwithout:\n%s%v", once, err, slow, slowErr)
	}
	if err != nil {
		return
	}
	if diff := cmp.Diff(tokensOf(t, text), tokensOf(t, once)); diff != "" {
		t.Fatalf("tokens changed:\n%s", diff)
	}
	if twice, _ := tidy(once, true); twice != once {
		t.Fatalf("a second run changes\n%s\nto\n%s", once, twice)
	}
}

func TestLayout(t *testing.T) {
	for _, c := range layouts {
		t.Run(c.name, func(t *testing.T) {
			if got, err := tidy(c.text, true); got != c.want || err != nil {
				t.Errorf("got\n%s%v\nwant\n%s", got, err, c.want)
			}
			checkPromises(t, c.text)
		})
	}
}

func TestShapesHideNoError(t *testing.T) {
	for _, text := range []string{"rz(0b1) q; rz(0b2) q;", "rz(0x1) q; rz(1x1) q;", "x q; x q"} {
		if _, err := tidy(text, true); err == nil {
			t.Errorf("%q has no error", text)
		}
	}
}

func TestCommentsAnywhere(t *testing.T) {
	gaps := []string{" ", " ", " ", "\n", "\n\n\n", " /* a */ ", "\n/* b */ ", " /* c\n */\n", " // d\n", "\n\n// e\n\n"}
	rapid.Check(t, func(t *rapid.T) {
		var text strings.Builder
		for _, token := range tokensOf(t, rapid.SampledFrom(layouts).Draw(t, "program").want) {
			if text.WriteString(token); strings.HasPrefix(token, "//") || strings.HasPrefix(token, "#p") || len(token) > 1 && token[0] == '@' {
				text.WriteString("\n")
			}
			text.WriteString(rapid.SampledFrom(gaps).Draw(t, "gap"))
		}
		checkPromises(t, text.String())
	})
}

func TestSpecificationExamples(t *testing.T) {
	for _, path := range shareddata.Files(t, "corpus/spec/*.qasm") {
		t.Run(filepath.Base(path), func(t *testing.T) {
			data, err := os.ReadFile(path)
			if err != nil {
				t.Fatal(err)
			}
			if _, err := tidy(string(data), true); err != nil {
				t.Fatal(err)
			}
			checkPromises(t, string(data))
		})
	}
}

func FuzzFormat(f *testing.F) {
	for _, c := range layouts {
		f.Add(c.text)
	}
	f.Fuzz(func(t *testing.T, text string) { checkPromises(t, text) })
}

func BenchmarkPrint(b *testing.B) {
	text := strings.Repeat("rz(0.125) q[1];\ncx q[0],q[1];\n", 50_000)
	b.SetBytes(int64(len(text)))
	for b.Loop() {
		if _, err := tidy(text, true); err != nil {
			b.Fatal(err)
		}
	}
}
