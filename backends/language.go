package backends

import (
	"strings"
	"unicode"

	"github.com/walshc-project/walshc/ir"
	"github.com/walshc-project/walshc/ir/qasm"
	"github.com/walshc-project/walshc/ir/quil"
)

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

func (l language) isQuil() bool { return l.comment == quilLanguage.comment }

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
