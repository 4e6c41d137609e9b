package plot

import (
	"fmt"
	"image"
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/walshc-project/walshc/internal/signal"
)

// Energy is a share of the energy, and the interval that holds the true one.
type Energy struct {
	Value    float64
	Interval [2]float64
}

// Band is a range of sequencies and its energy.
type Band struct {
	// Detail goes under the name where there is room.
	Name, Detail string
	// Range runs down an image, and Across is used only there.
	Range, Across [2]float64
	Energy
}

// Panels draws a signal or an image, its spectrum, and its bands' energies.
// The spectrum has a share for each place of the signal's [signal.Signal.Shape].
func Panels(format Format, s *signal.Signal, spectrum []float64, bands []Band) ([]byte, error) {
	return render(format, func(top, bottom draw.Canvas) {
		pair := draw.Tiles{Rows: 1, Cols: 2, PadX: 2 * margin}
		if s.Width > 0 {
			drawSquare(imagePanel(s), pair.At(top, 0, 0))
			drawSquare(imageSpectrumPanel(s, spectrum, bands), pair.At(top, 1, 0))
			energyPanel(bands).draw(bottom)
			return
		}
		signalPanel(s).draw(top)
		spectrumPanel(s, spectrum, bands).draw(pair.At(bottom, 0, 0))
		energyPanel(bands).draw(pair.At(bottom, 1, 0))
	})
}

// decades is how far below its peak a long spectrum is shown.
const decades = 7

// decadeTicks label an axis of logarithms.
func decadeTicks(low, high float64) (ticks []tick) {
	for power := math.Ceil(low); power <= high; power++ {
		ticks = append(ticks, tick{power, fmt.Sprintf("%.1g", math.Pow(10, power))})
	}
	return ticks
}

func spectrumPanel(s *signal.Signal, spectrum []float64, bands []Band) *panel {
	p := newPanel("Sequency spectrum", "Sequency", "Share of the energy")
	if p.x.ticks = roundTicks(1); s.Rate > 0 {
		p.x.label = fmt.Sprintf("Sequency (%d is %.6g Hz-equivalent)", len(spectrum), s.Rate/2)
	}
	points, peak := envelope(spectrum, func(k int) float64 { return float64(k) }), slices.Max(spectrum)
	low, high := 0.0, peak*1.05
	isLong := len(spectrum) > mostStems
	if isLong { // the mean alone would flatten all the rest
		low, high = math.Log10(peak)-decades, math.Log10(2*peak)
		p.y.ticks = decadeTicks
		for k := range points {
			points[k].y = max(math.Log10(points[k].y), low)
		}
	}
	for i, b := range bands {
		p.area(hue(i, 0x40), box(b.Range[0]-0.5, low, b.Range[1]-0.5, high)...)
	}
	if style := (draw.LineStyle{Color: ink, Width: 0.7}); isLong {
		p.line(style, points...)
	} else {
		addStems(p, points, style)
	}
	p.x.low, p.x.high, p.y.low, p.y.high = -0.5, float64(len(spectrum))-0.5, low, high
	return p
}

func energyPanel(bands []Band) *panel {
	const halfBar, halfCap, mostDetailed, mostLevel = 0.35, 0.1, 3, 6
	p := newPanel("Band energies", "Band", "Share of the energy")
	var names []tick
	p.upright = len(bands) > mostLevel
	for i, b := range bands {
		x, whisker := float64(i), draw.LineStyle{Color: ink, Width: 1}
		p.area(hue(i, 0xFF), box(x-halfBar, 0, x+halfBar, b.Value)...)
		if low, high := b.Interval[0], b.Interval[1]; low < high {
			p.title = "Band energies, with intervals"
			p.line(whisker, point{x, low}, point{x, high})
			for _, end := range b.Interval {
				p.line(whisker, point{x - halfCap, end}, point{x + halfCap, end})
			}
		}
		if len(bands) <= mostDetailed && b.Detail != "" {
			b.Name += "\n" + b.Detail
		}
		names = append(names, tick{x, b.Name})
		if !p.upright {
			p.textAbove(fmt.Sprintf("%.3f", b.Value), point{x, b.Interval[1] + 0.02})
		}
	}
	p.x.ticks = func(_, _ float64) []tick { return names }
	p.x.low, p.x.high, p.y.low, p.y.high = -0.6, float64(len(bands))-0.4, 0, 1.1
	return p
}

func imagePanel(s *signal.Signal) *panel {
	low, high := slices.Min(s.Samples), slices.Max(s.Samples)
	if low == high {
		low, high = min(low, 0), max(high, 0)
	}
	p := newPanel("Image: "+caption(s), "Column", "Row")
	addPicture(p, len(s.Samples)/s.Width, s.Width, func(i int) float64 { return (s.Samples[i] - low) / (high - low) })
	return p
}

func imageSpectrumPanel(s *signal.Signal, spectrum []float64, bands []Band) *panel {
	p := newPanel(fmt.Sprintf("Sequency spectrum, over %d decades", decades), "Sequency across", "Sequency down")
	rows, columns := s.Shape()
	peak := slices.Max(spectrum)
	addPicture(p, rows, columns, func(i int) float64 { return max(1+math.Log10(spectrum[i]/peak)/decades, 0) })
	for i, b := range bands {
		p.line(draw.LineStyle{Color: hue(i, 0xFF), Width: 2}, box(b.Across[0], -b.Range[0], b.Across[1], -b.Range[1])...)
	}
	return p
}

// drawSquare shrinks a panel until its pixels are square, unless that would leave a sliver.
func drawSquare(p *panel, c draw.Canvas) {
	const mostSkew = 4
	size := p.within(c).Size()
	aspect := vg.Length(min(max((p.x.high-p.x.low)/(p.y.high-p.y.low), 1.0/mostSkew), mostSkew))
	spareX, spareY := max(size.X-size.Y*aspect, 0)/2, max(size.Y-size.X/aspect, 0)/2
	p.draw(draw.Crop(c, spareX, -spareX, spareY, -spareY))
}

// addPicture draws brightnesses from 0 to 1. Row r lies at -r, so that rows count downwards.
func addPicture(p *panel, rows, columns int, brightness func(i int) float64) {
	// Whole blocks of pixels keep a small picture sharp when a viewer scales it.
	const leastSide = 512
	tall, wide := max(leastSide/rows, 1), max(leastSide/columns, 1)
	picture := image.NewGray(image.Rect(0, 0, columns*wide, rows*tall))
	for y := range rows * tall {
		for x := range columns * wide {
			picture.SetGray(x, y, color.Gray{Y: uint8(255 * brightness(y/tall*columns+x/wide))})
		}
	}
	p.picture(picture, point{0, -float64(rows)}, point{float64(columns), 0})
	p.x.ticks = roundTicks(1)
	p.y.ticks = func(low, high float64) []tick {
		ticks := roundTicks(1)(-high, -low)
		for i := range ticks {
			ticks[i].value = -ticks[i].value
		}
		return ticks
	}
}
