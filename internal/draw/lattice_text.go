package draw

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/walshc-project/walshc/ir"
)

func (c *chart) text() []byte {
	on, line := &textCanvas{symbols: c.symbols}, 0
	say := func(text string) {
		for _, piece := range wrap(text, c.width) {
			on.write(0, line, piece)
			line++
		}
	}
	say(c.title)
	line++
	if c.sites != nil && c.sites.joinsNeighbours(c.links) {
		line = c.paintGrid(on, line)
		say(c.key())
	} else {
		c.list(say)
	}
	for _, caption := range c.captions {
		say(caption)
	}
	return on.bytes()
}

func (c *chart) label(q ir.Qubit) string {
	source, holds := c.holds[q]
	switch {
	case holds:
		return sourceLabel(source)
	case c.roles[q] == dead:
		return "x"
	case c.roles[q] == idle:
		return strconv.Itoa(int(q))
	}
	return "*" + strconv.Itoa(int(q))
}

func (c *chart) key() string {
	var entries []string
	if len(c.holds) > 0 {
		entries = append(entries, sourceLabelKey)
	}
	if c.has(borrowed) || c.has(chosen) && len(c.holds) == 0 {
		entries = append(entries, "*N: $N is used")
	}
	if c.has(chosen) {
		entries = append(entries, c.symbols.usedAcross+" "+c.symbols.usedDown+": link in use")
	}
	if c.has(dead) {
		entries = append(entries, "x: dead")
	}
	return strings.Join(entries, "; ")
}

// paintGrid returns the first free line. A grid that is too wide goes in strips, each starting with the last column of the one before.
func (c *chart) paintGrid(on *textCanvas, line int) int {
	widest, width := 1, c.width
	for _, q := range c.qubits {
		widest = max(widest, len(c.label(q)))
	}
	_, high := c.sites.bounds()
	pitch := widest + 3
	for pitch > widest+1 && high.x*pitch+widest > width {
		pitch--
	}
	steps := (width - widest) / pitch
	for first := 0; first == 0 || first < high.x; first += steps {
		cell := func(q ir.Qubit) (x, y int, shown bool) {
			p := c.sites[q]
			return (p.x-first)*pitch + widest/2, line + 2*p.y, first <= p.x && p.x <= first+steps
		}
		for _, l := range c.links {
			x1, y1, shown1 := cell(l.From)
			x2, y2, shown2 := cell(l.To)
			across, down := c.symbols.wire, c.symbols.upright
			if c.gates[l] > 0 {
				across, down = c.symbols.usedAcross, c.symbols.usedDown
			}
			if shown1 && shown2 && y1 == y2 {
				on.across(min(x1, x2), max(x1, x2), y1, across)
			} else if shown1 && shown2 {
				on.write(x1, (y1+y2)/2, down)
			}
		}
		for _, q := range c.qubits {
			if x, y, shown := cell(q); shown {
				on.write(x-len(c.label(q))/2, y, c.label(q))
			}
		}
		line += 2*high.y + 2
	}
	return line
}

// list stands in for a lattice that text cannot show.
func (c *chart) list(say func(string)) {
	var used, unused []string
	for _, l := range c.links {
		if name := fmt.Sprintf("$%d-$%d", l.From, l.To); c.gates[l] > 0 {
			used = append(used, name)
		} else {
			unused = append(unused, name)
		}
	}
	for i, links := range [][]string{used, unused} {
		if more := len(links) - mostListed; more > 0 {
			links = append(links[:mostListed], fmt.Sprintf("and %d more", more))
		}
		if len(links) > 0 {
			say([]string{"Links in use: ", "Idle links: "}[i] + strings.Join(links, ", "))
		}
	}
}
