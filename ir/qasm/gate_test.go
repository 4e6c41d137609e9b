package qasm_test

import (
	"math"
	"math/cmplx"
	"testing"

	"github.com/walshc-project/walshc/ir"
	"github.com/walshc-project/walshc/sim"
)

// columns returns the image of each basis state in turn.
func columns(t *testing.T, c *ir.Circuit) (all []complex128) {
	t.Helper()
	for i := range 1 << c.NumQubits() {
		state := make([]complex128, 1<<c.NumQubits())
		state[i] = 1
		if err := sim.Reference(&c.Block, state); err != nil {
			t.Fatal(err)
		}
		all = append(all, state...)
	}
	return all
}

func distance(a, b []complex128) (worst float64) {
	for i := range a {
		worst = max(worst, cmplx.Abs(a[i]-b[i]))
	}
	return worst
}

func TestPhaseOfU(t *testing.T) {
	const theta, phi, lambda = 0.3, 0.5, 0.7
	sin, cos := math.Sincos(theta / 2)
	for _, test := range []struct {
		text    string
		qiskitU bool
		phase   float64
	}{
		{"qubit q; U(0.3, 0.5, 0.7) q;", false, theta / 2},
		{"qubit q; U(0.3, 0.5, 0.7) q;", true, 0},
		{"qubit q; U(0.3, 0.5, 0.7) q; i q;", false, 0},
		{prelude + "qubit q; u3(0.3, 0.5, 0.7) q;", false, -(phi + lambda) / 2},
		{prelude + "qubit q; u3(0.3, 0.5, 0.7) q;", true, 0},
		{prelude2 + "qreg q[1]; u3(0.3, 0.5, 0.7) q;", false, 0},
	} {
		p := test.phase
		want := []complex128{cmplx.Rect(cos, p), cmplx.Rect(sin, p+phi), cmplx.Rect(-sin, p+lambda), cmplx.Rect(cos, p+phi+lambda)}
		if got := columns(t, mustRead(t, test.text, ir.ReadOptions{QiskitU: test.qiskitU})); distance(got, want) > 1e-14 {
			t.Errorf("%s: got %v, want %v", test.text, got, want)
		}
	}
}

func TestEqualPrograms(t *testing.T) {
	const setup = prelude + "qubit a; qubit b; qubit c; gate g p, q { h p; cx p, q; rx(0.4) q; gphase(2.5); } gate one p { h p; t p; gphase(-1); } "
	for _, pair := range [][2]string{
		{"ctrl @ U(pi, 0, pi) a, b;", "cx a, b; s a;"},
		{"negctrl @ g c, a, b;", "x c; ch c, a; ccx c, a, b; crx(0.4) c, b; p(2.5) c; x c;"},
		{"pow(-2) @ g a, b; g a, b; g a, b;", ""},
		{"pow(0.5) @ g a, b; pow(0.5) @ g a, b;", "g a, b;"},
		{"pow(0.25) @ ctrl @ g c, a, b; ctrl @ pow(0.75) @ g c, a, b;", "ctrl @ g c, a, b;"},
		{"ctrl @ pow(0.3) @ one b, a; ctrl @ pow(-1.3) @ one b, a;", "ctrl @ inv @ one b, a;"},
		{"pow(0.5) @ z a; pow(0.5) @ cz b, c;", "s a; cp(pi / 2) b, c;"},
		{"pow(0.5) @ h a;", "ry(-pi / 4) a; s a; ry(pi / 4) a;"},
		{"pow(0.5) @ inv @ y a;", "sdg a; sx a; s a;"},
		{"pow(0.3) @ ccx a, b, c;", "h c; ctrl @ cp(0.3 * pi) a, b, c; h c;"},
		{"pow(0.5) @ cswap a, b, c;", "cx c, b; ctrl(2) @ sx a, b, c; cx c, b;"},
		{"pow(0.5) @ p(1.5 * pi) a;", "tdg a;"},
		{"pow(0.5) @ rz(3 * pi) a;", "rz(-pi / 2) a;"},
		{"pow(0.5) @ pow(2) @ x a;", ""},
		{"ctrl @ pow(0.5) @ gphase(-pi) a;", "s a;"},
		{"\n#pragma braket unitary([[1.0, 0, 0, 0], [0, 1.0, 0, 0], [0, 0, 0, -1.0im], [0, 0, 0 + 1im, 0]]) c, a", "cy c, a;"},
		{"\n#pragma braket unitary([[0.70710678, 0.70710678], [0.70710678, -0.70710678]]) b", "h b;"},
	} {
		got, want := columns(t, mustRead(t, setup+pair[0], ir.ReadOptions{})), columns(t, mustRead(t, setup+pair[1], ir.ReadOptions{}))
		if d := distance(got, want); !(d < 1e-12) {
			t.Errorf("%s differs from %s by %v", pair[0], pair[1], d)
		}
	}
}

// A definition under a table gate's name must mean what it does under any other.
func TestDefinitionsOfTableGates(t *testing.T) {
	for _, test := range []struct {
		name, definition, use string
		kept                  bool
	}{
		{"ecr", " a, b { s a; sx b; cx a, b; x a; }", " q[1], q[0];", true},
		{"rzz", "(t) a, b { cx a, b; rz(t) b; cx a, b; }", "(9) q[0], q[1];", true},
		{"rzz", "(t) a, b { cx a, b; p(t) b; cx a, b; }", "(9) q[0], q[1];", true},
		{"u", "(t, f, l) a { U(t, f, l) a; }", "(7, 2, 3) q[0];", true},
		{"sxdg", " a { s a; h a; s a; }", " q[0];", true},
		{"rzz", "(t) a, b { cx a, b; rz(2 * t) b; cx a, b; }", "(1) q[0], q[1];", false},
		{"rzz", "(t) a, b { cx a, b; rz(t) b; cx a, b; if (t > 20) x a; }", "(21) q[0], q[1];", false},
		{"ecr", " a, b { s b; sx a; cx b, a; x b; }", " q[0], q[1];", false},
		{"sxdg", " a { s a; h a; s a; rx(1e-10) a; }", " q[0];", false},
	} {
		read := func(name string) *ir.Circuit {
			return mustRead(t, prelude+"qubit[2] q; gate "+name+test.definition+name+test.use, ir.ReadOptions{})
		}
		c := read(test.name)
		if kept := c.Len() == 1 && c.At(0).Name() == test.name; kept != test.kept || distance(columns(t, c), columns(t, read("other"))) > 1e-13 {
			t.Errorf("%s%s gives %v", test.name, test.definition, &c.Block)
		}
	}
}
