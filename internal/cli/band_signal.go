package cli

import (
	"context"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/urfave/cli/v3"

	"github.com/walshc-project/walshc/internal/band"
	"github.com/walshc-project/walshc/internal/signal"
	"github.com/walshc-project/walshc/ir"
)

// signalFlags are those of every command that prepares a signal from a file.
func signalFlags() []cli.Flag {
	return []cli.Flag{
		&cli.StringFlag{Name: "column", Usage: "read the column or channel `NAME`, or that with this number, counted from 1"},
		&cli.StringFlag{Name: "imaginary", Usage: "read the samples' imaginary parts from the column `NAME`"},
		&cli.StringFlag{Name: "separator", Usage: "part the columns of text at `CHARACTER`, or at tab or space (default: detected)"},
		&cli.StringFlag{Name: "decimal", Usage: "read text with the decimal `MARK` . or , (default: detected)"},
		&cli.StringFlag{Name: "samples", Usage: "use only the samples `A:B`, counted from 0, without B"},
		&cli.BoolFlag{Name: "remove-mean", Usage: "subtract the samples' mean first; in a scan, each window's own"},
		&cli.Float64Flag{Name: "fidelity", Usage: "save gates by preparing a state whose squared overlap with the signal is at least `F` (default 1)",
			Action: func(_ context.Context, _ *cli.Command, f float64) error {
				if !(f > 0 && f <= 1) {
					return usageErrorf("--fidelity must be above 0 and at most 1, got %v", f)
				}
				return nil
			}},
	}
}

func rateFlag() cli.Flag {
	return &cli.Float64Flag{Name: "rate", Usage: "take the signal to have `N` samples a second (default: as the file says)", Action: func(_ context.Context, _ *cli.Command, rate float64) error {
		const least, most = 1e-30, 1e30
		if !(rate >= least && rate <= most) {
			return usageErrorf("--rate must be from %v to %v, got %v", least, most, rate)
		}
		return nil
	}}
}

func signalOptions(c *cli.Command) (signal.Options, error) {
	o := signal.Options{Column: c.String("column"), Imaginary: c.String("imaginary")}
	o.Grid = slices.ContainsFunc(c.StringSlice("band"), func(text string) bool { return strings.ContainsAny(text, "xX×") })
	spelt := strings.NewReplacer("tab", "\t", `\t`, "\t", "space", " ", "comma", ",", "semicolon", ";", "point", ".")
	if separator := spelt.Replace(c.String("separator")); len(separator) == 1 && !strings.ContainsAny(separator, "0123456789.+-eE\"\n") {
		o.Separator = separator[0]
	} else if c.IsSet("separator") {
		return o, usageErrorf("--separator takes one character that is no part of a number, or tab or space, got %q", c.String("separator"))
	}
	if mark := spelt.Replace(c.String("decimal")); mark == "." || mark == "," {
		o.Decimal = mark[0]
	} else if c.IsSet("decimal") {
		return o, usageErrorf("--decimal takes . or , got %q", c.String("decimal"))
	}
	return o, nil
}

// readSignal returns the samples asked for, less their mean if that is asked and they are not for a scan.
func (s *session) readSignal(c *cli.Command) (*signal.Signal, error) {
	o, err := signalOptions(c)
	if err != nil {
		return nil, err
	}
	name, data, err := s.readFile(c.Args().First())
	if err != nil {
		return nil, err
	}
	input, err := o.Read(name, data)
	if err != nil {
		return nil, err
	}
	s.show(input.Notes...)
	if c.IsSet("rate") {
		if input.Rate = c.Float64("rate"); input.Width > 0 {
			return nil, usageErrorf("--rate is for a sequence, but %s is an image", name)
		}
	}
	if c.IsSet("samples") {
		if input, err = slice(input, c.String("samples")); err != nil {
			return nil, err
		}
	}
	if c.Bool("remove-mean") && !c.IsSet("window") {
		if input = input.Centred(); input.IsZero() {
			return nil, &ir.Diagnostic{File: name, Code: "zero-signal", Message: "the signal is constant, so without its mean it has no energy"}
		}
	}
	return input, nil
}

func slice(whole *signal.Signal, text string) (*signal.Signal, error) {
	first, second, _ := strings.Cut(text, ":")
	from, errFrom := strconv.ParseUint(first, 10, 64)
	to, errTo := strconv.ParseUint(second, 10, 64)
	if errFrom != nil || errTo != nil {
		return nil, usageErrorf("--samples takes two whole numbers as A:B, got %q", text)
	}
	return whole.Slice(from, to)
}

func (s *session) prepare(c *cli.Command, input *signal.Signal) (*band.State, error) {
	state, notes, err := band.Prepare(input, c.Float64("fidelity"))
	if err != nil {
		return nil, err
	}
	if s.show(notes...); state.Infidelity > 0 {
		s.show(&ir.Diagnostic{Severity: ir.Note, File: input.Name, Message: fmt.Sprintf(
			"the preparation has fidelity %.9g, and takes %d two-qubit gates", 1-state.Infidelity, state.Circuit().Costs().TwoQubitGates)})
	}
	return state, nil
}
