package syntax

import (
	"slices"
	"strings"

	"github.com/alecthomas/participle/v2/lexer"
)

// bodyIndent is the only indent that the specification allows.
const bodyIndent = "    "

// Print returns the statements of a file without errors, one to a line, with
// every token and comment as it was spelt. Printing the result changes nothing.
func Print(statements []*Statement) []byte {
	var p printer
	for _, s := range statements {
		p.statement(s, "")
	}
	return p.out
}

type printer struct {
	out []byte
	// blank says that an empty line goes before the next.
	blank bool
}

func (p *printer) statement(s *Statement, indent string) {
	p.blank = p.blank || s.AfterBlank
	if !s.IsPlain {
		p.line(indent, s.Text, s.Comment, s.Row != nil)
		for _, inner := range s.Body {
			p.statement(inner, bodyIndent)
		}
		return
	}
	var line Plain
	for at := 0; at < len(s.Text); {
		if at, _ = line.Scan(s.Text, at, false); line.Name == "" && line.Comment == "" {
			p.blank = true
		} else {
			p.line("", s.Text[line.Start:line.End], line.Comment, false)
		}
	}
}

func (p *printer) line(indent, code, comment string, isRow bool) {
	if p.blank && len(p.out) > 0 {
		p.out = append(p.out, '\n')
	}
	p.blank = false
	p.out = appendCode(append(p.out, indent...), code, isRow)
	if code != "" && comment != "" {
		p.out = append(p.out, ' ')
	}
	p.out = append(append(p.out, strings.TrimRight(comment, " \t")...), '\n')
}

// appendCode respaces one statement. Outside brackets and rows a minus may be a
// sign or a subtraction, so the gaps around it stay as they were.
func appendCode(out []byte, code string, isRow bool) []byte {
	var (
		previous       string
		previousKind   lexer.TokenType
		afterSign, gap bool
		depth          int
	)
	for at := 0; at < len(code); {
		kind, end := token(code, at)
		current := code[at:end]
		afterValue := previousKind != kindOperator && !slices.Contains([]string{"", "(", ",", ":"}, previous)
		switch {
		case previous == "", kind == kindPunctuation && current != "(", isTight(current), isTight(previous), previous == "(", previous == "[", previous == "!":
			gap = false
		case depth == 0 && !isRow && (kind == kindOperator || previousKind == kindOperator):
		case current == "(" && previousKind == kindName, afterSign:
			gap = false
		default:
			gap = true
		}
		if gap {
			out = append(out, ' ')
		}
		out = append(out, current...)
		switch current {
		case "(":
			depth++
		case ")":
			depth--
		}
		previous, previousKind, afterSign = current, kind, kind == kindOperator && !afterValue
		at = spacesEnd(code, end)
		gap = at > end
	}
	return out
}

func isTight(operator string) bool { return operator == "*" || operator == "/" || operator == "^" }
