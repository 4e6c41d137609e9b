package quil_test

import (
	"strings"
	"testing"

	"github.com/walshc-project/walshc/ir"
	"github.com/walshc-project/walshc/ir/quil"
)

var layouts = []struct{ text, want string }{
	{"\n\n", ""},
	{"\uFEFF\n  H   0;CNOT 0\t1   # both  \r\n\n\n\n# end", "H 0\nCNOT 0 1 # both\n\n# end\n"},
	{"U ( pi / 2 ,1.50E0+-a-b [ 0 ]- - 2i,sin ( %t )^2 )0", "U(pi/2, 1.50E0 + -a-b[0] - -2i, sin(%t)^2) 0\n"},
	{"DEFGATE  G ( %t ) : # a\n\t1,-0\n# b\n\n  0 ,-%t+1\n  # c\n# d\nNOSUCH 0",
		"DEFGATE G(%t): # a\n    1, -0\n    # b\n\n    0, -%t + 1\n    # c\n# d\nNOSUCH 0\n"},
	{"DEFCIRCUIT G a:\n X a;Y a\n\n\nG 0", "DEFCIRCUIT G a:\n    X a\n    Y a\n\nG 0\n"},
	{"ADD  n [0]  -1\nPRAGMA  A  \"b ; # \\\"  c\"", "ADD n[0] -1\nPRAGMA A \"b ; # \\\"  c\"\n"},
	{"DEFCAL  MEASURE 0 to :\n\tNONBLOCKING  CAPTURE 0 \"ro\" q0/w( a:1,b:-2 )  to",
		"DEFCAL MEASURE 0 to:\n    NONBLOCKING CAPTURE 0 \"ro\" q0/w(a: 1, b: -2) to\n"},
}

func TestFormat(t *testing.T) {
	for _, c := range layouts {
		if got, err := quil.Format("a.quil", []byte(c.text), ir.ReadOptions{}); string(got) != c.want || err != nil {
			t.Errorf("got\n%s%v\nwant\n%s", got, err, c.want)
		}
	}
	for _, c := range refusals {
		if _, err := quil.Format("a.quil", []byte(c.text), ir.ReadOptions{}); c.code != "limit" && (err != nil) != (c.code == "syntax") {
			t.Errorf("%q gives %v", c.text, err)
		}
	}
}

func addSeeds(f *testing.F) {
	for _, c := range layouts {
		f.Add(c.text)
	}
	for _, c := range readings {
		f.Add(c.text)
	}
	for _, c := range refusals {
		if len(c.text) < 500 {
			f.Add(c.text)
		}
	}
}

var smallLimits = ir.ReadOptions{Limits: ir.Limits{Qubits: 100, Gates: 2000, LoopSteps: 2000, Nesting: 50}}

// meaning describes the circuit, or says that there is none.
func meaning(t *testing.T, text string) string {
	if strings.Contains(text, "INCLUDE") {
		return "not read, so that fuzzing opens no file"
	}
	c, err := quil.Read("a.quil", []byte(text), smallLimits)
	if err != nil {
		if strings.Contains(err.Error(), "--max-loop-steps") {
			t.Skip("the steps counted depend on the spacing")
		}
		return "refused"
	}
	return c.String()
}

func FuzzFormat(f *testing.F) {
	addSeeds(f)
	f.Fuzz(func(t *testing.T, text string) {
		once, err := quil.Format("a.quil", []byte(text), smallLimits)
		if err != nil {
			return
		}
		if twice, err := quil.Format("a.quil", once, smallLimits); string(twice) != string(once) || err != nil {
			t.Fatalf("a second run changes %q to %q, %v", once, twice, err)
		}
		file, _ := new(ir.Sources).Add("a.quil", []byte(text))
		if ink := strings.NewReplacer(" ", "", "\t", "", "\n", "", ";", ""); ink.Replace(file.Text) != ink.Replace(string(once)) {
			t.Fatalf("more than spacing changed: %q", once)
		}
		if before, after := meaning(t, file.Text), meaning(t, string(once)); before != after {
			t.Fatalf("%q means %s, and %q means %s", text, before, once, after)
		}
	})
}

func FuzzRead(f *testing.F) {
	addSeeds(f)
	f.Fuzz(func(t *testing.T, text string) {
		if file, _ := new(ir.Sources).Add("a.quil", []byte(text)); strings.Contains(file.Text, "INCLUDE") {
			t.Skip("fuzzing opens no file")
		}
		c, err := quil.Read("a.quil", []byte(text), smallLimits)
		checked := quil.Check("a.quil", []byte(text), smallLimits)
		if (c == nil) == (err == nil) || err == nil && (c.Check() != nil || checked.Err() != nil) {
			t.Fatalf("Read gives %v and %v, and Check %v", c, err, checked)
		}
		for _, d := range checked {
			if d.Line == 0 && d.Code != "encoding" {
				t.Fatalf("%v has no place", d)
			}
		}
	})
}
