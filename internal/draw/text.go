package draw

import (
	"bytes"

	"github.com/rivo/uniseg"
)

// textCanvas holds a character in each cell. A wide one leaves the cells that it covers empty.
type textCanvas struct {
	symbols *symbols
	lines   [][]string
}

func (t *textCanvas) cell(x, y int) *string {
	for len(t.lines) <= y {
		t.lines = append(t.lines, nil)
	}
	for len(t.lines[y]) <= x {
		t.lines[y] = append(t.lines[y], " ")
	}
	return &t.lines[y][x]
}

func (t *textCanvas) write(x, y int, text string) {
	for clusters := uniseg.NewGraphemes(text); clusters.Next(); {
		if clusters.Width() == 0 {
			*t.cell(max(x-1, 0), y) += clusters.Str()
			continue
		}
		t.across(x, x+clusters.Width()-1, y, "")
		*t.cell(x, y) = clusters.Str()
		x += clusters.Width()
	}
}

func (t *textCanvas) across(left, right, y int, symbol string) {
	for x := left; x <= right; x++ {
		*t.cell(x, y) = symbol
	}
}

func (t *textCanvas) down(x, top, bottom int, symbol string) {
	for y := top; y <= bottom; y++ {
		*t.cell(x, y) = symbol
	}
}

func (t *textCanvas) wire(left, right, y int, classical bool) {
	symbol := t.symbols.wire
	if classical {
		symbol = t.symbols.classicalWire
	}
	t.across(left, right, y, symbol)
}

func (t *textCanvas) connect(x, top, bottom int) {
	for y := top + 1; y < bottom; y++ {
		if cell := t.cell(x, y); *cell == t.symbols.wire {
			*cell = t.symbols.crossing
		} else {
			*cell = t.symbols.upright
		}
	}
}

func (t *textCanvas) mark(x, y int, m mark) {
	text := t.symbols.spell(m)
	t.write(x-widthOf(text)/2, y, text)
}

func (t *textCanvas) fence(x, top, bottom int) { t.down(x, top, bottom, t.symbols.marks[barrier]) }

func (t *textCanvas) edge(left, right, y int) { t.across(left, right, y, t.symbols.edge) }

func (t *textCanvas) side(x, top, bottom int, first, last bool) {
	corner := 1
	if first {
		corner = 0
	} else if last {
		corner = 2
	}
	t.down(x, top, bottom, t.symbols.side)
	*t.cell(x, top), *t.cell(x, bottom) = t.symbols.topCorners[corner], t.symbols.bottomCorners[corner]
}

func (t *textCanvas) heading(x, y int, text string) { t.write(x, y, " "+text+" ") }

func (t *textCanvas) bytes() []byte {
	var text []byte
	for _, line := range t.lines {
		for _, cell := range line {
			text = append(text, cell...)
		}
		text = append(bytes.TrimRight(text, " "), '\n')
	}
	return text
}
