package backends

import (
	"slices"
	"strings"

	"github.com/walshc-project/walshc/backends/internal/results"
	"github.com/walshc-project/walshc/ir"
)

// Result is what one circuit returned from a machine, or from a vendor's simulator.
type Result struct{ read *results.Result }

// Readout says what a circuit with one bit register measures.
type Readout struct {
	Register string `json:"register"`
	// Qubits[i] is measured into bit i.
	Qubits []ir.Qubit `json:"measured_qubits"`
}

// ReadResults returns the results in a JSON file, in order. It takes an IBM
// sampler's or executor's result as the REST API or qiskit-ibm-runtime's encoder gives it,
// Aer's Result as a dictionary, a Braket task's or program set's result, counts such as
// {"0": 412, "1": 612}, or a list of those. The error is an [*ir.Diagnostic].
func ReadResults(name string, data []byte) ([]Result, error) {
	read, err := results.Read(name, data)
	if err != nil {
		return nil, err
	}
	all := make([]Result, len(read))
	for i, r := range read {
		all[i] = Result{r}
	}
	return all, nil
}

// Counts returns how often the register held each value, with bit 0 the least
// significant whatever the vendor. It refuses a result that shows itself to be
// of another register, width or qubits.
func (r Result) Counts(want Readout) (map[int]int, error) {
	read, width := r.read, len(want.Qubits)
	if len(read.Registers) > 0 && !slices.Equal(read.Registers, []string{want.Register}) {
		return nil, read.Errorf("this result measures %s, but the circuit has the one register %s", strings.Join(read.Registers, " and "), want.Register)
	}
	if read.Qubits != nil {
		return r.countsByQubit(want.Qubits)
	}
	if read.Bits > 0 && read.Bits != width {
		return nil, read.Errorf("these outcomes have %d bits, but the circuit measures %d", read.Bits, width)
	}
	counts := map[int]int{}
	for outcome, count := range read.Counts {
		if outcome>>width != 0 {
			return nil, read.Errorf("an outcome has more bits than the %d that the circuit measures", width)
		}
		counts[outcome] = count
	}
	return counts, nil
}

func (r Result) countsByQubit(qubits []ir.Qubit) (map[int]int, error) {
	if !slices.Equal(slices.Sorted(slices.Values(qubits)), slices.Sorted(slices.Values(r.read.Qubits))) {
		return nil, r.read.Errorf("this result measures the qubits %v, but the circuit measures %v", r.read.Qubits, qubits)
	}
	counts := map[int]int{}
	for columns, count := range r.read.Counts {
		outcome := 0
		for bit, q := range qubits {
			outcome |= columns >> slices.Index(r.read.Qubits, q) & 1 << bit
		}
		counts[outcome] = count
	}
	return counts, nil
}

// AssumesBitOrder reports whether the file has bare strings of several bits.
// [Result.Counts] reads those as Qiskit prints them; Braket prints the reverse.
func (r Result) AssumesBitOrder() bool { return r.read.AssumedOrder && r.read.Bits > 1 }

// Program returns the text that ran, or "" if the file does not hold it.
func (r Result) Program() string { return r.read.Program }

// Errorf returns an error at the result's place in its file.
func (r Result) Errorf(format string, args ...any) *ir.Diagnostic {
	return r.read.Errorf(format, args...)
}
