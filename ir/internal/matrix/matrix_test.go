package matrix

import (
	"math"
	"math/cmplx"
	"slices"
	"testing"
)

func expect(t *testing.T, got Square, within float64, want ...complex128) {
	t.Helper()
	if !slices.EqualFunc(got.Entries, want, func(a, b complex128) bool { return cmplx.Abs(a-b) < within }) {
		t.Errorf("got %v, want %v", got.Entries, want)
	}
}

func TestNearestUnitaryIsThePolarFactor(t *testing.T) {
	// This is Y times the positive matrix [[1.1, 0.1], [0.1, 0.9]].
	m := Square{2, []complex128{-0.1i, -0.9i, 1.1i, 0.1i}}
	if got := m.UnitarityError(); math.Abs(got-0.22) > 1e-15 {
		t.Errorf("the error is %v, want 0.22", got)
	}
	expect(t, m.NearestUnitary(), 1e-15, 0, -1i, 1i, 0)
}

func TestEvolutionOfPauliXIsARotation(t *testing.T) {
	for _, angle := range []float64{0, 1e-9, 0.999, 3, 1e4} {
		a, cos, sin := complex(angle, 0), complex(math.Cos(angle), 0), complex(0, -math.Sin(angle))
		expect(t, Square{2, []complex128{0, a, a, 0}}.Evolution(angle), 1e-15*(1+angle), cos, sin, sin, cos)
	}
}
