package printer

import (
	"slices"
	"strings"

	"github.com/alecthomas/participle/v2/lexer"

	"github.com/walshc-project/walshc/ir/qasm/internal/syntax"
)

// Large files repeat a few statements with other numbers in them. Digits affect
// neither the grammar nor the layout, so each shape goes through those once.
const mostShapes, longestShape = 4096, 256

// shapes maps a simple statement, with a 0 for each run of digits, to its layout in the same form.
type shapes struct {
	layouts map[string]string
	key     []byte
}

func isDigit(c byte) bool { return '0' <= c && c <= '9' }

func appendShape(dst []byte, text string) []byte {
	for i := range len(text) {
		if !isDigit(text[i]) {
			dst = append(dst, text[i])
		} else if i == 0 || !isDigit(text[i-1]) {
			dst = append(dst, '0')
		}
	}
	return dst
}

// remember notes the layout of a statement that has just been printed.
func (p *printer) remember(s *syntax.Statement) {
	text := p.text[s.Tokens[0].Pos.Offset-p.start : p.done]
	// In 0b10 and 0x1f the digits do matter.
	hasRadix := func(t lexer.Token) bool { return t.Type == syntax.Int && strings.ContainsAny(t.Value, "bBoxX") }
	if s.GateCall == nil && s.Measure == nil && s.Reset == nil && s.Evaluation == nil && s.Barrier == nil ||
		len(text) > longestShape || strings.ContainsAny(text, "\n{") || strings.Contains(text, "/*") || slices.ContainsFunc(s.Tokens, hasRadix) {
		return
	}
	if len(p.shapes.layouts) >= mostShapes {
		clear(p.shapes.layouts)
	}
	p.shapes.layouts[string(appendShape(nil, text))] = string(appendShape(nil, string(p.out[p.statementStart:])))
}

// repeat prints the next statement if its shape is known, and reports whether it did.
func (p *printer) repeat() bool {
	rest := strings.TrimLeft(p.text[p.done:], " \t\n")
	text := rest[:strings.IndexByte(rest[:min(len(rest), longestShape)], ';')+1]
	p.shapes.key = appendShape(p.shapes.key[:0], text)
	layout, isKnown := p.shapes.layouts[string(p.shapes.key)]
	if !isKnown {
		return false
	}
	start := len(p.text) - len(rest)
	p.newLine(0, strings.Count(p.text[p.done:start], "\n"))
	p.done, p.last = start+len(text), lexer.Token{Type: syntax.Punct, Value: ";"}
	at := 0
	for i := range len(layout) {
		if layout[i] != '0' {
			p.out = append(p.out, layout[i])
			continue
		}
		for !isDigit(text[at]) {
			at++
		}
		for ; isDigit(text[at]); at++ {
			p.out = append(p.out, text[at])
		}
	}
	return true
}
