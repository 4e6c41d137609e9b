package cli

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/urfave/cli/v3"

	"github.com/walshc-project/walshc/backends"
	"github.com/walshc-project/walshc/internal/band"
	"github.com/walshc-project/walshc/stdlib"
)

func (s *session) estimateCommand() *cli.Command {
	return &cli.Command{
		Name: "estimate", ArgsUsage: "DIR RESULT...", Usage: "give a band's energy from what a machine returned for a plan",
		Description: "DIR is what band --plan wrote. The RESULT files follow the plan's order, and each may hold several circuits:\n" +
			`an IBM sampler's or Aer's result, a Braket task's, or counts such as {"0": 412, "1": 612}.`,
		UsageText: "walshc estimate plan result.json",
		Flags: []cli.Flag{
			jsonFlag(),
			&cli.StringFlag{Name: "bit-order", Usage: "read plain counts of several bits in `ORDER` qiskit (bit 0 on the right) or braket (on the left)"},
			&cli.BoolFlag{Name: "force", Usage: "take other numbers of shots than were planned, and counts that no energy explains"},
		},
		Action: s.estimate,
	}
}

func (s *session) estimate(_ context.Context, c *cli.Command) error {
	leeway := band.Leeway{Order: band.BitOrder(c.String("bit-order")), Force: c.Bool("force")}
	if !slices.Contains([]band.BitOrder{"", band.QiskitOrder, band.BraketOrder}, leeway.Order) {
		return usageErrorf("--bit-order takes %s or %s, got %q", band.QiskitOrder, band.BraketOrder, leeway.Order)
	}
	if c.NArg() < 2 {
		return usageErrorf("%s needs a RESULT after the plan's DIR", fullName(c)).WithHint("for example: %s", c.UsageText)
	}
	path := c.Args().First()
	if info, err := os.Stat(path); err == nil && info.IsDir() {
		path = filepath.Join(path, planFile)
	}
	name, data, err := s.readFile(path)
	if err != nil {
		return err
	}
	plan, err := band.ReadPlan(name, data)
	if err != nil {
		return err
	}
	results, err := s.readResults(c.Args().Tail())
	if err != nil {
		return err
	}
	result, messages, err := plan.Conclude(results, leeway)
	if err != nil {
		return err
	}
	s.show(messages...)
	return s.printBands(c, bandResults{
		Version: jsonVersion, Samples: plan.Samples, Sequencies: plan.Sequencies, Fidelity: 1 - plan.Infidelity,
		Bands: []bandResult{newBandResult(band.Region{Band: stdlib.Band{From: plan.From, To: plan.To}, Across: (*stdlib.Band)(plan.Across)}, result)},
	})
}

// readResults takes an argument that is no file, and starts as JSON does, for the counts themselves.
func (s *session) readResults(arguments []string) (all []backends.Result, err error) {
	for i, argument := range arguments {
		name, data, err := s.readFile(argument)
		switch {
		case err != nil && strings.IndexAny(argument, "{[") == 0:
			name, data = fmt.Sprintf("<result %d>", i+1), []byte(argument)
		case err != nil:
			return nil, err
		case slices.Contains(arguments[:i], argument):
			return nil, usageErrorf("%s is given twice, but each circuit has a result of its own", argument)
		}
		results, err := backends.ReadResults(name, data)
		if err != nil {
			return nil, err
		}
		all = append(all, results...)
	}
	return all, nil
}
