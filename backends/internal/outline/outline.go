// Package outline cuts valid OpenQASM into statements, for the rules of a
// vendor's reader that concern spelling, which a circuit no longer shows.
//
// It understands nothing, and builds no tree, so it keeps up with the largest
// output. Whether the text is valid is for ir/qasm to say first.
//
// Start at [Statements].
package outline

import (
	"iter"
	"slices"
	"strings"
	"unicode/utf8"
)

// Token is a word, a number, a string, one character of punctuation, or the rest of a pragma's line.
type Token struct {
	Text   string
	Offset int
}

// IsWord reports whether t is a name or a keyword.
func (t Token) IsWord() bool { return isWordByte(t.Text[0]) && !t.IsNumber() && t.Text[0] != '$' }

// IsNumber reports whether t is a literal number.
func (t Token) IsNumber() bool { return isDigit(t.Text[0]) || t.Text[0] == '.' }

// Statement is a simple statement without its semicolon, or the head of a compound one. It is valid until the next.
type Statement struct {
	Tokens []Token
	// Within holds the first word of each statement around it, outermost first.
	Within []string
}

// Head returns the first token's text.
func (s Statement) Head() string { return s.Tokens[0].Text }

// IsIn reports whether a statement that starts with one of the words holds s.
func (s Statement) IsIn(heads ...string) bool {
	return slices.ContainsFunc(s.Within, func(head string) bool { return slices.Contains(heads, head) })
}

// Has reports whether one of the tokens is text.
func (s Statement) Has(text string) bool {
	return slices.ContainsFunc(s.Tokens, func(t Token) bool { return t.Text == text })
}

// Finding is a spelling that a vendor's reader refuses.
type Finding struct {
	Offset int
	// Reason continues a sentence that starts with the device's name.
	Reason, Hint string
}

// Refuse returns a finding at the start of s.
func (s Statement) Refuse(reason, hint string) *Finding {
	return &Finding{s.Tokens[0].Offset, reason, hint}
}

// Statements yields each statement in order, before those that it holds.
func Statements(text string) iter.Seq[Statement] {
	return func(yield func(Statement) bool) {
		c := cutter{yield: yield}
		for t, at := next(text, 0); t.Text != "" && !c.stopped; t, at = next(text, at) {
			if len(c.Tokens) == 0 && (t.Text == "#" || t.Text == "pragma" || t.Text == "@") {
				line, _, _ := strings.Cut(text[at:], "\n")
				if t.Text != "@" {
					c.Tokens = append(c.Tokens, Token{"pragma", t.Offset}, Token{line + "\n", at})
					c.emit()
				}
				at += len(line)
				continue
			}
			c.take(t)
		}
	}
}

type cutter struct {
	Statement
	yield    func(Statement) bool
	stopped  bool
	brackets int
	// braced says, for each of Within, whether a brace opened it. Otherwise it holds one statement.
	braced []bool
	// pending is the head of an if, else or while whose body has not begun.
	pending string
}

func (c *cutter) emit() {
	if len(c.Tokens) > 0 {
		c.stopped = !c.yield(c.Statement)
		c.Tokens = c.Tokens[:0]
	}
}

func (c *cutter) open(head string, braced bool) {
	c.Within, c.braced, c.pending = append(c.Within, head), append(c.braced, braced), ""
}

// close leaves the innermost block if it is braced, and then each block whose one statement that ends.
func (c *cutter) close(braced bool) {
	n := len(c.braced)
	if braced && n > 0 {
		n--
	}
	for n > 0 && !c.braced[n-1] {
		n--
	}
	c.Within, c.braced = c.Within[:n], c.braced[:n]
}

func (c *cutter) take(t Token) {
	if c.pending != "" && t.Text != "{" {
		c.open(c.pending, false)
	}
	switch {
	case c.brackets == 0 && t.Text == ";":
		c.emit()
		c.close(false)
	case c.brackets == 0 && t.Text == "}":
		c.emit()
		c.close(true)
	case c.brackets == 0 && t.Text == "{" && !c.opensList():
		head := c.pending
		if len(c.Tokens) > 0 {
			head = c.Head()
		}
		c.emit()
		c.open(head, true)
	default:
		c.Tokens = append(c.Tokens, t)
		switch t.Text {
		case "(", "[", "{":
			c.brackets++
		case ")", "]", "}":
			c.brackets--
		}
		if head := c.Head(); head == "else" || c.brackets == 0 && t.Text == ")" && (head == "if" || head == "while") {
			c.emit()
			c.pending = head
		}
	}
}

func (c *cutter) opensList() bool {
	return len(c.Tokens) > 0 && (c.Tokens[len(c.Tokens)-1].Text == "in" || c.Tokens[len(c.Tokens)-1].Text == "=")
}

// next returns the token at or after an offset, and where it ends. At the end of the text it is empty.
func next(text string, at int) (Token, int) {
	for at < len(text) {
		rest, size := text[at:], 1
		switch first := rest[0]; {
		case first <= ' ':
			at++
			continue
		case first == '/' && strings.HasPrefix(rest, "//"):
			at += through(rest, 2, "\n")
			continue
		case first == '/' && strings.HasPrefix(rest, "/*"):
			at += through(rest, 2, "*/")
			continue
		case first == '"' || first == '\'':
			size = through(rest, 1, rest[:1])
		case isWordByte(first):
			for size < len(rest) && isWordByte(rest[size]) {
				size++
			}
		case first == '*' && strings.HasPrefix(rest, "**"):
			size = 2
		}
		return Token{rest[:size], at}, at + size
	}
	return Token{}, at
}

// through returns the length of text up to and with the first closing after skip bytes.
func through(text string, skip int, closing string) int {
	if end := strings.Index(text[skip:], closing); end >= 0 {
		return skip + end + len(closing)
	}
	return len(text)
}

func isDigit(b byte) bool { return '0' <= b && b <= '9' }

func isWordByte(b byte) bool {
	return isDigit(b) || 'a' <= b|0x20 && b|0x20 <= 'z' || b == '_' || b == '$' || b == '.' || b >= utf8.RuneSelf
}
