package lower

import (
	"slices"

	"github.com/walshc-project/walshc/ir"
	"github.com/walshc-project/walshc/ir/qasm/internal/classical"
	"github.com/walshc-project/walshc/ir/qasm/internal/logic"
	"github.com/walshc-project/walshc/ir/qasm/internal/syntax"
)

// compound lowers a statement that holds others, if a first pass finds them all plain.
func (s *scanner) compound(read func() bool) bool {
	switch {
	case s.level == scanDepth:
		return false
	case s.level > 0:
		return read()
	}
	start := s.at
	s.probing = true
	ok := read()
	if s.probing = false; ok {
		s.resume, s.at = s.at, start
		read()
	}
	return ok
}

// plainBody reads a block or one statement into a new block.
func (s *scanner) plainBody() (body *ir.Block, ok bool) {
	s.level++
	body = s.into(func() {
		if !s.eat('{') {
			ok = s.inner()
			return
		}
		for ok = true; ok; ok = s.inner() {
			if s.skipComments(); s.eat('}') {
				return
			}
		}
	})
	s.level--
	return body, ok
}

// inner reads a statement of a body. A dry run goes on after an error in one.
func (s *scanner) inner() bool {
	ok := true
	s.peek()
	s.head(func() { ok = s.plain() })
	return ok
}

func (s *scanner) plainBox(pos ir.Pos) bool {
	op, verbatim := ir.Op{Gate: ir.Box, Pos: pos}, s.verbatim
	if s.peek() != '{' {
		return false
	}
	if verbatim != ir.NoPos {
		op.Gate, s.verbatim = ir.Verbatim, ir.NoPos
	}
	body, ok := s.plainBody()
	if s.probing {
		s.verbatim = verbatim
	} else {
		s.emitBox(op, body)
	}
	return ok
}

func (s *scanner) plainIf(pos ir.Pos) bool {
	cond, ok := s.plainCondition()
	start := s.at
	// The grammar's path warns of some measurements under a condition.
	if !ok || s.version == 2 && s.word() == "measure" {
		return false
	}
	s.at = start
	var blocks []*ir.Block
	for more := true; more; {
		body, ok := s.plainBody()
		end := s.at
		// A character that only the lexer knows might hide an else.
		if s.skipComments(); !ok || s.at < len(s.text) && s.text[s.at] != '}' && s.text[s.at] != '#' && !isWordStart(s.text[s.at]) {
			return false
		}
		blocks, more = append(blocks, body), s.version != 2 && s.word() == "else"
		if more && len(blocks) == 2 && s.level == 0 {
			return false
		}
		if more = more && len(blocks) == 1; !more {
			s.at = end
		}
	}
	if !s.probing && !s.dry {
		s.emitFlow(ir.If, pos, []logic.Bit{cond.Truth()}, blocks...)
	}
	return true
}

// plainCondition reads a bracketed test of registers whose values are never known.
func (s *scanner) plainCondition() (cond classical.Value, ok bool) {
	if s.peek() != '(' {
		return cond, false
	}
	if cond, ok = s.testOperand(0); !ok {
		return cond, false
	}
	cond, err := classical.Convert(cond, boolType, false)
	return cond, err == nil && cond.Integer == nil
}

// testOperators lists each operator before those that it starts with.
var testOperators = [...]string{"==", "!=", "&&", "||", "<=", ">=", "<", ">", "&", "|", "^"}

// test reads as far as the operators that bind tighter than floor reach.
func (s *scanner) test(floor, depth int) (left classical.Value, ok bool) {
	for left, ok = s.testOperand(depth); ok && s.peek() != ')'; {
		start, pos := s.at, s.pos()
		i := slices.IndexFunc(testOperators[:], s.eatText)
		if i < 0 || i > 0 && s.version == 2 {
			return left, false
		}
		operator := testOperators[i]
		if syntax.Precedence(operator) <= floor {
			s.at = start
			break
		}
		// A known left side may skip the right one.
		right, plain := s.test(syntax.Precedence(operator), depth)
		if !plain || left.Integer != nil {
			return left, false
		}
		s.spend(pos, 1+left.Cost()+right.Cost())
		result, err := classical.Binary(operator, left, right)
		left, ok = result, err == nil
	}
	return left, ok
}

func (s *scanner) testOperand(depth int) (v classical.Value, ok bool) {
	switch c := s.peek(); {
	case depth > scanDepth:
		return v, false
	case c == '!':
		s.at++
		if v, ok = s.testOperand(depth + 1); !ok {
			return v, false
		}
		v, err := classical.Unary("!", v)
		return v, err == nil
	case c == '(':
		s.at++
		v, ok = s.test(0, depth+1)
		return v, ok && s.eat(')')
	case !isWordStart(c):
		n, ok := s.digits()
		return classical.OfInt(classical.Integer(int64(n))), ok
	}
	pos := s.pos()
	name := s.word()
	if s.version != 2 && (name == "true" || name == "false") {
		return classical.OfTruth(logic.Const(name == "true")), true
	}
	p, ok := s.bitPlace(name, pos)
	if !ok {
		return v, false
	}
	return s.read(p), true
}
