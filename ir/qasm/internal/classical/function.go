package classical

import (
	"fmt"
	"math"
	"math/big"
	"math/bits"
	"math/cmplx"
	"slices"

	"github.com/walshc-project/walshc/ir"
	"github.com/walshc-project/walshc/ir/qasm/internal/logic"
)

// Functions lists the built-in functions of scalars.
func Functions() []string {
	return []string{
		"sin", "cos", "tan", "arcsin", "arccos", "arctan", "exp", "log", "sqrt",
		"ceiling", "floor", "real", "imag", "popcount", "mod", "pow", "rotl", "rotr",
	}
}

// Call applies one of the [Functions].
func Call(name string, args []Value) (Value, error) {
	arity := 1
	if name == "mod" || name == "pow" || name == "rotl" || name == "rotr" {
		arity = 2
	}
	if len(args) != arity {
		return Value{}, fmt.Errorf("%s takes %s, got %d", name, [...]string{1: "1 argument", 2: "2 arguments"}[arity], len(args))
	}
	v := args[0]
	switch name {
	case "mod":
		return Binary("%", v, args[1])
	case "pow":
		return Binary("**", v, args[1])
	case "popcount":
		return popcount(v)
	case "rotl", "rotr":
		return rotate(name, v, args[1])
	}
	if v.Kind == Complex {
		return complexFunction(name, v)
	}
	v, err := Convert(v, Type{Kind: Float}, false)
	switch {
	case err != nil || v.Unknown || name == "real":
		return v, err
	case name == "imag":
		return Zero(v.Type), nil
	case name != "ceiling" && name != "floor":
		return OfReal(ir.Func(name).Apply(v.Real)), nil
	case !v.Real.IsNumber():
		return unbound()
	case name == "floor":
		return OfReal(ir.Number(math.Floor(v.Real.Constant()))), nil
	}
	return OfReal(ir.Number(math.Ceil(v.Real.Constant()))), nil
}

func complexFunction(name string, v Value) (result Value, err error) {
	switch z := v.asComplex(); name {
	case "real":
		result = OfReal(ir.Number(real(z)))
	case "imag":
		result = OfReal(ir.Number(imag(z)))
	case "exp":
		result = OfComplex(cmplx.Exp(z))
	case "sqrt":
		result = OfComplex(cmplx.Sqrt(z))
	default:
		err = fmt.Errorf("%s does not apply to complex", name)
	}
	result.Unknown = v.Unknown
	return result, err
}

func popcount(v Value) (Value, error) {
	const widestMeasured = 64
	t := Type{Kind: Uint}
	switch {
	case !v.isIntegral():
		return Value{}, fmt.Errorf("popcount does not apply to %v", v.Type)
	case v.Unknown:
		return OfType(t), nil
	case !v.IsRunTime():
		count := 0
		for _, word := range wrap(v, Type{Uint, v.Width}).Integer.Bits() {
			count += bits.OnesCount(uint(word))
		}
		return Value{Type: t, Integer: big.NewInt(int64(count))}, nil
	case v.Bits() > widestMeasured:
		return unsupported("popcount of more than %d measured bits cannot be compiled", widestMeasured)
	}
	return ofWord(t, countOnes(v.Word.Low(v.Bits()))), nil
}

func countOnes(bits []logic.Bit) logic.Word {
	if len(bits) == 1 {
		return logic.Unsigned(bits)
	}
	return logic.Add(countOnes(bits[:len(bits)/2]), countOnes(bits[len(bits)/2:]))
}

func rotate(name string, v, places Value) (Value, error) {
	switch {
	case !v.isIntegral() || v.Width == 0 || !places.isIntegral():
		return Value{}, fmt.Errorf("%s takes a value that has a width and an integer, got %v and %v", name, v.Type, places.Type)
	case v.Unknown || places.Unknown:
		return OfType(v.Type), nil
	case places.IsRunTime():
		return unsupported("%s by a measured amount cannot be compiled", name)
	}
	cut := int(new(big.Int).Mod(places.Integer, big.NewInt(int64(v.Width))).Int64())
	if name == "rotl" {
		cut = v.Width - cut
	}
	bits := v.AsWord().Low(v.Width)
	return OfBits(v.Type, slices.Concat(bits[cut:], bits[:cut])), nil
}
