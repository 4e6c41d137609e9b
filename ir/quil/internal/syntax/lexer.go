package syntax

import (
	"errors"
	"io"
	"maps"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/alecthomas/participle/v2/lexer"
)

const (
	kindEnd lexer.TokenType = iota + 1
	kindName
	kindParameter
	kindLabel
	kindInteger
	kindReal
	kindImaginary
	kindString
	kindOperator
	kindPunctuation
	kindKeyword
	kindModifier
	kindCommand
	kindFrameUpdate
	kindInvalid
)

// tokenKinds tells participle the names of the tokens. Text never goes through
// it, as the parser hands over one statement's tokens at a time.
type tokenKinds struct{}

func (tokenKinds) Symbols() map[string]lexer.TokenType {
	return map[string]lexer.TokenType{
		"EOF": lexer.EOF, "End": kindEnd, "Name": kindName, "Parameter": kindParameter, "Label": kindLabel,
		"Integer": kindInteger, "Real": kindReal, "Imaginary": kindImaginary, "String": kindString,
		"Operator": kindOperator, "Punctuation": kindPunctuation, "Keyword": kindKeyword,
		"Modifier": kindModifier, "Command": kindCommand, "FrameUpdate": kindFrameUpdate,
	}
}

func (tokenKinds) Lex(string, io.Reader) (lexer.Lexer, error) { return nil, errors.ErrUnsupported }

// tokenQueue feeds tokens to participle.
type tokenQueue []lexer.Token

func (q *tokenQueue) Next() (lexer.Token, error) {
	if len(*q) == 0 {
		return lexer.Token{Type: lexer.EOF}, nil
	}
	token := (*q)[0]
	*q = (*q)[1:]
	return token, nil
}

func wordKind(word string) lexer.TokenType {
	switch word {
	case "DAGGER", "CONTROLLED", "FORKED":
		return kindModifier
	case "RAW-CAPTURE", "SET-FREQUENCY", "SHIFT-FREQUENCY", "SET-PHASE", "SHIFT-PHASE", "SET-SCALE":
		return kindFrameUpdate
	case "AS", "SHARING", "OFFSET", "MATRIX", "PERMUTATION", "PAULI-SUM", "DECLARE", "DEFGATE", "DEFCIRCUIT", "PRAGMA",
		"DEFCAL", "DEFFRAME", "DEFWAVEFORM", "DELAY", "NONBLOCKING", "PULSE", "CAPTURE", "SWAP-PHASES":
		return kindKeyword
	}
	if _, isCommand := signatures[word]; isCommand {
		return kindCommand
	}
	return kindName
}

// Keywords returns the words that commonly start a statement, for suggestions.
func Keywords() []string {
	return append(slices.Sorted(maps.Keys(signatures)),
		"DAGGER", "CONTROLLED", "FORKED", "DECLARE", "DEFGATE", "DEFCIRCUIT", "PRAGMA", "DELAY")
}

// token returns the kind and the end of the token that starts at text[at].
func token(text string, at int) (lexer.TokenType, int) {
	if end := nameEnd(text, at); end > at {
		return wordKind(text[at:end]), end
	}
	if kind, end := number(text, at); end > at {
		return kind, end
	}
	switch text[at] {
	case '%':
		if end := nameEnd(text, at+1); end > at+1 {
			return kindParameter, end
		}
	case '@':
		if end := nameEnd(text, at+1); end > at+1 {
			return kindLabel, end
		}
	case '"':
		return quoted(text, at)
	case '+', '-', '*', '/', '^':
		return kindOperator, at + 1
	case '(', ')', '[', ']', ',', ':', '!':
		return kindPunctuation, at + 1
	}
	_, size := utf8.DecodeRuneInString(text[at:])
	return kindInvalid, at + size
}

// quoted reads a string, which may span lines. One that never closes is invalid to the end of its line.
func quoted(text string, at int) (lexer.TokenType, int) {
	for end := at + 1; end < len(text); end++ {
		switch text[end] {
		case '\\':
			end++
		case '"':
			return kindString, end + 1
		}
	}
	return kindInvalid, lineEnd(text, at)
}

// nameEnd returns the end of the name at text[at], or at. Hyphens may stand inside a name.
func nameEnd(text string, at int) int {
	end := at
	for i := at; i < len(text); {
		c, size := text[i], 1
		switch {
		case c|0x20 >= 'a' && c|0x20 <= 'z', c == '_', isDigit(c) && i > at:
		case c == '-' && i > at:
			i++
			continue
		case c < utf8.RuneSelf:
			return end
		default:
			var r rune
			if r, size = utf8.DecodeRuneInString(text[i:]); !unicode.IsLetter(r) {
				return end
			}
		}
		i += size
		end = i
	}
	return end
}

// number returns the kind and the end of the number at text[at]; the end is at if there is none.
func number(text string, at int) (lexer.TokenType, int) {
	kind, end := kindInteger, digitsEnd(text, at)
	if byteAt(text, end) == '.' && (end > at || isDigit(byteAt(text, end+1))) {
		kind, end = kindReal, digitsEnd(text, end+1)
	}
	if end == at {
		return kindInvalid, at
	}
	if byteAt(text, end)|0x20 == 'e' {
		digits := end + 1
		if sign := byteAt(text, digits); sign == '+' || sign == '-' {
			digits++
		}
		if isDigit(byteAt(text, digits)) {
			kind, end = kindReal, digitsEnd(text, digits)
		}
	}
	if byteAt(text, end) == 'i' {
		kind, end = kindImaginary, end+1
	}
	// "0x1f" and "1.2.3" must not pass as two operands.
	if glued := nameEnd(text, end); glued > end || byteAt(text, end) == '.' {
		return kindInvalid, max(glued, end+1)
	}
	return kind, end
}

func byteAt(text string, at int) byte {
	if at < len(text) {
		return text[at]
	}
	return '\n'
}

func isDigit(c byte) bool { return c >= '0' && c <= '9' }

func digitsEnd(text string, at int) int {
	for at < len(text) && isDigit(text[at]) {
		at++
	}
	return at
}

func spacesEnd(text string, at int) int {
	for at < len(text) && (text[at] == ' ' || text[at] == '\t') {
		at++
	}
	return at
}

func lineEnd(text string, at int) int {
	if length := strings.IndexByte(text[at:], '\n'); length >= 0 {
		return at + length
	}
	return len(text)
}
