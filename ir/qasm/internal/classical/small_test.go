package classical

import (
	"math"
	"math/big"
	"testing"
)

func TestSmallBinaryEqualsBinary(t *testing.T) {
	var values []Value
	for _, n := range []int64{0, 1, -1, 7, -7, 255, 256, math.MaxInt32, math.MinInt32, 1 << 32, math.MinInt64} {
		values = append(values, OfInt(big.NewInt(n)), wrap(OfInt(big.NewInt(n)), Type{Uint, 8}))
	}
	taken := 0
	for _, operator := range []string{"+", "-", "*", "/", "%", "==", "!=", "<", "<=", ">", ">=", "&", "<<"} {
		for _, a := range values {
			for _, b := range values {
				got, ok := SmallBinary(operator, &a, &b)
				if !ok {
					continue
				}
				taken++
				if want, err := Binary(operator, a, b); err != nil || got.Type != want.Type || got.Integer.Cmp(want.Integer) != 0 {
					t.Errorf("%v %s %v is %v, want %v, %v", a.Integer, operator, b.Integer, got, want, err)
				}
			}
		}
	}
	if taken == 0 {
		t.Error("no operation was small")
	}
}
