package cli

import (
	"cmp"
	"context"
	"path/filepath"
	"strings"

	"github.com/urfave/cli/v3"

	"github.com/walshc-project/walshc/internal/atomicfile"
	"github.com/walshc-project/walshc/internal/band"
	"github.com/walshc-project/walshc/internal/plot"
	"github.com/walshc-project/walshc/internal/signal"
)

func plotFormat(c *cli.Command) plot.Format {
	return plot.Format(strings.ToLower(filepath.Ext(c.String("plot"))))
}

func checkPlotFlag(c *cli.Command) error {
	if format := plotFormat(c); c.IsSet("plot") && format != plot.PNG && format != plot.SVG {
		return usageErrorf("--plot takes a file whose name ends in %s or %s, got %q", plot.PNG, plot.SVG, c.String("plot"))
	}
	return cmp.Or(refuseOverwrite(c, "plot", c.Args().First(), "the signal"), refuseOverwrite(c, "plot", c.String("o"), "the circuit"))
}

func plotPanels(ctx context.Context, c *cli.Command, input *signal.Signal, state *band.State, results []bandResult) (atomicfile.File, error) {
	spectrum, err := state.Spectrum(ctx)
	if err != nil {
		return atomicfile.File{}, err
	}
	bands := make([]plot.Band, len(results))
	for i, r := range results {
		bands[i] = plot.Band{
			Name: r.name(), Detail: r.hertzText(""), Range: span(band.Bounds{From: r.From, To: r.To}),
			Energy: plot.Energy{Value: r.Energy, Interval: r.Interval},
		}
		if r.Across != nil {
			bands[i].Across = span(*r.Across)
		}
	}
	picture, err := plot.Panels(plotFormat(c), input, spectrum, bands)
	return atomicfile.File{Path: c.String("plot"), Data: picture}, err
}

func span(b band.Bounds) [2]float64 {
	return [2]float64{float64(b.From.Int64()), float64(b.To.Int64())}
}

func plotScan(c *cli.Command, input *signal.Signal, results scanResults, threshold float64) (atomicfile.File, error) {
	var names []string
	for _, b := range results.bands() {
		names = append(names, b.name()+b.hertzText(", "))
	}
	windows := make([]plot.Window, len(results.Windows))
	for i, w := range results.Windows {
		windows[i] = plot.Window{Start: w.Start, End: w.Start + results.Window, Marked: w.isMarked()}
		for _, b := range w.Bands {
			windows[i].Energies = append(windows[i].Energies, plot.Energy{Value: b.Energy, Interval: b.Interval})
		}
	}
	picture, err := plot.Scan(plotFormat(c), input, names, windows, threshold)
	return atomicfile.File{Path: c.String("plot"), Data: picture}, err
}
