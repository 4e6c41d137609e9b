package logic

import (
	"math/big"
	"slices"

	"github.com/walshc-project/walshc/ir"
)

// Word is an integer in two's complement, least significant bit first. Its
// last bit is the sign and repeats for ever, so arithmetic on words is exact.
type Word []Bit

// Unsigned returns the word that reads bits as a natural number.
func Unsigned(bits []Bit) Word { return append(slices.Clip(bits), Const(false)) }

// Integer returns the word with a fixed value.
func Integer(n *big.Int) Word {
	w := make(Word, n.BitLen()+1)
	if n.Sign() < 0 { // Bit is slow on a negative number
		n = new(big.Int).Add(n, new(big.Int).Lsh(big.NewInt(1), uint(len(w))))
	}
	for i := range w {
		w[i] = Const(n.Bit(i) == 1)
	}
	return w
}

// At returns bit i, however high.
func (w Word) At(i int) Bit { return w[min(i, len(w)-1)] }

// Low returns the first n bits.
func (w Word) Low(n int) []Bit {
	bits := make([]Bit, n)
	for i := range bits {
		bits[i] = w.At(i)
	}
	return bits
}

// Known returns w's value, or nil if it is not a constant.
func (w Word) Known() *big.Int {
	bytes := make([]byte, (len(w)+7)/8)
	for i, b := range w {
		if b.cond != nil {
			return nil
		}
		if b.value {
			bytes[len(bytes)-1-i/8] |= 1 << (i % 8)
		}
	}
	n := new(big.Int).SetBytes(bytes)
	if w[len(w)-1].value {
		n.Sub(n, new(big.Int).Lsh(big.NewInt(1), uint(len(w))))
	}
	return n
}

// Bitwise applies And, Or or Xor at each place.
func Bitwise(f func(...Bit) Bit, a, b Word) Word {
	w := make(Word, max(len(a), len(b)))
	for i := range w {
		w[i] = f(a.At(i), b.At(i))
	}
	return w
}

// Complement negates each bit.
func Complement(a Word) Word {
	w := make(Word, len(a))
	for i := range w {
		w[i] = Not(a[i])
	}
	return w
}

// Shift multiplies by 2 to the given power, rounding down.
func Shift(a Word, places int) Word {
	if places < 0 {
		return a[min(-places, len(a)-1):]
	}
	return append(make(Word, places, places+len(a)), a...)
}

// Add returns a + b.
func Add(a, b Word) Word { return ripple(a, b, Const(false)) }

// Sub returns a - b.
func Sub(a, b Word) Word { return ripple(a, Complement(b), Const(true)) }

func ripple(a, b Word, carry Bit) Word {
	w := make(Word, max(len(a), len(b))+1)
	for i := range w {
		x, y := a.At(i), b.At(i)
		w[i] = Xor(x, y, carry)
		carry = majority(x, y, carry)
	}
	for len(w) > 1 && w[len(w)-1] == w[len(w)-2] {
		w = w[:len(w)-1]
	}
	return w
}

// majority names carry once, so a chain of them grows linearly.
func majority(x, y, carry Bit) Bit {
	switch {
	case x.cond == nil && x.value:
		return Or(y, carry)
	case y.cond == nil && y.value:
		return Or(x, carry)
	case carry.cond == nil && carry.value:
		return Or(x, y)
	}
	return Or(And(x, y), And(carry, Or(x, y)))
}

// Equal returns a == b. The places that test single bits become one comparison.
func Equal(a, b Word) Bit {
	var bits []ir.Bit
	var values, others []Bit
	wanted := map[ir.Bit]bool{}
	for i := range max(len(a), len(b)) {
		same := Xor(a.At(i), b.At(i), Const(true))
		bit, value, isLiteral := same.Literal()
		switch earlier, seen := wanted[bit]; {
		case !isLiteral:
			others = append(others, same)
		case !seen:
			bits, values, wanted[bit] = append(bits, bit), append(values, Const(value)), value
		case earlier != value:
			return Const(false)
		}
	}
	if len(bits) > 0 {
		others = append(others, comparison(ir.CondEquals, bits, Unsigned(values).Known()))
	}
	return And(others...)
}

// Less returns a < b.
func Less(a, b Word) Bit {
	if bits, bound := a.register(), b.Known(); bits != nil && bound != nil {
		return below(bits, bound)
	}
	if bound, bits := a.Known(), b.register(); bits != nil && bound != nil {
		return Not(below(bits, bound.Add(bound, big.NewInt(1))))
	}
	less, sign := Const(false), max(len(a), len(b))-1
	for i := range sign {
		less = majority(Not(a.At(i)), b.At(i), less)
	}
	return majority(a.At(sign), Not(b.At(sign)), less)
}

func below(bits []ir.Bit, bound *big.Int) Bit {
	if bound.Sign() <= 0 || bound.BitLen() > len(bits) {
		return Const(bound.Sign() > 0)
	}
	return comparison(ir.CondLess, bits, bound)
}

// register returns the bits that w reads as a natural number, or nil if it is anything else.
func (w Word) register() []ir.Bit {
	end := len(w)
	for end > 0 && w[end-1] == Const(false) {
		end--
	}
	if end == len(w) {
		return nil
	}
	var bits []ir.Bit
	for _, b := range w[:end] {
		bit, value, ok := b.Literal()
		if !ok || !value {
			return nil
		}
		bits = append(bits, bit)
	}
	return bits
}
