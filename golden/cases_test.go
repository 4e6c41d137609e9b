package golden

import (
	"math"
	"math/cmplx"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/walshc-project/walshc/backends"
	"github.com/walshc-project/walshc/ir"
	"github.com/walshc-project/walshc/passes"
	"github.com/walshc-project/walshc/sim"
)

// Each program in testdata/cases is of a kind that broke another compiler, and
// its "expect:" lines say what is right.

// subject is a case as it is read, or after one compile.
type subject struct {
	*ir.Circuit
	// out is nil before compiling, and options is then zero.
	out     *backends.Output
	options backends.Options
}

// expectations tie the wording of an expect line to its test, which gets the pattern's groups.
var expectations = []struct {
	pattern string
	test    func(t *testing.T, s subject, groups []string)
}{
	{`^(?:measuring c gives|c is) (.*)`, func(t *testing.T, s subject, g []string) { wantOutcomes(t, s, nil, g[1]) }},
	{`^with t2 = pi, t10 = 0 and alpha = pi/2, measuring c gives (.*)`, func(t *testing.T, s subject, g []string) {
		wantOutcomes(t, s, map[string]float64{"t2": math.Pi, "t10": 0, "alpha": math.Pi / 2}, g[1])
	}},
	{`^compiled unbound, the output declares the inputs (.*) under those names and in that order`, wantInputs},
	{`^with optimisation off, each angle read back from the output is the same 64-bit float`, wantSameAngles},
	{`^the final state is exp\(i\*pi/12\)\|1>, phase included`, wantPhase},
	{`^a round trip still names exactly \$4, \$5 and \$9, in the same roles`, wantPhysicalQubits},
	{`^unless approximation is asked for, \|11> ends with amplitude of size 1e-6`, wantTinyAmplitude},
	{`^matches this unitary within 1e-9 per entry`, wantNearSwap},
	{`^Braket output has no include line and only Braket gate names`, wantBraketNames},
	{`^Quil output for hardware has one 3-bit readout register, .* no gate after any MEASURE`, wantMeasuresLast},
}

// refusals are the formats that cannot say a case, with a word of the reason that they must give.
var refusals = map[string]map[backends.Format]string{
	"export-condition-block-split.qasm": {backends.QASM2: "tests a condition anew"},
	"export-parameter-order.qasm":       {backends.QASM2: "input"},
}

func casePaths(t *testing.T) []string {
	paths := must(filepath.Glob("testdata/cases/*"))(t)
	if len(paths) == 0 {
		t.Fatal("there are no cases")
	}
	return paths
}

func TestCasesDoWhatTheyExpect(t *testing.T) {
	for _, path := range casePaths(t) {
		t.Run(filepath.Base(path), func(t *testing.T) {
			t.Parallel()
			text := must(os.ReadFile(path))(t)
			var lines []string
			for _, groups := range regexp.MustCompile(`// expect: ([^\r\n]*)`).FindAllSubmatch(text, -1) {
				lines = append(lines, string(groups[1]))
			}
			if len(lines) == 0 {
				t.Fatal("there is no expect line")
			}
			source, err := backends.Read(path, text, ir.ReadOptions{})
			if strings.HasPrefix(lines[0], "rejected") {
				wantRejection(t, err, lines[0])
				return
			}
			succeed(t, err)
			holdAgainst(t, subject{Circuit: source}, lines)
			eachVariant(t, func(t *testing.T, o backends.Options) {
				if reason, refused := refusals[filepath.Base(path)][o.Format]; refused {
					if _, err := backends.Compile(t.Context(), source, o); err == nil || !strings.Contains(err.Error(), reason) {
						t.Errorf("got %v, want a refusal that says %q", err, reason)
					}
					return
				}
				out := compile(t, source, o)
				holdAgainst(t, subject{out.Circuit, out, o}, lines)
			})
		})
	}
}

func holdAgainst(t *testing.T, s subject, lines []string) {
	for _, line := range lines {
		tested := false
		for _, e := range expectations {
			if groups := regexp.MustCompile(e.pattern).FindStringSubmatch(line); groups != nil {
				e.test(t, s, groups)
				tested = true
			}
		}
		if !tested {
			t.Fatalf("nothing tests the line %q", line)
		}
	}
}

func wantRejection(t *testing.T, err error, line string) {
	g := regexp.MustCompile(`line (\d+) and the gate (\w+), which takes (\d+ \w+) and is given (\d+)`).FindStringSubmatch(line)
	if want := ":" + g[1] + ":.* " + g[2] + " takes " + g[3] + ".* " + g[4]; err == nil || !regexp.MustCompile(want).MatchString(err.Error()) {
		t.Errorf("got %v, want %s", err, want)
	}
}

// wantOutcomes finds c by its position, since a format may rename or join the
// registers. Every case declares it last, which puts it on the left.
func wantOutcomes(t *testing.T, s subject, inputs map[string]float64, wording string) {
	want, got, width := map[string]float64{}, map[string]float64{}, 0
	for _, g := range regexp.MustCompile(`([01]+) with probability ([\d.]+)`).FindAllStringSubmatch(wording, -1) {
		want[g[1]], width = must(strconv.ParseFloat(g[2], 64))(t), len(g[1])
	}
	for outcome, p := range must(must(sim.Probabilities(t.Context(), must(s.Bind(inputs))(t), sim.Options{}))(t).Joint())(t) {
		if p > 1e-12 {
			got[strings.ReplaceAll(outcome, " ", "")[:width]] += p
		}
	}
	if diff := cmp.Diff(want, got, cmpopts.EquateApprox(0, 1e-9)); diff != "" {
		t.Errorf("outcomes (-want +got):\n%s", diff)
	}
}

func wantInputs(t *testing.T, s subject, groups []string) {
	var names []string
	for _, input := range s.Inputs {
		names = append(names, input.Name)
	}
	if got := strings.Join(names, ", "); got != groups[1] {
		t.Errorf("the inputs are %s", got)
	}
}

func wantSameAngles(t *testing.T, s subject, _ []string) {
	if s.out != nil && s.options.Level != passes.O0 {
		return
	}
	var got []float64
	for op := range s.Walk() {
		for _, angle := range op.Params {
			got = append(got, angle.Constant())
		}
	}
	pi := math.Pi // a variable, so that the division rounds as a reader's does
	if want := []float64{0.7310585786300049, pi / 29, 1.5707963, 3.14159261, 3.0e-13}; !slices.Equal(got, want) {
		t.Errorf("the angles are %v, want %v", got, want)
	}
}

func (s subject) state(t *testing.T) []complex128 {
	return must(sim.Statevector(t.Context(), s.Circuit, sim.Options{}))(t)
}

func wantPhase(t *testing.T, s subject, _ []string) {
	got, want := s.state(t), cmplx.Rect(1, math.Pi/12)
	if s.out == nil || s.options.Format == backends.QASM3 {
		if cmplx.Abs(got[1]-want) > 1e-12 {
			t.Errorf("the state is %v, want %v on |1>", got, want)
		}
	} else if math.Abs(cmplx.Abs(got[1])-1) > 1e-12 || !strings.Contains(string(s.out.Text), `global_phase: "dropped"`) {
		t.Errorf("the state is %v, and the header must say that the phase is dropped:\n%s", got, s.out.Text)
	}
}

func wantPhysicalQubits(t *testing.T, s subject, _ []string) {
	var measured, pair []ir.Qubit
	for op := range s.Walk() {
		if op.Gate == ir.Measure {
			measured = append(measured, op.Qubits...)
		} else if len(op.Qubits) == 2 {
			pair = append(pair, op.Qubits...)
		}
	}
	if !slices.Equal(measured, []ir.Qubit{4, 5, 9}) || !slices.Equal(pair, []ir.Qubit{5, 4}) || s.Costs().UsedQubits != 3 {
		t.Errorf("the qubits have changed:\n%v", s.String())
	}
	// OpenQASM 2 has only registers, where the index stands for the label.
	if s.PhysicalQubits == 0 && s.options.Format != backends.QASM2 {
		t.Error("the qubits are no longer physical")
	}
}

func wantTinyAmplitude(t *testing.T, s subject, _ []string) {
	got := s.state(t)
	for index, want := range []float64{1, 0, 0, 1e-6} {
		if math.Abs(cmplx.Abs(got[index])-want) > 1e-9 {
			t.Errorf("|%02b> has the amplitude %v, want size %v", index, got[index], want)
		}
	}
}

// wantNearSwap builds the case's unitary from rxx, ryy and rzz, which its own
// gates define, and compares the matrices as states of 16 amplitudes.
func wantNearSwap(t *testing.T, s subject, _ []string) {
	var definition ir.Circuit
	definition.AddQubits("q", 2)
	definition.AddRotation(ir.RY, ir.Number(0.37), 0)
	definition.AddRotation(ir.RX, ir.Number(1.21), 1)
	definition.AddRotation(ir.RXX, ir.Number(math.Pi/2), 0, 1)
	definition.AddRotation(ir.RYY, ir.Number(math.Pi/2-1e-7), 0, 1)
	definition.AddRotation(ir.RZZ, ir.Number(math.Pi/2-3e-7), 0, 1)
	definition.AddRotation(ir.RZ, ir.Number(0.83), 0)
	definition.AddRotation(ir.RY, ir.Number(2.05), 1)
	if d := sparse(twoQubitMatrix(t, &definition)).distance(twoQubitMatrix(t, s.Circuit)); !(d <= 1e-9) {
		t.Errorf("the matrix is %g from its definition", d)
	}
}

// twoQubitMatrix lists the matrix by columns, in source order.
func twoQubitMatrix(t *testing.T, c *ir.Circuit) []complex128 {
	layout := c.Placement()
	place := func(index int, qubits []ir.Qubit) int { return index&1<<qubits[0] | index>>1<<qubits[1] }
	var matrix []complex128
	for column := range 4 {
		state := make([]complex128, 4)
		state[place(column, layout.Initial)] = 1
		succeed(t, sim.Reference(&c.Block, state))
		for row := range 4 {
			matrix = append(matrix, state[place(row, layout.Final)])
		}
	}
	return matrix
}

func wantBraketNames(t *testing.T, s subject, _ []string) {
	if s.options.Format != backends.Braket {
		return
	}
	allowed := strings.Fields("OPENQASM qubit bit c i x y z h s si t ti v vi rx ry rz phaseshift cnot cphaseshift ccnot")
	for _, g := range regexp.MustCompile(`(?m)^\s*(\w+)`).FindAllSubmatch(s.out.Text, -1) {
		if !slices.Contains(allowed, string(g[1])) {
			t.Errorf("a line starts with %s", g[1])
		}
	}
}

func wantMeasuresLast(t *testing.T, s subject, _ []string) {
	if s.options.Format != backends.Quil {
		return
	}
	text := string(s.out.Text)
	if strings.Count(text, "DECLARE") != 1 || !regexp.MustCompile(`(?s)DECLARE \w+ BIT\[3\]\n.*\n(MEASURE [^\n]*\n){3}$`).MatchString(text) {
		t.Errorf("want one register of 3 bits, and its measurements last:\n%s", text)
	}
}
