package openqasm_test

import (
	"testing"

	"github.com/walshc-project/walshc/backends/internal/dialect/dialecttest"
	"github.com/walshc-project/walshc/backends/internal/openqasm"
)

func TestVersion2(t *testing.T) {
	const (
		start   = "qubit[2] q; bit[2] c; bit m; c = measure q; m = measure q[0];\n"
		written = "qreg q[2];\ncreg c[2];\ncreg m[1];\nmeasure q[0] -> c[0];\nmeasure q[1] -> c[1];\nmeasure q[0] -> m[0];\n"
		refused = "2: OpenQASM 2 "
	)
	dialecttest.Run(t, openqasm.Version2(), []dialecttest.Example{
		{
			Name:   "gates",
			Source: "qubit[2] q; gphase(1); p(1e-5) q[0]; cp(0.5) q[1], q[0]; ctrl @ sx q[0], q[1]; barrier q; reset q[0];",
			Want:   "qreg q[2];\nu1(1.0e-05) q[0];\ncu1(0.5) q[1], q[0];\ncsx q[0], q[1];\nbarrier q[0], q[1];\nreset q[0];",
		},
		{
			Name: "physical qubits keep their indices", Source: "bit q; q = measure $3;",
			Want: "qreg q_1[4];\ncreg q[1];\nmeasure q_1[3] -> q[0];",
		},
		{
			Name: "names", Source: "qubit[1] Data; bit[1] ln; bit[1] ln_1;",
			Want:  "qreg v_Data[1];\ncreg ln_2[1];\ncreg ln_1[1];",
			Notes: []string{`"Data" is written as v_Data`, `"ln" is written as ln_2`},
		},
		{Name: "Qiskit's delay", Source: "qubit q; delay[80dt] q;", Want: "opaque delay(duration) q0;\nqreg q[1];\ndelay(80.0) q[0];"},
		{Name: "box", Source: "qubit q; box { x q; }", Want: "qreg q[1];\nx q[0];", Notes: []string{"no boxes"}},
		{
			Name: "block is split", Source: start + "if (c == 2) { x q[0]; m = measure q[0]; y q[1]; }",
			Want: written + "if (c==2) x q[0];\nif (c==2) measure q[0] -> m[0];\nif (c==2) y q[1];",
		},
		{
			Name: "values are listed", Source: start + "if (c[1]) x q[0]; else y q[0];",
			Want: written + "if (c==2) x q[0];\nif (c==3) x q[0];\nif (c==0) y q[0];\nif (c==1) y q[0];",
		},
		{Name: "nested", Source: start + "if (c[1]) { if (!c[0]) x q[0]; }", Want: written + "if (c==2) x q[0];"},
		{
			Name: "overwrite comes last", Source: start + "if (m) { x q[0]; m = measure q[0]; } if (m) x q[1];",
			Want: written + "if (m==1) x q[0];\nif (m==1) measure q[0] -> m[0];\nif (m==1) x q[1];",
		},
		{
			Name: "overwrite in a block", Source: start + "if (m) {\nm = measure q[0]; x q[1]; }",
			Refusal: "3: OpenQASM 2 tests a condition anew",
		},
		{
			Name: "overwrite before an else", Source: start + "if (m) {\nm = measure q[0]; } else { x q[1]; }",
			Refusal: "3: OpenQASM 2 tests a condition anew",
		},
		{Name: "two registers", Source: start + "if (m && c[0]) x q[0];", Refusal: refused + "tests one register"},
		{Name: "wide", Source: "qubit q; bit[10] c; c[3] = measure q;\nif (c[3]) x q;", Refusal: refused + "compares only whole"},
		{Name: "loop", Source: start + "while (m) m = measure q[0];", Refusal: refused + "has no loops"},
		{Name: "store", Source: start + "m = c[1];", Refusal: refused + "cannot assign"},
		{Name: "lost result", Source: start + "measure q[0];", Refusal: refused + "cannot measure"},
		{Name: "delay", Source: start + "delay[1ns] q[0];", Refusal: refused + "has no delays"},
		{Name: "timed box", Source: start + "box[1ns] { x q[0]; }", Refusal: refused + "cannot give a box"},
		{Name: "modifier", Source: start + "negctrl @ x q[0], q[1];", Refusal: refused + "has no gate negctrl @ x"},
		{Name: "result", Source: start + "#pragma braket result probability\n", Refusal: refused + "has no result"},
		{Name: "input", Source: "qubit q;\ninput float a;", Refusal: refused + "has no input"},
	})
}
