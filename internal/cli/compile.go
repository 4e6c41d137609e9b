package cli

import (
	"context"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/urfave/cli/v3"

	"github.com/walshc-project/walshc/backends"
	"github.com/walshc-project/walshc/internal/atomicfile"
	"github.com/walshc-project/walshc/internal/circuitfiles"
	"github.com/walshc-project/walshc/ir"
	"github.com/walshc-project/walshc/passes"
)

func (s *session) compileCommand() *cli.Command {
	flags := slices.Concat([]cli.Flag{
		outputFlag("write to `FILE`, not to standard output"),
		&cli.StringFlag{Name: "out-dir", Usage: "write each FILE's output into `DIR`, under its own name with the format's extension"},
	}, compileFlags(), searchFlags())
	return &cli.Command{
		Name: "compile", ArgsUsage: "FILE...", Usage: "optimise a circuit, write it for a target, and check the result",
		Description: "FILE is OpenQASM 2, OpenQASM 3 (Braket's dialect too) or Quil; its content says which.\n" +
			"The written text is read back and held against the source. If that fails, nothing is written.\n" +
			"Several files need --out-dir; one that fails does not stop the others.",
		UsageText: "walshc compile circuit.qasm --target ibm-heron -o out.qasm --report report.json",
		Flags: withReadFlags(append(flags,
			toleranceFlag("allow an error of `E` in operator norm, over the whole circuit"),
			&cli.StringFlag{Name: "verify", Usage: "check the output in `MODE` auto (default), full (also simulate whatever fits in memory) or off"},
			&cli.StringFlag{Name: "report", Usage: "write the layouts, the costs and the check's result to `FILE` as JSON"},
			positiveFlag("shots", "ask for `N` shots in a job body (default 1000)"),
			positiveFlag("threads", "use at most `N` cores"),
			&cli.BoolFlag{Name: "q", Aliases: []string{"quiet"}, Usage: "print no summary, notes or progress; only warnings and errors"},
			setFlag(),
		)...),
		Action: s.compile,
	}
}

func formatNames() (names []string) {
	for _, format := range append(backends.Formats(), backends.JobFormats()...) {
		names = append(names, string(format))
	}
	return names
}

// compileFlags are those of every command that compiles.
func compileFlags() []cli.Flag {
	return append(slices.Concat(deviceFlags("compile for"), placementFlags()),
		&cli.StringFlag{Name: "format", Usage: "write `FORMAT`: " + strings.Join(formatNames(), ", ") + " (default: the target's own)"},
		&cli.StringFlag{Name: "backend", Usage: "address a job body to `NAME`, an IBM backend or a Braket ARN (default: the target's)"},
	)
}

func placementFlags() []cli.Flag {
	return []cli.Flag{
		&cli.IntFlag{Name: "O", Value: 2, Usage: "optimise at `LEVEL` 0 (only lower the gates) to 3 (default 2; for band without a target, 1)"},
		&cli.StringFlag{Name: "initial-layout", Usage: "start the qubits on the device's `QUBITS`, such as 3,4,5; or trivial, in order"},
	}
}

// searchFlags steer the choice among outputs.
func searchFlags() []cli.Flag {
	return []cli.Flag{
		&cli.StringFlag{Name: "prefer", Value: string(passes.PreferGates), Usage: "the two-qubit `COST` to put first: gates or depth"},
		&cli.BoolFlag{Name: "keep-order", Usage: "end with each qubit where it began"},
		seedFlag(),
	}
}

// compileOptions leaves at its default whatever the command has no flag for.
func compileOptions(c *cli.Command) (backends.Options, error) {
	level, err := passes.LevelOf(c.Int("O"))
	if err != nil {
		return backends.Options{}, usageErrorf("%v", err)
	}
	o := backends.Options{
		Format: backends.Format(c.String("format")), Level: level, Backend: c.String("backend"),
		Prefer:    passes.Preference(c.String("prefer")),
		KeepOrder: c.Bool("keep-order"), Tolerance: c.Float64("tolerance"), Verify: backends.Verify(c.String("verify")),
		Seed: c.Uint64("seed"), Threads: c.Int("threads"),
	}
	if slices.Contains(backends.JobFormats(), o.Format) {
		o.Shots = c.Int("shots")
	}
	err = applyDeviceFlags(c, &o)
	return o, err
}

func (s *session) compile(ctx context.Context, c *cli.Command) error {
	o, err := compileOptions(c)
	if err != nil {
		return err
	}
	o.Shots, s.quiet = c.Int("shots"), c.Bool("q")
	if err := refuseOverwrite(c, "report", c.String("o"), "the compiled circuit"); err != nil {
		return err
	}
	for _, path := range c.Args().Slice() {
		if err := refuseOverwrite(c, "report", path, "the source"); err != nil {
			return err
		}
	}
	if c.IsSet("out-dir") {
		return s.compileInto(ctx, c, o)
	} else if c.NArg() > 1 {
		return usageErrorf("%s takes one FILE, or several and --out-dir; got %q and %q", fullName(c), c.Args().Get(0), c.Args().Get(1)).
			WithHint("name one output with -o, or compile several as in: walshc compile a.qasm b.qasm --out-dir build")
	}
	source, err := s.readCircuit(c)
	if err != nil {
		return err
	}
	out, err := s.compileWithProgress(ctx, source, o)
	if err != nil {
		return err
	}
	files := []atomicfile.File{s.compiledFile(c, out)}
	if c.IsSet("report") {
		report, err := marshal(out.Report)
		if err != nil {
			return err
		}
		files = append(files, atomicfile.File{Path: c.String("report"), Data: report})
	}
	if err := s.write(ctx, files...); err != nil {
		return err
	}
	s.summarise(nameOf(c.Args().First()), out.Report)
	return nil
}

// compiledFile shows an output's notes, and one more if the name that -o gives it suggests another format.
func (s *session) compiledFile(c *cli.Command, out *backends.Output) atomicfile.File {
	s.show(out.Notes...)
	file := outputFile(c, out.Text)
	fitsName := func(format string) bool {
		return strings.EqualFold(filepath.Ext(file.Path), circuitfiles.Extension(backends.Format(format)))
	}
	if meant := slices.DeleteFunc(formatNames(), func(format string) bool { return !fitsName(format) }); len(meant) > 0 && !c.IsSet("format") && !fitsName(string(out.Report.Format)) {
		s.show(&ir.Diagnostic{
			Severity: ir.Note, File: file.Path, Code: "extension",
			Message: fmt.Sprintf("the format is %s, the target's own, whatever the file's name", out.Report.Format),
			Hint:    "for another, add --format " + strings.Join(meant, " or "),
		})
	}
	return file
}

func (s *session) compileWithProgress(ctx context.Context, source *ir.Circuit, o backends.Options) (*backends.Output, error) {
	bar := s.newProgress()
	o.Progress = bar.update
	defer bar.stop()
	return backends.Compile(ctx, source, o)
}
