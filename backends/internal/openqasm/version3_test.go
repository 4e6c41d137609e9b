package openqasm_test

import (
	"math"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/walshc-project/walshc/backends/internal/dialect/dialecttest"
	"github.com/walshc-project/walshc/backends/internal/openqasm"
	"github.com/walshc-project/walshc/ir"
)

func TestVersion3WholeText(t *testing.T) {
	var c ir.Circuit
	q, bits, theta := c.AddQubits("q", 2), c.AddBits("rzz", 1), c.AddInput("theta")
	c.Layout = &ir.Layout{Initial: q, Final: []ir.Qubit{1, 0}}
	c.AddPhase(ir.Number(0.25))
	c.Append(ir.Op{Gate: ir.U, Qubits: q[:1], Params: []ir.Angle{ir.Number(1), theta.Scale(0.5), ir.Number(3e-13)}})
	c.Append(ir.Op{Gate: ir.RZZ, Qubits: q, Params: []ir.Angle{ir.Number(-math.Pi)}})
	c.Add(ir.SXdg, q[1])
	c.Append(ir.Op{Gate: ir.Measure, Qubits: q[1:], Bits: bits})
	want := `OPENQASM 3.0;
// walshc-header: 1
// qubits: 2
// initial_layout: [0,1]
// final_layout: [1,0]
// bits: [{"name":"rzz","size":1,"register":"rzz_1","offset":0}]
include "stdgates.inc";
gate sxdg q0 {
  gphase(-0.7853981633974483);
  rx(-1.5707963267948966) q0;
}
gate u(p0, p1, p2) q0 {
  p(p2) q0;
  ry(p0) q0;
  p(p1) q0;
}
gate rzz(p0) q0, q1 {
  cx q0, q1;
  rz(p0) q1;
  cx q0, q1;
}
input float[64] theta;
qubit[2] q;
bit[1] rzz_1;
gphase(0.25);
u(1.0, 0.5 * theta, 3.0e-13) q[0];
rzz(-3.141592653589793) q[0], q[1];
sxdg q[1];
rzz_1[0] = measure q[1];
`
	out, err := openqasm.Version3().Write(&c)
	if err != nil {
		t.Fatal(err)
	}
	if diff := cmp.Diff(want, string(out.Text)); diff != "" {
		t.Errorf("(-want +got):\n%s", diff)
	}
}

func TestVersion3Statements(t *testing.T) {
	same := func(name, text string) dialecttest.Example {
		return dialecttest.Example{Name: name, Source: text, Want: text}
	}
	dialecttest.Run(t, openqasm.Version3(), []dialecttest.Example{
		same("inputs keep order and type", "input float[64] t2;\ninput angle[32] t10;\nqubit θ;\nrx(t10 + t2) θ;"),
		same("physical qubits", "bit m;\ncx $5, $4;\nm = measure $9;\nmeasure $4;"),
		same("modifiers", "qubit[4] q;\nnegctrl @ ctrl(2) @ ry(0.5) q[2], q[0], q[1], q[3];\nnegctrl @ gphase(0.5) q[1];"),
		same("timing", "qubit[2] q;\nbox[2.0us] {\n  delay[30.0dt] q[0], q[1];\n  reset q[0];\n}\nbarrier q[1], q[0];"),
		same("verbatim and results", "#pragma braket verbatim\nbox {\n  x $1;\n}\n#pragma braket result probability $1"),
		{
			Name:   "loop",
			Source: "qubit q; bit[2] c; c[0] = measure q; while (c[0]) { c[1] = measure q; if (c[1]) break; c[0] = c[1]; }",
			Want:   "qubit q;\nbit[2] c;\nc[0] = measure q;\nwhile (c[0]) {\n  c[1] = measure q;\n  if (c[1]) {\n    break;\n  }\n  c[0] = c[1];\n}",
		},
	})
}

func TestVersion3Conditions(t *testing.T) {
	const (
		start   = "qubit[3] q; bit[3] c; c = measure q; "
		written = "qubit[3] q;\nbit[3] c;\nc[0] = measure q[0];\nc[1] = measure q[1];\nc[2] = measure q[2];\n"
	)
	var examples []dialecttest.Example
	for _, e := range [][2]string{
		{"if (c[0] == 1) x q[0];", "if (c[0]) {\n  x q[0];\n}"},
		{"if (c[0] == 0) x q[0];", "if (!c[0]) {\n  x q[0];\n}"},
		{"if (c == 5) x q[0]; else y q[0];", "if (c == 5) {\n  x q[0];\n} else {\n  y q[0];\n}"},
		{"if (c != 5) x q[0];", "if (c == 5) {\n} else {\n  x q[0];\n}"},
		{"if (c[0] && !c[2]) x q[0];", "if (c[0]) {\n  if (!c[2]) {\n    x q[0];\n  }\n}"},
		{"if (c[0] || c[2]) x q[0];", "if (c[0]) {\n  x q[0];\n} else if (c[2]) {\n  x q[0];\n}"},
		{"if (uint[3](c) < 4) x q[0];", "if (!c[2]) {\n  x q[0];\n}"},
		{
			"switch (uint[3](c)) { case 1 { x q[0]; } case 6 { y q[0]; } default { z q[0]; } }",
			"if (c == 1) {\n  x q[0];\n} else if (c == 6) {\n  y q[0];\n} else {\n  z q[0];\n}",
		},
		// A block with conditions of its own is not repeated.
		{"if (c[0] || c[2]) { if (c[1]) x q[0]; }", "if (c[0] || c[2]) {\n  if (c[1]) {\n    x q[0];\n  }\n}"},
		{"while (uint[3](c) < 3) c[1] = measure q[0];", "while (uint[3](c) < 3) {\n  c[1] = measure q[0];\n}"},
	} {
		examples = append(examples, dialecttest.Example{Name: e[0], Source: start + e[0], Want: written + e[1]})
	}
	dialecttest.Run(t, openqasm.Version3(), examples)
}

func TestVersion3RefusesWhatWouldNotStayText(t *testing.T) {
	for reason, damage := range map[string]func(*ir.Circuit){
		"no real type":      func(c *ir.Circuit) { c.Inputs = []ir.Input{{Name: "a", Type: "float b; x q; input float"}} },
		"control character": func(c *ir.Circuit) { c.Results = []ir.ResultPragma{{Text: []string{"probability\nx q;"}}} },
		"given by a matrix": func(c *ir.Circuit) { c.Append(ir.UnitaryOp([]complex128{0, 1, 1, 0}, 0)) },
	} {
		var c ir.Circuit
		c.AddQubits("q", 1)
		damage(&c)
		if _, err := openqasm.Version3().Write(&c); err == nil || !strings.Contains(err.Error(), reason) {
			t.Errorf("got %v, want a refusal with %q", err, reason)
		}
	}
}
