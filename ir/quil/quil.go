// Package quil reads, checks and formats Quil programs.
//
// Qubit n of a program is qubit n of one register, q; under
// PRAGMA INITIAL_REWIRING "NAIVE" it is the physical qubit n. BIT memory becomes
// registers, REAL memory becomes inputs, definitions are inlined with their
// global phase, and jumps become nested if and while blocks.
//
// Start at [Read]. docs/quil.md lists what is taken and what is refused.
package quil

import (
	"github.com/walshc-project/walshc/ir"
	"github.com/walshc-project/walshc/ir/quil/internal/lower"
	"github.com/walshc-project/walshc/ir/quil/internal/syntax"
)

// Read returns the circuit that a program means. name is used in messages and
// to find included files. The error is an [ir.Diagnostics].
func Read(name string, data []byte, o ir.ReadOptions) (*ir.Circuit, error) {
	c, found := lower.Lower(name, data, lower.Options{ReadOptions: o})
	var errs ir.Diagnostics
	for _, d := range found {
		if d.Severity == ir.Error {
			errs = append(errs, d)
		} else if o.Warn != nil {
			o.Warn(d)
		}
	}
	return c, errs.Err()
}

// Check returns a program's errors and warnings, in order of place. A valid
// program passes even if it is no circuit, such as one with pulse-level code.
func Check(name string, data []byte, o ir.ReadOptions) ir.Diagnostics {
	_, found := lower.Lower(name, data, lower.Options{ReadOptions: o, CheckOnly: true})
	return found
}

// Format returns the same program, tidy, with its comments and spelling kept.
// It looks only at syntax. The error is an [ir.Diagnostics].
func Format(name string, data []byte, o ir.ReadOptions) ([]byte, error) {
	sources := new(ir.Sources)
	file, err := sources.Add(name, data)
	report := syntax.Report{Sources: sources}
	if err != nil {
		report.AddError(err)
		return nil, report.Diagnostics
	}
	statements := syntax.Parse(&report, file, syntax.Options{MaxNesting: o.Limits.WithDefaults().Nesting})
	if report.Failed() {
		return nil, report.Diagnostics
	}
	return syntax.Print(statements), nil
}
