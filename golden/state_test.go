package golden

import (
	"math"
	"math/cmplx"
	"math/rand/v2"
	"strings"
	"testing"
)

const bellText = "walshc-state 1\nqubits 2\n00 +0.707106781187 +0.000000000000\n11 +0.000000000000 -0.707106781187\nend\n"

func TestTextIgnoresNoiseAndGlobalPhase(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for range 100 {
		vector := []complex128{math.Sqrt2 / 2, 0, 0, -math.Sqrt2 / 2 * 1i}
		phase := cmplx.Rect(1, 7*random.Float64())
		for i := range vector {
			vector[i] = vector[i]*phase + complex(random.NormFloat64(), random.NormFloat64())*1e-15
		}
		if got := string(sparse(vector).text(DefaultTolerance)); got != bellText {
			t.Fatalf("got\n%swant\n%s", got, bellText)
		}
	}
}

func TestRoundingLeavesTheToleranceAlmostWhole(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 2))
	for _, qubits := range []int{0, 1, 14} {
		vector := make([]complex128, 1<<qubits)
		for i := range vector {
			vector[i] = cmplx.Rect(1/math.Sqrt(float64(len(vector))), 7*random.Float64())
		}
		for _, tolerance := range []float64{1e-9, 1e-12} {
			stored, err := parseState("s", sparse(vector).text(tolerance))
			if err != nil {
				t.Fatal(err)
			}
			if d := stored.distance(vector); stored.qubits != qubits || d > tolerance/50 {
				t.Errorf("%d qubits came back as %d, %g away", qubits, stored.qubits, d)
			}
		}
	}
}

func TestDistanceKeepsItsDigits(t *testing.T) {
	// Unit vectors at an angle a are 2·sin(a/2) apart.
	for _, a := range []float64{1e-14, 1e-10, 1e-8, 0.3, math.Pi / 2} {
		phase := cmplx.Rect(1, 2)
		vector := []complex128{phase * complex(math.Cos(a), 0), phase * complex(math.Sin(a), 0)}
		if got, want := sparse([]complex128{1, 0}).distance(vector), 2*math.Sin(a/2); math.Abs(got-want) > 1e-15 {
			t.Errorf("at the angle %g the distance is %g, want %g", a, got, want)
		}
	}
}

func TestStatesWrittenByHandAreRead(t *testing.T) {
	s, err := parseState("s", []byte("\uFEFF# Mine\r\nwalshc-state 1\r\n\r\nqubits 2\r\n10\t0 8e-1 # big\r\n 01 .6 0\r\nend"))
	if err != nil || s.distance([]complex128{0, 0.6, 0.8i, 0}) != 0 {
		t.Errorf("got %v, %v", s, err)
	}
}

func TestDamagedStatesAreRefused(t *testing.T) {
	for _, test := range []struct{ old, damaged, want string }{
		{bellText, "", "s: error: this is not a state file"},
		{"state 1", "state 2", "s:1:1: error: the state has version 2"},
		{"qubits 2", "qubits 4000000000", `s:2:1: error: expected "qubits N"`},
		{"qubits 2", "qubits 3", `s:3:1: error: "00" is not a basis state of 3 qubits`},
		{"\n11", "\n12", `s:4:1: error: "12" is not a basis state`},
		{"\n11", "\n00", "s:4:1: error: the basis state 00 is listed twice"},
		{"+0.707106781187", "NaN", `s:3:1: error: "NaN" is not a finite number`},
		{"+0.707106781187", "0,7", `s:3:1: error: "0,7" is not a finite number`},
		{" -0.707106781187", "", "s:4:1: error: an amplitude has 3 fields"},
		{"6781187\nend\n", "", "s:4:1: error: the file is cut short"},
		{"end\n", "end\n01 1 0\n", "s:6:1: error: there is text after"},
	} {
		_, err := parseState("s", []byte(strings.Replace(bellText, test.old, test.damaged, 1)))
		if err == nil || !strings.HasPrefix(err.Error(), test.want) {
			t.Errorf("%q gave %v, want %s", test.damaged, err, test.want)
		}
	}
}
