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

	"github.com/walshc-project/walshc/internal/atomicfile"
	"github.com/walshc-project/walshc/internal/band"
	"github.com/walshc-project/walshc/internal/review"
	"github.com/walshc-project/walshc/ir"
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
	if slices.ContainsFunc(files, func(f atomicfile.File) bool { return sameFile(f.Path, c.Args().First()) }) {
		return usageErrorf("--plan %s would overwrite the signal", dir)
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
