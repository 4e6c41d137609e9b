package plot

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/walshc-project/walshc/internal/signal"
)

// Window is a stretch of a recording, by indexes in its file.
type Window struct {
	Start, End int
	// Energies has one for each band, or none if the window is silent.
	Energies []Energy
	Marked   bool
}

// Scan draws a recording above its named bands' energies in time, with the
// marked windows shaded in both. The threshold is NaN if there is none.
func Scan(format Format, s *signal.Signal, bands []string, windows []Window, threshold float64) ([]byte, error) {
	recording := signalPanel(s)
	p := newPanel(fmt.Sprintf("Band energy in windows of %d samples", windows[0].End-windows[0].Start), recording.X.Label.Text, "Share of the window's energy")
	for i, name := range bands {
		p.Legend.Add(name, addTrace(p, s, windows, i))
	}
	if !math.IsNaN(threshold) {
		line := segment(recording.X.Min, threshold, recording.X.Max, threshold, draw.LineStyle{Color: ink, Width: 0.7, Dashes: []vg.Length{4, 3}})
		p.Add(line)
		p.Legend.Add("threshold", line)
		p.Legend.Add("marked", box(0, 0, 1, 1, marking))
	}
	p.X.Min, p.X.Max, p.X.Tick.Marker = recording.X.Min, recording.X.Max, recording.X.Tick.Marker
	p.Y.Min, p.Y.Max = 0, max(p.Y.Max*1.05, 1e-3)
	for _, span := range markedSpans(windows) {
		for _, panel := range []*plot.Plot{recording, p} {
			panel.Add(box(timeOf(s, float64(span[0])-0.5), panel.Y.Min, timeOf(s, float64(span[1])-0.5), panel.Y.Max, marking))
		}
	}
	// The legend stands beside the panel, where it hides no window.
	legend := p.Legend
	legend.Padding = margin / 2
	legend.Top, legend.Left, p.Legend = true, true, plot.NewLegend()
	return render(format, func(top, bottom draw.Canvas) {
		both := top
		both.Min = bottom.Min
		aside := legend.Rectangle(bottom).Size().X + margin
		canvases := plot.Align([][]*plot.Plot{{recording}, {p}}, draw.Tiles{Rows: 2, Cols: 1, PadY: 2 * margin, PadRight: aside}, both)
		recording.Draw(canvases[0][0])
		p.Draw(canvases[1][0])
		legend.Draw(draw.Crop(bottom, bottom.Size().X-aside+margin, 0, 0, -2*margin))
	})
}

// addTrace draws one band at each window's middle, broken at the silent ones, and returns a sample for the legend.
func addTrace(p *plot.Plot, s *signal.Signal, windows []Window, band int) plot.Thumbnailer {
	const mostDots = 128
	style := draw.LineStyle{Color: hue(band, 0xFF), Width: 1.2}
	for rest := windows; len(rest) > 0; {
		end := slices.IndexFunc(rest, func(w Window) bool { return len(w.Energies) == 0 })
		if end < 0 {
			end = len(rest)
		}
		run := rest[:end]
		if rest = rest[min(end+1, len(rest)):]; len(run) == 0 {
			continue
		}
		values, lows, highs := make([]float64, len(run)), make([]float64, len(run)), make([]float64, len(run))
		for i, w := range run {
			e := w.Energies[band]
			values[i], lows[i], highs[i] = e.Value, e.Interval[0], e.Interval[1]
		}
		middle := func(i int) float64 { return timeOf(s, float64(run[i].Start+run[i].End-1)/2) }
		if !slices.Equal(lows, highs) {
			back := envelope(lows, middle)
			slices.Reverse(back)
			shade := hue(band, 0x40)
			p.Add(&plotter.Polygon{XYs: []plotter.XYs{append(envelope(highs, middle), back...)}, Color: shade, LineStyle: draw.LineStyle{Color: shade, Width: 0.5}})
		}
		points := envelope(values, middle)
		if p.Add(&plotter.Line{XYs: points, LineStyle: style}); len(windows) <= mostDots || len(run) == 1 {
			p.Add(dots(points, style.Color))
		}
	}
	return &plotter.Line{LineStyle: style}
}

// markedSpans joins the marked windows that touch, whose shading would otherwise add up.
func markedSpans(windows []Window) (spans [][2]int) {
	for _, w := range windows {
		switch last := len(spans) - 1; {
		case !w.Marked:
		case last >= 0 && w.Start <= spans[last][1]:
			spans[last][1] = w.End
		default:
			spans = append(spans, [2]int{w.Start, w.End})
		}
	}
	return spans
}
