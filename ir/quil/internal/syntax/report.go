package syntax

import (
	"errors"
	"fmt"

	"github.com/walshc-project/walshc/ir"
)

// mostMessages bounds the errors, and separately the warnings, for one program.
const mostMessages = 100

// Report collects diagnostics, one of each kind for each place.
type Report struct {
	Sources     *ir.Sources
	Diagnostics ir.Diagnostics
	// Stopped says that work should end: there are too many errors, or a limit was hit.
	Stopped bool

	errors, warnings int
	seen             map[problem]bool
}

type problem struct {
	pos  ir.Pos
	code string
}

// Failed reports whether there is an error.
func (r *Report) Failed() bool { return r.errors > 0 }

// Entry lets advice be added to an error. The zero value, for an error that was left out, takes none.
type Entry struct{ added *ir.Diagnostic }

// Hint says what would be right, unless there is a hint already.
func (e Entry) Hint(format string, args ...any) {
	if e.added != nil && e.added.Hint == "" {
		e.added.Hint = fmt.Sprintf(format, args...)
	}
}

// Suggest hints at the candidate nearest to a misspelt name.
func (e Entry) Suggest(name string, candidates func() []string) Entry {
	if e.added != nil {
		e.added = e.added.Suggest(name, candidates())
	}
	return e
}

// Errorf adds an error.
func (r *Report) Errorf(pos ir.Pos, code, format string, args ...any) Entry {
	if r.Stopped || r.isRepeat(pos, code) {
		return Entry{}
	}
	d := r.Sources.Errorf(pos, code, format, args...)
	r.add(d)
	return Entry{d}
}

// Redeclared adds the error that a name is defined twice.
func (r *Report) Redeclared(pos ir.Pos, name string, first ir.Pos) {
	if d := r.Errorf(pos, "redeclared", "%s is defined twice", name).added; d != nil && first != pos {
		d.Notes = append(d.Notes, r.Sources.Notef(first, "the first %s is here", name))
	}
}

// Warnf adds a warning.
func (r *Report) Warnf(pos ir.Pos, code, format string, args ...any) {
	if r.warnings < mostMessages && !r.isRepeat(pos, code) {
		r.warnings++
		r.Diagnostics = append(r.Diagnostics, r.Sources.Warnf(pos, code, format, args...))
	}
}

// AddError adds an error from package ir.
func (r *Report) AddError(err error) {
	d, isDiagnostic := errors.AsType[*ir.Diagnostic](err)
	if !isDiagnostic {
		d = r.Sources.Errorf(ir.NoPos, "", "%v", err)
	}
	r.add(d)
}

func (r *Report) add(d *ir.Diagnostic) {
	r.Diagnostics = append(r.Diagnostics, d)
	if r.errors++; r.errors == mostMessages {
		d.Notes = append(d.Notes, r.Sources.Notef(ir.NoPos, "stopped after %d errors", mostMessages))
	}
	r.Stopped = r.Stopped || r.errors >= mostMessages || d.Code == "limit"
}

func (r *Report) isRepeat(pos ir.Pos, code string) bool {
	if r.seen == nil {
		r.seen = map[problem]bool{}
	}
	repeat := r.seen[problem{pos, code}]
	r.seen[problem{pos, code}] = true
	return repeat
}
