package syntax

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/alecthomas/participle/v2/lexer"
)

// Token is a word, number, symbol or comment, as it is spelt.
type Token = lexer.Token

// The kinds of token.
const (
	Ident lexer.TokenType = iota + 1
	// Callee is an identifier that qubits follow, after any brackets: a gate's name.
	Callee
	Keyword
	TypeName
	// CastName is a type's name that "(" follows, after any square brackets.
	CastName
	Physical
	Int
	Float
	Imaginary
	Duration
	String
	Operator
	Assign
	Punct
	Pragma
	Annotation
	CalBody
	Comment
	invalid
)

var symbols = map[string]lexer.TokenType{
	"EOF": lexer.EOF, "Ident": Ident, "Callee": Callee, "Keyword": Keyword, "TypeName": TypeName, "CastName": CastName,
	"Physical": Physical, "Int": Int, "Float": Float, "Imaginary": Imaginary, "Duration": Duration, "String": String,
	"Operator": Operator, "Assign": Assign, "Punct": Punct, "Pragma": Pragma, "Annotation": Annotation, "CalBody": CalBody,
}

// WordKind says whether a word is an Ident, a Keyword or a TypeName in the given major version.
func WordKind(word string, version int) lexer.TokenType {
	switch word {
	case "OPENQASM", "include", "qreg", "creg", "gate", "measure", "reset", "barrier", "if":
		return Keyword
	case "opaque":
		if version == 2 {
			return Keyword
		}
	case "defcalgrammar", "def", "cal", "defcal", "extern", "box", "let", "break", "continue", "else", "end", "return",
		"for", "while", "in", "switch", "case", "default", "input", "output", "const", "readonly", "mutable", "void",
		"gphase", "inv", "pow", "ctrl", "negctrl", "durationof", "delay", "true", "false", "pragma":
		if version != 2 {
			return Keyword
		}
	case "qubit", "bool", "bit", "int", "uint", "float", "angle", "complex", "array", "duration", "stretch":
		if version != 2 {
			return TypeName
		}
	}
	return Ident
}

// scan returns the kind and length of the token that text starts with, which is not a space.
func scan(text string, version int) (lexer.TokenType, int) {
	switch c := text[0]; {
	case isDigit(c), c == '.' && len(text) > 1 && isDigit(text[1]):
		return scanNumber(text, version)
	case c == '$' && len(text) > 1 && isDigit(text[1]):
		return Physical, 1 + span(text[1:], isDigit)
	case c == '"' || c == '\'':
		if n := strings.IndexAny(text[1:], text[:1]+"\n"); n >= 0 && text[n+1] == c {
			return String, n + 2
		}
		return invalid, 1
	case strings.HasPrefix(text, "//"):
		return Comment, lineLength(text)
	case strings.HasPrefix(text, "/*"):
		if n := strings.Index(text[2:], "*/"); n >= 0 {
			return Comment, n + 4
		}
		return invalid, len(text)
	case c == '#':
		switch text[1 : 1+wordLength(text[1:])] {
		case "pragma":
			return Pragma, lineLength(text)
		case "dim":
			return Keyword, len("#dim")
		}
	}
	n := wordLength(text)
	switch {
	case n == 0:
		return scanSymbol(text)
	case text[:n] == "pragma" && version != 2:
		return Pragma, lineLength(text)
	}
	return WordKind(text[:n], version), n
}

func scanSymbol(text string) (lexer.TokenType, int) {
	for n := min(3, len(text)); n > 0; n-- {
		switch text[:n] {
		case "=", "+=", "-=", "*=", "/=", "&=", "|=", "~=", "^=", "<<=", ">>=", "%=", "**=":
			return Assign, n
		case "+", "-", "*", "**", "/", "%", "|", "||", "&", "&&", "^", "==", "!=", "<", ">", "<=", ">=", "<<", ">>":
			return Operator, n
		case "(", ")", "[", "]", "{", "}", ",", ";", ":", "@", "!", "~", "->", "++":
			return Punct, n
		}
	}
	_, n := utf8.DecodeRuneInString(text)
	return invalid, n
}

func scanNumber(text string, version int) (lexer.TokenType, int) {
	if len(text) > 2 && text[0] == '0' && version != 2 {
		if digits := radixDigits(text[1]); digits != "" {
			if n := digitRun(text[2:], digits); n > 0 {
				return Int, 2 + n
			}
		}
	}
	const decimal = "0123456789"
	kind, n := Int, digitRun(text, decimal)
	if n < len(text) && text[n] == '.' {
		kind, n = Float, n+1+digitRun(text[n+1:], decimal)
	}
	if n+1 < len(text) && text[n]|0x20 == 'e' {
		start := n + 1
		if text[start] == '+' || text[start] == '-' {
			start++
		}
		if digits := digitRun(text[start:], decimal); digits > 0 {
			kind, n = Float, start+digits
		}
	}
	if version == 2 {
		return kind, n
	}
	start := n + span(text[n:], func(c byte) bool { return c == ' ' || c == '\t' })
	switch end := start + wordLength(text[start:]); text[start:end] {
	case "im":
		return Imaginary, end
	case "dt", "ns", "us", "µs", "μs", "ms", "s":
		return Duration, end
	}
	return kind, n
}

func radixDigits(letter byte) string {
	switch letter {
	case 'x', 'X':
		return "0123456789abcdefABCDEF"
	case 'o':
		return "01234567"
	case 'b', 'B':
		return "01"
	}
	return ""
}

// digitRun measures digits that single underscores may separate.
func digitRun(text, digits string) int {
	is := func(i int) bool { return i < len(text) && strings.IndexByte(digits, text[i]) >= 0 }
	n := 0
	for is(n) || n > 0 && is(n+1) && text[n] == '_' {
		n++
	}
	return n
}

func wordLength(text string) int {
	for i, r := range text {
		if r != '_' && !unicode.IsLetter(r) && !unicode.Is(unicode.Nl, r) && (i == 0 || r < '0' || r > '9') {
			return i
		}
	}
	return len(text)
}

// lineLength measures the rest of a line, without its trailing blanks.
func lineLength(text string) int {
	line, _, _ := strings.Cut(text, "\n")
	return len(strings.TrimRight(line, " \t"))
}

// bracedLength measures from an opening brace through its partner; it is 0 if there is none.
func bracedLength(text string) int {
	depth := 0
	for i := range len(text) {
		switch text[i] {
		case '{':
			depth++
		case '}':
			if depth--; depth == 0 {
				return i + 1
			}
		}
	}
	return 0
}

func isDigit(c byte) bool { return '0' <= c && c <= '9' }

func span(text string, in func(byte) bool) int {
	n := 0
	for n < len(text) && in(text[n]) {
		n++
	}
	return n
}

// skipSpace returns the offset of the next token or comment. A byte-order mark
// counts as space, since joining two files leaves one in the middle.
func skipSpace(text string, offset int) int {
	return len(text) - len(strings.TrimLeftFunc(text[offset:], func(r rune) bool { return unicode.IsSpace(r) || r == '\uFEFF' }))
}

// nextToken returns the bounds of the first token at or after offset that is no comment.
func nextToken(text string, offset, version int) (start, end int) {
	for {
		if offset = skipSpace(text, offset); offset == len(text) {
			return offset, offset
		}
		kind, n := scan(text[offset:], version)
		if kind != Comment {
			return offset, offset + n
		}
		offset += n
	}
}

// DetectVersion returns 2 for a text that says so or, without a version line,
// starts by including qelib1.inc. For any other it returns 3.
func DetectVersion(text string) int {
	start, end := nextToken(text, 0, 3)
	first := text[start:end]
	start, end = nextToken(text, end, 3)
	second := text[start:end]
	if first == "OPENQASM" && (second == "2" || strings.HasPrefix(second, "2.")) || first == "include" && strings.Trim(second, `"'`) == "qelib1.inc" {
		return 2
	}
	return 3
}
