package backends

import (
	"errors"
	"strings"
	"unicode"

	"github.com/walshc-project/walshc/ir"
	"github.com/walshc-project/walshc/ir/qasm"
	"github.com/walshc-project/walshc/ir/quil"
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

type language struct {
	comment string
	read    func(string, []byte, ir.ReadOptions) (*ir.Circuit, error)
	check   func(string, []byte, ir.ReadOptions) ir.Diagnostics
	tidy    func(string, []byte, ir.ReadOptions) ([]byte, error)
}

var (
	qasmLanguage = language{"//", qasm.Read, qasm.Check, qasm.Format}
	quilLanguage = language{"#", quil.Read, quil.Check, quil.Format}
)

// languageOf goes by the first statement. Quil's start with a capital; of
// OpenQASM's, only the version line and calls such as U and CX do.
func languageOf(name string, data []byte) language {
	const mostlyEnough = 4096
	line, hashComment := firstStatement(data[:min(len(data), mostlyEnough)], len(data) > mostlyEnough)
	if line == "" && len(data) > mostlyEnough {
		line, hashComment = firstStatement(data, false)
	}
	isQuil := hashComment || strings.HasSuffix(strings.ToLower(name), ".quil")
	if line != "" {
		isQuil = looksLikeQuil(line)
	}
	if isQuil {
		return quilLanguage
	}
	return qasmLanguage
}

// looksLikeQuil judges a program's first statement, which is not empty.
func looksLikeQuil(line string) bool {
	switch strings.Fields(line)[0] {
	case "DECLARE", "PRAGMA", "INCLUDE", "MEASURE":
		return true
	}
	code, _, _ := strings.Cut(line, "#")
	code = strings.TrimSpace(code)
	switch {
	case code == "", strings.HasPrefix(strings.ToUpper(code), "OPENQASM"), strings.Contains(code, "$"):
		return false
	case 'A' <= code[0] && code[0] <= 'Z':
		// Quil may end a line in a semicolon too, but there a gate's qubits are numbers.
		return !strings.HasSuffix(code, "];")
	}
	// Only Quil has bare numbers for qubits, so "h 0" is Quil with a misspelt gate.
	name, qubits, _ := strings.Cut(code, " ")
	return qubits != "" && strings.Trim(qubits, "0123456789 ") == "" && strings.TrimFunc(name, unicode.IsLetter) == "" && name != "pragma"
}

// firstStatement returns the first line that is neither blank nor a Quil comment.
func firstStatement(data []byte, cutShort bool) (statement string, hashComment bool) {
	file, _ := new(ir.Sources).Add("", data) // The reader reports what cannot be decoded.
	for line := range strings.Lines(file.Text) {
		if cutShort && !strings.HasSuffix(line, "\n") {
			break
		}
		switch line = strings.TrimSpace(line); {
		case strings.HasPrefix(line, "#pragma braket"):
			return line, false
		case strings.HasPrefix(line, "#"):
			hashComment = true
		case line != "":
			return line, hashComment
		}
	}
	return "", hashComment
}
