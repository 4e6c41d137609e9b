// Package review puts the comparison of circuits in the forms that a reviewer
// reads: the change in cost, budgets on it, and text, JSON and Markdown.
//
// Names that users chose stay text in every form. Start at [File].
package review

import (
	"fmt"
	"maps"
	"slices"

	"github.com/walshc-project/walshc/ir"
	"github.com/walshc-project/walshc/sim/equiv"
)

// Change says what happened to a file.
type Change string

// An Invalid file could not be read or compared.
const (
	Compared Change = "compared"
	Added    Change = "added"
	Removed  Change = "removed"
	Invalid  Change = "invalid"
)

// File is what became of one circuit.
type File struct {
	Name   string `json:"name"`
	Change Change `json:"change"`
	// Result is nil unless the file was compared.
	*equiv.Result
	A        *ir.Costs `json:"a,omitempty"`
	B        *ir.Costs `json:"b,omitempty"`
	Parting  []Line    `json:"parting,omitempty"`
	Exceeded []string  `json:"budgets_exceeded,omitempty"`
}

// Line is a place in the first circuit, "a", or the second, "b".
type Line struct {
	Side string `json:"side"`
	File string `json:"file"`
	Line int    `json:"line"`
}

// NewFile describes two circuits, of which one may be nil, and their comparison, if there was one.
func NewFile(name string, circuits [2]*ir.Circuit, result *equiv.Result, budgets []Budget) File {
	f := File{Name: name, Change: Compared, Result: result}
	for s, c := range circuits {
		if c == nil {
			f.Change = [...]Change{Added, Removed}[s]
			continue
		}
		*[...]**ir.Costs{&f.A, &f.B}[s] = new(c.Costs())
		if result != nil && result.Parting[s] != ir.NoPos {
			place := c.Sources.Notef(result.Parting[s], "")
			f.Parting = append(f.Parting, Line{"ab"[s : s+1], place.File, place.Line})
		}
	}
	for _, budget := range budgets {
		if complaint := budget.check(f.A, f.B); complaint != "" {
			f.Exceeded = append(f.Exceeded, complaint)
		}
	}
	return f
}

// Verdict sums up files: different if any is, else undecided if any is or could not be compared.
func Verdict(files []File) equiv.Verdict {
	verdict := equiv.Equivalent
	for _, f := range files {
		if f.Result != nil && f.Verdict == equiv.Different {
			return equiv.Different
		}
		if f.Change == Invalid || f.Result != nil && f.Verdict == equiv.Undecided {
			verdict = equiv.Undecided
		}
	}
	return verdict
}

// totals are the costs other than the count of one operation, by their JSON keys.
var totals = []struct {
	key, label string
	of         func(*ir.Costs) int
}{
	{"qubits", "qubits", func(c *ir.Costs) int { return c.Qubits }},
	{"used_qubits", "used qubits", func(c *ir.Costs) int { return c.UsedQubits }},
	{"gates", "gates", func(c *ir.Costs) int { return c.Gates }},
	{"two_qubit_gates", "two-qubit gates", func(c *ir.Costs) int { return c.TwoQubitGates }},
	{"wide_gates", "wider gates", func(c *ir.Costs) int { return c.WideGates }},
	{"depth", "depth", func(c *ir.Costs) int { return c.Depth }},
	{"two_qubit_depth", "two-qubit depth", func(c *ir.Costs) int { return c.TwoQubitDepth }},
}

// row is one cost of both circuits. A circuit that is absent costs nothing.
type row struct {
	label string
	a, b  int
}

func (f File) rows() (summary, operations []row) {
	a, b := f.A, f.B
	if a == nil {
		a = &ir.Costs{}
	}
	if b == nil {
		b = &ir.Costs{}
	}
	for _, total := range totals {
		summary = append(summary, row{total.label, total.of(a), total.of(b)})
	}
	names := slices.AppendSeq(slices.Collect(maps.Keys(a.Operations)), maps.Keys(b.Operations))
	slices.Sort(names)
	for _, name := range slices.Compact(names) {
		operations = append(operations, row{name, a.Operations[name], b.Operations[name]})
	}
	return summary, operations
}

func (r row) change() string {
	switch r.a {
	case r.b:
		return "0"
	case 0:
		return fmt.Sprintf("%+d", r.b)
	}
	return fmt.Sprintf("%+d (%+.1f%%)", r.b-r.a, 100*float64(r.b-r.a)/float64(r.a))
}
