package results

import (
	"math"
	"math/bits"
	"slices"

	"github.com/walshc-project/walshc/backends/internal/machine"
	"github.com/walshc-project/walshc/ir"
)

// readBraket reads a gate-model task's results.json. Its columns, from the left, are the measuredQubits.
func readBraket(n node, r *Result) error {
	columns := n.key("measuredQubits")
	if r.Bits = columns.length(); r.Bits == 0 || r.Bits > mostBits {
		return columns.errorf("a Braket result must name 1 to %d measured qubits", mostBits)
	}
	for i := range r.Bits {
		q, err := columns.item(i).whole("a qubit", machine.MostQubits)
		if err != nil {
			return err
		}
		if slices.Contains(r.Qubits, ir.Qubit(q)) {
			return columns.item(i).errorf("qubit %d is named twice", q)
		}
		r.Qubits = append(r.Qubits, ir.Qubit(q))
	}
	r.Program, _ = n.key("additionalMetadata").key("action").key("source").value.(string)
	if n.key("measurements").length() > 0 {
		return readMeasurements(n.key("measurements"), r)
	}
	if !n.has("measurementProbabilities") {
		return n.errorf("the result has neither measurements nor measurementProbabilities")
	}
	shots, err := n.key("taskMetadata").key("shots").whole("the number of shots", mostCount)
	if err != nil {
		return err
	}
	return readShares(n.key("measurementProbabilities"), shots, r)
}

// readProgramSet reads the result of several programs in one task, if it holds their results and not only their paths.
func readProgramSet(programs node) (all []*Result, err error) {
	for i := range max(programs.length(), 1) {
		program := programs.item(i)
		runs := program.key("executableResults")
		if !runs.item(0).has("measuredQubits") {
			return nil, program.errorf("this program of the set has no measurements here: it failed, or they are in a file of their own").
				WithHint("give each executable's result file, in order")
		}
		some, err := readList(runs)
		if err != nil {
			return nil, err
		}
		for _, r := range some {
			r.Program, _ = program.key("source").key("source").value.(string)
		}
		all = append(all, some...)
	}
	return all, nil
}

func readMeasurements(shots node, r *Result) error {
	for i := range shots.length() {
		row, _ := shots.item(i).value.([]any)
		if len(row) != r.Bits {
			return shots.item(i).errorf("this shot has %d bits, for %d measured qubits", len(row), r.Bits)
		}
		outcome := 0
		for column, bit := range row {
			switch bit {
			case 1.0, "1": // the local simulator writes strings
				outcome |= 1 << column
			case 0.0, "0":
			default:
				return shots.item(i).item(column).errorf("a bit must be 0 or 1")
			}
		}
		r.Counts[outcome]++
	}
	return nil
}

// readShares rounds running totals, so that the counts add up to the shots.
func readShares(shares node, shots int, r *Result) error {
	total, counted := 0.0, 0
	for _, key := range shares.keys() {
		mirrored, err := r.parseOutcome(shares.key(key), key)
		if err != nil {
			return err
		}
		share, isNumber := shares.key(key).value.(float64)
		if !isNumber || share < 0 || share > 1 {
			return shares.key(key).errorf("a probability must be from 0 to 1")
		}
		total += share
		count := int(math.Round(min(total, 1)*float64(shots))) - counted
		r.Counts[int(bits.Reverse64(uint64(mirrored))>>(64-r.Bits))] += count
		counted += count
	}
	if r.AssumedOrder = false; math.Abs(total-1) > 1e-3 {
		return shares.errorf("the probabilities add up to %v, not 1", total)
	}
	return nil
}
