package golden

import (
	"bytes"
	"math"
	"math/cmplx"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/walshc-project/walshc/backends"
	"github.com/walshc-project/walshc/ir"
)

// deviceCases gives each program in testdata/routing the device that its comment describes, and tests its other expect line.
var deviceCases = map[string]struct {
	options backends.Options
	test    func(t *testing.T, source *ir.Circuit, s subject)
}{
	"route-break-skips-layout-restore.qasm":   {options: backends.Options{Coupling: "line:4", TrivialLayout: true}},
	"route-disconnected-device.qasm":          {options: backends.Options{Coupling: "0-1,2-3"}},
	"route-final-permutation-unreported.qasm": {backends.Options{Coupling: "line:3"}, wantStatedOrder},
	"route-nondeterministic-ties.qasm":        {backends.Options{Coupling: "ring:6", Seed: 7}, wantSameBytes},
	"target-rzz-angle-out-of-range.qasm":      {backends.Options{Target: "ibm-heron", Fractional: true}, wantFoldedAngles},
	"target-two-qubit-gate-direction.qasm":    {backends.Options{Target: "ibm-eagle", Coupling: "1>0"}, wantOneDirection},
}

func TestDeviceCasesDoWhatTheyExpect(t *testing.T) {
	for name, c := range deviceCases {
		t.Run(name, func(t *testing.T) {
			text := must(os.ReadFile(filepath.Join("testdata", "routing", name)))(t)
			source, first := must(backends.Read(name, text, ir.ReadOptions{}))(t), expectLines(text)[0]
			for _, level := range levels {
				o := c.options
				o.Level = level
				if strings.HasPrefix(first, "rejected") {
					_, err := backends.Compile(t.Context(), source, o)
					if err == nil || !regexp.MustCompile(`needs 3 connected qubits.* largest connected part.* has 2`).MatchString(err.Error()) {
						t.Errorf("got %v", err)
					}
					continue
				}
				out := compile(t, source, o)
				s := subject{out.Circuit, out, o}
				if outcome, ok := strings.CutPrefix(first, "measuring c gives"); ok {
					wantOutcomes(t, s, nil, outcome)
				}
				if c.test != nil {
					c.test(t, source, s)
				}
			}
		})
	}
}

func expectLines(text []byte) (lines []string) {
	for _, groups := range regexp.MustCompile(`// expect: ([^\r\n]*)`).FindAllSubmatch(text, -1) {
		lines = append(lines, string(groups[1]))
	}
	return lines
}

func wantStatedOrder(t *testing.T, _ *ir.Circuit, s subject) {
	final := s.out.Report.FinalLayout
	s.Layout = nil // the state as another tool finds it
	if state := s.state(t); cmplx.Abs(state[1<<final[1]|1<<final[2]]) < 1-1e-9 {
		t.Errorf("the state is %v, and the final layout %v", state, final)
	}
}

func wantSameBytes(t *testing.T, source *ir.Circuit, s subject) {
	for _, s.options.Threads = range []int{1, 2, 5} {
		if again := compile(t, source, s.options); !bytes.Equal(again.Text, s.out.Text) {
			t.Errorf("%d threads give other bytes", s.options.Threads)
		}
	}
}

func wantFoldedAngles(t *testing.T, _ *ir.Circuit, s subject) {
	for op := range s.Walk() {
		if op.Gate == ir.RZZ && (op.Params[0].Constant() < 0 || op.Params[0].Constant() > math.Pi/2) {
			t.Errorf("the output has %v", op)
		}
	}
	if n := s.out.Report.Operations["rzz"]; n != 3 {
		t.Errorf("the output has %d rzz, want 3", n)
	}
}

func wantOneDirection(t *testing.T, _ *ir.Circuit, s subject) {
	if n := s.out.Report.TwoQubitGates; n < 2 || bytes.Count(s.out.Text, []byte("ecr $1, $0;")) != n {
		t.Errorf("want only ecr $1, $0:\n%s", s.out.Text)
	}
}

func TestCasesHoldOnALine(t *testing.T) {
	for _, path := range casePaths(t) {
		text := must(os.ReadFile(path))(t)
		lines := expectLines(text)
		if strings.HasPrefix(lines[0], "rejected") {
			continue
		}
		t.Run(filepath.Base(path), func(t *testing.T) {
			t.Parallel()
			source := must(backends.Read(path, text, ir.ReadOptions{}))(t)
			for _, level := range levels {
				o := backends.Options{Format: backends.QASM3, Coupling: "line:16", Level: level}
				out := compile(t, source, o)
				if source.NumQubits() == 2 && source.PhysicalQubits == 0 {
					out.Circuit = onTwoQubits(t, out.Circuit)
				}
				holdAgainst(t, subject{out.Circuit, out, o}, lines)
			}
		})
	}
}

// onTwoQubits moves a compile of two qubits to the start of the device, for the tests that build its matrix.
func onTwoQubits(t *testing.T, c *ir.Circuit) *ir.Circuit {
	number := func(qubits []ir.Qubit) (numbers []ir.Qubit) {
		for _, q := range qubits {
			n := slices.Index(c.Layout.Initial, q)
			if n < 0 {
				t.Fatalf("two qubits on a line need no third, yet %d is used", q)
			}
			numbers = append(numbers, ir.Qubit(n))
		}
		return numbers
	}
	narrow := c.WithBody(c.Map(func(op ir.Op) ir.Op {
		op.Qubits = number(op.Qubits)
		return op
	}))
	narrow.PhysicalQubits, narrow.Layout = 2, &ir.Layout{Initial: number(c.Layout.Initial), Final: number(c.Layout.Final)}
	return narrow
}
