package draw

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/walshc-project/walshc/ir"
)

// captions say what the wires cannot.
func captions(part *excerpt, w *wording) []string {
	c, lines := w.circuit, w.footnotes
	if !c.Phase.IsZero() {
		lines = append(lines, "Global phase: "+w.angle(c.Phase))
	}
	for _, result := range c.Results[:min(len(c.Results), mostListed)] {
		lines = append(lines, "Result: "+w.result(result))
	}
	if more := len(c.Results) - mostListed; more > 0 {
		lines = append(lines, fmt.Sprintf("Results not shown: %d", more))
	}
	lines = append(lines, w.layout(nil)...)
	if idle := c.NumQubits() - len(part.qubits); idle > 0 && c.PhysicalQubits == 0 {
		lines = append(lines, fmt.Sprintf("Qubits left out, being idle here: %d", idle))
	}
	if part.total == 0 {
		lines = append(lines, "The circuit has no operations.")
	}
	if part.end-part.start < part.total {
		line := fmt.Sprintf("Operations %d to %d of %d.", part.start+1, part.end, part.total)
		if part.end < part.total {
			line += fmt.Sprintf(" --skip %d draws the next ones, and a higher --limit more at once.", part.end)
		}
		lines = append(lines, line)
	}
	return lines
}

func (w *wording) result(r ir.ResultPragma) string {
	var text strings.Builder
	for i, piece := range r.Text {
		text.WriteString(piece)
		if i < len(r.Qubits) {
			text.WriteString(w.circuit.QubitName(r.Qubits[i]))
		}
	}
	return w.name(text.String())
}

const sourceLabelKey = "qN: source qubit N starts here"

// sourceLabel names a source qubit by its place in declaration order, which is all that a header keeps.
func sourceLabel(i int) string { return "q" + strconv.Itoa(i) }

// layout returns lines that say where each source qubit starts and ends. With the source, they give its names too.
func (w *wording) layout(source *ir.Circuit) []string {
	l := w.circuit.Layout
	if l == nil {
		return nil
	}
	var places []string
	for i, start := range l.Initial[:min(len(l.Initial), mostListed)] {
		place := sourceLabel(i)
		if source != nil {
			if name := source.QubitName(ir.Qubit(i)); name != fmt.Sprintf("q[%d]", i) {
				place += " (" + w.name(name) + ")"
			}
		}
		place += ": " + w.qubit(start)
		if l.Final[i] != start {
			place += w.symbols.arrow + w.qubit(l.Final[i])
		}
		places = append(places, place)
	}
	if more := len(l.Initial) - mostListed; more > 0 {
		places = append(places, fmt.Sprintf("and %d more", more))
	}
	heading := "Source qubits, and where they are:"
	if l.IsPermuted() {
		heading = "Source qubits, and where they start" + w.symbols.arrow + "end:"
	}
	return append([]string{heading}, inColumns(places, min(w.width, DefaultTextWidth))...)
}
