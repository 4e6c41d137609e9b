package classical

import (
	"math/big"
	"sync"
)

// boxed is an integer with room for its digits, so that it takes one allocation.
type boxed struct {
	big.Int
	digits [1]big.Word
}

func (b *boxed) set(n int64) *big.Int { return b.SetBits(b.digits[:0]).SetInt64(n) }

var smallNaturals = sync.OnceValue(func() *[256]boxed {
	var table [256]boxed
	for n := range table {
		table[n].set(int64(n))
	}
	return &table
})

// Integer returns n, which may be shared and must not be changed.
func Integer(n int64) *big.Int {
	if table := smallNaturals(); n >= 0 && n < int64(len(table)) {
		return &table[n].Int
	}
	return new(boxed).set(n)
}

// small returns an int or uint that is fixed, and so small that no product of two overflows.
func (v *Value) small() (n int64, ok bool) {
	if v.Integer == nil || v.Unknown || v.Kind != Int && v.Kind != Uint || !v.Integer.IsInt64() {
		return 0, false
	}
	n = v.Integer.Int64()
	return n, n == int64(int32(n))
}

// SmallBinary is [Binary] for what loops count with: small integers, and operators that lose nothing.
func SmallBinary(operator string, a, b *Value) (v Value, ok bool) {
	x, ok := a.small()
	if !ok {
		return v, false
	}
	y, ok := b.small()
	if !ok {
		return v, false
	}
	switch operator {
	case "+":
		return OfInt(Integer(x + y)), true
	case "-":
		return OfInt(Integer(x - y)), true
	case "*":
		return OfInt(Integer(x * y)), true
	case "%":
		if y != 0 {
			return OfInt(Integer(x % y)), true
		}
	case "==", "!=":
		return ofBool(x == y == (operator == "==")), true
	case "<", ">=":
		return ofBool(x < y == (operator == "<")), true
	case ">", "<=":
		return ofBool(x > y == (operator == ">")), true
	}
	return v, false
}
