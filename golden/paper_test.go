package golden

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/walshc-project/walshc/backends"
	"github.com/walshc-project/walshc/internal/snapshot"
	"github.com/walshc-project/walshc/ir"
	"github.com/walshc-project/walshc/sim"
	"github.com/walshc-project/walshc/stdlib"
)

// Every state here follows from the figures that Shukla and Vedula print
// (arXiv:2602.08393). No simulator has a part in them.

// sequencyMatrix is the transform of order 8, times √8.
var sequencyMatrix = [8][8]float64{
	{1, 1, 1, 1, 1, 1, 1, 1},
	{1, 1, 1, 1, -1, -1, -1, -1},
	{1, 1, -1, -1, -1, -1, 1, 1},
	{1, 1, -1, -1, 1, 1, -1, -1},
	{1, -1, -1, 1, 1, -1, -1, 1},
	{1, -1, -1, 1, -1, 1, 1, -1},
	{1, -1, 1, -1, -1, 1, -1, 1},
	{1, -1, 1, -1, 1, -1, 1, -1},
}

// zeroCrossings counts the sign changes of (-1)^(s·x), by secret s.
var zeroCrossings = [8]int{0, 7, 3, 4, 1, 6, 2, 5}

// The paper only plots its edge. This one has what it describes: one change of
// sign, and energy in more than one band.
var paperSignals = []struct {
	name    string
	samples []float64
}{
	{"constant", []float64{1, 1, 1, 1, 1, 1, 1, 1}},
	{"edge", []float64{1, 1, 1, 1, 1, 1, -1, -1}},
	{"alternating", []float64{1, -1, 1, -1, 1, -1, 1, -1}},
}

var paperBands = [][2]int{{0, 2}, {2, 5}, {5, 8}}

// flagged is the flag's bit in the index of a state.
const flagged = 8

// example is a library circuit with the state that it must reach.
type example struct {
	name    string
	circuit *ir.Circuit
	want    []complex128
}

// newExample declares the data, and unless work is negative a flag and so many work qubits.
func newExample(name string, work int) (example, stdlib.Qubits) {
	c := &ir.Circuit{}
	q := stdlib.Qubits{Data: c.AddQubits("data", 3)}
	if work >= 0 {
		q.Flag = c.AddQubits("flag", 1)[0]
	}
	if work > 0 {
		q.Work = c.AddQubits("work", work)
	}
	return example{name, c, make([]complex128, 1<<c.NumQubits())}, q
}

// onBits applies g to the qubits whose bit is set in value.
func onBits(c *ir.Circuit, g ir.Gate, qubits []ir.Qubit, value int) {
	for i, q := range qubits {
		if value>>i&1 == 1 {
			c.Add(g, q)
		}
	}
}

func succeed(t *testing.T, err error) {
	t.Helper()
	must(0, err)(t)
}

func matrixColumn(t *testing.T, column int) example {
	e, q := newExample(fmt.Sprintf("column-%d", column), -1)
	onBits(e.circuit, ir.X, q.Data, column)
	succeed(t, stdlib.Transform(&e.circuit.Block, q.Data))
	for k, row := range sequencyMatrix {
		e.want[k] = complex(row[column]/math.Sqrt(8), 0)
	}
	return e
}

func walshFunction(t *testing.T, sequency int) example {
	e, q := newExample(fmt.Sprintf("inverse-%d", sequency), -1)
	onBits(e.circuit, ir.X, q.Data, sequency)
	succeed(t, stdlib.InverseTransform(&e.circuit.Block, q.Data))
	for j, sign := range sequencyMatrix[sequency] {
		e.want[j] = complex(sign/math.Sqrt(8), 0)
	}
	return e
}

func crossingCount(t *testing.T, secret int) example {
	e, q := newExample(fmt.Sprintf("crossings-%03b", secret), -1)
	onBits(e.circuit, ir.H, q.Data, 0b111)
	onBits(e.circuit, ir.Z, q.Data, secret)
	succeed(t, stdlib.Transform(&e.circuit.Block, q.Data))
	e.want[zeroCrossings[secret]] = 1
	return e
}

func detection(t *testing.T, name string, samples []float64, band [2]int, work int, o stdlib.Options) example {
	e, q := newExample(fmt.Sprintf("%s-%d-%d", name, band[0], band[1]), work)
	succeed(t, stdlib.Prepare(&e.circuit.Block, samples, q.Data))
	succeed(t, stdlib.Detect(&e.circuit.Block, stdlib.NewBand(int64(band[0]), int64(band[1])), q, o))
	for k, row := range sequencyMatrix {
		if band[0] <= k && k < band[1] {
			k += flagged
		}
		for j, sample := range samples {
			e.want[k] += complex(row[j]*sample/8, 0) // √8 for the matrix, and √8 for a signal of ±1
		}
	}
	return e
}

// marking runs a circuit that flips the flag within the band on every value of
// the data and the flag at once, each with an amplitude of its own.
func marking(t *testing.T, name string, band [2]int, work int, mark func(*ir.Block, stdlib.Qubits) error) example {
	e, q := newExample(fmt.Sprintf("%s-%d-%d-work-%d", name, band[0], band[1], work), work)
	ramp := make([]float64, 2*flagged)
	for i := range ramp {
		ramp[i] = float64(i+1) / math.Sqrt(16*17*33/6)
		image := i
		if value := i % flagged; band[0] <= value && value < band[1] {
			image ^= flagged
		}
		e.want[image] = complex(ramp[i], 0)
	}
	succeed(t, stdlib.Prepare(&e.circuit.Block, ramp, []ir.Qubit{q.Data[0], q.Data[1], q.Data[2], q.Flag}))
	succeed(t, mark(&e.circuit.Block, q))
	return e
}

// storedExamples are those in testdata/paper.
func storedExamples(t *testing.T) []example {
	var examples []example
	for i := range 8 {
		examples = append(examples, matrixColumn(t, i), crossingCount(t, i))
	}
	for _, signal := range paperSignals {
		for _, band := range paperBands {
			examples = append(examples, detection(t, signal.name, signal.samples, band, 1, stdlib.Options{}))
		}
	}
	return examples
}

// furtherExamples cover the rest of the library.
func furtherExamples(t *testing.T) []example {
	var examples []example
	literal := stdlib.Options{Literal: true}
	for i := range 8 {
		examples = append(examples, walshFunction(t, i), marking(t, "comparator", [2]int{i, 8}, i%2, func(b *ir.Block, q stdlib.Qubits) error {
			return stdlib.AtLeast(b, stdlib.NewBand(int64(i), 8).From, q)
		}))
	}
	for _, band := range paperBands {
		oracle := func(o stdlib.Options) func(*ir.Block, stdlib.Qubits) error {
			return func(b *ir.Block, q stdlib.Qubits) error {
				return stdlib.Oracle(b, stdlib.NewBand(int64(band[0]), int64(band[1])), q, o)
			}
		}
		examples = append(examples,
			marking(t, "oracle", band, 0, oracle(stdlib.Options{})),
			marking(t, "oracle", band, 2, oracle(stdlib.Options{})),
			marking(t, "literal", band, 2, oracle(literal)))
		for _, signal := range paperSignals {
			examples = append(examples, detection(t, "literal-"+signal.name, signal.samples, band, 4, literal))
		}
	}
	return examples
}

func TestPaperFilesComeFromTheDefinitions(t *testing.T) {
	files := map[string][]byte{}
	for _, e := range storedExamples(t) {
		files[e.name+".qasm"] = must(backends.Write(t.Context(), e.circuit, backends.QASM3))(t)
		files[e.name+".qasm"+stateSuffix] = sparse(e.want).text(DefaultTolerance)
	}
	snapshot.Dir(t, "testdata/paper", files)
	for _, r := range must(Check(t.Context(), "testdata/paper", Options{}))(t) {
		if r.Status != Match {
			t.Errorf("%+v", r)
		}
	}
}

func TestLibraryThroughEveryBackendAtEveryLevel(t *testing.T) {
	for _, e := range slices.Concat(storedExamples(t), furtherExamples(t), generatedExamples(t)) {
		t.Run(e.name, func(t *testing.T) {
			t.Parallel()
			eachVariant(t, func(t *testing.T, o backends.Options) {
				got := must(sim.Statevector(t.Context(), compile(t, e.circuit, o).Circuit, sim.Options{}))(t)
				if len(got) != len(e.want) {
					t.Fatalf("%d amplitudes, want %d", len(got), len(e.want))
				}
				if d := sparse(e.want).distance(got); !(d <= DefaultTolerance) {
					t.Errorf("the state is %g from its definition", d)
				}
			})
		})
	}
}
