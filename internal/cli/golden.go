package cli

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/urfave/cli/v3"

	"github.com/walshc-project/walshc/golden"
	"github.com/walshc-project/walshc/internal/review"
)

func (s *session) goldenCommand() *cli.Command {
	return &cli.Command{
		Name: "golden", ArgsUsage: "DIR", Usage: "hold each circuit in a directory against its stored statevector",
		Description: "A circuit FILE has its state in FILE.state. A mismatch, a missing state and a state without\n" +
			"a circuit each give status 1.",
		UsageText: "walshc golden circuits --update",
		Flags: withReadFlags(
			&cli.BoolFlag{Name: "update", Usage: "store the states that are missing or differ, and remove those without a circuit"},
			toleranceFlag("allow a distance of `E` in the 2-norm, up to global phase"),
		),
		Action: s.golden,
	}
}

func (s *session) golden(ctx context.Context, c *cli.Command) error {
	read, err := s.readOptions(c)
	if err != nil {
		return err
	}
	run := golden.Check
	if c.Bool("update") {
		run = golden.Update
	}
	results, err := run(ctx, c.Args().First(), golden.Options{Tolerance: c.Float64("tolerance"), Read: read})
	if err != nil {
		return err
	}
	updated := c.Bool("update") && !slices.ContainsFunc(results, func(r golden.Result) bool { return r.Status == golden.Invalid })
	worst := statusDone
	var rows []byte
	for _, r := range results {
		rows = fmt.Appendf(rows, "%s\n", describeResult(r, updated))
		if r.Status != golden.Match && !updated {
			worst = max(worst, statusCheckFailed, s.report(r.Err))
		}
	}
	if err := s.printTable(rows); err != nil {
		return err
	}
	return asError(worst)
}

func describeResult(r golden.Result, updated bool) string {
	row := fmt.Sprintf("%s\t%s", r.Status, review.Plain(r.Circuit))
	switch {
	case r.Status == golden.Match || r.Status == golden.Invalid:
		return row
	case updated && r.Status == golden.Orphaned:
		return "removed\t" + review.Plain(r.State)
	case updated:
		return "updated\t" + review.Plain(r.State)
	case r.Status == golden.Orphaned:
		return row + ": the circuit is gone; --update removes its state"
	case r.Status == golden.Missing:
		return row + ": it has no state; --update stores one"
	case math.IsInf(r.Distance, 1):
		return row + ": the stored state has another number of qubits"
	}
	return fmt.Sprintf("%s: the distance is %.3g", row, r.Distance)
}
