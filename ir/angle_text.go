package ir

import (
	"math"
	"strconv"
	"strings"
)

// Notation is how one language spells the parts of an expression.
// The zero value is OpenQASM 3.
type Notation struct {
	// Input spells an input's name; nil leaves it as it is.
	Input func(name string) string
	// Func spells an operator or a function; nil leaves it as it is.
	Func func(Func) string
}

// String returns a as an OpenQASM 3 expression.
func (a Angle) String() string { return string(a.AppendText(nil, Notation{})) }

// AppendText appends a to dst as an expression that reads back to an equal
// angle. Every number has a decimal point, so none is read as an integer, and
// brackets leave nothing to a language's own precedence of powers.
func (a Angle) AppendText(dst []byte, n Notation) []byte {
	if a.sum == nil {
		return appendNumber(dst, a.constant)
	}
	for i, t := range a.sum.terms {
		dst = appendSign(dst, t.Coefficient, i == 0)
		if size := math.Abs(t.Coefficient); size != 1 {
			dst = append(appendNumber(dst, size), " * "...)
		}
		dst = t.appendFactor(dst, n)
	}
	if a.constant != 0 {
		dst = appendNumber(appendSign(dst, a.constant, false), math.Abs(a.constant))
	}
	return dst
}

func appendSign(dst []byte, value float64, first bool) []byte {
	switch {
	case first && value < 0:
		return append(dst, '-')
	case first:
		return dst
	case value < 0:
		return append(dst, " - "...)
	}
	return append(dst, " + "...)
}

func (t Term) appendFactor(dst []byte, n Notation) []byte {
	if t.Input != "" {
		if n.Input != nil {
			return append(dst, n.Input(t.Input)...)
		}
		return append(dst, t.Input...)
	}
	name := string(t.Func)
	if n.Func != nil {
		name = n.Func(t.Func)
	}
	if len(t.Args) == 1 {
		return append(t.Args[0].AppendText(append(append(dst, name...), '('), n), ')')
	}
	dst = t.Args[0].appendOperand(append(dst, '('), n)
	dst = append(append(append(dst, ' '), name...), ' ')
	return append(t.Args[1].appendOperand(dst, n), ')')
}

func (a Angle) appendOperand(dst []byte, n Notation) []byte {
	terms := a.Terms()
	if len(terms) == 0 && a.constant >= 0 || len(terms) == 1 && a.constant == 0 && terms[0].Coefficient == 1 {
		return a.AppendText(dst, n)
	}
	return append(a.AppendText(append(dst, '('), n), ')')
}

// appendNumber writes the shortest decimal that reads back to the same float.
func appendNumber(dst []byte, value float64) []byte {
	if value == 0 {
		return append(dst, "0.0"...)
	}
	var buffer [32]byte
	text := strconv.AppendFloat(buffer[:0], value, 'g', -1, 64)
	for i, c := range text {
		if c == '.' {
			return append(dst, text...)
		}
		if c == 'e' {
			return append(append(append(dst, text[:i]...), ".0"...), text[i:]...)
		}
	}
	if strings.ContainsAny(string(text), "IN") { // Inf and NaN, seen only in messages
		return append(dst, text...)
	}
	return append(append(dst, text...), ".0"...)
}
