package cli

import (
	"context"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/urfave/cli/v3"

	"github.com/walshc-project/walshc/internal/review"
	"github.com/walshc-project/walshc/ir"
)

func (s *session) statsCommand() *cli.Command {
	return &cli.Command{
		Name: "stats", ArgsUsage: "FILE...", Usage: "count a circuit's qubits, gates and depth",
		Description: "Loops and gate definitions are expanded first. A block under a run-time condition counts once.\n" +
			"Several files get a row each, or in JSON one object after another.",
		UsageText: "walshc stats circuit.qasm --json",
		Flags:     withReadFlags(jsonFlag(), setFlag()),
		Action:    s.stats,
	}
}

var costNames = [...]string{"qubits", "used qubits", "bits", "gates", "two-qubit gates", "wider gates", "depth", "two-qubit depth"}

func costValues(c ir.Costs) [len(costNames)]int {
	return [...]int{c.Qubits, c.UsedQubits, c.Bits, c.Gates, c.TwoQubitGates, c.WideGates, c.Depth, c.TwoQubitDepth}
}

func (s *session) stats(_ context.Context, c *cli.Command) error {
	var rows []byte
	outcome := s.eachFile(c, func(name string, data []byte, o ir.ReadOptions) error {
		circuit, err := s.parse(name, data, o)
		switch {
		case err != nil:
			return err
		case c.Bool("json"):
			return s.printJSON(struct {
				Version int    `json:"version"`
				File    string `json:"file"`
				ir.Costs
			}{jsonVersion, name, circuit.Costs()})
		case c.NArg() == 1:
			rows = costList(circuit.Costs())
		default:
			rows = appendCostRow(rows, name, circuit.Costs())
		}
		return nil
	})
	if err := s.printTable(rows); err != nil {
		return err
	}
	return outcome
}

func costList(costs ir.Costs) (rows []byte) {
	for i, count := range costValues(costs) {
		rows = fmt.Appendf(rows, "%s\t%d\n", costNames[i], count)
	}
	rows = append(rows, '\n')
	for _, name := range slices.Sorted(maps.Keys(costs.Operations)) {
		rows = fmt.Appendf(rows, "%s\t%d\n", name, costs.Operations[name])
	}
	return rows
}

// appendCostRow starts an empty table with its headings.
func appendCostRow(rows []byte, name string, costs ir.Costs) []byte {
	if rows == nil {
		rows = fmt.Appendf(rows, "file\t%s\n", strings.Join(costNames[:], "\t"))
	}
	rows = append(rows, review.Plain(name)...)
	for _, count := range costValues(costs) {
		rows = fmt.Appendf(rows, "\t%d", count)
	}
	return append(rows, '\n')
}
