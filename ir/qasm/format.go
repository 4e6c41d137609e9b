package qasm

import (
	"errors"

	"github.com/walshc-project/walshc/ir"
	"github.com/walshc-project/walshc/ir/qasm/internal/printer"
)

// Format returns the same program, tidy: one statement to a line, blocks
// indented by two spaces, and even spacing. Every comment stays in its place
// and every token keeps its spelling; pragmas, annotations and calibration
// bodies are untouched. It looks only at syntax, and formatting its result
// changes nothing. The error is an [ir.Diagnostics].
func Format(name string, data []byte, o ir.ReadOptions) ([]byte, error) {
	sources := new(ir.Sources)
	file, err := sources.Add(name, data)
	if d, ok := errors.AsType[*ir.Diagnostic](err); ok {
		return nil, ir.Diagnostics{d}
	} else if err != nil {
		return nil, err
	}
	text, errs := printer.Print(sources, file, o.Limits)
	return text, errs.Err()
}
