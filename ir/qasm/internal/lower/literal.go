package lower

import (
	"math/big"
	"strconv"
	"strings"

	"github.com/walshc-project/walshc/ir"
	"github.com/walshc-project/walshc/ir/qasm/internal/classical"
	"github.com/walshc-project/walshc/ir/qasm/internal/logic"
	"github.com/walshc-project/walshc/ir/qasm/internal/syntax"
)

func (l *lowerer) literal(t *syntax.Term, pos ir.Pos) classical.Value {
	const longest = 400_000
	size := len(t.Int) + len(t.Float) + len(t.Imaginary) + len(t.Duration)
	if size > longest {
		l.fail(pos, "value", "this number has more than %d digits", longest)
	}
	l.spend(pos, size/8+len(t.Bits))
	switch {
	case t.Float != "":
		return classical.OfReal(ir.Number(parseReal(t.Float)))
	case t.Int != "" && l.version == 2 && l.wantReal:
		return classical.OfReal(ir.Number(parseReal(t.Int)))
	case t.Int != "":
		return l.must(pos, classical.OfInt(parseInteger(t.Int)), nil)
	case t.Bool != "":
		return classical.OfTruth(logic.Const(t.Bool == "true"))
	case t.Imaginary != "":
		return classical.OfComplex(complex(0, parseReal(strings.TrimRight(t.Imaginary, "im \t"))))
	case t.Duration != "":
		number := strings.TrimRight(t.Duration, "dtnuµμms \t")
		unit := ir.Microseconds
		for u := range ir.Ticks + 1 {
			if u.String() == strings.TrimSpace(t.Duration[len(number):]) {
				unit = u
			}
		}
		return classical.Value{Type: classical.Type{Kind: classical.Duration}, Real: ir.Number(parseReal(number)), Unit: unit}
	}
	digits := strings.ReplaceAll(t.Bits[1:len(t.Bits)-1], "_", "")
	if digits == "" || strings.Trim(digits, "01") != "" {
		l.fail(pos, "type", "a string in an expression must be made of the digits 0 and 1")
	}
	l.needRoom(len(digits), 0, "elements", pos)
	n, _ := new(big.Int).SetString(digits, 2)
	return classical.Value{Type: classical.Type{Kind: classical.Bit, Width: len(digits)}, Integer: n}
}

// parseReal takes what the lexer has accepted. A number too large is infinite, and refused where it is used.
func parseReal(text string) float64 {
	x, _ := strconv.ParseFloat(strings.ReplaceAll(text, "_", ""), 64)
	return x
}

func parseInteger(text string) *big.Int {
	if small, err := strconv.ParseInt(text, 10, 64); err == nil {
		return classical.Integer(small)
	}
	base := 10 // a leading zero does not mean octal
	if strings.ContainsAny(text, "xXobB") {
		base = 0
	}
	n, _ := new(big.Int).SetString(strings.ReplaceAll(text, "_", ""), base)
	return n
}
