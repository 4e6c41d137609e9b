// Package results reads what a machine or a vendor's simulator returned.
//
// Whatever the vendor's bit order, a [Result] has bit i of an outcome at 1<<i.
// Anything that is not whole counts of whole outcomes is refused with its place.
//
// Start at [Read], which tells the formats apart; each has a file of its own.
package results

import (
	"bytes"

	"github.com/walshc-project/walshc/backends/internal/machine"
	"github.com/walshc-project/walshc/ir"
)

// mostBits is the widest outcome, and mostCount the greatest count that JSON holds exactly.
const (
	mostBits  = 62
	mostCount = 1 << 53
)

// Result is the outcomes of one circuit.
type Result struct {
	// Registers names the bit registers, where the file does. Counts is of no use if there are several.
	Registers []string
	// Qubits names the qubit behind each bit, where the file does.
	Qubits []ir.Qubit
	// Bits is the width of an outcome; 0 if the file does not show it.
	Bits   int
	Counts map[int]int
	// AssumedOrder says that the file has bare bit strings, read with bit 0 on the right.
	AssumedOrder bool
	// Program is the text that ran, where the file holds it.
	Program string

	place node
}

// Errorf returns an error at the result's place in its file.
func (r *Result) Errorf(format string, args ...any) *ir.Diagnostic {
	return r.place.errorf(format, args...)
}

// Read returns the results in a file, in order.
func Read(name string, data []byte) ([]*Result, error) {
	root := node{document: new(machine.Document)}
	if err := root.document.Load(name, asJSON(data), &root.value); err != nil {
		return nil, err
	}
	return readAny(root)
}

// asJSON takes counts as Python prints them, and keeps every character in its place.
func asJSON(data []byte) []byte {
	if bytes.IndexByte(data, '"') >= 0 {
		return data
	}
	return bytes.ReplaceAll(bytes.ReplaceAll(bytes.ReplaceAll(data, []byte("'"), []byte(`"`)),
		[]byte("Counter({"), []byte("        {")), []byte("})"), []byte("} "))
}

func readAny(n node) ([]*Result, error) {
	n = n.unwrapped()
	if _, isList := n.value.([]any); isList {
		return readList(n)
	}
	if _, isObject := n.value.(map[string]any); !isObject {
		return nil, n.errorf("this is not an IBM or Braket result, nor counts").WithHint(countsHint)
	}
	read := readCounts
	switch {
	case n.key("success").value == false:
		return nil, n.key("success").errorf("the run failed, with the status %v", n.key("status").value)
	case n.key("taskMetadata").has("failureReason"):
		return nil, n.key("taskMetadata").key("failureReason").errorf("the task failed: %v", n.key("taskMetadata").key("failureReason").value)
	case n.has("pub_results"):
		return readList(n.key("pub_results"))
	case n.has("results"):
		return readList(n.key("results"))
	case n.has("schema_version") && n.has("data"):
		return readExecutor(n)
	case n.has("programResults"):
		return readProgramSet(n.key("programResults"))
	case n.has("data"):
		read = readIBM
	case n.has("measuredQubits") || n.has("measurements") || n.has("measurementProbabilities") || n.has("braketSchemaHeader"):
		read = readBraket
	case n.has("counts"):
		return readAny(n.key("counts"))
	}
	r := &Result{Counts: map[int]int{}, place: n}
	return []*Result{r}, read(n, r)
}

func readList(list node) (all []*Result, err error) {
	if list.length() == 0 {
		return nil, list.errorf("there is no result here")
	}
	for i := range list.length() {
		some, err := readAny(list.item(i))
		if err != nil {
			return nil, err
		}
		all = append(all, some...)
	}
	return all, nil
}
