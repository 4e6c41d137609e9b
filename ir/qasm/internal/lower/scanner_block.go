package lower

import (
	"math/big"

	"github.com/walshc-project/walshc/ir"
	"github.com/walshc-project/walshc/ir/qasm/internal/classical"
	"github.com/walshc-project/walshc/ir/qasm/internal/logic"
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
	if !ok {
		return false
	}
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

// plainCondition reads "(c)", "(!c)" or "(c == 5)", where c may be indexed.
func (s *scanner) plainCondition() (cond classical.Value, ok bool) {
	if !s.eat('(') {
		return cond, false
	}
	negated := s.eat('!')
	p, ok := s.nextBitPlace()
	if !ok {
		return cond, false
	}
	cond = s.read(p)
	if !negated && s.eatText("==") {
		s.peek()
		n, ok := s.digits()
		if !ok {
			return cond, false
		}
		cond = s.binary("==", cond, classical.OfInt(big.NewInt(int64(n))), p.pos)
	}
	if cond = s.convert(cond, boolType, p.pos); negated && cond.IsRunTime() {
		cond = classical.OfTruth(logic.Not(cond.Truth()))
	}
	return cond, s.eat(')') && cond.Integer == nil
}
