package syntax

import (
	"strings"

	"github.com/alecthomas/participle/v2/lexer"

	"github.com/walshc-project/walshc/ir"
)

// splitter gathers the tokens of one top-level statement. It matches brackets,
// which lets it bound the depth before the grammar recurses, and tell a gate
// call and a cast from what starts alike without the grammar going back.
type splitter struct {
	*Parser
	tokens []lexer.Token
	open   []bracket
	// head indexes the last token outside the brackets that were just closed:
	// f, after "f(x)[1]". It is -1 at the start.
	head int
	// bodies counts the if, for and while statements whose bodies are open.
	bodies      int
	wantCalBody bool
	err         *ir.Diagnostic
}

type bracket struct {
	token, head, bodies int
}

func (s *splitter) fail(offset int, code, format string, args ...any) {
	if s.err == nil {
		s.err = s.sources.Errorf(s.file.Start+ir.Pos(offset), code, format, args...)
	}
}

// split reads one statement, and leaves the parser after it even if it is wrong.
func (s *splitter) split() {
	text := s.file.Text
	for {
		start := skipSpace(text, s.Offset)
		if s.Offset = start; start == len(text) {
			s.failUnclosed()
			return
		}
		kind, n := s.classify(text[start:])
		s.Offset += n
		token := lexer.Token{Type: kind, Value: text[start:s.Offset], Pos: lexer.Position{Offset: int(s.file.Start) + start}}
		switch kind {
		case Comment:
		case invalid:
			s.fail(start, "syntax", "%s", describeInvalid(token.Value))
		default:
			ends := s.add(token)
			if d := s.overLimit(token); d != nil {
				s.err, s.Offset = d, len(text)
				return
			}
			if ends {
				return
			}
		}
	}
}

func (s *splitter) overLimit(last lexer.Token) *ir.Diagnostic {
	switch {
	case len(s.open)+s.bodies > s.nesting:
		return TooDeep(s.sources, At(last.Pos), s.nesting)
	case len(s.tokens) > s.longest:
		return s.sources.Errorf(At(s.tokens[0].Pos), "limit", "this statement has more than %d words and symbols; --max-gates raises the limit", s.longest)
	}
	return nil
}

func describeInvalid(text string) string {
	switch {
	case strings.HasPrefix(text, "/*"):
		return "this comment is never closed"
	case text == `"` || text == "'":
		return "this string is not closed on its line"
	case text[0] == '{':
		return "this calibration block is never closed"
	}
	return "unexpected character " + quote(text)
}

func (s *splitter) classify(text string) (lexer.TokenType, int) {
	switch {
	case text[0] == '{' && s.wantCalBody:
		s.wantCalBody = false
		if n := bracedLength(text); n > 0 {
			return CalBody, n
		}
		return invalid, len(text)
	case text[0] == '@' && s.version != 2 && wordLength(text[1:]) > 0 && !s.headIs("ctrl", "negctrl", "inv", "pow"):
		return Annotation, lineLength(text)
	}
	return scan(text, s.version)
}

func (s *splitter) headIs(words ...string) bool {
	for _, word := range words {
		if s.head >= 0 && s.tokens[s.head].Value == word {
			return true
		}
	}
	return false
}

func (s *splitter) retagHead(from, to lexer.TokenType) {
	if s.head >= 0 && s.tokens[s.head].Type == from {
		s.tokens[s.head].Type = to
	}
}

// add appends a token and reports whether it ends the top-level statement.
func (s *splitter) add(token lexer.Token) bool {
	index := len(s.tokens)
	s.tokens = append(s.tokens, token)
	switch token.Type {
	case Ident, Physical:
		s.retagHead(Ident, Callee)
	case Keyword:
		switch token.Value {
		case "if", "for", "while":
			s.bodies++
		case "cal", "defcal":
			s.wantCalBody = true
		}
	case Pragma, CalBody:
		return s.endStatement()
	case Punct:
		switch token.Value {
		case "(", "[", "{":
			if token.Value == "(" {
				s.retagHead(TypeName, CastName)
			}
			s.open = append(s.open, bracket{index, s.head, s.bodies})
		case ")", "]", "}":
			return s.close(token)
		case ";":
			s.wantCalBody = false
			s.dropToBrace()
			return s.endStatement()
		}
	}
	s.head = index
	return false
}

// dropToBrace forgets brackets left open in a statement that has ended. The grammar reports them.
func (s *splitter) dropToBrace() {
	for n := len(s.open); n > 0 && s.tokens[s.open[n-1].token].Value != "{"; n-- {
		s.open = s.open[:n-1]
	}
}

func (s *splitter) close(token lexer.Token) bool {
	n := len(s.open)
	if token.Value != "}" {
		if n > 0 && s.tokens[s.open[n-1].token].Value != "{" {
			s.head, s.open = s.open[n-1].head, s.open[:n-1]
		}
		return false
	}
	s.dropToBrace()
	if n = len(s.open); n == 0 {
		return true
	}
	opener := s.open[n-1]
	s.head, s.bodies, s.open = len(s.tokens)-1, opener.bodies, s.open[:n-1]
	if opener.token > 0 {
		before := s.tokens[opener.token-1]
		if before.Type == Assign || before.Type == Keyword && before.Value == "in" || before.Value == "[" || before.Value == "(" {
			return false // a set, an array or the argument of durationof
		}
	}
	return s.endStatement()
}

func (s *splitter) endStatement() bool {
	s.head = len(s.tokens) - 1
	if s.bodies > 0 && s.version != 2 {
		if start, end := nextToken(s.file.Text, s.Offset, s.version); s.file.Text[start:end] == "else" {
			return false
		}
	}
	if len(s.open) == 0 {
		return true
	}
	s.bodies = s.open[len(s.open)-1].bodies
	return false
}

func (s *splitter) failUnclosed() {
	if n := len(s.open); n > 0 {
		opener := s.tokens[s.open[n-1].token]
		s.fail(opener.Pos.Offset-int(s.file.Start), "syntax", "this %s is never closed", quote(opener.Value))
	}
}
