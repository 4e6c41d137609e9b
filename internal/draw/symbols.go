package draw

// symbols are the characters that a diagram is made of.
type symbols struct {
	ascii                       bool
	pi, arrow, ellipsis, goesOn string
	// wire, classicalWire, upright and crossing are one cell each, as are the parts of frames and lattices.
	wire, classicalWire, upright, crossing string
	boxLeft, boxRight                      string
	marks                                  [shapes]string
	edge, side                             string
	// topCorners and bottomCorners are for a frame's first side, one between blocks, and its last.
	topCorners, bottomCorners [3]string
	usedAcross, usedDown      string
}

var (
	unicodeSymbols = symbols{
		pi: "π", arrow: "→", ellipsis: "…", goesOn: "»",
		wire: "─", classicalWire: "═", upright: "│", crossing: "┼", boxLeft: "┤", boxRight: "├",
		marks: [shapes]string{control: "●", negativeControl: "○", flip: "⊕", exchange: "╳", barrier: "░"},
		edge:  "┄", side: "┆", topCorners: [3]string{"╭", "┬", "╮"}, bottomCorners: [3]string{"╰", "┴", "╯"},
		usedAcross: "═", usedDown: "║",
	}
	asciiSymbols = symbols{
		ascii: true, pi: "pi", arrow: "->", ellipsis: "...", goesOn: ">",
		wire: "-", classicalWire: "=", upright: "|", crossing: "|", boxLeft: "[", boxRight: "]",
		marks: [shapes]string{control: "*", negativeControl: "o", flip: "(+)", exchange: "X", barrier: "#"},
		edge:  ".", side: ":", topCorners: [3]string{"+", "+", "+"}, bottomCorners: [3]string{"+", "+", "+"},
		usedAcross: "=", usedDown: "#",
	}
)

func symbolsFor(o Options) *symbols {
	if o.ASCII {
		return &asciiSymbols
	}
	return &unicodeSymbols
}

// spell returns a mark as text, which also gives its width in SVG.
func (s *symbols) spell(m mark) string {
	if m.isBox() {
		return s.boxLeft + m.label + s.boxRight
	}
	return s.marks[m.shape]
}
