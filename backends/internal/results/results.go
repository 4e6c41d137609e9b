// Package results reads what a machine or a vendor's simulator returned.
//
// Whatever the vendor's bit order, a [Result] has bit i of an outcome at 1<<i.
// Anything that is not whole counts of whole outcomes is refused with its place.
//
// Start at [Read], which tells the formats apart; each has a file of its own.
package results

import (
	"bytes"
	"math"
	"slices"
	"strconv"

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

// node is a JSON value with its place. One that is missing has a nil value.
type node struct {
	document *machine.Document
	path     machine.Path
	value    any
}

func (n node) key(name string) node {
	object, _ := n.value.(map[string]any)
	return node{n.document, append(slices.Clip(n.path), name), object[name]}
}

func (n node) has(name string) bool { return n.key(name).value != nil }

func (n node) length() int {
	list, _ := n.value.([]any)
	return len(list)
}

func (n node) item(i int) node {
	item := node{document: n.document, path: append(slices.Clip(n.path), i)}
	if i < n.length() {
		item.value = n.value.([]any)[i]
	}
	return item
}

// unwrapped leaves out the tag that qiskit-ibm-runtime's encoder puts around each Python object.
func (n node) unwrapped() node {
	if n.has("__type__") {
		return n.key("__value__")
	}
	return n
}

func (n node) whole(what string, most int) (int, error) {
	number, isNumber := n.value.(float64)
	if text, isText := n.value.(string); isText { // some encoders quote their integers
		quoted, err := strconv.ParseUint(text, 10, 53)
		number, isNumber = float64(quoted), err == nil
	}
	if !isNumber || number < 0 || number > float64(most) || number != math.Trunc(number) {
		return 0, n.errorf("%s must be a whole number from 0 to %d", what, most)
	}
	return int(number), nil
}

func (n node) errorf(format string, args ...any) *ir.Diagnostic {
	d := n.document.Errorf(n.path, format, args...)
	d.Code = "result-file"
	return d
}
