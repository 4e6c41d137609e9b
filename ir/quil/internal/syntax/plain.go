package syntax

import (
	"math"
	"strconv"

	"github.com/alecthomas/participle/v2/lexer"
)

// plainDigits keeps every plain integer within 32 bits.
const plainDigits = 9

// Plain is a line that is a gate with plain parameters and numbered qubits, or a
// measurement. Scanning reuses its slices.
type Plain struct {
	// Name is empty for a line that is blank or only a comment.
	Name      string
	Modifiers []string
	Params    []PlainParam
	Qubits    []PlainQubit
	// Target is where a MEASURE writes, if anywhere.
	Target PlainCell
	// Start, NameStart and End are offsets into the text. End is before any comment.
	Start, NameStart, End int
	Comment               string
}

// PlainCell is a memory reference with its index written out, and its offset in the text.
type PlainCell struct {
	Name         string
	Index, Start int
}

// PlainParam is Factor, times Cell if that has a name, plus Offset if HasOffset.
type PlainParam struct {
	Factor, Offset float64
	Cell           PlainCell
	HasOffset      bool
}

// PlainQubit is a qubit's number and its offset in the text.
type PlainQubit struct{ Number, Start int }

// Scan reads the line at text[at] and returns where the next begins, or false
// if the line needs the grammar. The numbers in Params are right only if values is set.
func (l *Plain) Scan(text string, at int, values bool) (next int, isPlain bool) {
	at = spacesEnd(text, at)
	l.Name, l.Target.Name, l.Comment, l.Start = "", "", "", at
	l.Modifiers, l.Params, l.Qubits = l.Modifiers[:0], l.Params[:0], l.Qubits[:0]
	if c := byteAt(text, at); c != '#' && c != '\n' {
		if at = l.instruction(text, at, values); at < 0 || at-l.Start >= maxTokens {
			return 0, false
		}
	}
	l.End = at
	at = spacesEnd(text, at)
	if byteAt(text, at) == '#' {
		end := lineEnd(text, at)
		l.Comment, at = text[at:end], end
	}
	return min(at+1, len(text)), byteAt(text, at) == '\n'
}

// instruction, like the methods below, returns the end of what it read, or -1.
func (l *Plain) instruction(text string, at int, values bool) int {
	for {
		end := nameEnd(text, at)
		if end == at {
			return -1
		}
		l.Name, l.NameStart = text[at:end], at
		switch kind := wordKind(l.Name); {
		case kind == kindModifier:
			l.Modifiers, at = append(l.Modifiers, l.Name), spacesEnd(text, end)
		case kind == kindName:
			if byteAt(text, end) == '(' {
				if end = l.params(text, end, values); end < 0 {
					return -1
				}
			}
			return l.qubits(text, end)
		case l.Name == "MEASURE" && len(l.Modifiers) == 0:
			return l.measurement(text, end)
		default:
			return -1
		}
	}
}

func (l *Plain) params(text string, at int, values bool) int {
	for {
		var p PlainParam
		if p.Factor, at = plainProduct(text, at+1, values, &p.Cell); at < 0 {
			return -1
		}
		if sign := byteAt(text, at); sign == '+' || sign == '-' {
			if p.Offset, at = plainProduct(text, at+1, values, nil); at < 0 {
				return -1
			}
			if p.HasOffset = true; sign == '-' {
				p.Offset = -p.Offset
			}
		}
		l.Params = append(l.Params, p)
		switch byteAt(text, at) {
		case ')':
			return at + 1
		case ',':
		default:
			return -1
		}
	}
}

// plainProduct reads numbers and pi joined by * and /, such as -3*pi/4.
// Given a cell to fill, it also takes a memory reference as the last factor.
func plainProduct(text string, at int, values bool, cell *PlainCell) (product float64, end int) {
	product = 1
	for operator := byte('*'); ; at++ {
		at = spacesEnd(text, at)
		start, sign, factor := at, 1.0, math.Pi
		if byteAt(text, at) == '-' {
			sign, at = -1, at+1
		}
		kind, end := number(text, at)
		if kind != kindInteger && kind != kindReal {
			if end = nameEnd(text, at); text[at:end] != "pi" {
				if cell == nil || operator != '*' {
					return 0, -1
				}
				end = cell.scan(text, at)
				cell.Start = start
				return product * sign, end
			}
		} else if values {
			factor, _ = strconv.ParseFloat(text[at:end], 64) // Too large gives Inf, which the reader refuses.
		}
		if operator == '*' {
			product *= sign * factor
		} else {
			product /= sign * factor
		}
		at = spacesEnd(text, end)
		if operator = byteAt(text, at); operator != '*' && operator != '/' {
			return product, at
		}
	}
}

func plainInteger(text string, at int) (value, end int) {
	for end = at; isDigit(byteAt(text, end)) && end-at < plainDigits; end++ {
		value = 10*value + int(text[end]-'0')
	}
	return value, end
}

func (l *Plain) qubits(text string, end int) int {
	for {
		at := spacesEnd(text, end)
		if at == end || !isDigit(byteAt(text, at)) {
			return end
		}
		q := PlainQubit{Start: at}
		q.Number, end = plainInteger(text, at)
		l.Qubits = append(l.Qubits, q)
	}
}

func (l *Plain) measurement(text string, end int) int {
	if end = l.qubits(text, end); len(l.Qubits) != 1 {
		return -1
	}
	at := spacesEnd(text, end)
	if at == end || nameEnd(text, at) == at {
		return end
	}
	return l.Target.scan(text, at)
}

// scan also takes the spaces that follow.
func (c *PlainCell) scan(text string, at int) (end int) {
	open := nameEnd(text, at)
	c.Name, c.Start = text[at:open], at
	if open == at || byteAt(text, open) != '[' || wordKind(c.Name) != kindName {
		return -1
	}
	if c.Index, end = plainInteger(text, open+1); end == open+1 || byteAt(text, end) != ']' {
		return -1
	}
	return spacesEnd(text, end+1)
}

// plainJump returns the instruction if the tokens are a label or a jump, as a compiler writes them.
func plainJump(tokens []lexer.Token) *Instruction {
	if tokens[0].Type != kindCommand || tokens[1].Type != kindLabel {
		return nil
	}
	c := &Command{Name: tokens[0].Value, Operands: []*Operand{{Node: Node{tokens[1].Pos}, Label: tokens[1].Value}}}
	switch rest := tokens[2 : len(tokens)-1]; {
	case len(rest) == 4 && rest[0].Type == kindName && rest[1].Value == "[" && rest[2].Type == kindInteger && rest[3].Value == "]":
		c.Operands = append(c.Operands, &Operand{Node: Node{rest[0].Pos}, Name: rest[0].Value, Index: rest[2].Value})
	case len(rest) > 0:
		return nil
	}
	return &Instruction{Node: Node{tokens[0].Pos}, Command: c}
}
