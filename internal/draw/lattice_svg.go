package draw

import (
	"fmt"
	"math"
	"strconv"

	"github.com/walshc-project/walshc/ir"
)

const (
	sitePitch, siteRadius = 56, 18
	smallText             = ` font-size="10"`
)

// look is how a qubit of one role is painted.
type look struct{ fill, outline, text, meaning string }

var looks = [...]look{
	idle:     {paper, faint, "#616e7c", "idle"},
	dead:     {"#fde8e8", "#c81e1e", "#c81e1e", "dead"},
	borrowed: {"#e3effd", accent, ink, "used in routing"},
	chosen:   {accent, accent, paper, "chosen"},
}

func (c *chart) picture() []byte {
	p := &picture{}
	centres := c.centres()
	low, high := centres.bounds()
	p.caption(margin, margin+lineHeight/2, c.title, ` font-weight="bold"`)
	for _, l := range c.links {
		c.paintLink(p, l, centres, point{(low.x + high.x) / 2, (low.y + high.y) / 2})
	}
	for _, q := range c.qubits {
		c.paintQubit(p, q, centres[q])
	}
	y := c.paintKey(p, high.y+siteRadius+lineHeight+lineHeight/2)
	for _, caption := range c.captions {
		for _, piece := range wrap(caption, c.width) {
			y += lineHeight
			p.caption(margin, y, piece, "")
		}
	}
	return p.bytes()
}

// paintLink bends a link across a ring towards the middle, clear of the qubits that it passes.
func (c *chart) paintLink(p *picture, l ir.Link, centres sites, middle point) {
	a, b := centres[l.From], centres[l.To]
	course, usedWidth := "L", 5
	if c.sites == nil {
		usedWidth = 2
	}
	if c.sites == nil && math.Hypot(float64(a.x-b.x), float64(a.y-b.y)) > 1.5*sitePitch {
		course = fmt.Sprintf("Q%d %d ", (a.x+b.x+2*middle.x)/4, (a.y+b.y+2*middle.y)/4)
	}
	colour, width := faint, 1
	if c.gates[l] > 0 {
		colour, width = accent, usedWidth
	}
	p.add(`<path d="M%d %d%s%d %d" fill="none" stroke="%s" stroke-width="%d"><title>$%d-$%d, gates: %d</title></path>`,
		a.x, a.y, course, b.x, b.y, colour, width, l.From, l.To, c.gates[l])
}

// centres are in pixels. Qubits that lie on no grid go round a ring, clockwise from the top.
func (c *chart) centres() sites {
	const left, top = margin + siteRadius, margin + 2*lineHeight + siteRadius
	centres, count := sites{}, float64(len(c.qubits))
	radius := max(sitePitch*count/(2*math.Pi), sitePitch)
	for i, q := range c.qubits {
		p := point{c.sites[q].x * sitePitch, c.sites[q].y * sitePitch}
		if c.sites == nil {
			sin, cos := math.Sincos(2 * math.Pi * float64(i) / count)
			p = point{int(math.Round(radius * (1 + sin))), int(math.Round(radius * (1 - cos)))}
		}
		centres[q] = point{left + p.x, top + p.y}
	}
	return centres
}

func (l look) paint(p *picture, at point, radius int) {
	p.add(`<circle cx="%d" cy="%d" r="%d" fill="%s" stroke="%s" stroke-width="1.5"/>`, at.x, at.y, radius, l.fill, l.outline)
	p.reach(at.x+radius, at.y+radius)
}

func (c *chart) paintQubit(p *picture, q ir.Qubit, at point) {
	l := looks[c.roles[q]]
	l.paint(p, at, siteRadius)
	style := fmt.Sprintf(`%s fill="%s"`, centred, l.text)
	if c.roles[q] == dead {
		style += ` text-decoration="line-through"`
	}
	if source, holds := c.holds[q]; holds {
		p.text(at.x, at.y-4, sourceLabel(source), style+` font-weight="bold" font-size="12"`)
		p.text(at.x, at.y+7, strconv.Itoa(int(q)), style+smallText)
	} else {
		p.text(at.x, at.y, strconv.Itoa(int(q)), style+` font-size="12"`)
	}
}

// paintKey returns the line that it is on.
func (c *chart) paintKey(p *picture, y int) int {
	const radius = 7
	x := margin
	for r := chosen; r >= idle; r-- {
		if !c.has(r) {
			continue
		}
		meaning := looks[r].meaning
		if r == chosen && len(c.holds) > 0 {
			meaning = sourceLabelKey
		}
		looks[r].paint(p, point{x + radius, y}, radius)
		p.caption(x+3*radius, y, meaning, "")
		x += 3*radius + (len(meaning)+3)*cellWidth
	}
	return y
}
