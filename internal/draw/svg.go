package draw

import (
	"bytes"
	"fmt"
	"html"
)

// Sizes are in pixels. A cell is a little wider than a character of any common monospaced font.
const (
	fontSize, cellWidth, lineHeight = 13, 8, 22
	margin                          = 16
	ink, paper, faint, accent       = "#1f2933", "#ffffff", "#9aa5b1", "#1f5fbf"
)

// picture is an SVG document that grows to hold what it is told of.
type picture struct {
	body          bytes.Buffer
	width, height int
}

func (p *picture) add(format string, args ...any) { fmt.Fprintf(&p.body, format+"\n", args...) }

func (p *picture) reach(x, y int) { p.width, p.height = max(p.width, x), max(p.height, y) }

func (p *picture) line(x1, y1, x2, y2 int, colour, style string) {
	p.add(`<path d="M%d %dL%d %d" stroke="%s"%s/>`, x1, y1, x2, y2, colour, style)
}

// text centres a line on y. The text must be printable, as wording makes it.
func (p *picture) text(x, y int, text, style string) {
	p.add(`<text x="%d" y="%d"%s>%s</text>`, x, y+fontSize/3, style, html.EscapeString(text))
}

// caption is text that starts at x.
func (p *picture) caption(x, y int, text, style string) {
	p.text(x, y, text, style)
	p.reach(x+widthOf(text)*cellWidth, y+lineHeight/2)
}

func (p *picture) bytes() []byte {
	width, height := p.width+margin, p.height+margin
	return fmt.Appendf(nil, `<svg xmlns="http://www.w3.org/2000/svg" width="%d" height="%d" viewBox="0 0 %[1]d %[2]d" `+
		`font-family="DejaVu Sans Mono, Menlo, Consolas, monospace" font-size="%d" fill="%s" xml:space="preserve">`+"\n"+
		`<rect width="%[1]d" height="%[2]d" fill="%[5]s"/>`+"\n%s</svg>\n", width, height, fontSize, ink, paper, p.body.Bytes())
}

const centred = ` text-anchor="middle"`
