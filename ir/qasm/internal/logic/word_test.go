package logic

import (
	"math/big"
	"testing"

	"github.com/walshc-project/walshc/ir"
)

type operand struct {
	word  Word
	value func(state int) int
}

// operands are registers, signed and not, that overlap, and constants around their range.
func operands() []operand {
	low, high := []Bit{Of(0), Of(1), Of(2)}, []Bit{Of(2), Of(3)}
	all := []operand{
		{Unsigned(low), func(s int) int { return s & 7 }},
		{low, func(s int) int { return (s&7 ^ 4) - 4 }},
		{Unsigned(high), func(s int) int { return s >> 2 }},
		{Complement(Shift(high, 1)), func(s int) int { return ^(((s>>2 ^ 2) - 2) << 1) }},
	}
	for n := -5; n <= 9; n++ {
		all = append(all, operand{Integer(big.NewInt(int64(n))), func(int) int { return n }})
	}
	return all
}

func TestWordsAgreeWithIntegers(t *testing.T) {
	for state := range 16 {
		holds := func(b Bit) bool { return b.Cond().Holds(func(bit ir.Bit) bool { return state>>bit&1 == 1 }) }
		valueOf := func(w Word) int {
			fixed := make(Word, len(w))
			for i, b := range w {
				fixed[i] = Const(holds(b))
			}
			return int(fixed.Known().Int64())
		}
		for i, a := range operands() {
			for j, b := range operands() {
				x, y := a.value(state), b.value(state)
				got := [...]any{valueOf(Add(a.word, b.word)), valueOf(Sub(a.word, b.word)), valueOf(Bitwise(Xor, a.word, b.word)),
					valueOf(Shift(a.word, -1)), holds(Equal(a.word, b.word)), holds(Less(a.word, b.word))}
				if want := [...]any{x + y, x - y, x ^ y, x >> 1, x == y, x < y}; got != want {
					t.Fatalf("operands %d and %d are %d and %d: got %v, want %v", i, j, x, y, got, want)
				}
			}
		}
	}
}

func TestRegisterAgainstConstantIsOneNode(t *testing.T) {
	register, five := Unsigned([]Bit{Of(4), Of(5), Of(6)}), Integer(big.NewInt(5))
	for kind, b := range map[ir.CondKind]Bit{ir.CondEquals: Equal(five, register), ir.CondLess: Less(register, five)} {
		if c := b.Cond(); c.Kind != kind || len(c.Bits) != 3 || c.Value.Int64() != 5 {
			t.Errorf("got %+v", c)
		}
	}
}
