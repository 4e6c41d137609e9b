package plot

import (
	"fmt"
	"math"
	"slices"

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
	p := newPanel(fmt.Sprintf("Band energy in windows of %d samples", windows[0].End-windows[0].Start), recording.x.label, "Share of the window's energy")
	var names legend
	for i, name := range bands {
		names = append(names, legendRow{name, addTrace(p, s, windows, i)})
	}
	if !math.IsNaN(threshold) {
		dashed := draw.LineStyle{Color: ink, Width: 0.7, Dashes: []vg.Length{4, 3}}
		p.line(dashed, point{recording.x.low, threshold}, point{recording.x.high, threshold})
		names = append(names, legendRow{"threshold", dashed}, legendRow{"marked", draw.LineStyle{Color: marking, Width: titleSize}})
	}
	p.x.low, p.x.high, p.x.ticks = recording.x.low, recording.x.high, recording.x.ticks
	p.y.low, p.y.high = 0, max(p.y.high*1.05, 1e-3)
	for _, span := range markedSpans(windows) {
		for _, shaded := range []*panel{recording, p} {
			shaded.area(marking, box(timeOf(s, float64(span[0])-0.5), shaded.y.low, timeOf(s, float64(span[1])-0.5), shaded.y.high)...)
		}
	}
	return render(format, func(top, bottom draw.Canvas) {
		// The legend stands beside the panel, where it hides no window, and the two time axes line up.
		above, below := recording.within(top), p.within(bottom)
		left, right := max(above.Min.X, below.Min.X), bottom.Max.X-names.width()-margin
		above.Min.X, below.Min.X, above.Max.X, below.Max.X = left, left, right, right
		recording.drawAround(above)
		p.drawAround(below)
		names.draw(bottom, vg.Point{X: right + margin, Y: below.Max.Y})
	})
}

// addTrace draws one band at each window's middle, broken at the silent ones, and returns its style.
func addTrace(p *panel, s *signal.Signal, windows []Window, band int) draw.LineStyle {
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
			outline := append(envelope(highs, middle), back...)
			p.area(shade, outline...)
			p.line(draw.LineStyle{Color: shade, Width: 0.5}, append(outline, outline[0])...)
		}
		points := envelope(values, middle)
		if p.line(style, points...); len(windows) <= mostDots || len(run) == 1 {
			p.dots(style.Color, points...)
		}
	}
	return style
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
