package ibm

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/walshc-project/walshc/backends/internal/dialect"
	"github.com/walshc-project/walshc/backends/internal/machine"
	"github.com/walshc-project/walshc/backends/internal/openqasm"
	"github.com/walshc-project/walshc/backends/internal/outline"
	"github.com/walshc-project/walshc/ir"
)

// NewJudge returns a judge of a program's statements, to be shown each in order. It
// finds what Qiskit's importer, which the service uses, does not load, or loads as
// something that the device lacks.
func NewJudge(m *machine.Machine) func(outline.Statement) *outline.Finding {
	j := &judge{
		native: map[string]bool{}, widths: map[string]int{},
		isPython:     dialect.Words(openqasm.PythonNames),
		isUnloadable: dialect.Words("const int uint bool float angle complex array duration stretch output def extern cal defcal defcalgrammar pragma end"),
		isUnrunnable: dialect.Words("for while switch box"),
	}
	for _, g := range m.Gates {
		j.native[g.String()] = true
	}
	return j.statement
}

// loadable matches the shape of the conditions that load, with w for a name, n a number, b true or false and s a string.
var loadable = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`^(?:[!~]?w\[n\]|w\[n\][=!]=b|b[=!]=w\[n\]|w==[ns]|[ns]==w)$`)
})

type judge struct {
	native                               map[string]bool
	widths                               map[string]int // of the bit registers
	isPython, isUnloadable, isUnrunnable func(string) bool
	isVersion2                           bool
}

func (j *judge) statement(s outline.Statement) *outline.Finding {
	head := s.Head()
	switch {
	case j.native[head] || s.IsIn("gate") && !j.isUnloadable(head):
		return j.arguments(s)
	case s.IsIn("def", "cal", "defcal"):
		return nil
	case j.isUnloadable(head):
		return s.Refuse("is sent programs through Qiskit's reader, which does not load "+head, "")
	case j.isUnrunnable(head):
		return s.Refuse("has no "+head, "")
	}
	switch head {
	case "OPENQASM":
		j.isVersion2 = strings.HasPrefix(s.Tokens[1].Text, "2")
	case "include":
		if name := strings.Trim(s.Tokens[1].Text, `"'`); name != "stdgates.inc" && (name != "qelib1.inc" || !j.isVersion2) {
			return s.Refuse("cannot include "+name, "copy its definitions into the file")
		}
	case "bit", "creg":
		return j.register(s)
	case "if":
		return j.branch(s)
	case "ctrl", "negctrl", "inv", "pow":
		return s.Refuse("has no gate with the modifier "+head, "")
	case "gate", "opaque", "qubit", "qreg", "input", "let", "else", "case", "default", "break", "continue",
		"measure", "reset", "barrier", "delay", "gphase":
	case ir.I.String():
		return s.Refuse("has no id: Qiskit loads it as a U gate", "leave it out")
	default:
		if !s.Has("=") {
			return s.Refuse("has no gate "+head, "")
		}
		if !s.Has("measure") {
			return s.Refuse("cannot assign, except by measuring", "")
		}
	}
	return nil
}

func (j *judge) arguments(s outline.Statement) *outline.Finding {
	if j.isVersion2 {
		return nil
	}
	depth := 0
	for i, t := range s.Tokens {
		if t.Text == "**" || t.Text == "%" || depth > 0 && t.Text == "(" && s.Tokens[i-1].IsWord() {
			return &outline.Finding{Offset: t.Offset, Reason: "takes only + - * and / in an angle", Hint: "write the number out"}
		}
		switch t.Text {
		case "(":
			depth++
		case ")":
			depth--
		}
	}
	return nil
}

func (j *judge) register(s outline.Statement) *outline.Finding {
	open := slices.IndexFunc(s.Tokens, func(t outline.Token) bool { return t.Text == "[" })
	at := 1
	if open == 1 {
		at = slices.IndexFunc(s.Tokens, func(t outline.Token) bool { return t.Text == "]" }) + 1
	}
	name := s.Tokens[at].Text
	if open < 0 || open > 2 {
		return s.Refuse("returns results by register, and the bit "+name+" is in none", "declare it as bit[1] "+name)
	}
	j.widths[name], _ = strconv.Atoi(s.Tokens[open+1].Text)
	switch {
	case len(s.Within) > 0:
		return s.Refuse("takes declarations only outside any block", "")
	case s.Has("=") && !s.Has("measure"):
		return s.Refuse("cannot give bits a first value", "bits start at 0")
	case j.isPython(name):
		return s.Refuse("cannot name a register "+name+", which Python or Qiskit's results reserve", "")
	}
	return nil
}

func (j *judge) branch(s outline.Statement) *outline.Finding {
	if s.IsIn("if", "else") {
		return s.Refuse("has no if inside another, or after else", "")
	}
	var shape strings.Builder
	width := 0
	for _, t := range s.Tokens[1:] {
		switch {
		case t.Text == "(" || t.Text == ")":
		case t.Text == "true" || t.Text == "false":
			shape.WriteByte('b')
		case t.IsNumber():
			shape.WriteByte('n')
		case t.Text[0] == '"':
			shape.WriteByte('s')
		case t.IsWord():
			shape.WriteByte('w')
			width = j.widths[t.Text]
		default:
			shape.WriteString(t.Text)
		}
	}
	if !loadable().MatchString(shape.String()) {
		return s.Refuse("cannot load this condition", "write it as c[0], !c[0], c[0] == true or c == 5")
	}
	if !s.Has("[") && width > openqasm.WidestIBMTest {
		return s.Refuse(fmt.Sprintf("compares at most %d bits, not %d", openqasm.WidestIBMTest, width), "")
	}
	return nil
}
