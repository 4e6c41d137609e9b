package ir

import (
	"math/big"
	"slices"
)

// Flow is the classical part of an operation: its conditions and nested blocks.
//
//	Store     one condition, the value to store
//	If        one condition; a block, and optionally an else block
//	Switch    a condition for each case; a block for each, and optionally a default
//	While     one condition; one block
//	Box       one block; the same for Verbatim
//
// A condition is tested once, on entry. Neither conditions nor blocks may
// change once they are appended, so circuits can share them.
type Flow struct {
	Conds  []*Cond
	Blocks []*Block

	jumps bool
}

// CondKind is the operator of a [Cond].
type CondKind uint8

// The operators. CondAnd of nothing is true; CondOr and CondXor of nothing are false.
const (
	CondEquals CondKind = iota // Bits, as an unsigned integer, equals Value
	CondLess                   // Bits, as an unsigned integer, is less than Value
	CondNot                    // Args[0] does not hold
	CondAnd
	CondOr
	CondXor
)

// Cond is a Boolean function of classical bits.
type Cond struct {
	Kind  CondKind
	Bits  []Bit    // least significant first, any number of them
	Value *big.Int // not negative
	Args  []*Cond
}

// BitIs returns the condition that one bit has the given value.
func BitIs(bit Bit, value bool) *Cond {
	c := &Cond{Kind: CondEquals, Bits: []Bit{bit}, Value: new(big.Int)}
	if value {
		c.Value.SetInt64(1)
	}
	return c
}

// Always returns the condition that has the given value whatever the bits.
func Always(value bool) *Cond {
	if value {
		return &Cond{Kind: CondAnd}
	}
	return &Cond{Kind: CondOr}
}

// Holds evaluates c on the bits that isSet gives.
func (c *Cond) Holds(isSet func(Bit) bool) bool {
	if c.Kind == CondEquals || c.Kind == CondLess {
		if c.Value.BitLen() > len(c.Bits) {
			return c.Kind == CondLess
		}
		for i, bit := range slices.Backward(c.Bits) {
			if wanted := c.Value.Bit(i) == 1; isSet(bit) != wanted {
				return c.Kind == CondLess && wanted
			}
		}
		return c.Kind == CondEquals
	}
	holding := 0
	for _, arg := range c.Args {
		if arg.Holds(isSet) {
			holding++
		}
	}
	switch c.Kind {
	case CondNot:
		return holding == 0
	case CondAnd:
		return holding == len(c.Args)
	case CondOr:
		return holding > 0
	}
	return holding%2 == 1
}

func (c *Cond) appendBits(bits []Bit) []Bit {
	if c == nil {
		return bits
	}
	bits = append(bits, c.Bits...)
	for _, arg := range c.Args {
		bits = arg.appendBits(bits)
	}
	return bits
}

// survey returns the qubits and bits that f touches, in increasing order, and
// whether a jump in its blocks reaches outside them.
func (f *Flow) survey() (qubits []Qubit, bits []Bit, jumps bool) {
	for _, c := range f.Conds {
		bits = c.appendBits(bits)
	}
	for _, b := range f.Blocks {
		if b != nil {
			qubits, bits = append(qubits, b.qubits...), append(bits, b.bits...)
			jumps = jumps || b.jumps
		}
	}
	slices.Sort(qubits)
	slices.Sort(bits)
	return slices.Compact(qubits), slices.Compact(bits), jumps
}
