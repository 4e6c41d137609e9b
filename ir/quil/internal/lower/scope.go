package lower

import (
	"maps"
	"slices"
	"strings"

	"github.com/walshc-project/walshc/ir"
	"github.com/walshc-project/walshc/ir/quil/internal/flow"
	"github.com/walshc-project/walshc/ir/quil/internal/syntax"
)

// scope is the program's top level, or one expansion of a definition.
type scope struct {
	*definition // nil at the top level
	values      []value
	arguments   []argument
	labels      map[string]flow.Label
}

// argument is an operand of a gate or circuit: a qubit, or a cell of memory.
// While a definition is vetted its own arguments are negative qubits, which pass as either.
type argument struct {
	qubit ir.Qubit
	cell  cell
	pos   ir.Pos
}

func (s *scope) argument(name string) (argument, bool) {
	if s.definition != nil {
		if i, found := s.argumentIndex[name]; found {
			return s.arguments[i], true
		}
	}
	return argument{}, false
}

func (s *scope) value(name string) (value, bool) {
	if s.definition != nil {
		if i, found := s.paramIndex[name]; found {
			return s.values[i], true
		}
	}
	return value{}, false
}

func (s *scope) names() []string {
	if s.definition == nil {
		return nil
	}
	return slices.Concat(s.header.Params, s.header.Arguments)
}

// labelsOf makes a label for each LABEL among statements.
func (l *lowerer) labelsOf(statements []*syntax.Statement) map[string]flow.Label {
	var labels map[string]flow.Label
	var places map[string]ir.Pos
	for _, s := range statements {
		if s.Instruction == nil || s.Instruction.Command == nil || s.Instruction.Command.Name != "LABEL" {
			continue
		}
		if labels == nil {
			labels, places = map[string]flow.Label{}, map[string]ir.Pos{}
		}
		o := s.Instruction.Command.Operands[0]
		if first, isTaken := places[o.Label]; isTaken {
			l.report.Redeclared(o.At(), o.Label, first)
			continue
		}
		labels[o.Label], places[o.Label] = l.graph.NewLabel(), o.At()
	}
	return labels
}

func (l *lowerer) label(o *syntax.Operand, in *scope) (flow.Label, bool) {
	for _, s := range []*scope{in, l.global} {
		if label, found := s.labels[o.Label]; found {
			return label, true
		}
	}
	l.unknown(o.At(), "unknown-label", "there is no label %s", o.Label, func() []string {
		return slices.AppendSeq(slices.Collect(maps.Keys(in.labels)), maps.Keys(l.global.labels))
	})
	return 0, false
}

// operand resolves an integer or a name.
func (l *lowerer) operand(o *syntax.Operand, in *scope) (argument, bool) {
	if o.Integer != "" {
		return argument{qubit: ir.Qubit(integer(o.Integer)), pos: o.At()}, true
	}
	a, isFormal := in.argument(o.Name)
	switch a.pos = o.At(); {
	case isFormal && o.Index != "" && integer(o.Index) > 0:
		l.fail(o.At(), "index-range", "the argument %s is a single value, so it cannot have this index", o.Name)
		return a, false
	case isFormal:
		return a, true
	case l.memory[o.Name] == nil && o.Index == "":
		l.unknown(o.At(), "undeclared", "%s is neither a qubit, an argument nor declared memory", o.Name,
			func() []string { return append(l.memoryNames(), in.names()...) })
		return a, false
	}
	var ok bool
	a.cell, ok = l.cellAt(o.Name, integer(o.Index), o.At())
	return a, ok
}

func (l *lowerer) operands(operands []*syntax.Operand, in *scope) ([]argument, bool) {
	arguments, allOK := make([]argument, len(operands)), true
	for i, o := range operands {
		var ok bool
		arguments[i], ok = l.operand(o, in)
		allOK = allOK && ok
	}
	return arguments, allOK
}

// qubitsOf appends the arguments to qubits, if they are qubits and all differ.
func (l *lowerer) qubitsOf(qubits []ir.Qubit, name string, arguments []argument) ([]ir.Qubit, bool) {
	for _, a := range arguments {
		if a.cell.region != nil {
			l.fail(a.pos, "type", "%s needs a qubit here, and %s is memory", name, a.cell.Name.Text)
			return qubits, false
		}
		qubits = append(qubits, a.qubit)
	}
	if i := firstRepeat(qubits); i >= 0 {
		l.fail(arguments[i].pos, "repeated-operand", "%s is given the same qubit twice", name)
		return qubits, false
	}
	return qubits, true
}

// firstRepeat returns the index of the first qubit that came before, or -1.
func firstRepeat(qubits []ir.Qubit) int {
	const few = 16
	if len(qubits) <= few {
		for i, q := range qubits {
			if slices.Contains(qubits[:i], q) {
				return i
			}
		}
		return -1
	}
	seen := make(map[ir.Qubit]bool, len(qubits))
	for i, q := range qubits {
		if seen[q] {
			return i
		}
		seen[q] = true
	}
	return -1
}

func (l *lowerer) cellOf(o *syntax.Operand, in *scope) (cell, bool) {
	a, ok := l.operand(o, in)
	if ok && a.cell.region == nil && a.qubit >= 0 {
		l.fail(o.At(), "type", "%s is a qubit, and this needs memory", o.Name)
		return cell{}, false
	}
	return a.cell, ok
}

func (l *lowerer) bit(o *syntax.Operand, in *scope) (ir.Bit, bool) {
	c, ok := l.cellOf(o, in)
	if !ok {
		return 0, false
	}
	return l.bitOf(c, o.At())
}

func (l *lowerer) undeclared(name string, pos ir.Pos) {
	hintHyphen(l.unknown(pos, "undeclared", "%s is not declared", name, l.memoryNames), name)
}

func hintHyphen(e syntax.Entry, name string) {
	if strings.Contains(name, "-") {
		e.Hint("a name can hold hyphens, so a subtraction needs spaces")
	}
}
