package draw

const (
	boxHeight   = 24
	frameColour = "#a15c07"
	dashed      = ` stroke-dasharray="4 3"`
	bold        = ` stroke-width="2"`
)

// svgCanvas draws the cells as shapes.
type svgCanvas struct{ picture }

// pixel returns the middle of a cell.
func pixel(x, y int) (px, py int) {
	return margin + x*cellWidth + cellWidth/2, margin + y*lineHeight + lineHeight/2
}

// stroke joins the middles of two cells.
func (s *svgCanvas) stroke(x1, y1, x2, y2 int, colour, style string) {
	x1, y1 = pixel(x1, y1)
	x2, y2 = pixel(x2, y2)
	s.line(x1, y1, x2, y2, colour, style)
	s.reach(x2+cellWidth/2, y2+lineHeight/2)
}

func (s *svgCanvas) write(x, y int, text string) {
	x, y = pixel(x, y)
	s.caption(x-cellWidth/2, y, text, "")
}

func (s *svgCanvas) wire(left, right, y int, classical bool) {
	if !classical {
		s.stroke(left, y, right, y, ink, "")
		return
	}
	s.stroke(left, y, right, y, ink, ` stroke-width="4"`)
	s.stroke(left, y, right, y, paper, bold)
}

func (s *svgCanvas) connect(x, top, bottom int) { s.stroke(x, top, x, bottom, accent, bold) }

func (s *svgCanvas) fence(x, top, bottom int) {
	x, top = pixel(x, top)
	_, bottom = pixel(0, bottom)
	s.shade(x, top+boxHeight/2, bottom-boxHeight/2)
}

func (s *svgCanvas) shade(x, top, bottom int) {
	s.line(x, top, x, bottom, faint, ` stroke-width="8" stroke-opacity="0.6"`)
}

func (s *svgCanvas) mark(x, y int, m mark) {
	x, y = pixel(x, y)
	circle := func(radius int, fill string) {
		s.add(`<circle cx="%d" cy="%d" r="%d" fill="%s" stroke="%s"%s/>`, x, y, radius, fill, accent, bold)
	}
	const dot, ring, arm = 4, 7, 5
	switch m.shape {
	case control:
		circle(dot, accent)
	case negativeControl:
		circle(dot, paper)
	case flip:
		circle(ring, paper)
		s.line(x-ring, y, x+ring, y, accent, bold)
		s.line(x, y-ring, x, y+ring, accent, bold)
	case exchange:
		s.line(x-arm, y-arm, x+arm, y+arm, accent, bold)
		s.line(x-arm, y+arm, x+arm, y-arm, accent, bold)
	case barrier:
		s.shade(x, y-boxHeight/2, y+boxHeight/2)
	default:
		colours := [...][2]string{gateBox: {"#e3effd", accent}, actionBox: {"#e9ecef", ink}, classicalBox: {"#fdf3d8", frameColour}}[m.shape]
		width := (widthOf(m.label)+2)*cellWidth - 2
		s.add(`<rect x="%d" y="%d" width="%d" height="%d" rx="3" fill="%s" stroke="%s"/>`,
			x-width/2, y-boxHeight/2, width, boxHeight, colours[0], colours[1])
		s.text(x, y, m.label, centred)
	}
}

func (s *svgCanvas) edge(left, right, y int) { s.stroke(left, y, right, y, frameColour, dashed) }

func (s *svgCanvas) side(x, top, bottom int, _, _ bool) {
	s.stroke(x, top, x, bottom, frameColour, dashed)
}

func (s *svgCanvas) heading(x, y int, text string) {
	x, y = pixel(x, y)
	s.line(x, y, x+(widthOf(text)+1)*cellWidth, y, paper, ` stroke-width="4"`)
	s.caption(x+cellWidth/2, y, text, ` fill="`+frameColour+`"`)
}
