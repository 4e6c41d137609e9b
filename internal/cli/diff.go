package cli

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"

	"github.com/urfave/cli/v3"

	"github.com/walshc-project/walshc/internal/circuitfiles"
	"github.com/walshc-project/walshc/internal/review"
	"github.com/walshc-project/walshc/ir"
	"github.com/walshc-project/walshc/sim/equiv"
)

const (
	statusUndecided = 3
	twoCircuits     = "A B"
)

func (s *session) diffCommand() *cli.Command {
	return &cli.Command{
		Name: "diff", ArgsUsage: twoCircuits, Usage: "say whether two circuits do the same, and how their costs differ",
		Description: "A and B are two files or two directories. The status is 0 for equivalent, 1 for different or\n" +
			"over a budget, 3 for undecided, and 2 for bad input.",
		UsageText: "walshc diff old.qasm new.qasm --budget two_qubit_gates=+5%",
		Flags: withReadFlags(
			toleranceFlag("allow a distance of `E` in operator norm, up to global phase"),
			&cli.StringFlag{Name: "layout", Usage: "map A's qubits to B's by the initial_layout and final_layout in `FILE.json`"},
			&cli.BoolFlag{Name: "outcomes", Usage: "compare only what is measured from the all-zero state"},
			&cli.StringSliceFlag{Name: "budget", Usage: "fail if B is over `COST=LIMIT`: depth=100, depth=+5 or depth=+10%"},
			positiveFlag("effort", "let each method take `N` times as many steps (default 1)"),
			jsonFlag(), &cli.BoolFlag{Name: "markdown", Usage: "print Markdown, for a pull request"},
			seedFlag(), setFlag(),
		),
		Action: s.diff,
	}
}

// differ compares files under one command line's flags.
type differ struct {
	*session
	flags   *cli.Command
	read    ir.ReadOptions
	options equiv.Options
	budgets []review.Budget
}

func (s *session) diff(ctx context.Context, c *cli.Command) error {
	d, err := s.newDiffer(c)
	if err != nil {
		return err
	}
	paths := [2]string{c.Args().Get(0), c.Args().Get(1)}
	var isDirectory [2]bool
	for i, path := range paths {
		if path != standardStream {
			info, err := os.Stat(path)
			if err != nil {
				return err
			}
			isDirectory[i] = info.IsDir()
		}
	}
	switch {
	case isDirectory[0] != isDirectory[1]:
		return usageErrorf("diff takes two files or two directories, and got one of each")
	case isDirectory[0]:
		return d.directories(ctx, paths)
	case paths[0] == standardStream && paths[1] == standardStream:
		return usageErrorf("only one of the circuits can come from standard input")
	}
	file, err := d.compare(ctx, paths[1], paths)
	if err != nil {
		return err
	}
	return d.conclude([]review.File{file}, file.Text(), struct {
		Version int `json:"version"`
		review.File
	}{jsonVersion, file})
}

func (s *session) newDiffer(c *cli.Command) (d *differ, err error) {
	if c.Bool("json") && c.Bool("markdown") {
		return nil, usageErrorf("--json and --markdown exclude each other")
	}
	d = &differ{session: s, flags: c, options: equiv.Options{
		Tolerance: c.Float64("tolerance"), Outcomes: c.Bool("outcomes"), Effort: c.Int("effort"), Seed: c.Uint64("seed"),
	}}
	for _, text := range c.StringSlice("budget") {
		budget, err := review.ParseBudget(text)
		if err != nil {
			return nil, err
		}
		d.budgets = append(d.budgets, budget)
	}
	if c.IsSet("layout") {
		if d.options.Layout, err = s.readLayout(c.String("layout")); err != nil {
			return nil, err
		}
	}
	d.read, err = s.readOptions(c)
	return d, err
}

func (s *session) readLayout(path string) (*ir.Layout, error) {
	name, data, err := s.readFile(path)
	if err != nil {
		return nil, err
	}
	var sources ir.Sources
	file, err := sources.Add(name, data)
	if err != nil {
		return nil, err
	}
	var keys struct {
		Version int        `json:"version"`
		Initial []ir.Qubit `json:"initial_layout"`
		Final   []ir.Qubit `json:"final_layout"`
	}
	switch err := sources.DecodeJSON(file, &keys); {
	case keys.Version > jsonVersion:
		return nil, sources.Errorf(ir.NoPos, "layout", "the report has version %d, and this walshc reads version %d", keys.Version, jsonVersion)
	case err != nil:
		return nil, err
	case keys.Initial == nil || keys.Final == nil:
		return nil, sources.Errorf(ir.NoPos, "layout", "a layout is a JSON object with two lists of qubits").
			WithHint(`for example: {"initial_layout": [0, 1], "final_layout": [1, 0]}`)
	}
	return &ir.Layout{Initial: keys.Initial, Final: keys.Final}, nil
}

// compare takes an empty path for a file that is absent.
func (d *differ) compare(ctx context.Context, name string, paths [2]string) (review.File, error) {
	var circuits [2]*ir.Circuit
	for i, path := range paths {
		if path == "" {
			continue
		}
		var err error
		if circuits[i], err = d.readCircuitAt(path, d.read); err != nil {
			return review.File{}, err
		}
	}
	if circuits[0] == nil || circuits[1] == nil {
		return review.NewFile(name, circuits, nil, d.budgets), nil
	}
	result, err := equiv.Compare(ctx, circuits[0], circuits[1], d.options)
	if problem, ok := errors.AsType[*ir.Diagnostic](err); ok && problem.Code == "layout" && problem.File == "" {
		problem.File = d.flags.String("layout")
	}
	if err != nil {
		return review.File{}, err
	}
	return review.NewFile(name, circuits, result, d.budgets), nil
}

func (d *differ) directories(ctx context.Context, roots [2]string) error {
	if d.options.Layout != nil {
		return usageErrorf("--layout is for one pair of files, not for directories")
	}
	paths := map[string][2]string{}
	var names []string
	for i, root := range roots {
		found, err := circuitfiles.Below(root)
		if err != nil {
			return err
		}
		for _, name := range found {
			pair := paths[name]
			pair[i] = filepath.Join(root, name)
			paths[name], names = pair, append(names, name)
		}
	}
	if len(names) == 0 {
		return &ir.Diagnostic{Code: "file", Message: fmt.Sprintf("there is no .qasm or .quil file in %q or %q", roots[0], roots[1])}
	}
	slices.Sort(names)
	var files []review.File
	for _, name := range slices.Compact(names) {
		file, err := d.compare(ctx, name, paths[name])
		if d.report(err) == statusInterrupted {
			return err
		} else if err != nil {
			file = review.File{Name: name, Change: review.Invalid}
		}
		files = append(files, file)
	}
	return d.conclude(files, review.Text(files), struct {
		Version int           `json:"version"`
		Verdict equiv.Verdict `json:"verdict"`
		Files   []review.File `json:"files"`
	}{jsonVersion, review.Verdict(files), files})
}

// conclude prints in the form asked for. Bad input outranks a failed check, and that outranks an open verdict.
func (d *differ) conclude(files []review.File, text []byte, document any) (err error) {
	switch {
	case d.flags.Bool("json"):
		err = d.printJSON(document)
	case d.flags.Bool("markdown"):
		err = d.print(review.Markdown(files))
	default:
		err = d.print(text)
	}
	switch verdict := review.Verdict(files); {
	case err != nil:
		return err
	case slices.ContainsFunc(files, func(f review.File) bool { return f.Change == review.Invalid }):
		return exitStatus(statusBadInput)
	case verdict == equiv.Different || slices.ContainsFunc(files, func(f review.File) bool { return len(f.Exceeded) > 0 }):
		return exitStatus(statusCheckFailed)
	case verdict == equiv.Undecided:
		return exitStatus(statusUndecided)
	}
	return nil
}
