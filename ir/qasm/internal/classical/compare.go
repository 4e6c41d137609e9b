package classical

import (
	"cmp"

	"github.com/walshc-project/walshc/ir/qasm/internal/logic"
)

func connective(operator string, a, b Value) (Value, error) {
	x, errA := toBool(a)
	y, errB := toBool(b)
	switch err := cmp.Or(errA, errB); {
	case err != nil:
		return Value{}, err
	case operator == "&&":
		return OfTruth(logic.And(x.Truth(), y.Truth())), nil
	}
	return OfTruth(logic.Or(x.Truth(), y.Truth())), nil
}

func compare(operator string, a, b Value) (Value, error) {
	if operator == ">" || operator == "<=" {
		a, b = b, a
	}
	holds, err := relate(operator == "==" || operator == "!=", a, b)
	if operator == "!=" || operator == "<=" || operator == ">=" {
		holds = logic.Not(holds)
	}
	return OfTruth(holds), err
}

// relate returns a == b if equal is set, and otherwise a < b.
func relate(equal bool, a, b Value) (holds logic.Bit, err error) {
	switch {
	case a.Kind == Duration:
		a, b, err = commonUnit(a, b)
	case a.Kind == Angle && a.Width > 0 && b.Kind != Complex, b.Kind == Angle && b.Width > 0 && a.Kind != Complex:
		if a.Kind != Angle {
			a.Width = 0
		} else if b.Kind != Angle {
			b.Width = 0
		}
		a, b, err = commonAngles(a, b)
	}
	exact := (a.Integer != nil || a.IsRunTime()) && (b.Integer != nil || b.IsRunTime())
	switch {
	case err != nil:
	case a.Integer != nil && b.Integer != nil:
		order := a.Integer.Cmp(b.Integer)
		holds = logic.Const(equal && order == 0 || !equal && order < 0)
	case exact && equal:
		holds = logic.Equal(a.AsWord(), b.AsWord())
	case exact:
		holds = logic.Less(a.AsWord(), b.AsWord())
	case a.IsRunTime() || b.IsRunTime():
		_, err = unsupported("a measured value can be compared only with an integer")
	case !a.Real.IsNumber() || !b.Real.IsNumber():
		_, err = unbound()
	case equal:
		holds = logic.Const(a.asComplex() == b.asComplex())
	default:
		holds = logic.Const(real(a.asComplex()) < real(b.asComplex()))
	}
	return holds, err
}
