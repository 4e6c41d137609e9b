// Package plot draws band energies as PNG or SVG.
//
// The same figures give the same bytes. A user's names are drawn as plain text,
// and a long series is thinned to its envelope, so no peak is lost.
//
// It draws on gonum's canvases, with axes of its own: gonum's top package parses
// twelve fonts as the program starts, which every compile would wait for.
//
// Start at [Panels] and [Scan].
package plot

import (
	"bytes"
	"image/color"
	"math"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgimg"
	"gonum.org/v1/plot/vg/vgsvg"

	"github.com/walshc-project/walshc/internal/signal"
)

// Format is a kind of picture file.
type Format string

// The formats, named as their files end.
const (
	PNG Format = ".png"
	SVG Format = ".svg"
)

const (
	pageWidth, pageHeight = 10 * vg.Inch, 6.5 * vg.Inch
	margin                = vg.Length(10)
	dotsPerInch           = 120
	// mostPoints is about two for each pixel across.
	mostPoints = 2400
	// mostStems is how many samples are still drawn one by one.
	mostStems = 64
)

var (
	ink     = color.NRGBA{0x33, 0x33, 0x33, 0xFF}
	marking = color.NRGBA{0xE0, 0x30, 0x30, 0x38}
)

// hue returns the i-th colour of Okabe and Ito's set, which colour-blind readers can tell apart.
func hue(i int, alpha uint8) color.NRGBA {
	hues := [][3]uint8{{0, 114, 178}, {230, 159, 0}, {0, 158, 115}, {204, 121, 167}, {86, 180, 233}, {213, 94, 0}}
	h := hues[i%len(hues)]
	return color.NRGBA{h[0], h[1], h[2], alpha}
}

func render(format Format, paint func(top, bottom draw.Canvas)) ([]byte, error) {
	var canvas vg.CanvasWriterTo = vgsvg.New(pageWidth, pageHeight)
	if format == PNG {
		canvas = vgimg.PngCanvas{Canvas: vgimg.NewWith(vgimg.UseWH(pageWidth, pageHeight), vgimg.UseDPI(dotsPerInch))}
	}
	page := draw.New(canvas)
	page.SetColor(color.White)
	page.Fill(page.Path())
	halves := draw.Tiles{Rows: 2, Cols: 1, PadTop: margin, PadBottom: margin, PadLeft: margin, PadRight: 2 * margin, PadY: 2 * margin}
	paint(halves.At(page, 0, 0), halves.At(page, 0, 1))
	var file bytes.Buffer
	_, err := canvas.WriteTo(&file)
	return file.Bytes(), err
}

// roundTicks are at multiples of 1, 2 or 5 times a power of ten, and of at least least.
func roundTicks(least float64) func(low, high float64) []tick {
	return func(low, high float64) []tick {
		const most = 9
		step := math.Pow(10, math.Floor(math.Log10((high-low)/most)))
		for _, factor := range []float64{2, 2.5, 2} {
			if (high-low)/step > most {
				step *= factor
			}
		}
		step = max(step, least)
		var ticks []tick
		for i := range most + 1 {
			if value := (math.Ceil(low/step-1e-9) + float64(i)) * step; value <= high+step*1e-9 {
				ticks = append(ticks, tick{value, strconv.FormatFloat(value, 'g', 9, 64)})
			}
		}
		return ticks
	}
}

// caption names a signal in one short line that XML can hold.
func caption(s *signal.Signal) string {
	const longest = 50
	text := []rune(strings.TrimSuffix(filepath.Base(s.Name)+", "+s.Column, ", "))
	if len(text) > longest {
		text = slices.Concat([]rune("…"), text[len(text)-longest:])
	}
	return strings.Map(func(r rune) rune {
		if !unicode.IsGraphic(r) {
			return ' '
		}
		return r
	}, string(text))
}

// timeOf returns where the sample with this index in the file lies on the axis.
func timeOf(s *signal.Signal, index float64) float64 {
	if s.Rate > 0 {
		return index / s.Rate
	}
	return index
}

func signalPanel(s *signal.Signal) *panel {
	p := newPanel("Signal: "+caption(s), "Time (s)", "Amplitude")
	if s.Rate == 0 {
		p.x.label, p.x.ticks = "Sample", roundTicks(1)
	}
	// An axis cannot span the ends of float64, nor a range below its own rounding.
	peak, scale := 0.0, 1.0
	for _, sample := range slices.Concat(s.Samples, s.Imaginary) {
		peak = max(peak, math.Abs(sample))
	}
	if peak > 1e100 || peak > 0 && peak < 1e-100 {
		scale, p.y.label = peak, "Amplitude / peak"
	}
	var parts legend
	for i, part := range [][]float64{s.Samples, s.Imaginary} {
		if part == nil {
			continue
		}
		points := envelope(part, func(k int) float64 { return timeOf(s, float64(s.Start+k)) })
		for k := range points {
			points[k].y /= scale
		}
		style := draw.LineStyle{Color: []color.Color{ink, hue(5, 0xFF)}[i], Width: 0.7}
		if len(part) <= mostStems {
			addStems(p, points, style)
		} else {
			p.line(style, points...)
		}
		if s.Imaginary != nil {
			parts = append(parts, legendRow{[]string{"real", "imaginary"}[i], style})
		}
	}
	p.x.low, p.x.high = timeOf(s, float64(s.Start)-0.5), timeOf(s, float64(s.Start+len(s.Samples))-0.5)
	room := max((p.y.high-p.y.low)/20, peak/scale*1e-6)
	p.y.low, p.y.high = p.y.low-room, p.y.high+room
	if p.y.low == p.y.high {
		p.y.low, p.y.high = -1, 1
	}
	p.marks = append(p.marks, func(c draw.Canvas) { parts.draw(c, vg.Point{X: c.Max.X - parts.width(), Y: c.Max.Y}) })
	return p
}

// envelope keeps the lowest and the highest value of each stretch, in their order.
func envelope(values []float64, x func(int) float64) []point {
	var points []point
	stretch := (2*len(values) + mostPoints - 1) / mostPoints
	for start := 0; start < len(values); start += stretch {
		part := values[start:min(start+stretch, len(values))]
		low, high := start+slices.Index(part, slices.Min(part)), start+slices.Index(part, slices.Max(part))
		for _, k := range slices.Compact([]int{min(low, high), max(low, high)}) {
			points = append(points, point{x(k), values[k]})
		}
	}
	return points
}

func addStems(p *panel, points []point, style draw.LineStyle) {
	p.line(draw.LineStyle{Color: color.Gray{0xAA}, Width: 0.5}, point{points[0].x, 0}, point{points[len(points)-1].x, 0})
	for _, top := range points {
		p.line(style, point{top.x, 0}, top)
	}
	p.dots(style.Color, points...)
}
