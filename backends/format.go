package backends

import (
	"fmt"
	"strings"

	"github.com/walshc-project/walshc/backends/internal/braket"
	"github.com/walshc-project/walshc/backends/internal/dialect"
	"github.com/walshc-project/walshc/backends/internal/openqasm"
	quilwriter "github.com/walshc-project/walshc/backends/internal/quil"
	"github.com/walshc-project/walshc/ir"
)

// Format is a language that walshc writes.
type Format string

// The formats. docs/formats.md says what each can hold.
const (
	QASM3  Format = "qasm3"
	QASM2  Format = "qasm2"
	Braket Format = "braket"
	Quil   Format = "quil"
	// IBMJob and BraketTask are the JSON bodies of a request to run the program that they hold.
	IBMJob     Format = "ibm-job"
	BraketTask Format = "braket-task"
)

// Formats returns the formats of programs, which any target can be written in.
func Formats() []Format { return []Format{QASM3, QASM2, Braket, Quil} }

// JobFormats returns the formats of job bodies, each of which is for one vendor's targets.
func JobFormats() []Format { return []Format{IBMJob, BraketTask} }

func (f Format) isJob() bool { return f == IBMJob || f == BraketTask }

// program returns the format of the program in a job body, and any other format as it is.
func (f Format) program() Format {
	switch f {
	case IBMJob:
		return QASM3
	case BraketTask:
		return Braket
	}
	return f
}

func (f Format) dialect() (dialect.Dialect, error) {
	switch f {
	case QASM3:
		return openqasm.Version3(), nil
	case QASM2:
		return openqasm.Version2(), nil
	case Braket:
		return braket.Dialect(), nil
	case Quil:
		return quilwriter.Dialect(), nil
	}
	var names []string
	for _, known := range append(Formats(), JobFormats()...) {
		names = append(names, string(known))
	}
	return dialect.Dialect{}, unknownName("format", string(f), names)
}

func (f Format) language() language {
	if f == Quil {
		return quilLanguage
	}
	return qasmLanguage
}

func unknownName(kind, name string, known []string) *ir.Diagnostic {
	d := &ir.Diagnostic{Code: "unknown-" + kind, Message: fmt.Sprintf("there is no %s named %q", kind, name)}
	return d.WithHint("choose from %s", strings.Join(known, ", ")).Suggest(name, known)
}
