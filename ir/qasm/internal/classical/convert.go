package classical

import (
	"fmt"
	"math"
	"math/big"

	"github.com/walshc-project/walshc/ir"
	"github.com/walshc-project/walshc/ir/qasm/internal/logic"
)

// Convert gives v the type t. An explicit conversion is a cast; the implicit
// ones, made by assignments and calls, are fewer.
func Convert(v Value, t Type, explicit bool) (Value, error) {
	if err := checkConversion(v, t, explicit); err != nil {
		return Value{}, err
	}
	switch {
	case v.Unknown || t.Width == AnyWidth:
		return OfType(t), nil
	case t.Kind == Duration:
		return v, nil
	case t.Kind == Bool:
		return toBool(v)
	case t.Kind == Angle && v.Kind == Angle && t.Width > 0 && v.Width > 0 && (t.Width >= v.Width || v.IsRunTime()):
		return wrap(ofWord(t, logic.Shift(v.AsWord(), t.Width-v.Width)), t), nil
	case t.Kind == Angle && v.Kind == Bit:
		t.Width = v.Bits()
		return wrap(v, t), nil
	case t.isIntegral() && (v.isIntegral() || v.Kind == Angle && v.Width > 0):
		if v.Kind == Bit && t.Kind == Int && t.Width == 0 {
			t.Width = v.Bits() + 1
		}
		return wrap(v, t), nil
	case v.IsRunTime():
		return unsupported("a measured value cannot become a %v in a circuit", t)
	}
	return fromReal(v, t)
}

func checkConversion(v Value, t Type, explicit bool) error {
	sameWidth := v.Bits() == t.Bits() || v.Width == AnyWidth || t.Width == AnyWidth
	var allowed, needsCast bool
	switch {
	case v.Kind == Void:
		return fmt.Errorf("this call returns nothing, and a %v is needed", t)
	case v.Kind == Duration || t.Kind == Duration:
		allowed = v.Kind == t.Kind || explicit && t.Kind == Bool
	case v.Kind == Complex:
		allowed = t.Kind == Complex
	case t.Kind == Bit && v.Kind == Bit:
		allowed = sameWidth
	case t.Kind == Bit && v.Kind == Angle, t.Kind == Angle && v.Kind == Bit:
		allowed, needsCast = sameWidth, true
	case t.Kind == Bit:
		allowed = v.isIntegral()
		if n := v.Integer; allowed && !explicit && n != nil && t.Width != AnyWidth && (n.Sign() < 0 || n.BitLen() > t.Bits()) {
			return fmt.Errorf("the value does not fit in a %v", t)
		}
	case v.Kind == Angle:
		allowed = t.Kind != Int && t.Kind != Uint
	default:
		allowed = true
	}
	switch {
	case !allowed:
		return fmt.Errorf("cannot convert %v to %v", v.Type, t)
	case needsCast && !explicit:
		return fmt.Errorf("converting %v to %v needs a cast", v.Type, t)
	}
	return nil
}

func toBool(v Value) (Value, error) {
	switch {
	case v.IsRunTime() && v.Kind == Bool:
		return v, nil
	case v.IsRunTime():
		return OfTruth(logic.Not(logic.Equal(v.Word, logic.Word{{}}))), nil
	case v.Integer != nil:
		return ofBool(v.Integer.Sign() != 0), nil
	case !v.Real.IsNumber():
		return unbound()
	}
	return ofBool(v.Real.Constant() != 0), nil
}

func ofBool(b bool) Value {
	if b {
		return Value{Type: Type{Kind: Bool}, Integer: Integer(1)}
	}
	return Zero(Type{Kind: Bool})
}

func unbound() (Value, error) {
	return unsupported("this needs the value of an input that is not bound; give it with --set")
}

// wrap reduces an integer to the range of t.
func wrap(v Value, t Type) Value {
	width := t.Bits()
	if t.Width == 0 && (t.Kind == Int || t.Kind == Uint) {
		if t.Kind == Int || v.Integer != nil && v.Integer.Sign() >= 0 || v.Word != nil && v.Word.At(len(v.Word)) == logic.Const(false) {
			v.Type = t
			return v
		}
		width = 64
	}
	if v.IsRunTime() {
		return OfBits(t, v.Word.Low(width))
	}
	n := v.Integer
	if n.Sign() < 0 || n.BitLen() >= width {
		modulus := new(big.Int).Lsh(big.NewInt(1), uint(width))
		n = new(big.Int).And(n, new(big.Int).Sub(modulus, big.NewInt(1)))
		if t.Kind == Int && n.Bit(width-1) == 1 {
			n.Sub(n, modulus)
		}
	}
	return Value{Type: t, Integer: n}
}

func fromReal(v Value, t Type) (Value, error) {
	a := v.Radians()
	x := a.Constant()
	switch {
	case !a.IsNumber() && (t.Kind == Float || t.Kind == Angle):
		// As when the input is bound later, nothing is rounded.
		return Value{Type: Type{Kind: t.Kind}, Real: a}, nil
	case !a.IsNumber():
		return unbound()
	case t.Kind == Float || t.Kind == Complex:
		result := Value{Type: t, Real: a, Imag: v.Imag}
		if t.Width == 32 {
			result.Real, result.Imag = ir.Number(float64(float32(x))), float64(float32(v.Imag))
		}
		return result, nil
	case math.IsNaN(x) || math.IsInf(x, 0):
		return Value{}, &Fault{fmt.Sprintf("cannot convert %v to %v", x, t)}
	case t.Kind != Angle:
		n, _ := big.NewFloat(x).Int(nil)
		return wrap(OfInt(n), t), nil
	}
	if x < 0 || x >= 2*math.Pi {
		if x = a.Wrap().Constant(); math.Abs(x) < 1e-15 {
			x = 0
		} else if x < 0 {
			x += 2 * math.Pi
		}
	}
	if t.Width == 0 {
		return Value{Type: t, Real: ir.Number(x)}, nil
	}
	const exactBits = 62
	kept := min(t.Width, exactBits)
	steps := big.NewInt(int64(math.RoundToEven(math.Ldexp(x/(2*math.Pi), kept))))
	return wrap(OfInt(steps.Lsh(steps, uint(t.Width-kept))), t), nil
}

// Fault is the error for an operation whose types are right and whose values
// are not, which matters only in code that runs.
type Fault struct{ What string }

func (f *Fault) Error() string { return f.What }
