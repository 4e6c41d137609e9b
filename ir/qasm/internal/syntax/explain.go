package syntax

import (
	"errors"
	"regexp"
	"slices"
	"sort"
	"strconv"
	"strings"
	"sync"

	"github.com/alecthomas/participle/v2"
	"github.com/alecthomas/participle/v2/lexer"

	"github.com/walshc-project/walshc/ir"
)

var expectedLiteral = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`\(expected ("[^"]+")`) })

// explain turns participle's error into a message, and finds the token that it is about.
func (p *Parser) explain(err error, tokens []lexer.Token) (int, *ir.Diagnostic) {
	offset := tokens[0].Pos.Offset
	if located := participle.Error(nil); errors.As(err, &located) {
		offset = located.Position().Offset
	}
	at := sort.Search(len(tokens), func(i int) bool { return tokens[i].Pos.Offset >= offset })
	// The grammar backs off an operator whose right side is missing; the fault is after it.
	if at > 0 && at+1 < len(tokens) && (tokens[at].Type == Operator || tokens[at].Type == Assign) && slices.Contains([]string{")", "]", ";", ","}, tokens[at+1].Value) {
		at++
	}
	if at > 0 && p.lacksSemicolon(tokens, at) {
		return at, p.sources.Errorf(ir.Pos(endOf(tokens[at-1])), "missing-semicolon", `expected ";" after %s`, quote(tokens[at-1].Value))
	}
	if at == len(tokens) {
		return at, p.sources.Errorf(ir.Pos(offset), "syntax", "the statement is cut short after %s", quote(tokens[at-1].Value))
	}
	found := tokens[at]
	d := p.sources.Errorf(At(found.Pos), "syntax", "unexpected %s", quote(found.Value))
	if at > 0 {
		d.Message += " after " + quote(tokens[at-1].Value)
	}
	switch match := expectedLiteral().FindStringSubmatch(err.Error()); {
	case p.version == 2 && WordKind(tokens[0].Value, 3) != WordKind(tokens[0].Value, 2):
		d.Hint = tokens[0].Value + " belongs to OpenQASM 3, and this file is OpenQASM 2"
	case at > 0 && (found.Type == Keyword || found.Type == TypeName || found.Type == CastName):
		d.Hint = found.Value + " is a reserved word"
	case at > 0 && (tokens[at-1].Type == Operator || tokens[at-1].Type == Assign):
		d.Hint = "expected an expression"
	case match != nil:
		d.Hint = "expected " + match[1]
	}
	if first := tokens[0]; first.Type == Ident || first.Type == Callee {
		d = d.Suggest(first.Value, []string{"OPENQASM", "include", "qubit", "qreg", "creg", "gate", "measure", "const", "input", "while", "switch", "float"})
	}
	return at, d
}

// lacksSemicolon reports whether the token at starts a line, or ends a block,
// after what could be a whole statement.
func (p *Parser) lacksSemicolon(tokens []lexer.Token, at int) bool {
	last := tokens[at-1]
	if last.Type == Keyword && last.Value != "break" && last.Value != "continue" || last.Type == Operator || last.Type == Assign ||
		last.Type == Annotation || last.Type == Punct && last.Value != ")" && last.Value != "]" {
		return false
	}
	depth := 0
	for i := at - 1; i >= 0 && tokens[i].Value != ";"; i-- {
		switch tokens[i].Value {
		case "(", "[":
			depth++
		case ")", "]":
			depth--
		}
	}
	if depth > 0 {
		return false
	}
	if at == len(tokens) || tokens[at].Value == "}" {
		return true
	}
	start := int(p.file.Start)
	return tokens[at].Type != Punct && strings.Contains(p.file.Text[endOf(last)-start:tokens[at].Pos.Offset-start], "\n")
}

func quote(text string) string {
	const longest = 40
	if runes := []rune(text); len(runes) > longest {
		text = string(runes[:longest]) + "..."
	}
	return strconv.Quote(text)
}
