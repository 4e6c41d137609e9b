package cli

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/urfave/cli/v3"

	"github.com/walshc-project/walshc/internal/band"
	"github.com/walshc-project/walshc/internal/signal"
)

func scanFlags() []cli.Flag {
	return []cli.Flag{
		rateFlag(),
		positiveFlag("window", "scan the signal in windows of `N` samples"),
		positiveFlag("step", "start a window every `N` samples (default: the window's length)"),
		&cli.Float64Flag{Name: "threshold", Usage: "mark the windows in which a band's share is above `T`, from 0 to 1"},
	}
}

func checkScanFlags(c *cli.Command) error {
	for _, flag := range []string{"step", "threshold"} {
		if c.IsSet(flag) && !c.IsSet("window") {
			return usageErrorf("--%s needs --window", flag)
		}
	}
	if t := c.Float64("threshold"); !(t >= 0 && t <= 1) {
		return usageErrorf("--threshold is a share from 0 to 1, got %v", t)
	}
	if c.IsSet("window") && c.IsSet("o") {
		return usageErrorf("--window and -o cannot go together").WithHint("for one window's circuit, give --samples A:B")
	}
	return nil
}

type scanResults struct {
	Version int `json:"version"`
	// Samples counts the recording's, and Sequencies a window's, with its padding.
	Samples    int            `json:"samples"`
	Sequencies int            `json:"sequencies"`
	Rate       float64        `json:"rate,omitempty"`
	Window     int            `json:"window"`
	Step       int            `json:"step"`
	Windows    []windowResult `json:"windows"`
}

type windowResult struct {
	Start int      `json:"start"`
	Time  *float64 `json:"time,omitempty"`
	// Silent says that the window is all zero, and so has no bands.
	Silent   bool         `json:"silent,omitempty"`
	Marked   *bool        `json:"marked,omitempty"`
	Fidelity float64      `json:"fidelity"`
	Bands    []bandResult `json:"bands"`
}

func (w windowResult) isMarked() bool { return w.Marked != nil && *w.Marked }

func (s *session) scan(ctx context.Context, c *cli.Command, input *signal.Signal, o band.Options) error {
	scan := band.Scan{Length: c.Int("window"), Step: cmp.Or(c.Int("step"), c.Int("window")), RemoveMean: c.Bool("remove-mean"), Fidelity: c.Float64("fidelity")}
	first, err := scan.First(input)
	if err != nil {
		return err
	}
	regions, err := parseRegions(c, first)
	if err != nil {
		return err
	}
	progress := s.newProgress()
	scan.Progress = func(done float64) { progress.update("scan", done) }
	windows, messages, err := scan.Run(ctx, input, regions, o)
	if progress.stop(); err != nil {
		return err
	}
	s.show(messages...)
	threshold := math.NaN()
	if c.IsSet("threshold") {
		threshold = c.Float64("threshold")
	}
	results := scanResults{Version: jsonVersion, Samples: len(input.Samples), Rate: input.Rate, Window: scan.Length, Step: scan.Step}
	_, results.Sequencies = first.Shape()
	for _, w := range windows {
		results.add(w, regions, threshold)
	}
	if c.IsSet("plot") {
		picture, err := plotScan(c, input, results, threshold)
		if err == nil {
			err = s.write(ctx, picture)
		}
		if err != nil {
			return err
		}
	}
	if c.Bool("json") {
		return s.printJSON(results)
	}
	return s.printTable(results.table())
}

// add takes a threshold of NaN for none.
func (r *scanResults) add(w band.Window, regions []band.Region, threshold float64) {
	// An energy that only rounding lifts over the threshold, such as 1e-33 over 0, does not pass it.
	const rounding = 1e-12
	result := windowResult{Start: w.Start, Silent: w.Energies == nil, Fidelity: 1 - w.Infidelity, Bands: []bandResult{}}
	if r.Rate > 0 {
		result.Time = new(float64(w.Start) / r.Rate)
	}
	if !math.IsNaN(threshold) {
		result.Marked = new(false)
	}
	for i, energy := range w.Energies {
		b := newBandResult(regions[i], energy).inHertz(r.Rate, r.Sequencies)
		if result.Marked != nil {
			b.Marked = new(energy.Value > threshold+rounding)
			*result.Marked = *result.Marked || *b.Marked
		}
		result.Bands = append(result.Bands, b)
	}
	r.Windows = append(r.Windows, result)
}

// bands returns those of a window that is not silent; every scan has one.
func (r *scanResults) bands() []bandResult {
	return r.Windows[slices.IndexFunc(r.Windows, func(w windowResult) bool { return !w.Silent })].Bands
}

func (r *scanResults) table() []byte {
	rows, bands := []byte("start"), r.bands()
	if r.Rate > 0 {
		rows = append(rows, "\tseconds"...)
	}
	for _, b := range bands {
		rows = fmt.Appendf(rows, "\t%s%s", b.name(), b.hertzText(", "))
	}
	for _, w := range r.Windows {
		rows = fmt.Appendf(rows, "\n%d", w.Start)
		if w.Time != nil {
			rows = fmt.Appendf(rows, "\t%.8g", *w.Time)
		}
		for i := range bands {
			switch {
			case w.Silent:
				rows = append(rows, "\tsilent"...)
			case w.Bands[i].Interval[0] == w.Bands[i].Interval[1]:
				rows = fmt.Appendf(rows, "\t%s", formatNumber(w.Bands[i].Energy))
			default:
				rows = fmt.Appendf(rows, "\t%.6f [%.6f, %.6f]", w.Bands[i].Energy, w.Bands[i].Interval[0], w.Bands[i].Interval[1])
			}
		}
		if w.isMarked() {
			rows = append(rows, "  marked"...)
		}
	}
	return append(rows, '\n')
}
