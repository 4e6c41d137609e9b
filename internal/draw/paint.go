package draw

import (
	"slices"
	"strings"
)

// canvas is a surface of character cells. Ranges include both ends, and later strokes cover earlier ones.
type canvas interface {
	write(x, y int, text string)
	wire(left, right, y int, classical bool)
	// connect joins the marks of one operation.
	connect(x, top, bottom int)
	mark(x, y int, m mark)
	// fence fills the lines between a barrier's neighbouring marks.
	fence(x, top, bottom int)
	// edge and side are a frame's. A side is first, last or between two blocks.
	edge(left, right, y int)
	side(x, top, bottom int, first, last bool)
	heading(x, y int, text string)
	bytes() []byte
}

// paint returns the first free line below the diagram.
func paint(on canvas, g *grid, width int) (line int) {
	if len(g.names) == 0 {
		return 0
	}
	for _, p := range g.pages(width) {
		open := slices.DeleteFunc(slices.Clone(g.frames), func(f *frame) bool { return !f.overlaps(p.first, p.end) })
		s := sheet{on: on, grid: g, page: p}
		line = s.setLines(open, line)
		s.paintWires()
		for _, f := range open {
			s.paintFrame(f)
		}
		for at := p.first; at < p.end; at++ {
			for _, marks := range g.columns[at].operations {
				s.paintOperation(p.centre(at), marks)
			}
		}
	}
	return line
}

// sheet is one page being painted.
type sheet struct {
	on canvas
	*grid
	*page
	// lines gives each row's line.
	lines []int
}

// setLines leaves room between the wires for the frames' edges, and returns the line on which to go on.
func (s *sheet) setLines(frames []*frame, line int) int {
	above, below := make([]int, len(s.names)), make([]int, len(s.names))
	for _, f := range frames {
		above[f.top], below[f.bottom] = max(above[f.top], f.above), max(below[f.bottom], f.below)
	}
	line += above[0]
	for row := range s.names {
		if row > 0 {
			line += 1 + max(1, below[row-1]+above[row])
		}
		s.lines = append(s.lines, line)
	}
	line += below[len(s.names)-1] + 2
	if s.end < len(s.columns) {
		line++ // more than parts two wires
	}
	return line
}

func (s *sheet) paintWires() {
	for row, name := range s.names {
		y := s.lines[row]
		s.on.write(s.left-2-widthOf(name), y, name)
		s.on.wire(s.left, s.right-1, y, row == s.classicalRow)
		if s.first > 0 {
			s.on.write(s.left-1, y, s.symbols.goesOn)
		}
		if s.end < len(s.columns) {
			s.on.write(s.right, y, s.symbols.goesOn)
		}
	}
}

func (s *sheet) paintFrame(f *frame) {
	top, bottom := s.lines[f.top]-f.above, s.lines[f.bottom]+f.below
	// cell puts a side that is on another page at this one's margin.
	cell := func(column int) int {
		switch {
		case column < s.first:
			return s.left
		case column >= s.end:
			return s.right - 1
		}
		return s.centre(column)
	}
	for i, heading := range f.headings {
		from, to := f.sides[i], f.sides[i+1]
		if to < s.first || from >= s.end {
			continue
		}
		s.on.edge(cell(from), cell(to), top)
		s.on.edge(cell(from), cell(to), bottom)
		if s.has(from) {
			s.on.heading(cell(from)+1, top, heading)
			continue
		}
		keyword, _, _ := strings.Cut(heading, " ")
		for _, reminder := range []string{s.symbols.ellipsis + heading, s.symbols.ellipsis + keyword} {
			if cell(to)-cell(from) >= widthOf(reminder)+headingMargin {
				s.on.heading(cell(from)+1, top, reminder)
				break
			}
		}
	}
	for i, column := range f.sides {
		if s.has(column) {
			s.on.side(s.centre(column), top, bottom, i == 0, i == len(f.headings))
		}
	}
}

func (s *sheet) paintOperation(x int, marks []mark) {
	for i, m := range marks[1:] {
		if top, bottom := s.lines[marks[i].row], s.lines[m.row]; m.shape != barrier {
			s.on.connect(x, top, bottom)
		} else if m.row == marks[i].row+1 {
			s.on.fence(x, top, bottom)
		}
	}
	for _, m := range marks {
		s.on.mark(x, s.lines[m.row], m)
	}
}
