package cli

import (
	"fmt"

	"github.com/urfave/cli/v3"

	"github.com/walshc-project/walshc/ir"
)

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
