// Package printer lays out OpenQASM 2 and 3 tidily.
//
// It changes only the space between tokens. Every token and comment keeps its
// spelling and its order, and printing the result again changes nothing.
// Statements are parsed and printed one at a time, so memory follows the text.
//
// Start at [Print]. spacing.go says what goes between two tokens on a line.
package printer

import (
	"strings"

	"github.com/alecthomas/participle/v2/lexer"

	"github.com/walshc-project/walshc/ir"
	"github.com/walshc-project/walshc/ir/qasm/internal/syntax"
)

// deepestIndent keeps the output linear in the input, however deep that nests.
const deepestIndent = 40

// braces says what a pair of braces holds.
type braces uint8

const (
	block  braces = iota // statements, one to a line
	inline               // statements inside an expression
	list                 // a set or an array
)

type printer struct {
	text  string
	start int // the position of text[0]
	done  int // how much of text is printed
	out   []byte

	open   []braces
	indent int
	// last is the token before, which is a prefix operator if afterPrefix is set.
	last        lexer.Token
	afterPrefix bool
	// between says that the next token starts a statement, and opened that a block has nothing in it yet.
	between, opened bool
	// mustBreak says that the line is over.
	mustBreak bool

	shapes shapes
	// statementStart is where in out the last statement starts.
	statementStart int
}

// Print returns a file of sources tidied, or its syntax errors.
func Print(sources *ir.Sources, file ir.File, limits ir.Limits) ([]byte, ir.Diagnostics) {
	return layOut(sources, file, limits, true)
}

func layOut(sources *ir.Sources, file ir.File, limits ir.Limits, useShapes bool) ([]byte, ir.Diagnostics) {
	version := syntax.DetectVersion(file.Text)
	parser := syntax.NewParser(sources, file, version, limits)
	p := printer{text: file.Text, start: int(file.Start), between: true, out: make([]byte, 0, len(file.Text)+len(file.Text)/8)}
	p.shapes.layouts = map[string]string{}
	var errs ir.Diagnostics
	for parser.Offset < len(file.Text) && len(errs) < syntax.MaxErrors {
		if useShapes && len(errs) == 0 && p.repeat() {
			parser.Offset = p.done
			continue
		}
		statement, found := parser.Next()
		if errs = append(errs, found...); statement != nil && len(errs) == 0 {
			for _, token := range statement.Tokens {
				p.token(token)
			}
			p.remember(statement)
		}
	}
	if len(errs) > 0 {
		return nil, errs
	}
	if p.comments(len(p.text)); len(p.out) > 0 {
		p.out = append(p.out, '\n')
	}
	return p.out, nil
}

// newLine ends the line, if there is one. A blank line is kept only between statements.
func (p *printer) newLine(indent, lineBreaks int) {
	if len(p.out) > 0 {
		if p.out = append(p.out, '\n'); lineBreaks > 1 && p.between && !p.opened {
			p.out = append(p.out, '\n')
		}
	}
	for range min(indent, deepestIndent) {
		p.out = append(p.out, "  "...)
	}
	p.mustBreak, p.opened = false, false
}

// lineIndent is the indent of a line that starts here: one more within a statement.
func (p *printer) lineIndent() int {
	if p.between {
		return p.indent
	}
	return p.indent + 1
}

// gap describes what stood before a token.
type gap struct {
	lineBreaks int // since the last comment or token
	hasComment bool
	// leads says that a comment starts the line that the token is on.
	leads bool
}

// comments prints those up to end, where the text holds nothing else but space.
// One that started a line still does; any other stays after what it followed.
func (p *printer) comments(end int) (g gap) {
	for {
		space, _, found := strings.Cut(p.text[p.done:end], "/")
		g.lineBreaks = strings.Count(space, "\n")
		if g.leads && g.lineBreaks > 0 {
			g.leads, p.mustBreak = false, true
		}
		if p.done += len(space); !found {
			return g
		}
		if g.lineBreaks > 0 || len(p.out) == 0 {
			p.newLine(p.lineIndent(), g.lineBreaks)
			g.leads = true
		} else {
			p.out = append(p.out, ' ')
		}
		comment := p.text[p.done:end]
		if comment[1] == '*' {
			comment = comment[:strings.Index(comment[2:], "*/")+len("/**/")]
		} else {
			comment, _, _ = strings.Cut(comment, "\n")
			p.mustBreak = true
		}
		p.out = append(p.out, strings.TrimRight(comment, " \t")...)
		p.done, g.hasComment = p.done+len(comment), true
	}
}

func (p *printer) inside(kind braces) bool {
	if len(p.open) == 0 {
		return kind == block
	}
	return p.open[len(p.open)-1] == kind
}

// bracesAhead says what an opening brace after the last token would hold.
func (p *printer) bracesAhead() braces {
	switch last := p.last; {
	case last.Value == "(":
		return inline
	case last.Type == syntax.Assign, last.Value == "[", p.inside(list), isKeyword(last, "in", "return"):
		return list
	case p.inside(inline):
		return inline
	}
	return block
}

func (p *printer) token(t lexer.Token) {
	g := p.comments(t.Pos.Offset - p.start)
	afterBrace := p.last.Value == "}"
	// The rows of an array stay as they were written.
	startsRow := p.inside(list) && g.lineBreaks > 0 && (p.last.Value == "," || p.last.Value == "{") && t.Value != "}"
	switch {
	case t.Value == "}" && p.inside(block):
		if p.indent--; p.last.Value != "{" || g.hasComment {
			p.newLine(p.indent, 0)
		}
	case p.mustBreak && t.Value == "{" && !p.between && p.bracesAhead() == block,
		t.Value == "}" && p.inside(list) && g.lineBreaks > 0 && p.last.Value != "{":
		p.newLine(p.indent, 0)
	case p.mustBreak, wouldJoin(p.last, t), startsRow:
		p.newLine(p.lineIndent(), g.lineBreaks)
	case g.leads, p.between && afterBrace && isKeyword(t, "else") && !g.hasComment:
		p.out = append(p.out, ' ')
	case p.between && t.Value == ";" && (afterBrace || p.last.Value == ";") && !g.hasComment:
		// A stray semicolon stays with the statement that it follows.
	case p.between:
		p.newLine(p.indent, g.lineBreaks)
	case g.hasComment && !isCloser(t), p.needsSpace(t):
		p.out = append(p.out, ' ')
	}
	if p.between {
		p.statementStart = len(p.out)
	}
	p.out = append(p.out, t.Value...)
	p.done += len(t.Value)
	p.advance(t)
}

// advance notes what t means for the layout of the next token.
func (p *printer) advance(t lexer.Token) {
	p.afterPrefix = t.Value == "!" || t.Value == "~" || (t.Value == "-" || t.Value == "+") && (p.between || !endsValue(p.last))
	p.between, p.opened = false, false
	p.mustBreak = t.Type == syntax.Pragma || t.Type == syntax.Annotation
	switch {
	case t.Value == "{":
		if p.open = append(p.open, p.bracesAhead()); p.inside(block) {
			p.indent, p.between, p.opened = p.indent+1, true, true
		}
	case t.Value == "}":
		p.between = p.inside(block)
		p.open = p.open[:len(p.open)-1]
	case t.Value == ";", t.Type == syntax.CalBody, p.mustBreak:
		p.between = p.inside(block)
	}
	p.last = t
}
