package results

import (
	"maps"
	"math"
	"slices"
	"strconv"

	"github.com/walshc-project/walshc/backends/internal/machine"
	"github.com/walshc-project/walshc/ir"
)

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

func (n node) keys() []string {
	object, _ := n.value.(map[string]any)
	return slices.Sorted(maps.Keys(object))
}
