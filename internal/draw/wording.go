package draw

import (
	"fmt"
	"strconv"
	"strings"
	"unicode"

	"github.com/walshc-project/walshc/ir"
)

const (
	// longestPhrase cuts a name, an angle or a condition, in bytes, and mostListed a list.
	longestPhrase, mostListed = 400, 200
	// widestLabel is the room for a label where the page is wide enough.
	widestLabel = 48
)

// wording puts the parts of one circuit into words that are safe to show.
type wording struct {
	circuit *ir.Circuit
	symbols *symbols
	width   int
	// nameRoom and labelRoom are the widths above which text moves to a footnote.
	nameRoom, labelRoom int
	footnotes           []string
	footnoteOf          map[string]int
}

func newWording(c *ir.Circuit, o Options) *wording {
	const margins = 10 // a frame's corners, and the signs that a wire goes on
	nameRoom := min(o.Width/4, widestLabel)
	return &wording{
		circuit: c, symbols: symbolsFor(o), width: o.Width, footnoteOf: map[string]int{},
		nameRoom: nameRoom, labelRoom: min(o.Width-nameRoom-margins, widestLabel),
	}
}

// name spells what cannot be shown as Go would escape it.
func (w *wording) name(text string) string {
	var shown strings.Builder
	for i, r := range text {
		if shown.Len() > longestPhrase {
			return shown.String() + w.symbols.ellipsis
		}
		// A leading mark would join the symbol before it.
		if unicode.IsPrint(r) && (r <= unicode.MaxASCII || !w.symbols.ascii) && (i > 0 || !unicode.IsMark(r)) {
			shown.WriteRune(r)
		} else {
			shown.WriteString(strings.Trim(strconv.QuoteRuneToASCII(r), "'"))
		}
	}
	return shown.String()
}

// fit returns text, or if that needs more room, its start and the number of a footnote.
func (w *wording) fit(text string, room int) string {
	if widthOf(text) <= room {
		return text
	}
	number, known := w.footnoteOf[text]
	if !known {
		number = len(w.footnotes) + 1
		w.footnoteOf[text], w.footnotes = number, append(w.footnotes, fmt.Sprintf("#%d: %s", number, text))
	}
	reference := fmt.Sprintf("%s#%d", w.symbols.ellipsis, number)
	return clip(text, min(room-widthOf(reference), room/2)) + reference
}

// join words the items until the phrase is too long, so that a huge expression costs little.
func join[T any](w *wording, items []T, separator string, word func(T) string) string {
	var text strings.Builder
	for i, item := range items {
		if i > 0 {
			text.WriteString(separator)
		}
		if text.Len() > longestPhrase {
			return text.String() + w.symbols.ellipsis
		}
		text.WriteString(word(item))
	}
	return text.String()
}

func (w *wording) qubit(q ir.Qubit) string { return w.name(w.circuit.QubitName(q)) }
