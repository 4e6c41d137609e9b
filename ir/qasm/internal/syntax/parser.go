package syntax

import (
	"io"
	"slices"
	"sync"

	"github.com/alecthomas/participle/v2"
	"github.com/alecthomas/participle/v2/lexer"

	"github.com/walshc-project/walshc/ir"
)

// MaxErrors is how many errors are reported of one file.
const MaxErrors = 100

// MaxNesting is as far as the limit on nesting can be raised, and keeps the recursion within Go's stack.
const MaxNesting = 10_000

// TooDeep returns the error for passing the limit on nesting.
func TooDeep(sources *ir.Sources, pos ir.Pos, limit int) *ir.Diagnostic {
	return sources.Errorf(pos, "limit", "brackets, blocks and calls nest more than %d deep; --max-nesting raises the limit, up to %d", limit, MaxNesting)
}

// At returns a node's or a token's place.
func At(p lexer.Position) ir.Pos { return ir.Pos(p.Offset) }

// At returns the place of the statement proper, after its annotations.
func (s *Statement) At() ir.Pos { return At(s.Tokens[len(s.Annotations)].Pos) }

// At returns the place of the expression's first token.
func (e *Expr) At() ir.Pos { return At(e.First.Pos) }

// Parser reads a file one top-level statement at a time.
type Parser struct {
	// Offset is where the next statement is looked for. The caller may move it on between statements.
	Offset int
	// Spoiled holds the name that the last statement set out to declare, if an error made it unreadable.
	Spoiled []string

	sources          *ir.Sources
	file             ir.File
	version, nesting int
	// longest bounds the tokens of a statement, each of which takes some hundreds of bytes to parse.
	longest int
}

// NewParser returns a parser at the start of a file of sources.
func NewParser(sources *ir.Sources, file ir.File, version int, limits ir.Limits) *Parser {
	longest := max(limits.Gates, ir.Limits{}.WithDefaults().Gates) / 5
	return &Parser{sources: sources, file: file, version: version, nesting: min(limits.WithDefaults().Nesting, MaxNesting), longest: longest}
}

// Next parses a statement; it returns nil if only space and comments are left.
// With errors it may still return what could be made of the statement.
func (p *Parser) Next() (*Statement, ir.Diagnostics) {
	s := splitter{Parser: p, head: -1}
	s.split()
	if p.Spoiled = declaredName(s.tokens); s.err != nil {
		return nil, ir.Diagnostics{s.err}
	}
	const retries, longestRetried = 8, 20_000
	var errs ir.Diagnostics
	for tokens := s.tokens; len(tokens) > 0 && len(errs) <= retries; {
		statement, err := parseTokens(tokens)
		if err == nil {
			return statement, errs
		}
		at, d := p.explain(err, tokens)
		if errs = append(errs, d); len(tokens) > longestRetried {
			break
		}
		if d.Code == "missing-semicolon" && !slices.ContainsFunc(tokens[:at], func(t lexer.Token) bool { return t.Value == "{" }) {
			// The rest is a statement of its own.
			if at < len(tokens) {
				p.Offset = tokens[at].Pos.Offset - int(p.file.Start)
			}
			statement, _ = parseTokens(append(tokens[:at:at], lexer.Token{Type: Punct, Value: ";", Pos: tokens[at-1].Pos}))
			return statement, errs
		}
		tokens = withoutInnerStatement(tokens, at)
	}
	return nil, errs
}

func declaredName(tokens []lexer.Token) []string {
	if len(tokens) == 0 || tokens[0].Type != TypeName && !slices.Contains([]string{"gate", "opaque", "def", "extern", "qreg", "creg", "const", "input", "output", "let"}, tokens[0].Value) {
		return nil
	}
	for i, t := range tokens {
		if i > 0 && (t.Type == Ident || t.Type == Callee) && tokens[i-1].Value != "[" {
			return []string{t.Value}
		}
	}
	return nil
}

// withoutInnerStatement drops the simple statement, inside a block, that holds
// the token at, so that the block's other errors show. Otherwise it returns nil.
func withoutInnerStatement(tokens []lexer.Token, at int) []lexer.Token {
	isEdge := func(t lexer.Token) bool { return t.Value == ";" || t.Value == "{" || t.Value == "}" }
	start, end := at, at
	for start > 0 && !isEdge(tokens[start-1]) {
		start--
	}
	for end < len(tokens) && !isEdge(tokens[end]) {
		end++
	}
	if start == 0 || end >= len(tokens) || tokens[end].Value == "{" {
		return nil
	}
	if tokens[end].Value == ";" {
		end++
	}
	if start == end || end == len(tokens) {
		return nil
	}
	return slices.Concat(tokens[:start], tokens[end:])
}

var grammar = sync.OnceValue(func() *participle.Parser[Statement] {
	return participle.MustBuild[Statement](participle.Lexer(&replay{}))
})

// replay hands participle the tokens that a splitter has gathered.
type replay struct {
	tokens []lexer.Token
	end    lexer.Position
}

func (*replay) Symbols() map[string]lexer.TokenType { return symbols }

func (r *replay) Lex(string, io.Reader) (lexer.Lexer, error) { return r, nil }

func (r *replay) Next() (lexer.Token, error) {
	if len(r.tokens) == 0 {
		return lexer.EOFToken(r.end), nil
	}
	token := r.tokens[0]
	r.tokens = r.tokens[1:]
	return token, nil
}

func parseTokens(tokens []lexer.Token) (*Statement, error) {
	stream, err := lexer.Upgrade(&replay{tokens, lexer.Position{Offset: endOf(tokens[len(tokens)-1])}})
	if err != nil {
		return nil, err
	}
	statement, err := grammar().ParseFromLexer(stream)
	if err != nil {
		return nil, err
	}
	return statement, nil
}

func endOf(t lexer.Token) int { return t.Pos.Offset + len(t.Value) }
