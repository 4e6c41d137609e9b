package cli

import (
	"cmp"
	"context"
	"slices"

	"github.com/urfave/cli/v3"

	"github.com/walshc-project/walshc/internal/atomicfile"
	"github.com/walshc-project/walshc/internal/band"
	"github.com/walshc-project/walshc/internal/signal"
	"github.com/walshc-project/walshc/passes"
)

func (s *session) bandCommand() *cli.Command {
	return &cli.Command{
		Name: "band", ArgsUsage: "SIGNAL", Usage: "give the share of a signal's energy in each sequency band",
		Description: "SIGNAL is text, CSV, JSON, .npy, WAV, EDF, PNG or JPEG, told by its content. A length that is no power of\n" +
			"two is padded with zeros. Each share is read from a simulation of that band's compiled circuit.",
		UsageText: "walshc band testdata/pulse.txt --band 1:16 -o pulse.qasm",
		Flags: slices.Concat([]cli.Flag{
			&cli.StringSliceFlag{Name: "band", Usage: "measure the sequencies `A:B`, from A up to and without B; or F:GHz; or A:BxC:D, down and across an image (required)"},
			&cli.StringFlag{Name: "plot", Usage: "draw the signal, its spectrum and the energies, or the scan, in `FILE`.png or .svg"},
			jsonFlag(),
			outputFlag("write the one band's circuit to `FILE`, with its flag measured"),
		}, signalFlags(), scanFlags(), estimateFlags(), oracleFlags(), compileFlags(), []cli.Flag{seedFlag()}),
		Action: s.band,
	}
}

func (s *session) band(ctx context.Context, c *cli.Command) error {
	if err := checkBandFlags(c); err != nil {
		return err
	}
	compile, err := compileOptions(c)
	if err != nil {
		return err
	}
	if !c.IsSet("O") && !c.IsSet("target") && !c.IsSet("coupling") {
		// Without a device to fit, the library's circuits leave next to nothing for a search to find.
		compile.Level = passes.O1
	}
	method, err := estimateOptions(c)
	if err != nil {
		return err
	}
	input, err := s.readSignal(c)
	if err != nil {
		return err
	}
	o := band.Options{MaxWork: c.Int("work"), Oracle: oracleOptions(c), Compile: compile, Estimate: method}
	if c.IsSet("window") {
		return s.scan(ctx, c, input, o)
	}
	regions, err := parseRegions(c, input)
	if err != nil {
		return err
	}
	state, err := s.prepare(c, input)
	if err != nil {
		return err
	}
	if c.IsSet("plan") {
		return s.writePlan(ctx, c, state, regions[0], o)
	}
	rows, columns := input.Shape()
	results := bandResults{Version: jsonVersion, Samples: len(input.Samples), Sequencies: rows * columns, Rate: input.Rate, Fidelity: 1 - state.Infidelity}
	var files []atomicfile.File
	for _, r := range regions {
		energy, out, err := band.Measure(ctx, state, r, o)
		if err != nil {
			return err
		}
		results.Bands = append(results.Bands, newBandResult(r, energy).inHertz(input.Rate, columns))
		if c.IsSet("o") {
			files = append(files, s.compiledFile(c, out))
		}
	}
	if c.IsSet("plot") {
		picture, err := plotPanels(ctx, c, input, state, results.Bands)
		if err != nil {
			return err
		}
		files = append(files, picture)
	}
	if err := s.write(ctx, files...); err != nil {
		return err
	}
	return s.printBands(c, results)
}

func checkBandFlags(c *cli.Command) error {
	if err := require(c, "band"); err != nil {
		return err
	}
	if err := cmp.Or(checkPlanFlags(c), checkScanFlags(c), checkPlotFlag(c)); err != nil {
		return err
	}
	if n := len(c.StringSlice("band")); n > 1 && c.IsSet("o") {
		return usageErrorf("-o writes the circuit of one band, got %d bands", n)
	}
	if c.Bool("json") && isStandardOutput(c.String("o")) {
		return usageErrorf("--json and -o cannot both write to standard output")
	}
	return refuseOverwrite(c, "o", c.Args().First(), "the signal")
}

// parseRegions refuses a bad band before the work on any other begins.
func parseRegions(c *cli.Command, input *signal.Signal) ([]band.Region, error) {
	var regions []band.Region
	for _, text := range c.StringSlice("band") {
		r, err := band.ParseRegion(text, input)
		if err != nil {
			return nil, err
		}
		regions = append(regions, r)
	}
	return regions, nil
}
