package braket

import (
	"slices"
	"strings"

	"github.com/walshc-project/walshc/backends/internal/dialect"
	"github.com/walshc-project/walshc/backends/internal/machine"
	"github.com/walshc-project/walshc/backends/internal/outline"
	"github.com/walshc-project/walshc/ir"
)

// NewJudge returns a judge of a program's statements, to be shown each in order,
// which finds what Braket's service does not take for a QPU.
func NewJudge(m *machine.Machine) func(outline.Statement) *outline.Finding {
	j := &judge{
		Machine: m, declared: map[string]bool{}, native: map[string]bool{},
		isUnsupported: dialect.Words(`gate def const int uint bool float angle complex array duration stretch let output extern
			cal defcal defcalgrammar for while if switch end ctrl negctrl inv pow reset delay`),
	}
	for _, g := range m.Gates {
		j.native[names[g]] = true
	}
	return j.statement
}

type judge struct {
	*machine.Machine
	isUnsupported    func(string) bool
	declared, native map[string]bool
	// verbatim says that the last statement was the pragma.
	verbatim bool
}

func (j *judge) statement(s outline.Statement) *outline.Finding {
	head, verbatim := s.Head(), j.verbatim
	j.verbatim = false
	switch {
	case s.IsIn("gate", "def", "cal", "defcal", "switch") || head == "else":
		return nil
	case j.native[head] && s.IsIn("box"):
		return operands(s)
	case j.isUnsupported(head):
		return s.Refuse("has no "+head, "")
	}
	switch head {
	case "OPENQASM":
		if !strings.HasPrefix(s.Tokens[1].Text, "3") {
			return s.Refuse("takes only OpenQASM 3", "")
		}
	case "include":
		return s.Refuse("takes no include", "Braket's gates are built in, under its own names")
	case "qubit", "qreg":
		return j.declare(s, "qubits")
	case "bit", "creg":
		return j.declare(s, "bits")
	case "pragma":
		return j.pragma(s)
	case "box":
		if !verbatim {
			return s.Refuse("takes a box only straight after #pragma braket verbatim", "")
		}
	case "input":
	case "barrier":
		if slices.Contains(j.Rules.Lacks, ir.Barrier) {
			return s.Refuse("has no barrier", "")
		}
	default:
		return j.action(s)
	}
	return nil
}

func (j *judge) declare(s outline.Statement, kind string) *outline.Finding {
	if j.declared[kind] {
		return s.Refuse("takes only one register of "+kind, "")
	}
	j.declared[kind] = true
	return nil
}

func (j *judge) pragma(s outline.Statement) *outline.Finding {
	words := strings.Fields(strings.TrimPrefix(s.Tokens[1].Text, "pragma"))
	if len(words) < 2 || words[0] != "braket" {
		return nil
	}
	j.verbatim = words[1] == "verbatim"
	if j.verbatim || words[1] == "result" {
		return nil
	}
	return s.Refuse("takes only the pragmas verbatim and result", "")
}

// action judges a gate, a measurement or an assignment.
func (j *judge) action(s outline.Statement) *outline.Finding {
	head, inBox := s.Head(), s.IsIn("box")
	switch {
	case s.Has("measure") && inBox:
		return s.Refuse("takes no measurement in a verbatim box", "measure after the box")
	case s.Has("measure"):
	case s.Has("="):
		return s.Refuse("cannot assign, except by measuring", "")
	case inBox:
		return s.Refuse("has no native gate "+head, "")
	case j.native[head] && !slices.Contains(j.Recompiled, head):
		return s.Refuse("takes "+head+" only in a verbatim box", "")
	case !slices.Contains(j.Recompiled, head):
		finding := s.Refuse("has no gate "+head, "")
		if g, ok := ir.GateNamed(head); ok && g.IsUnitary() && slices.Contains(j.Recompiled, names[g]) {
			finding.Hint = "Braket calls it " + names[g]
		}
		return finding
	}
	return operands(s)
}

func operands(s outline.Statement) *outline.Finding {
	for i, t := range s.Tokens {
		if t.Text != "[" {
			continue
		}
		if s.IsIn("box") {
			return s.Refuse("takes only physical qubits, such as $1, in a verbatim box", "")
		}
		if rest := s.Tokens[i+1:]; len(rest) < 2 || !rest[0].IsNumber() || rest[1].Text != "]" {
			return &outline.Finding{Offset: t.Offset, Reason: "takes only a plain number as an index"}
		}
	}
	return nil
}
