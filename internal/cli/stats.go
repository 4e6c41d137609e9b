package cli

import (
	"context"
	"fmt"
	"maps"
	"slices"

	"github.com/urfave/cli/v3"

	"github.com/walshc-project/walshc/ir"
)

func (s *session) statsCommand() *cli.Command {
	return &cli.Command{
		Name: "stats", ArgsUsage: "FILE", Usage: "count a circuit's qubits, gates and depth",
		Description: "Loops and gate definitions are expanded first. A block under a run-time condition counts once.",
		UsageText:   "walshc stats circuit.qasm --json",
		Flags:       withReadFlags(jsonFlag(), setFlag()),
		Action:      s.stats,
	}
}

func (s *session) stats(_ context.Context, c *cli.Command) error {
	circuit, err := s.readCircuit(c)
	if err != nil {
		return err
	}
	costs := circuit.Costs()
	if c.Bool("json") {
		return s.printJSON(struct {
			Version int `json:"version"`
			ir.Costs
		}{jsonVersion, costs})
	}
	var rows []byte
	row := func(name string, count int) { rows = fmt.Appendf(rows, "%s\t%d\n", name, count) }
	row("qubits", costs.Qubits)
	row("used qubits", costs.UsedQubits)
	row("bits", costs.Bits)
	row("gates", costs.Gates)
	row("two-qubit gates", costs.TwoQubitGates)
	row("wider gates", costs.WideGates)
	row("depth", costs.Depth)
	row("two-qubit depth", costs.TwoQubitDepth)
	rows = append(rows, '\n')
	for _, name := range slices.Sorted(maps.Keys(costs.Operations)) {
		row(name, costs.Operations[name])
	}
	return s.printTable(rows)
}
