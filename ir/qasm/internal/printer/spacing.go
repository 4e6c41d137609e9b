package printer

import (
	"slices"

	"github.com/alecthomas/participle/v2/lexer"

	"github.com/walshc-project/walshc/ir/qasm/internal/syntax"
)

// needsSpace reports whether a space goes between the last token and t, on one line.
func (p *printer) needsSpace(t lexer.Token) bool {
	last := p.last
	switch {
	case p.afterPrefix:
		return last.Value == "+" && t.Value == "+" // "++" is another token.
	case isCloser(t), isTight(t), isTight(last), last.Value == "(", last.Value == "[", last.Value == "{":
		return false
	case t.Value == "(":
		return !isName(last) && last.Value != "]" &&
			!isKeyword(last, "ctrl", "negctrl", "inv", "pow", "gphase", "durationof", "measure", "reset", "delay")
	case t.Value == "[":
		return !endsValue(last) && !isName(last) && !isKeyword(last, "delay", "box", "gphase")
	}
	return true
}

func isCloser(t lexer.Token) bool {
	switch t.Value {
	case ")", "]", "}", ",", ";":
		return true
	}
	return false
}

// isTight reports whether t has no space on either side, as in pi/2 and 0:3.
func isTight(t lexer.Token) bool {
	switch t.Value {
	case "*", "/", "**", ":":
		return true
	}
	return false
}

func isKeyword(t lexer.Token, words ...string) bool {
	return t.Type == syntax.Keyword && slices.Contains(words, t.Value)
}

func isName(t lexer.Token) bool {
	return t.Type == syntax.Ident || t.Type == syntax.Callee || t.Type == syntax.TypeName || t.Type == syntax.CastName
}

// endsValue reports whether an operator after t has a left side.
func endsValue(t lexer.Token) bool {
	switch t.Type {
	case syntax.Ident, syntax.Callee, syntax.Physical, syntax.Int, syntax.Float, syntax.Imaginary, syntax.Duration, syntax.String:
		return true
	}
	return t.Value == ")" || t.Value == "]" || isKeyword(t, "true", "false")
}

// wouldJoin reports whether a number and a word would be one token on one line, as "1 s" is.
func wouldJoin(last, t lexer.Token) bool {
	return (last.Type == syntax.Int || last.Type == syntax.Float) &&
		slices.Contains([]string{"im", "dt", "ns", "us", "µs", "μs", "ms", "s"}, t.Value)
}
