package braket_test

import (
	"testing"

	"github.com/walshc-project/walshc/backends/internal/braket"
	"github.com/walshc-project/walshc/backends/internal/dialect/dialecttest"
)

func TestWrite(t *testing.T) {
	const verbatim = "bit[1] c;\n#pragma braket verbatim\nbox {\n  cz $1, $2;\n}\nc[0] = measure $2;"
	dialecttest.Run(t, braket.Dialect(), []dialecttest.Example{
		{
			Name:   "gate names",
			Source: "qubit[3] r; gphase(1); sx r[0]; sdg r[1]; id r[2]; cp(0.5) r[0], r[1]; ccx r[2], r[1], r[0];",
			Want:   "qubit[3] r;\nv r[0];\nsi r[1];\ni r[2];\ncphaseshift(0.5) r[0], r[1];\nccnot r[2], r[1], r[0];",
		},
		{
			Name:   "registers are joined",
			Source: "qubit[2] a; qubit d; bit m; bit[2] c; barrier a; cx d, a[1]; barrier d; c[1] = measure d;",
			Want:   "qubit[3] q;\nbit[3] b;\ncnot q[2], q[1];\nb[2] = measure q[2];",
			Notes:  []string{"joined into b", "no column", "barriers are left out"},
		},
		{
			Name:   "reserved names",
			Source: "input angle b; input float xx; qubit v; rx(b + xx) v;",
			Want:   "input float b_1;\ninput float xx_1;\nqubit[1] v_1;\nrx(b_1 + xx_1) v_1[0];",
			Notes:  []string{`"v" is written as v_1`, `"b" is written as b_1`, `"xx" is written as xx_1`},
		},
		{
			Name:   "conditions go bit by bit",
			Source: "qubit[2] q; bit[2] c; c = measure q;\nif (c == 1) x q[0];",
			Want:   "qubit[2] q;\nbit[2] c;\nc[0] = measure q[0];\nc[1] = measure q[1];\nif (c[0] == 1 && c[1] == 0) {\n  x q[0];\n}",
			Notes:  []string{"in.qasm:2:1: note: Braket's local simulator"},
		},
		{Name: "verbatim", Source: verbatim, Want: verbatim},
		{
			Name:   "results follow their qubits",
			Source: "qubit a; qubit d;\n#pragma braket result expectation x(d) @ z(a)\n",
			Want:   "qubit[2] q;\n#pragma braket result expectation x(q[1]) @ z(q[0])",
		},
		{
			Name: "an input that the SDK reserves", Source: "input float frame; qubit q; rx(frame) q;",
			Want: "input float frame_1;\nqubit[1] q;\nrx(frame_1) q[0];", Notes: []string{`"frame" is written as frame_1`},
		},
		{
			Name: "results hold only measurements", Source: "qubit q; bit[2] c; c[0] = measure q; c[1] = c[0];",
			Want:  "qubit[1] q;\nbit[2] c = \"00\";\nc[0] = measure q[0];\nc[1] = c[0] == 1;",
			Notes: []string{"does not show", "local simulator", "no column"},
		},
		{Name: "two kinds of measurement", Source: "qubit q; bit c; c = measure q;\nmeasure q;", Refusal: "2: Braket reports one register"},
		{Name: "delay", Source: "qubit q;\ndelay[1ns] q;", Refusal: "2: Braket has no delays"},
		{Name: "gate", Source: "qubit[2] q;\nch q[0], q[1];", Refusal: "2: Braket has no gate ch"},
	})
}
