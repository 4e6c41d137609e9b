package draw

import (
	"math"
	"strconv"
	"strings"

	"github.com/walshc-project/walshc/ir"
)

// angle is for the eye, and does not read back: numbers are rounded.
func (w *wording) angle(a ir.Angle) string {
	if a.IsNumber() {
		return w.number(a.Constant())
	}
	text := join(w, a.Terms(), "+", w.term)
	if a.Constant() != 0 {
		text += "+" + w.number(a.Constant())
	}
	return strings.ReplaceAll(text, "+-", "-")
}

func (w *wording) term(t ir.Term) string {
	var factor string
	switch {
	case t.Input != "":
		factor = w.name(t.Input)
	case len(t.Args) == 1:
		factor = string(t.Func) + "(" + w.angle(t.Args[0]) + ")"
	default:
		factor = join(w, t.Args, string(t.Func), w.operand)
	}
	switch t.Coefficient {
	case 1:
		return factor
	case -1:
		return "-" + factor
	}
	return w.number(t.Coefficient) + "*" + factor
}

// operand brackets all but a name, a call or a plain number.
func (w *wording) operand(a ir.Angle) string {
	text, terms := w.angle(a), a.Terms()
	if len(terms) == 1 && a.Constant() == 0 && terms[0].Coefficient == 1 && len(terms[0].Args) < 2 || strings.Trim(text, "0123456789.") == "" {
		return text
	}
	return "(" + text + ")"
}

// number gives a fraction of π where x is one, and else five significant digits.
func (w *wording) number(x float64) string {
	const (
		// Every denominator is tried up to anyDenominator, and from there the powers of two that a Fourier transform has.
		anyDenominator, mostDenominator = 16, 1 << 29
		mostNumerator, slack            = 128, 1e-11
	)
	for denominator := 1; denominator <= mostDenominator; {
		exact := x / math.Pi * float64(denominator)
		if numerator := math.Round(exact); numerator != 0 && math.Abs(numerator) <= mostNumerator && math.Abs(exact-numerator) < slack {
			return w.fraction(int(numerator), denominator)
		}
		if denominator < anyDenominator {
			denominator++
		} else {
			denominator *= 2
		}
	}
	return strconv.FormatFloat(x+0, 'g', 5, 64)
}

func (w *wording) fraction(numerator, denominator int) string {
	text := w.symbols.pi
	if numerator == -1 {
		text = "-" + text
	} else if numerator != 1 {
		text = strconv.Itoa(numerator) + text
	}
	if denominator > 1 {
		text += "/" + strconv.Itoa(denominator)
	}
	return text
}

func (w *wording) duration(op ir.Op) string {
	if length := op.Params[0]; !length.IsNumber() {
		return w.operand(length) + " " + op.Unit.String()
	}
	return strconv.FormatFloat(op.Params[0].Constant(), 'g', 10, 64) + op.Unit.String()
}
