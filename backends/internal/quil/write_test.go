package quil_test

import (
	"testing"

	"github.com/walshc-project/walshc/backends/internal/dialect/dialecttest"
	"github.com/walshc-project/walshc/backends/internal/quil"
)

func TestWrite(t *testing.T) {
	const (
		start   = "qubit[2] q; bit[2] ro; ro = measure q;\n"
		written = "DECLARE ro BIT[2]\nMEASURE 0 ro[0]\nMEASURE 1 ro[1]\n"
		refused = "2: Quil "
	)
	dialecttest.Run(t, quil.Dialect(), []dialecttest.Example{
		{
			Name:   "gates",
			Source: "qubit a; qubit[2] b; p(0.5) a; tdg b[0]; ch a, b[1]; ctrl(2) @ sdg a, b[0], b[1]; barrier a; reset a; measure a;",
			Want:   "PHASE(0.5) 0\nDAGGER T 1\nCONTROLLED H 0 2\nCONTROLLED CONTROLLED DAGGER S 0 1 2\nRESET 0\nMEASURE 0",
			Notes:  []string{"barriers are left out"},
		},
		{
			Name: "physical qubits", Source: "bit m; bit[2] c; c[1] = measure $7;",
			Want: "PRAGMA INITIAL_REWIRING \"NAIVE\"\nDECLARE ro BIT[3]\nMEASURE 7 ro[2]", Notes: []string{"joined into ro"},
		},
		{
			Name: "inputs", Source: "input float i; input float t2; qubit q; rx(t2 - i) q; ry(sin(t2) ** 2.5) q;",
			Want:  "DECLARE i_1 REAL[1]\nDECLARE t2 REAL[1]\nRX(-i_1[0] + t2[0]) 0\nRY((sin(t2[0]) ^ 2.5)) 0",
			Notes: []string{`"i" is written as i_1`},
		},
		{Name: "delay", Source: "qubit q; delay[250ns] q;", Want: "DELAY 0 2.5e-07", Notes: []string{"Quil-T"}},
		{
			Name: "if", Source: start + "if (ro == 1) x q[0]; else y q[0];",
			Want: written + "JUMP-UNLESS @L2 ro[0]\nJUMP-WHEN @L2 ro[1]\nX 0\nJUMP @L1\nLABEL @L2\nY 0\nLABEL @L1",
		},
		{
			Name: "while", Source: start + "while (ro[0]) { ro[0] = measure q[0]; if (ro[1]) break; }",
			Want: written + "LABEL @L1\nJUMP-UNLESS @L2 ro[0]\nMEASURE 0 ro[0]\nJUMP-UNLESS @L3 ro[1]\nJUMP @L2\nLABEL @L3\nJUMP @L1\nLABEL @L2",
		},
		{Name: "store", Source: start + "ro[0] = ro[1]; ro[1] = 1;", Want: written + "MOVE ro[0] ro[1]\nMOVE ro[1] 1"},
		{
			Name: "a bit is cleared before it is read", Source: "qubit q; bit[2] ro; ro[0] = measure q; while (!ro[1]) ro[1] = measure q;",
			Want: "DECLARE ro BIT[2]\nMOVE ro[1] 0\nMEASURE 0 ro[0]\nLABEL @L1\nJUMP-WHEN @L2 ro[1]\nMEASURE 0 ro[1]\nJUMP @L1\nLABEL @L2",
		},
		{Name: "negative control", Source: start + "negctrl @ x q[0], q[1];", Refusal: refused + "has no gate negctrl @ x"},
		{Name: "function", Source: "input float a; qubit q;\nrx(sin(arctan(a))) q;", Refusal: refused + "has no function arctan"},
		{Name: "endless loop", Source: start + "while (ro < 4) { ro = measure q; if (ro[0]) continue; }", Refusal: refused + "programs must be able to halt"},
		{Name: "ticks", Source: start + "delay[8dt] q[0];", Refusal: refused + "gives delays in seconds"},
		{Name: "result", Source: start + "#pragma braket result probability\n", Refusal: refused + "has no result"},
	})
}
