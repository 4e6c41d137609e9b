package cli

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/urfave/cli/v3"

	"github.com/walshc-project/walshc/backends"
	"github.com/walshc-project/walshc/internal/atomicfile"
	"github.com/walshc-project/walshc/internal/band"
	"github.com/walshc-project/walshc/internal/review"
	"github.com/walshc-project/walshc/ir"
	"github.com/walshc-project/walshc/stdlib"
)

const planFile = "plan.json"

// checkPlanFlags refuses what has no meaning without a simulation.
func checkPlanFlags(c *cli.Command) error {
	if !c.IsSet("plan") {
		return nil
	}
	if c.String("estimate") == exactMethod {
		return usageErrorf("--plan needs an estimate that a machine can make").WithHint("add --estimate mlqae, or shots for the shallowest circuit")
	}
	if n := len(c.StringSlice("band")); n != 1 {
		return usageErrorf("--plan writes the circuits of one band, got %d bands", n)
	}
	for _, flag := range []string{"o", "window", "plot"} {
		if c.IsSet(flag) {
			return usageErrorf("--plan and %s cannot go together", dashed(flag))
		}
	}
	return nil
}

func (s *session) writePlan(ctx context.Context, c *cli.Command, state *band.State, r band.Region, o band.Options) error {
	plan, messages, err := band.NewPlan(ctx, state, r, o)
	if err != nil {
		return err
	}
	s.show(messages...)
	text, err := marshal(plan)
	if err != nil {
		return err
	}
	dir := c.String("plan")
	var files []atomicfile.File
	var rows []byte
	for _, circuit := range plan.Circuits {
		path := filepath.Join(dir, circuit.File)
		files = append(files, atomicfile.File{Path: path, Data: circuit.Text})
		rows = fmt.Appendf(rows, "%s\t%d shots\t%d Grover steps\t%d two-qubit gates\n", review.Plain(path), circuit.Shots, circuit.Calls(), circuit.TwoQubitGates)
	}
	files = append(files, atomicfile.File{Path: filepath.Join(dir, planFile), Data: text})
	if signal, err := os.Stat(c.Args().First()); err == nil {
		for _, file := range files {
			if old, err := os.Stat(file.Path); err == nil && os.SameFile(old, signal) {
				return usageErrorf("--plan %s would overwrite the signal", dir)
			}
		}
	}
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return err
	}
	if err := s.write(ctx, files...); err != nil {
		return err
	}
	s.warnOfLeftovers(dir, files)
	if c.Bool("json") {
		return s.print(text)
	}
	return s.printTable(rows)
}

// warnOfLeftovers names an earlier plan's circuits, which a script that submits the whole directory would pay to run.
func (s *session) warnOfLeftovers(dir string, written []atomicfile.File) {
	entries, _ := os.ReadDir(dir) // the plan stands even if its directory cannot be listed
	var leftovers []string
	for _, entry := range entries {
		number, _, _ := strings.Cut(entry.Name(), ".")
		isWritten := slices.ContainsFunc(written, func(f atomicfile.File) bool { return filepath.Base(f.Path) == entry.Name() })
		if _, err := strconv.ParseUint(number, 10, 32); err == nil && !isWritten {
			leftovers = append(leftovers, entry.Name())
		}
	}
	if len(leftovers) > 0 {
		s.show(&ir.Diagnostic{
			Severity: ir.Warning, Code: "plan-leftovers",
			Message: fmt.Sprintf("%s holds numbered files that are no part of this plan: %s", dir, strings.Join(leftovers, ", ")),
			Hint:    "run only the circuits that " + planFile + " lists",
		})
	}
}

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
