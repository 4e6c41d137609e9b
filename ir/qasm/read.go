// Package qasm reads OpenQASM 3.1, OpenQASM 2 and Amazon Braket's dialect,
// telling them apart by their content.
//
// [Read] gives the circuit that a program means, global phase included, or says
// where and why it has none. [Check] finds a program's errors whether or not
// it can be compiled, and [Format] prints it tidily. No input makes them
// panic, and [ir.Limits] bounds the time and memory that they take.
// docs/openqasm.md describes the language as it is read.
package qasm

import (
	"github.com/walshc-project/walshc/ir"
	"github.com/walshc-project/walshc/ir/qasm/internal/lower"
)

// Read returns the circuit of a program, which passes [ir.Circuit.Check].
// name is used in messages and to find included files. The error is an [ir.Diagnostics].
func Read(name string, data []byte, o ir.ReadOptions) (*ir.Circuit, error) {
	circuit, diagnostics := lower.Run(name, data, o, lower.Compile)
	var errs ir.Diagnostics
	for _, d := range diagnostics {
		if d.Severity == ir.Error {
			errs = append(errs, d)
		} else if o.Warn != nil {
			o.Warn(d)
		}
	}
	if len(errs) > 0 {
		errs.Sort()
		return nil, errs
	}
	return circuit, nil
}

// Check returns a program's errors and warnings, sorted; it does not call o.Warn.
// It covers code that never runs, and passes what is valid but cannot be compiled.
func Check(name string, data []byte, o ir.ReadOptions) ir.Diagnostics {
	type place struct {
		file         string
		line, column int
		severity     ir.Severity
	}
	var all ir.Diagnostics
	earlier := map[place]bool{}
	// A dry run sees every statement; a trial sees the values that loops and calls give.
	for _, mode := range []lower.Mode{lower.Dry, lower.Trial} {
		_, found := lower.Run(name, data, o, mode)
		for _, d := range found {
			if !earlier[place{d.File, d.Line, d.Column, d.Severity}] {
				all = append(all, d)
			}
		}
		for _, d := range found {
			earlier[place{d.File, d.Line, d.Column, d.Severity}] = true
		}
	}
	all.Sort()
	return all
}
