package backends

import (
	"errors"

	"github.com/walshc-project/walshc/ir"
)

// Read lowers a program in OpenQASM 2, OpenQASM 3, Braket's dialect or Quil to a
// circuit. The text decides the language, whatever the file is called; name is
// for messages and for finding included files. The error is an [ir.Diagnostics].
// It also opens the program in the body of an IBM job or a Braket task.
func Read(name string, data []byte, o ir.ReadOptions) (*ir.Circuit, error) {
	p, err := open(name, data)
	if err != nil {
		return nil, asDiagnostics(err)
	}
	return p.language().read(p.name, p.text, p.options(o))
}

// Check returns all of a program's errors and warnings. A valid program passes
// even if it cannot be compiled.
func Check(name string, data []byte, o ir.ReadOptions) ir.Diagnostics {
	p, err := open(name, data)
	if err != nil {
		return asDiagnostics(err)
	}
	return p.language().check(p.name, p.text, p.options(o))
}

func asDiagnostics(err error) ir.Diagnostics {
	d, ok := errors.AsType[*ir.Diagnostic](err)
	if !ok {
		d = &ir.Diagnostic{Message: err.Error()}
	}
	return ir.Diagnostics{d}
}

// Tidy returns the same program laid out tidily, with its comments and spelling.
func Tidy(name string, data []byte, o ir.ReadOptions) ([]byte, error) {
	return languageOf(name, data).tidy(name, data, o)
}
