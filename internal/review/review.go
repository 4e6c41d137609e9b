// Package review puts the comparison of circuits in the forms that a reviewer
// reads: the change in cost, budgets on it, and text, JSON and Markdown.
//
// Names that users chose stay text in every form. Start at [File].
package review

import (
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
