// Package logic builds conditions on run-time bits, folding constants as it
// goes so that common tests come out as a single comparison.
//
// A [Bit] is one Boolean function; a [Word] is several, read as an integer.
package logic

import (
	"math/big"
	"slices"

	"github.com/walshc-project/walshc/ir"
)

// Bit is a Boolean function of the circuit's classical bits. The zero value is false.
type Bit struct {
	cond *ir.Cond // nil for a constant
	// size counts the nodes and bits of cond written out in full, which
	// sharing can make exponential in the work that built it.
	size  int32
	value bool
}

// MaxSize is the largest [Bit.Size] that is still counted.
const MaxSize = 1 << 22

// Const returns the function with a fixed value.
func Const(value bool) Bit { return Bit{value: value} }

// Of returns the function that reads one bit.
func Of(bit ir.Bit) Bit { return Bit{cond: ir.BitIs(bit, true), size: 1} }

// Known returns b's value, if it is a constant.
func (b Bit) Known() (value, known bool) { return b.value, b.cond == nil }

// Size measures b written out in full, up to [MaxSize].
func (b Bit) Size() int { return int(b.size) }

// Cond returns b as the IR holds it.
func (b Bit) Cond() *ir.Cond {
	if b.cond == nil {
		return ir.Always(b.value)
	}
	return b.cond
}

// Literal reports whether b tests one bit, and for which value.
func (b Bit) Literal() (bit ir.Bit, value, ok bool) {
	if c := b.cond; c != nil && c.Kind == ir.CondEquals && len(c.Bits) == 1 {
		return c.Bits[0], c.Value.Sign() != 0, true
	}
	return 0, false, false
}

// Reads reports whether b depends on a bit of the set.
func (b Bit) Reads(set map[ir.Bit]bool) bool { return b.cond != nil && reads(b.cond, set) }

func reads(c *ir.Cond, set map[ir.Bit]bool) bool {
	return slices.ContainsFunc(c.Bits, func(bit ir.Bit) bool { return set[bit] }) ||
		slices.ContainsFunc(c.Args, func(arg *ir.Cond) bool { return reads(arg, set) })
}

// Not returns the negation of b.
func Not(b Bit) Bit {
	if bit, value, ok := b.Literal(); ok {
		return Bit{cond: ir.BitIs(bit, !value), size: 1}
	}
	switch {
	case b.cond == nil:
		return Const(!b.value)
	case b.cond.Kind == ir.CondNot:
		return Bit{cond: b.cond.Args[0], size: b.size}
	}
	return Bit{cond: &ir.Cond{Kind: ir.CondNot, Args: []*ir.Cond{b.cond}}, size: min(b.size+1, MaxSize)}
}

// And returns the conjunction.
func And(args ...Bit) Bit { return join(ir.CondAnd, args) }

// Or returns the disjunction.
func Or(args ...Bit) Bit { return join(ir.CondOr, args) }

// Xor returns the parity.
func Xor(args ...Bit) Bit { return join(ir.CondXor, args) }

func join(kind ir.CondKind, args []Bit) Bit {
	const longestCopied = 256 // beyond this, flattening a chain would take quadratic time
	var conds []*ir.Cond
	result, live, flip := Const(kind == ir.CondAnd), 0, false
	size := int32(1)
	for _, arg := range args {
		switch {
		case arg.cond != nil:
			result, live, size = arg, live+1, min(size+arg.size, MaxSize)
			if arg.cond.Kind == kind && len(arg.cond.Args) < longestCopied {
				conds = append(conds, arg.cond.Args...)
			} else {
				conds = append(conds, arg.cond)
			}
		case kind == ir.CondXor:
			flip = flip != arg.value
		case arg.value == (kind == ir.CondOr):
			return arg
		}
	}
	if live > 1 {
		result = Bit{cond: &ir.Cond{Kind: kind, Args: conds}, size: size}
	}
	if flip {
		return Not(result)
	}
	return result
}

func comparison(kind ir.CondKind, bits []ir.Bit, value *big.Int) Bit {
	return Bit{cond: &ir.Cond{Kind: kind, Bits: bits, Value: value}, size: int32(min(len(bits), MaxSize))}
}
