package cli

import (
	"errors"
	"fmt"
	"io/fs"

	"github.com/walshc-project/walshc/ir"
)

// mostShown caps the diagnostics of each severity for one file, so that warnings cannot crowd out an error.
const mostShown = 50

func usageErrorf(format string, args ...any) *ir.Diagnostic {
	return &ir.Diagnostic{Code: "usage", Message: fmt.Sprintf(format, args...)}
}

// messagef has nowhere to report a failure of its own.
func (s *session) messagef(format string, args ...any) {
	_, _ = fmt.Fprintf(s.stderr, format, args...)
}

func (s *session) show(diagnostics ...*ir.Diagnostic) {
	for _, d := range diagnostics {
		switch severity := min(d.Severity, ir.Note); {
		case severity == ir.Note && s.quiet:
		case s.shown[severity] < mostShown:
			s.shown[severity]++
			s.messagef("%s", s.render(d))
		default:
			s.withheld[severity]++
		}
	}
}

// severityColours are bold red, magenta and cyan, which show on light and dark terminals.
var severityColours = [...]string{ir.Error: "\x1b[1;31m", ir.Warning: "\x1b[1;35m", ir.Note: "\x1b[1;36m"}

func (s *session) render(d *ir.Diagnostic) string {
	text := d.Render()
	if !s.colour {
		return text
	}
	// The place is measured, not searched, since a file's name may hold the severity's word.
	word := d.Severity.String() + ":"
	end := len((&ir.Diagnostic{Severity: d.Severity, File: d.File, Line: d.Line, Column: d.Column}).Error()) - len(" ")
	return text[:end-len(word)] + severityColours[min(d.Severity, ir.Note)] + word + "\x1b[0m" + text[end:]
}

// countWithheld ends one file's messages.
func (s *session) countWithheld() {
	for severity, count := range s.withheld {
		if count > 0 {
			s.messagef("note: %ss not shown: %d more\n", ir.Severity(severity), count)
		}
	}
	clear(s.shown[:])
	clear(s.withheld[:])
}

// report prints err, which may be nil, and returns its status.
func (s *session) report(err error) int {
	status := statusOf(err)
	if _, printed := errors.AsType[exitStatus](err); printed || status == statusDone || status == statusInterrupted {
		return status
	}
	if status == statusOurFault {
		// What the check found may hold diagnostics, which are not about the user's file.
		s.show(&ir.Diagnostic{Code: "check-failed", Message: err.Error(), Hint: "this is a bug in walshc; nothing was written"})
	} else if several, ok := errors.AsType[ir.Diagnostics](err); ok {
		s.show(several...)
	} else if one, ok := errors.AsType[*ir.Diagnostic](err); ok {
		s.show(one)
	} else if failure, ok := errors.AsType[*fs.PathError](err); ok {
		s.show(&ir.Diagnostic{File: failure.Path, Code: "file", Message: failure.Err.Error()})
	} else {
		s.show(&ir.Diagnostic{Message: err.Error()})
	}
	return status
}
