package cli

import (
	"fmt"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/walshc-project/walshc/internal/band"
	"github.com/walshc-project/walshc/internal/signal"
	"github.com/walshc-project/walshc/stdlib"
)

func (s *session) bandCommand() *cli.Command {
	return &cli.Command{
		Name: "band", ArgsUsage: "SIGNAL", Usage: "give the share of a signal's energy in each sequency band",
		Description: "SIGNAL is text with one number a line; # starts a comment. A length that is no power of two is\n" +
			"padded with zeros. Each share is read from a simulation of that band's compiled circuit.",
		UsageText: "walshc band testdata/pulse.txt --band 1:16 -o pulse.qasm",
		Flags: slices.Concat([]cli.Flag{
			&cli.StringSliceFlag{Name: "band", Usage: "measure the sequencies `A:B`, from A up to and without B (required)"},
			&cli.StringFlag{Name: "samples", Usage: "use only the samples `A:B`, counted from 0, without B"},
			jsonFlag(),
			outputFlag("write the one band's circuit to `FILE`, with its flag measured"),
		}, estimateFlags(), oracleFlags(), compileFlags(), []cli.Flag{seedFlag()}),
		Action: s.band,
	}
}

type bandResults struct {
	Version int `json:"version"`
	// Samples counts those taken from the file, and Sequencies includes the padding.
	Samples    int          `json:"samples"`
	Sequencies int          `json:"sequencies"`
	Bands      []bandResult `json:"bands"`
}

type bandResult struct {
	From        *big.Int   `json:"from"`
	To          *big.Int   `json:"to"`
	Energy      float64    `json:"energy"`
	Interval    [2]float64 `json:"interval"`
	Shots       int        `json:"shots"`
	OracleCalls int        `json:"oracle_calls"`
}

func (s *session) band(c *cli.Context) error {
	if err := checkBandFlags(c); err != nil {
		return err
	}
	compile, err := compileOptions(c)
	if err != nil {
		return err
	}
	method, err := estimateOptions(c)
	if err != nil {
		return err
	}
	input, err := s.readSignal(c)
	if err != nil {
		return err
	}
	amplitudes, notes, err := input.Amplitudes()
	if err != nil {
		return err
	}
	s.show(notes...)
	bands, err := parseBands(c.StringSlice("band"), stdlib.SignalQubits(len(amplitudes)))
	if err != nil {
		return err
	}
	o := band.Options{MaxWork: c.Int("work"), Oracle: oracleOptions(c), Compile: compile, Estimate: method}
	if c.IsSet("plan") {
		return s.writePlan(c, amplitudes, len(input.Samples), bands[0], o)
	}
	results := bandResults{Version: jsonVersion, Samples: len(input.Samples), Sequencies: len(amplitudes)}
	for _, b := range bands {
		energy, out, err := band.Measure(c.Context, amplitudes, b, o)
		if err != nil {
			return err
		}
		results.Bands = append(results.Bands, newBandResult(b, energy))
		if c.IsSet("o") {
			s.show(out.Notes...)
			if err := s.write(c.Context, outputFile(c, out.Text)); err != nil {
				return err
			}
		}
	}
	return s.printBands(c, results)
}

func checkBandFlags(c *cli.Context) error {
	if err := require(c, "band"); err != nil {
		return err
	}
	if err := checkPlanFlags(c); err != nil {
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

func (s *session) readSignal(c *cli.Context) (*signal.Signal, error) {
	name, data, err := s.readFile(c.Args().First())
	if err != nil {
		return nil, err
	}
	whole, err := signal.Read(name, data)
	if err != nil || !c.IsSet("samples") {
		return whole, err
	}
	first, second, _ := strings.Cut(c.String("samples"), ":")
	from, errFrom := strconv.ParseUint(first, 10, 64)
	to, errTo := strconv.ParseUint(second, 10, 64)
	if errFrom != nil || errTo != nil {
		return nil, usageErrorf("--samples takes two whole numbers as A:B, got %q", c.String("samples"))
	}
	return whole.Slice(from, to)
}

// parseBands refuses a bad band before the work on any other begins.
func parseBands(texts []string, qubits int) ([]stdlib.Band, error) {
	var bands []stdlib.Band
	for _, text := range texts {
		b, err := stdlib.ParseBand(text)
		if err == nil {
			err = b.Check(qubits)
		}
		if err != nil {
			return nil, err
		}
		bands = append(bands, b)
	}
	return bands, nil
}

func (s *session) printBands(c *cli.Context, results bandResults) error {
	if c.Bool("json") {
		return s.printJSON(results)
	}
	var rows []byte
	for _, r := range results.Bands {
		rows = fmt.Appendf(rows, "%v:%v\t%s\n", r.From, r.To, describeEnergy(r))
	}
	if isStandardOutput(c.String("o")) {
		// What is piped on must stay a valid program.
		s.messagef("%s", rows)
		return nil
	}
	return s.printTable(rows)
}
