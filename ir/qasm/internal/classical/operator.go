package classical

import (
	"cmp"
	"fmt"
	"math"
	"math/big"
	"math/cmplx"

	"github.com/walshc-project/walshc/ir"
	"github.com/walshc-project/walshc/ir/qasm/internal/logic"
)

// MaxIntegerBits bounds the integers that arithmetic may produce.
const MaxIntegerBits = 1 << 21

var errTooLarge = &Fault{fmt.Sprintf("the result has more than %d bits", MaxIntegerBits)}

// Unary applies "-", "+", "!" or "~".
func Unary(operator string, v Value) (Value, error) {
	switch {
	case operator == "!":
		b, err := Convert(v, Type{Kind: Bool}, false)
		if err != nil || b.Unknown {
			return b, err
		}
		return OfTruth(logic.Not(b.Truth())), nil
	case v.Kind == Void, operator == "~" && !v.isIntegral() && (v.Kind != Angle || v.Width == 0):
		return Value{}, fmt.Errorf("%s does not apply to %v", operator, v.Type)
	case operator == "~" && v.Unknown, operator == "+":
		return v, nil
	case operator == "~":
		return wrap(ofWord(v.Type, logic.Complement(v.AsWord())), v.Type), nil
	case v.isIntegral() || v.Kind == Angle && v.Width > 0:
		if v.Kind == Angle {
			return Binary("-", Zero(v.Type), v)
		}
		return Binary("-", Zero(Type{Kind: Int}), v)
	}
	v.Real, v.Imag = v.Real.Scale(-1), 0-v.Imag
	return v, nil
}

// Binary applies an operator, spelt as in OpenQASM 3.
func Binary(operator string, a, b Value) (Value, error) {
	t, ok := resultType(operator, a.Type, b.Type)
	switch {
	case !ok:
		return Value{}, fmt.Errorf("%s does not apply to %v and %v", operator, a.Type, b.Type)
	case a.Unknown || b.Unknown:
		return OfType(t), nil
	}
	switch operator {
	case "&&", "||":
		return connective(operator, a, b)
	case "==", "!=", "<", "<=", ">", ">=":
		return compare(operator, a, b)
	}
	switch {
	case a.Kind == Duration || b.Kind == Duration:
		return durationArithmetic(operator, a, b, t)
	case t.Kind == Complex:
		return complexArithmetic(operator, a, b)
	case t.Bits() == 0:
		return realArithmetic(operator, a, b, t)
	}
	var err error
	if a.Kind == Angle && b.Kind == Angle {
		if a, b, err = commonAngles(a, b); err != nil {
			return Value{}, err
		}
	}
	var v Value
	if a.IsRunTime() || b.IsRunTime() {
		v, err = wordArithmetic(operator, a, b)
	} else {
		v, err = integerArithmetic(operator, a.Integer, b.Integer)
	}
	if err != nil || v.Kind == Float {
		return v, err
	}
	return wrap(v, t), nil
}

func resultType(operator string, a, b Type) (Type, bool) {
	either := func(k Kind) bool { return a.Kind == k || b.Kind == k }
	hasBits := func(t Type) bool { return t.isIntegral() || t.Kind == Angle && t.Width != 0 }
	if either(Void) {
		return Type{}, false
	}
	switch operator {
	case "&&", "||":
		return Type{Kind: Bool}, !either(Complex) && !either(Duration)
	case "==", "!=":
		return Type{Kind: Bool}, a.Kind == b.Kind || !either(Duration)
	case "<", "<=", ">", ">=":
		return Type{Kind: Bool}, !either(Complex) && (a.Kind == b.Kind || !either(Duration))
	case "<<", ">>":
		return a, hasBits(a) && b.isIntegral()
	case "&", "|", "^":
		switch {
		case a.Kind == b.Kind && (a.Kind == Bit || a.Kind == Angle):
			return a, hasBits(a) && (a.Bits() == b.Bits() || a.Width == AnyWidth || b.Width == AnyWidth)
		case a == b:
			return a, hasBits(a)
		case a.Kind == Bit && b.Kind == Bool, a.Kind == Bool && b.Kind == Bit:
			return Type{Kind: Bit}, a.Bits() <= 1 && b.Bits() <= 1
		}
		return Type{Kind: Int}, a.isIntegral() && b.isIntegral()
	}
	switch {
	case either(Duration):
		if a.Kind == b.Kind && operator == "/" {
			return Type{Kind: Float}, true
		}
		scaled := !either(Complex) && (operator == "*" || operator == "/" && a.Kind == Duration)
		return Type{Kind: Duration}, a.Kind == b.Kind && (operator == "+" || operator == "-") || a.Kind != b.Kind && scaled
	case either(Complex):
		return Type{Kind: Complex}, operator != "%"
	case a.isIntegral() && b.isIntegral():
		return Type{Kind: Int}, true
	case a.Kind == Angle && b.Kind == Angle && a.Width > 0 && b.Width > 0 && operator == "/":
		return Type{Uint, max(a.Width, b.Width)}, true
	case a.Kind == Angle && b.Kind == Angle && a.Width > 0 && b.Width > 0 && (operator == "+" || operator == "-"):
		return Type{Angle, max(a.Width, b.Width)}, true
	case a.Kind == Angle && b.isIntegral() && (operator == "*" || operator == "/"):
		return a, true
	case b.Kind == Angle && a.isIntegral() && operator == "*":
		return b, true
	}
	return Type{Kind: Float}, true
}

func commonAngles(a, b Value) (Value, Value, error) {
	t := Type{Angle, max(a.Width, b.Width)}
	a, err := Convert(a, t, false)
	if err == nil {
		b, err = Convert(b, t, false)
	}
	return a, b, err
}

func integerArithmetic(operator string, a, b *big.Int) (Value, error) {
	n := new(big.Int)
	switch operator {
	case "+":
		n.Add(a, b)
	case "-":
		n.Sub(a, b)
	case "*":
		n.Mul(a, b)
	case "&":
		n.And(a, b)
	case "|":
		n.Or(a, b)
	case "^":
		n.Xor(a, b)
	case "/", "%":
		if b.Sign() == 0 {
			return Value{}, &Fault{"division by zero"}
		}
		if operator == "/" {
			n.Quo(a, b)
		} else {
			n.Rem(a, b)
		}
	case "**":
		if b.Sign() < 0 {
			return OfReal(ir.Power.Apply(OfInt(a).Radians(), OfInt(b).Radians())), nil
		}
		if b.BitLen() > 31 || int64(a.BitLen()-1)*b.Int64() > MaxIntegerBits {
			return Value{}, errTooLarge
		}
		n.Exp(a, b, nil)
	default:
		places, err := shiftCount(b)
		if err != nil {
			return Value{}, err
		}
		if operator == "<<" {
			n.Lsh(a, uint(places))
		} else {
			n.Rsh(a, uint(places))
		}
	}
	if n.BitLen() > MaxIntegerBits {
		return Value{}, errTooLarge
	}
	return OfInt(n), nil
}

func shiftCount(n *big.Int) (int, error) {
	if n.Sign() < 0 || !n.IsInt64() || n.Int64() > MaxIntegerBits {
		return 0, &Fault{fmt.Sprintf("a shift must be by 0 to %d places", MaxIntegerBits)}
	}
	return int(n.Int64()), nil
}

func wordArithmetic(operator string, a, b Value) (Value, error) {
	if operator == "*" && b.IsRunTime() {
		a, b = b, a
	}
	x, y := a.AsWord(), b.AsWord()
	// A natural number is divided by a power of two by dropping bits.
	places := len(y) - 2
	dropsBits := b.Integer != nil && b.Integer.Sign() > 0 && int(b.Integer.TrailingZeroBits()) == places && x.At(len(x)) == logic.Const(false)
	const widestFactor = 64
	var w logic.Word
	switch {
	case operator == "+":
		w = logic.Add(x, y)
	case operator == "-":
		w = logic.Sub(x, y)
	case operator == "&":
		w = logic.Bitwise(logic.And, x, y)
	case operator == "|":
		w = logic.Bitwise(logic.Or, x, y)
	case operator == "^":
		w = logic.Bitwise(logic.Xor, x, y)
	case operator == "/" && dropsBits:
		w = logic.Shift(x, -places)
	case operator == "%" && dropsBits:
		w = logic.Unsigned(x.Low(places))
	case operator == "*" && b.Integer != nil && b.Integer.Sign() >= 0 && len(x) <= widestFactor+1 && len(y) <= widestFactor+1:
		w = logic.Word{{}}
		for i := range b.Integer.BitLen() {
			if b.Integer.Bit(i) == 1 {
				w = logic.Add(w, logic.Shift(x, i))
			}
		}
	case (operator == "<<" || operator == ">>") && b.Integer != nil:
		places, err := shiftCount(b.Integer)
		if err != nil || len(x) > MaxIntegerBits {
			return Value{}, cmp.Or(err, error(errTooLarge))
		}
		if operator == ">>" {
			places = -places
		}
		w = logic.Shift(x, places)
	default:
		return unsupported("this use of %s on a measured value cannot be compiled", operator)
	}
	return ofWord(Type{Kind: Int}, w), nil
}

func realArithmetic(operator string, a, b Value, t Type) (Value, error) {
	if a.IsRunTime() || b.IsRunTime() {
		return unsupported("a measured value cannot take part in real arithmetic in a circuit")
	}
	x, y := a.Radians(), b.Radians()
	switch operator {
	case "+":
		x = x.Add(y)
	case "-":
		x = x.Sub(y)
	case "%":
		if !x.IsNumber() || !y.IsNumber() {
			return unbound()
		}
		x = ir.Number(math.Mod(x.Constant(), y.Constant()))
	default:
		x = ir.Func(operator).Apply(x, y)
	}
	if x.Size() > ir.MaxAngleSize {
		return unsupported("the expression has more than %d terms", ir.MaxAngleSize)
	}
	return Value{Type: t, Real: x}, nil
}

func complexArithmetic(operator string, a, b Value) (Value, error) {
	if a.IsRunTime() || b.IsRunTime() || !a.Real.IsNumber() || !b.Real.IsNumber() {
		return unsupported("complex arithmetic needs values that are known when compiling")
	}
	x, y := a.asComplex(), b.asComplex()
	switch operator {
	case "+":
		return OfComplex(x + y), nil
	case "-":
		return OfComplex(x - y), nil
	case "*":
		return OfComplex(x * y), nil
	case "/":
		return OfComplex(x / y), nil
	}
	if x == 0 && (cmplx.IsInf(y) || cmplx.IsNaN(y)) { // cmplx.Pow can panic here
		return OfComplex(cmplx.NaN()), nil
	}
	return OfComplex(cmplx.Pow(x, y)), nil
}

func durationArithmetic(operator string, a, b Value, t Type) (v Value, err error) {
	if a.Kind == b.Kind {
		if a, b, err = commonUnit(a, b); err != nil {
			return Value{}, err
		}
	}
	v, err = realArithmetic(operator, a, b, t)
	if t.Kind == Duration {
		v.Unit = max(a.Unit, b.Unit)
	}
	return v, err
}

// commonUnit restates two durations in the finer of their units.
func commonUnit(a, b Value) (Value, Value, error) {
	switch {
	case a.Real.IsZero():
		a.Unit = b.Unit
	case b.Real.IsZero():
		b.Unit = a.Unit
	case (a.Unit == ir.Ticks) != (b.Unit == ir.Ticks):
		return a, b, &Unsupported{"durations in dt and in seconds cannot be combined without a device"}
	}
	unit := min(a.Unit, b.Unit)
	for _, v := range []*Value{&a, &b} {
		v.Real, v.Unit = v.Real.Scale(math.Pow10(3*int(v.Unit-unit))), unit
	}
	return a, b, nil
}
