package lower

import (
	"math"
	"strconv"
	"strings"

	"github.com/walshc-project/walshc/ir"
	"github.com/walshc-project/walshc/ir/qasm/internal/classical"
)

// cursor reads ASCII text. Whatever else it meets is what its caller does not expect.
type cursor struct {
	text  string
	at    int
	start ir.Pos
}

func (c *cursor) pos() ir.Pos { return c.start + ir.Pos(c.at) }

// peek skips white space and returns the next byte, or 0 at the end.
func (c *cursor) peek() byte {
	for ; c.at < len(c.text); c.at++ {
		if b := c.text[c.at]; b != ' ' && b != '\n' && b != '\t' {
			return b
		}
	}
	return 0
}

func (c *cursor) eat(b byte) bool {
	if c.peek() != b {
		return false
	}
	c.at++
	return true
}

func (c *cursor) eatText(text string) bool {
	if c.peek(); !strings.HasPrefix(c.text[c.at:], text) {
		return false
	}
	c.at += len(text)
	return true
}

func (c *cursor) skipComments() {
	for c.peek() == '/' {
		rest := c.text[c.at:]
		if strings.HasPrefix(rest, "//") {
			line, _, _ := strings.Cut(rest, "\n")
			c.at += len(line)
		} else if body, opens := strings.CutPrefix(rest, "/*"); opens && strings.Contains(body, "*/") {
			c.at += strings.Index(body, "*/") + len("/**/")
		} else {
			return
		}
	}
}

func isWordStart(b byte) bool { return (b|0x20)-'a' < 26 || b == '_' }

// word reads a whole identifier or keyword, or nothing.
func (c *cursor) word() string {
	if !isWordStart(c.peek()) {
		return ""
	}
	end := c.at + 1
	for end < len(c.text) && (isWordStart(c.text[end]) || c.text[end]-'0' < 10) {
		end++
	}
	if end < len(c.text) && c.text[end] > '~' {
		return ""
	}
	word := c.text[c.at:end]
	c.at = end
	return word
}

func (c *cursor) skipDigits() int {
	start := c.at
	for c.at < len(c.text) && c.text[c.at]-'0' < 10 {
		c.at++
	}
	return c.at - start
}

// digits reads a natural number of up to nine digits.
func (c *cursor) digits() (n int, ok bool) {
	start := c.at
	for ; c.at < len(c.text) && c.text[c.at]-'0' < 10; c.at++ {
		n = n*10 + int(c.text[c.at]-'0')
	}
	return n, c.at > start && c.at-start <= 9
}

// subscript reads "[3]", from its bracket.
func (c *cursor) subscript() (int, bool) {
	c.at++
	c.peek()
	n, ok := c.digits()
	return n, ok && c.eat(']')
}

// number is a real, or an integer small enough for a float to hold exactly.
type number struct {
	value     ir.Angle
	isInteger bool
}

func (n number) isPlain() bool {
	const largestInteger, longestSum = 1 << 52, 16
	return n.value.Size() <= longestSum && (!n.isInteger || math.Abs(n.value.Constant()) < largestInteger)
}

// sum reads arithmetic on literals, pi and real inputs.
func (s *scanner) sum(depth int) (number, bool) {
	left, ok := s.product(depth)
	for c := s.peek(); ok && (c == '+' || c == '-'); c = s.peek() {
		s.at++
		right, plain := s.product(depth)
		if c == '-' {
			right.value = right.value.Scale(-1)
		}
		left = number{left.value.Add(right.value), left.isInteger && right.isInteger}.tidy()
		ok = plain && left.isPlain()
	}
	return left, ok
}

// tidy clears the sign of an integer 0.
func (n number) tidy() number {
	if n.isInteger && n.value.IsZero() {
		n.value = ir.Angle{}
	}
	return n
}

func (s *scanner) product(depth int) (number, bool) {
	left, ok := s.factor(depth)
	for c := s.peek(); ok && (c == '*' || c == '/'); c = s.peek() {
		s.at++
		right, plain := s.factor(depth)
		integers := left.isInteger && right.isInteger
		switch {
		case !plain || integers && c == '/':
			return left, false
		case c == '*':
			left = number{ir.Product.Apply(left.value, right.value), integers}.tidy()
		case left.value.IsNumber() && right.value.IsNumber():
			left = number{value: ir.Number(left.value.Constant() / right.value.Constant())}
		default:
			left = number{value: ir.Quotient.Apply(left.value, right.value)}
		}
		ok = left.isPlain()
	}
	return left, ok
}

func (s *scanner) factor(depth int) (n number, ok bool) {
	switch c := s.peek(); {
	case depth > scanDepth:
	case c == '-':
		s.at++
		n, ok = s.factor(depth + 1)
		return number{n.value.Scale(-1), n.isInteger}.tidy(), ok
	case c == '(':
		s.at++
		n, ok = s.sum(depth + 1)
		return n, ok && s.eat(')')
	case isWordStart(c):
		return s.namedNumber(s.word())
	default:
		return s.plainLiteral()
	}
	return n, false
}

func (s *scanner) namedNumber(name string) (number, bool) {
	if s.inGate {
		switch local := s.scope.find(name); {
		case local == nil:
		case local.variable == nil:
			return number{}, false
		case s.probing || s.dry:
			return number{value: ir.Symbol(name)}, true
		default:
			n := number{value: local.variable.value.Real}
			return n, n.isPlain()
		}
	}
	sym := s.globals.find(name)
	if sym == nil {
		x, ok := builtinConstant(name)
		if ok {
			s.borrow(name, false)
		}
		return number{value: ir.Number(x)}, ok
	}
	if v := sym.variable; sym.input && (v.value.Type == classical.Type{Kind: classical.Float} || v.value.Type == classical.Type{Kind: classical.Angle}) {
		return number{value: v.value.Real}, true
	}
	return number{}, false
}

func (s *scanner) plainLiteral() (n number, ok bool) {
	const longest = 64
	start := s.at
	digits := s.skipDigits()
	whole := s.at
	if s.at < len(s.text) && s.text[s.at] == '.' {
		s.at++
		digits += s.skipDigits()
	}
	if s.at+1 < len(s.text) && s.text[s.at]|0x20 == 'e' {
		if s.at++; s.text[s.at] == '+' || s.text[s.at] == '-' {
			s.at++
		}
		s.skipDigits()
	}
	if digits == 0 || s.at-start > longest {
		return n, false
	}
	x, err := strconv.ParseFloat(s.text[start:s.at], 64)
	n = number{ir.Number(x), s.at == whole && s.version != 2}
	return n, err == nil && n.isPlain()
}
