package syntax

import (
	"math"
	"strconv"
)

// plainDigits keeps every plain integer within 32 bits.
const plainDigits = 9

// Plain is a line that is a gate with numbers for parameters and qubits, or a
// measurement. Scanning reuses its slices.
type Plain struct {
	// Name is empty for a line that is blank or only a comment.
	Name      string
	Modifiers []string
	Params    []float64
	Qubits    []PlainQubit
	// Memory and Index say where a MEASURE writes, if anywhere.
	Memory string
	Index  int
	// Start, NameStart, MemoryStart and End are offsets into the text. End is before any comment.
	Start, NameStart, MemoryStart, End int
	Comment                            string
}

// PlainQubit is a qubit's number and its offset in the text.
type PlainQubit struct{ Number, Start int }

// Scan reads the line at text[at] and returns where the next begins, or false
// if the line needs the grammar. It fills Params only if values is set.
func (l *Plain) Scan(text string, at int, values bool) (next int, isPlain bool) {
	at = spacesEnd(text, at)
	l.Name, l.Memory, l.Comment, l.Start = "", "", "", at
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
		var value float64
		if value, at = plainProduct(text, at+1, values); at < 0 {
			return -1
		}
		if values {
			l.Params = append(l.Params, value)
		}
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
func plainProduct(text string, at int, values bool) (product float64, end int) {
	product = 1
	for operator := byte('*'); ; at++ {
		at = spacesEnd(text, at)
		sign, factor := 1.0, math.Pi
		if byteAt(text, at) == '-' {
			sign, at = -1, at+1
		}
		kind, end := number(text, at)
		if kind != kindInteger && kind != kindReal {
			if end = nameEnd(text, at); text[at:end] != "pi" {
				return 0, -1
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
	open := nameEnd(text, at)
	if open == at {
		return end
	}
	l.Memory, l.MemoryStart = text[at:open], at
	if at == end || byteAt(text, open) != '[' || wordKind(l.Memory) != kindName {
		return -1
	}
	if l.Index, end = plainInteger(text, open+1); end == open+1 || byteAt(text, end) != ']' {
		return -1
	}
	return end + 1
}
