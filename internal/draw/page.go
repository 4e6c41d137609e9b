package draw

import "slices"

// headingMargin is the room that a heading needs beyond its own: a corner and a space at each end, and some edge.
const headingMargin = 4

// page is a run of columns that fits in the width.
type page struct {
	// first and end bound its columns, and centres gives their cells.
	first, end int
	centres    []int
	// left and right are the first cell of the wires and the one past their last.
	left, right int
}

func (p *page) has(column int) bool { return p.first <= column && column < p.end }

func (p *page) centre(column int) int { return p.centres[column-p.first] }

// pages always returns one, so that a circuit with no operations has its wires.
func (g *grid) pages(width int) []*page {
	left := 0
	for _, name := range g.names {
		left = max(left, widthOf(name)+2)
	}
	var pages []*page
	for first := 0; first < len(g.columns) || pages == nil; {
		p := g.fill(first, len(g.columns), left, width)
		if end := g.lastBreakOutsideFrames(p); end > first && end < p.end && p.centre(end) > width/3 {
			p = g.fill(first, end, left, width)
		}
		pages, first = append(pages, p), p.end
	}
	return pages
}

// lastBreakOutsideFrames returns the last end for p that would cut no frame.
func (g *grid) lastBreakOutsideFrames(p *page) int {
	end := p.end
	for end > p.first && slices.ContainsFunc(g.frames, func(f *frame) bool { return f.overlaps(end, end) }) {
		end--
	}
	return end
}

// fill takes columns from first up to end while they fit, each with the whole of any heading that starts in it.
func (g *grid) fill(first, end, left, width int) *page {
	p := &page{first: first, end: first, left: left, right: left + 1}
	for x := p.left + 1; p.end < end; p.end++ {
		c := g.columns[p.end]
		size := g.widthOf(c)
		for _, s := range c.sides {
			if s.index > 0 && p.has(s.sides[s.index-1]) {
				x = max(x, p.centre(s.sides[s.index-1])+widthOf(s.headings[s.index-1])+headingMargin-size/2)
			}
		}
		right := x + size + 1
		for _, s := range c.sides {
			if s.index < len(s.headings) {
				right = max(right, x+size/2+widthOf(s.headings[s.index])+headingMargin)
			}
		}
		if right >= width && p.end > p.first {
			break
		}
		p.centres, p.right = append(p.centres, x+size/2), max(p.right, right)
		x += size + 1
	}
	return p
}

func (g *grid) widthOf(c column) int {
	width := 1
	for _, marks := range c.operations {
		for _, m := range marks {
			width = max(width, widthOf(g.symbols.spell(m)))
		}
	}
	return width
}
