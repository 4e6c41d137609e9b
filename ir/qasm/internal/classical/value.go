// Package classical holds OpenQASM 3's classical types, conversions, operators
// and functions.
//
// A [Value] is fixed, a function of run-time bits, an expression in the
// circuit's inputs, or unknown. Unknown values obey the same type rules as the
// others, which is how code is checked without being run. An error that is a
// [*Unsupported] says that the program is valid but has no meaning as a circuit.
//
// Integer arithmetic is exact; a value wraps when it is converted to a type with a width.
package classical

import (
	"fmt"
	"math"
	"math/big"

	"github.com/walshc-project/walshc/ir"
	"github.com/walshc-project/walshc/ir/qasm/internal/logic"
)

// Kind is a type without its width.
type Kind uint8

// The kinds. Void is what a subroutine without a result returns.
const (
	Void Kind = iota
	Bool
	Bit
	Int
	Uint
	Float
	Complex
	Angle
	Duration
)

// Type is a scalar type or a bit register.
type Type struct {
	Kind Kind
	// Width is 0 when none is given, and AnyWidth when it is not known.
	Width int
}

// AnyWidth is the width of a slice whose bounds are unknown.
const AnyWidth = -1

// runTimeWidth is the width of an int or uint that has none and must be stored in bits.
const runTimeWidth = 32

// String spells t as OpenQASM does.
func (t Type) String() string {
	name := [...]string{"void", "bool", "bit", "int", "uint", "float", "complex", "angle", "duration"}[t.Kind]
	if t.Width > 0 && t.Kind != Complex {
		return fmt.Sprintf("%s[%d]", name, t.Width)
	}
	return name
}

// Bits returns how many bits hold a value of t, or 0 if bits cannot.
func (t Type) Bits() int {
	switch {
	case t.Kind == Void, t.Kind == Float, t.Kind == Complex, t.Kind == Duration, t.Width == AnyWidth:
		return 0
	case t.Width > 0 || t.Kind == Angle:
		return t.Width
	case t.Kind == Int || t.Kind == Uint:
		return runTimeWidth
	}
	return 1
}

func (t Type) isIntegral() bool { return t.Kind >= Bool && t.Kind <= Uint }

// Value is a classical value. Values are immutable.
type Value struct {
	Type
	// Unknown is set when only the type is known.
	Unknown bool
	// Integer holds a fixed bool, bit, int or uint, or the bits of an angle that has a width.
	Integer *big.Int
	// Word replaces Integer when the value depends on run-time bits.
	Word logic.Word
	// Real holds a float, an angle without a width, a duration in Unit, or the real part of a complex.
	Real ir.Angle
	Imag float64
	Unit ir.TimeUnit
}

// Unsupported is the error for a valid expression that a circuit cannot hold.
type Unsupported struct{ What string }

func (u *Unsupported) Error() string { return u.What }

func unsupported(format string, args ...any) (Value, error) {
	return Value{}, &Unsupported{fmt.Sprintf(format, args...)}
}

// OfType returns the unknown value of a type.
func OfType(t Type) Value { return Value{Type: t, Unknown: true} }

// Zero returns what a variable holds before it is assigned.
func Zero(t Type) Value {
	if t.Bits() == 0 {
		return Value{Type: t}
	}
	return Value{Type: t, Integer: Integer(0)}
}

// OfInt returns an int.
func OfInt(n *big.Int) Value { return Value{Type: Type{Kind: Int}, Integer: n} }

// OfReal returns a float.
func OfReal(a ir.Angle) Value { return Value{Type: Type{Kind: Float}, Real: a} }

// OfComplex returns a complex.
func OfComplex(z complex128) Value {
	return Value{Type: Type{Kind: Complex}, Real: ir.Number(real(z)), Imag: imag(z)}
}

// OfTruth returns a bool.
func OfTruth(b logic.Bit) Value {
	if holds, known := b.Known(); known {
		return ofBool(holds)
	}
	return OfBits(Type{Kind: Bool}, []logic.Bit{b})
}

// OfBits returns the value of type t that is stored as bits.
func OfBits(t Type, bits []logic.Bit) Value {
	if t.Kind == Int {
		return ofWord(t, bits)
	}
	return ofWord(t, logic.Unsigned(bits))
}

func ofWord(t Type, w logic.Word) Value {
	if n := w.Known(); n != nil {
		return Value{Type: t, Integer: n}
	}
	return Value{Type: t, Word: w}
}

// IsRunTime reports whether v depends on run-time bits.
func (v Value) IsRunTime() bool { return v.Word != nil }

// AsWord returns a value whose type has bits as a word.
func (v Value) AsWord() logic.Word {
	if v.Word != nil {
		return v.Word
	}
	return logic.Integer(v.Integer)
}

// Truth returns a bool as a condition.
func (v Value) Truth() logic.Bit {
	if v.Word != nil {
		return v.Word[0]
	}
	return logic.Const(v.Integer.Sign() != 0)
}

// Radians returns an integer, a float or an angle that does not depend on run-time bits as a real number.
func (v Value) Radians() ir.Angle {
	switch {
	case v.Integer == nil:
		return v.Real
	case v.Kind == Angle:
		turns, _ := new(big.Float).SetMantExp(new(big.Float).SetInt(v.Integer), -v.Width).Float64()
		return ir.Number(turns * 2 * math.Pi)
	}
	x, _ := v.Integer.Float64()
	return ir.Number(x)
}

func (v Value) asComplex() complex128 { return complex(v.Radians().Constant(), v.Imag) }

// Cost measures the work of making v, in about the time of one operator on small numbers.
func (v Value) Cost() int {
	if v.Integer != nil {
		words := len(v.Integer.Bits())
		return 1 + words/16 + words*words/4096
	}
	return 1 + 2*len(v.Word) + 2*len(v.Real.Terms())
}
