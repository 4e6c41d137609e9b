package cli

import (
	"fmt"
	"io"
	"os"

	"github.com/urfave/cli/v3"

	"github.com/walshc-project/walshc/backends"
	"github.com/walshc-project/walshc/ir"
)

// standardStream is the path that means standard input or output.
const standardStream = "-"

// nameOf returns the name that messages give a file.
func nameOf(path string) string {
	if path == standardStream {
		return "<stdin>"
	}
	return path
}

// readFile returns the file's name and its content.
func (s *session) readFile(path string) (name string, data []byte, err error) {
	if path == standardStream {
		data, err = io.ReadAll(s.stdin)
	} else {
		data, err = os.ReadFile(path)
	}
	return nameOf(path), data, err
}

// readCircuit reads the command's one argument.
func (s *session) readCircuit(c *cli.Command) (*ir.Circuit, error) {
	o, err := s.readOptions(c)
	if err != nil {
		return nil, err
	}
	return s.readCircuitAt(c.Args().First(), o)
}

func (s *session) readCircuitAt(path string, o ir.ReadOptions) (*ir.Circuit, error) {
	name, data, err := s.readFile(path)
	if err != nil {
		return nil, err
	}
	return s.parse(name, data, o)
}

func (s *session) parse(name string, data []byte, o ir.ReadOptions) (*ir.Circuit, error) {
	circuit, err := backends.Read(name, data, o)
	if err == nil && circuit.NumQubits() == 0 {
		// It is valid, but so is the empty file that a failed export leaves.
		s.show(&ir.Diagnostic{Severity: ir.Warning, File: name, Code: "no-qubits", Message: "the program has no qubits"})
	}
	return circuit, err
}

// eachFile goes on after a file that fails, and ends with the worst status.
func (s *session) eachFile(c *cli.Command, do func(name string, data []byte, o ir.ReadOptions) error) error {
	o, err := s.readOptions(c)
	if err != nil {
		return err
	}
	worst := statusDone
	for _, path := range c.Args().Slice() {
		name, data, err := s.readFile(path)
		if err == nil {
			err = do(name, data, o)
		}
		worst = max(worst, s.report(err))
		if s.countWithheld(); worst >= statusInterrupted {
			break
		}
	}
	return asError(worst)
}

// limitTable ties each limit's flag to its field.
var limitTable = []struct {
	flag, usage string
	field       func(*ir.Limits) *int
}{
	{"max-qubits", "qubits, and as many bits", func(l *ir.Limits) *int { return &l.Qubits }},
	{"max-gates", "operations, after expanding loops and definitions", func(l *ir.Limits) *int { return &l.Gates }},
	{"max-loop-steps", "unrolled loop steps in all", func(l *ir.Limits) *int { return &l.LoopSteps }},
	{"max-nesting", "levels of brackets, blocks and calls", func(l *ir.Limits) *int { return &l.Nesting }},
	{"max-include-depth", "levels of included files", func(l *ir.Limits) *int { return &l.IncludeDepth }},
}

func limitFlags() []cli.Flag {
	defaults := ir.Limits{}.WithDefaults()
	var flags []cli.Flag
	for _, limit := range limitTable {
		usage := fmt.Sprintf("allow `N` %s (default %d)", limit.usage, *limit.field(&defaults))
		flags = append(flags, positiveFlag(limit.flag, usage))
	}
	return flags
}

// withReadFlags adds the flags of every command that reads a program's meaning.
func withReadFlags(flags ...cli.Flag) []cli.Flag {
	flags = append(flags,
		&cli.StringSliceFlag{Name: "I", Aliases: []string{"include"}, Usage: "look for included files in `DIR` too"},
		&cli.BoolFlag{Name: "qiskit-u", Usage: "give OpenQASM 3's U the phase that Qiskit and Braket give it"},
	)
	return append(flags, limitFlags()...)
}

// readOptions leaves at its default whatever the command has no flag for.
func (s *session) readOptions(c *cli.Command) (ir.ReadOptions, error) {
	inputs, err := parseBindings(c.StringSlice("set"))
	o := ir.ReadOptions{
		IncludePath: c.StringSlice("I"), Inputs: inputs, QiskitU: c.Bool("qiskit-u"),
		Warn: func(d *ir.Diagnostic) { s.show(d) },
	}
	for _, limit := range limitTable {
		*limit.field(&o.Limits) = c.Int(limit.flag)
	}
	return o, err
}
