package plot

import (
	"image"
	"image/color"
	"math"
	"sync"

	"codeberg.org/go-fonts/liberation/liberationsansregular"
	"golang.org/x/image/font/opentype"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

const (
	titleSize, tickSize = vg.Length(12), vg.Length(10)
	tickLength          = vg.Length(5)
	// gap stands between an axis and the data, and between texts.
	gap = vg.Length(4)
)

var sans = font.Font{Typeface: "Liberation", Variant: "Sans"}

var fonts = sync.OnceValue(func() *font.Cache {
	face, _ := opentype.Parse(liberationsansregular.TTF) // It is built in.
	return font.NewCache(font.Collection{{Font: sans, Face: face}})
})

func lettering(size vg.Length, x text.XAlignment, y text.YAlignment) text.Style {
	return text.Style{Color: color.Black, Font: font.From(sans, size), XAlign: x, YAlign: y, Handler: text.Plain{Fonts: fonts()}}
}

type point struct{ x, y float64 }

type tick struct {
	value float64
	label string
}

// axis grows to hold what is added to its panel, until its ends are set.
type axis struct {
	label     string
	low, high float64
	ticks     func(low, high float64) []tick
}

func (a *axis) place(value float64, from, to vg.Length) vg.Length {
	return from + (to-from)*vg.Length((value-a.low)/(a.high-a.low))
}

// largestLabel returns the room that any of the ticks' labels fits in.
func (a *axis) largestLabel(style text.Style) (size vg.Point) {
	for _, t := range a.ticks(a.low, a.high) {
		own := style.Rectangle(t.label).Size()
		size = vg.Point{X: max(size.X, own.X), Y: max(size.Y, own.Y)}
	}
	return size
}

// panel is a title, two axes and what is drawn between them.
type panel struct {
	title string
	x, y  axis
	// upright turns the labels along the bottom by a quarter.
	upright bool
	marks   []func(data draw.Canvas)
}

func newPanel(title, x, y string) *panel {
	return &panel{
		title: title,
		x:     axis{x, math.Inf(1), math.Inf(-1), roundTicks(0)},
		y:     axis{y, math.Inf(1), math.Inf(-1), roundTicks(0)},
	}
}

// add takes a function that paints, given the points' places on the page.
func (p *panel) add(points []point, paint func(c draw.Canvas, at []vg.Point)) {
	for _, at := range points {
		p.x.low, p.x.high, p.y.low, p.y.high = min(p.x.low, at.x), max(p.x.high, at.x), min(p.y.low, at.y), max(p.y.high, at.y)
	}
	p.marks = append(p.marks, func(c draw.Canvas) {
		places := make([]vg.Point, len(points))
		for i, at := range points {
			places[i] = vg.Point{X: p.x.place(at.x, c.Min.X, c.Max.X), Y: p.y.place(at.y, c.Min.Y, c.Max.Y)}
		}
		paint(c, places)
	})
}

func (p *panel) line(style draw.LineStyle, points ...point) {
	p.add(points, func(c draw.Canvas, at []vg.Point) { c.StrokeLines(style, c.ClipLinesXY(at)...) })
}

func (p *panel) area(fill color.Color, points ...point) {
	p.add(points, func(c draw.Canvas, at []vg.Point) { c.FillPolygon(fill, c.ClipPolygonXY(at)) })
}

func (p *panel) dots(fill color.Color, points ...point) {
	p.add(points, func(c draw.Canvas, at []vg.Point) {
		for _, centre := range at {
			c.DrawGlyphNoClip(draw.GlyphStyle{Color: fill, Radius: 2.5, Shape: draw.CircleGlyph{}}, centre)
		}
	})
}

func (p *panel) textAbove(label string, where point) {
	p.add([]point{where}, func(c draw.Canvas, at []vg.Point) {
		c.FillText(lettering(tickSize, text.XCenter, text.YBottom), at[0], label)
	})
}

func (p *panel) picture(picture image.Image, low, high point) {
	p.add([]point{low, high}, func(c draw.Canvas, at []vg.Point) { c.DrawImage(vg.Rectangle{Min: at[0], Max: at[1]}, picture) })
}

// box returns the way round a rectangle, back to its first corner.
func box(x0, y0, x1, y1 float64) []point {
	return []point{{x0, y0}, {x1, y0}, {x1, y1}, {x0, y1}, {x0, y0}}
}

func (p *panel) tickStyles() (x, y text.Style) {
	x, y = lettering(tickSize, text.XCenter, text.YTop), lettering(tickSize, text.XRight, text.YCenter)
	if p.upright {
		x.Rotation, x.XAlign, x.YAlign = math.Pi/2, text.XRight, text.YCenter
	}
	return x, y
}

// within returns what the title and the axes leave of c for the data.
func (p *panel) within(c draw.Canvas) draw.Canvas {
	const besideLabels = titleSize + tickLength + 4*gap
	x, y := p.tickStyles()
	return draw.Crop(c, besideLabels+p.y.largestLabel(y).X, -margin, besideLabels+p.x.largestLabel(x).Y, -titleSize-3*gap)
}

func (p *panel) draw(c draw.Canvas) { p.drawAround(p.within(c)) }

// drawAround fills data, and puts the title and the axes outside it.
func (p *panel) drawAround(data draw.Canvas) {
	for _, mark := range p.marks {
		mark(data)
	}
	rule := draw.LineStyle{Color: color.Black, Width: 0.5}
	left, bottom, middle := data.Min.X-gap, data.Min.Y-gap, data.Center()
	data.StrokeLine2(rule, data.Min.X, bottom, data.Max.X, bottom)
	data.StrokeLine2(rule, left, data.Min.Y, left, data.Max.Y)
	xStyle, yStyle := p.tickStyles()
	for _, t := range p.x.ticks(p.x.low, p.x.high) {
		x := p.x.place(t.value, data.Min.X, data.Max.X)
		data.StrokeLine2(rule, x, bottom, x, bottom-tickLength)
		data.FillText(xStyle, vg.Point{X: x, Y: bottom - tickLength - gap}, t.label)
	}
	for _, t := range p.y.ticks(p.y.low, p.y.high) {
		y := p.y.place(t.value, data.Min.Y, data.Max.Y)
		data.StrokeLine2(rule, left, y, left-tickLength, y)
		data.FillText(yStyle, vg.Point{X: left - tickLength - gap, Y: y}, t.label)
	}
	above, below := lettering(titleSize, text.XCenter, text.YBottom), lettering(titleSize, text.XCenter, text.YTop)
	data.FillText(above, vg.Point{X: middle.X, Y: data.Max.Y + 2*gap}, p.title)
	data.FillText(below, vg.Point{X: middle.X, Y: bottom - tickLength - 2*gap - p.x.largestLabel(xStyle).Y}, p.x.label)
	above.Rotation = math.Pi / 2
	data.FillText(above, vg.Point{X: left - tickLength - 2*gap - p.y.largestLabel(yStyle).X, Y: middle.Y}, p.y.label)
}

// legend lists names, each beside a sample of its line.
type legend []legendRow

type legendRow struct {
	name  string
	style draw.LineStyle
}

const sampleLength = vg.Length(20)

func (l legend) width() (width vg.Length) {
	for _, row := range l {
		width = max(width, sampleLength+gap+lettering(titleSize, text.XLeft, text.YCenter).Width(row.name))
	}
	return width
}

// draw starts at the top left corner.
func (l legend) draw(c draw.Canvas, corner vg.Point) {
	for i, row := range l {
		y := corner.Y - (titleSize+gap)*(vg.Length(i)+0.5)
		c.StrokeLine2(row.style, corner.X, y, corner.X+sampleLength, y)
		c.FillText(lettering(titleSize, text.XLeft, text.YCenter), vg.Point{X: corner.X + sampleLength + gap, Y: y}, row.name)
	}
}
