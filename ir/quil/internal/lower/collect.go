package lower

import (
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/walshc-project/walshc/ir/internal/include"
	"github.com/walshc-project/walshc/ir/quil/internal/syntax"
)

// collect parses the program and its includes into one list, and notes what they declare.
func (l *lowerer) collect(name string, data []byte) {
	l.collectFile(name, l.parse(name, data))
	if !l.report.Stopped {
		l.global = &scope{labels: l.labelsOf(l.program)}
	}
}

func (l *lowerer) parse(name string, data []byte) []*syntax.Statement {
	file, err := l.circuit.Sources.Add(name, data)
	if err != nil {
		l.report.AddError(err)
		l.report.Stopped = true
		return nil
	}
	return syntax.Parse(&l.report, file, syntax.Options{MaxNesting: l.Limits.Nesting, GrammarOnly: l.GrammarOnly})
}

func (l *lowerer) collectFile(name string, statements []*syntax.Statement) {
	l.files = append(l.files, name)
	defer func() { l.files = l.files[:len(l.files)-1] }()
	for _, s := range statements {
		if len(l.files) > 1 && !l.work(s.Pos, stepCost+len(s.Text)/2) || l.report.Stopped {
			return
		}
		in := s.Instruction
		switch {
		case in == nil:
			l.noteBroken(s)
		case in.Declare != nil:
			l.declare(in.Declare)
		case in.Definition != nil:
			l.define(s)
		case in.Pragma != nil && in.Pragma.Name == "INITIAL_REWIRING":
			l.physical = in.Pragma.Text == `"NAIVE"`
		case in.Command != nil && in.Command.Name == "EXTERN":
			l.externs[in.Command.Operands[0].Name] = true
		case in.Command != nil && in.Command.Name == "INCLUDE":
			l.include(in.Command.Operands[0])
			continue
		}
		l.program = append(l.program, s)
	}
}

// noteBroken keeps a declaration with a syntax error from making each use of its name another error.
func (l *lowerer) noteBroken(s *syntax.Statement) {
	if !s.IsBroken {
		return
	}
	words := strings.FieldsFunc(s.Text, func(r rune) bool { return strings.ContainsRune(" \t(:[", r) })
	switch {
	case len(words) < 2:
	case words[0] == "DECLARE" && l.memory[words[1]] == nil:
		l.memory[words[1]] = &region{isBroken: true}
	case (words[0] == "DEFGATE" || words[0] == "DEFCIRCUIT") && l.definitions[words[1]] == nil:
		l.definitions[words[1]] = &definition{isBroken: true, state: vetted}
	}
}

func (l *lowerer) include(o *syntax.Operand) {
	name := strings.NewReplacer(`\"`, `"`, `\\`, `\`).Replace(o.String[1 : len(o.String)-1])
	if len(l.files) > l.Limits.IncludeDepth {
		l.fail(o.At(), "limit", "includes nest more than %d deep; --max-include-depth raises the limit", l.Limits.IncludeDepth)
		return
	}
	const searchCost = 50 * stepCost
	if !l.work(o.At(), searchCost) {
		return
	}
	path, _, err := include.Find(name, l.files[len(l.files)-1], l.IncludePath)
	if err == nil && slices.ContainsFunc(l.files, func(open string) bool { return filepath.Clean(open) == path }) {
		l.fail(o.At(), "include", "%q includes itself", name)
		l.report.Stopped = true
		return
	}
	statements, isParsed := l.included[path]
	if err == nil && !isParsed {
		var data []byte
		if data, err = os.ReadFile(path); err == nil && l.work(o.At(), len(data)/2) {
			statements = l.parse(path, data)
			l.included[path] = statements
		}
	}
	if err != nil {
		l.fail(o.At(), "include", "cannot include %q: %v", name, err)
		l.report.Stopped = true // All that it defines would be unknown.
		return
	}
	l.collectFile(path, statements)
}

const largestInteger = 1<<31 - 1

// integer returns the value of a run of digits, or largestInteger if it is more.
func integer(digits string) int {
	value, _ := strconv.ParseInt(digits, 10, 32) // Out of range gives the largest value.
	return int(value)
}
