package ir_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/walshc-project/walshc/ir"
)

func TestAngleText(t *testing.T) {
	a, b := ir.Symbol("a"), ir.Symbol("b")
	for want, angle := range map[string]ir.Angle{
		"2.0":                ir.Number(2),
		"1.0e-05":            ir.Number(1e-5),
		"0.0":                a.Sub(a),
		"-a + 0.5 * b - 1.0": b.Scale(0.5).Sub(a).Sub(ir.Number(1)),
		"((-a) ** (-2.0))":   ir.Power.Apply(a.Scale(-1), ir.Number(-2)),
		"sin((a * b))":       ir.Sin.Apply(ir.Product.Apply(a, b)),
		"0.25 * a":           ir.Quotient.Apply(a, ir.Number(4)),
	} {
		if got := angle.String(); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func TestAnglesEvaluateAsArithmeticDoes(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 100 {
		x, y := 9*random.NormFloat64(), 0.1+9*random.Float64()
		a, b := ir.Symbol("a"), ir.Symbol("b")
		angle := ir.Cos.Apply(ir.Quotient.Apply(a, b)).Scale(3).Sub(a).Add(ir.Sqrt.Apply(b))
		half := angle.Substitute(map[string]ir.Angle{"a": ir.Number(x)})
		got := half.Substitute(map[string]ir.Angle{"b": ir.Number(y)})
		if want := 3*math.Cos(x/y) - x + math.Sqrt(y); half.IsNumber() || !got.IsNumber() || math.Abs(got.Constant()-want) > 1e-12 {
			t.Errorf("got %v, want %v", got, want)
		}
	}
}

func TestSharedSubexpressionsStayCheap(t *testing.T) {
	var c ir.Circuit
	angle := c.AddInput("a")
	for range 200 {
		angle = ir.Product.Apply(angle, angle)
	}
	c.AddRotation(ir.RZ, angle, c.AddQubits("q", 1)[0])
	if angle.Size() <= ir.MaxAngleSize || c.Check() == nil {
		t.Error("an angle of 2^200 terms is valid")
	}
}

func TestWrapKeepsTheDirection(t *testing.T) {
	for _, x := range []float64{0, 3, -4, 7, 100, -1e9, 1e300} {
		got := ir.Number(x).Wrap().Constant()
		if math.Abs(got) > math.Pi || math.Hypot(math.Sin(got)-math.Sin(x), math.Cos(got)-math.Cos(x)) > 1e-15 {
			t.Errorf("%v wraps to %v", x, got)
		}
	}
}
