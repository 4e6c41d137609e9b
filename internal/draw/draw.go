// Package draw makes diagrams of circuits, and of the devices that they run on, as text or SVG.
//
// A diagram's size is bounded whatever the circuit, and it says what it leaves out.
// A user's names stay text: none can move a terminal's cursor or add markup.
//
// Start at [Circuit], which chooses an excerpt, sets it in columns, breaks those into
// pages and paints them on a canvas of either kind. [Lattice] draws a device.
package draw

import (
	"cmp"
	"fmt"

	"github.com/walshc-project/walshc/ir"
)

const (
	// NarrowestWidth leaves room for a wire's name and one abbreviated gate.
	NarrowestWidth = 40
	// DefaultLimit is the number of operations drawn unless [Options] asks for another.
	DefaultLimit = 2000
	// DefaultTextWidth is in characters.
	DefaultTextWidth = 80
	// DefaultSVGWidth is too.
	DefaultSVGWidth = 140
)

// Options say how to draw. The zero value is Unicode text at the default width.
type Options struct {
	SVG bool
	// ASCII keeps the diagram to those characters.
	ASCII bool
	// Width is where to wrap, in characters, and is raised to [NarrowestWidth].
	Width int
	// Skip and Limit choose the operations of a circuit: at most Limit, after the first Skip.
	Skip, Limit int
}

func (o Options) withDefaults() Options {
	width := DefaultTextWidth
	if o.SVG {
		width = DefaultSVGWidth
	}
	const largest = 1 << 24 // keeps products far from overflow
	o.Width, o.Limit = min(max(cmp.Or(o.Width, width), NarrowestWidth), largest), min(cmp.Or(o.Limit, DefaultLimit), largest)
	return o
}

func refusef(format string, args ...any) *ir.Diagnostic {
	return &ir.Diagnostic{Code: "draw", Message: fmt.Sprintf(format, args...)}
}

// Circuit draws a valid circuit, a wire for each qubit. The error is an [*ir.Diagnostic].
func Circuit(c *ir.Circuit, o Options) ([]byte, error) {
	o = o.withDefaults()
	part, err := excerptOf(c, o)
	if err != nil {
		return nil, err
	}
	words := newWording(c, o)
	g := arrange(part, words)
	var on canvas = &textCanvas{symbols: symbolsFor(o)}
	if o.SVG {
		on = &svgCanvas{}
	}
	line := paint(on, g, o.Width)
	for _, caption := range captions(part, words) {
		for _, piece := range wrap(caption, o.Width) {
			on.write(0, line, piece)
			line++
		}
	}
	return on.bytes(), nil
}
