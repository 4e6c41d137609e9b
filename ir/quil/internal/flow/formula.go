package flow

import (
	"cmp"
	"math/big"
	"slices"

	"github.com/walshc-project/walshc/ir"
)

// formula is a Boolean function of bits: twice its index among the formulas,
// plus one if it is negated. Formulas built alike are equal.
type formula int32

const (
	never  formula = 0
	always formula = 1
)

func (f formula) not() formula    { return f ^ 1 }
func (f formula) isNegated() bool { return f&1 == 1 }

type operator uint8

const (
	constant operator = iota
	literal
	conjunction
	parity
)

type term struct {
	operator    operator
	bit         ir.Bit
	left, right formula
}

type formulas struct {
	terms []term
	sizes []int // of each term, written out in full
	known map[term]formula
}

func (fs *formulas) term(f formula) term {
	if f <= always {
		return term{}
	}
	return fs.terms[f/2-1]
}

func (fs *formulas) size(f formula) int {
	if f <= always {
		return 0
	}
	return fs.sizes[f/2-1]
}

func (fs *formulas) intern(t term) formula {
	f, isKnown := fs.known[t]
	if !isKnown {
		if fs.known == nil {
			fs.known = map[term]formula{}
		}
		const huge = 1 << 40
		fs.terms, fs.sizes = append(fs.terms, t), append(fs.sizes, min(max(1, fs.size(t.left)+fs.size(t.right)), huge))
		f = formula(2 * len(fs.terms))
		fs.known[t] = f
	}
	return f
}

func (fs *formulas) bitIs(bit ir.Bit, value bool) formula {
	f := fs.intern(term{operator: literal, bit: bit})
	if !value {
		return f.not()
	}
	return f
}

func (fs *formulas) and(a, b formula) formula {
	switch {
	case a == never || b == never || a == b.not():
		return never
	case a == always || a == b:
		return b
	case b == always:
		return a
	}
	return fs.intern(term{operator: conjunction, left: a, right: b})
}

// choose returns the formula that is yes where test holds, and no elsewhere.
func (fs *formulas) choose(test, yes, no formula) formula {
	switch {
	case yes == no:
		return yes
	case yes != no.not():
		return fs.and(fs.and(test, yes).not(), fs.and(test.not(), no).not()).not()
	case test <= always || no <= always:
		return test ^ no
	}
	return fs.intern(term{operator: parity, left: test &^ 1, right: no &^ 1}) ^ (test^no)&1
}

// cond returns f as a condition, or nil if that would nest more than depth deep.
func (fs *formulas) cond(f formula, depth int) *ir.Cond {
	t := fs.term(f)
	switch {
	case depth < 0:
		return nil
	case t.operator == constant:
		return ir.Always(f == always)
	case t.operator == literal:
		return ir.BitIs(t.bit, !f.isNegated())
	}
	if less := fs.comparison(f); less != nil {
		return less
	}
	if less := fs.comparison(f.not()); less != nil {
		return negation(less)
	}
	operands := fs.operands(f &^ 1)
	c := &ir.Cond{Kind: ir.CondXor}
	if t.operator == conjunction {
		c.Kind = ir.CondAnd
		var equality *ir.Cond
		if equality, operands = fs.equality(operands); equality != nil {
			c.Args = append(c.Args, equality)
		}
	}
	for _, operand := range operands {
		arg := fs.cond(operand, depth-1)
		if arg == nil {
			return nil
		}
		c.Args = append(c.Args, arg)
	}
	if len(c.Args) == 1 {
		c = c.Args[0]
	}
	if f.isNegated() {
		return negation(c)
	}
	return c
}

func negation(c *ir.Cond) *ir.Cond { return &ir.Cond{Kind: ir.CondNot, Args: []*ir.Cond{c}} }

// operands flattens a run of one operator.
func (fs *formulas) operands(f formula) (operands []formula) {
	operator := fs.term(f).operator
	for stack := []formula{f}; len(stack) > 0; {
		f, stack = stack[len(stack)-1], stack[:len(stack)-1]
		if t := fs.term(f); t.operator == operator && !f.isNegated() {
			stack = append(stack, t.right, t.left)
		} else {
			operands = append(operands, f)
		}
	}
	return operands
}

// equality joins the single bits of a conjunction into one test, and returns the other operands.
func (fs *formulas) equality(operands []formula) (_ *ir.Cond, rest []formula) {
	var literals []formula
	for _, f := range operands {
		if fs.term(f).operator == literal {
			literals = append(literals, f)
		} else {
			rest = append(rest, f)
		}
	}
	if len(literals) == 0 {
		return nil, rest
	}
	slices.SortFunc(literals, func(a, b formula) int {
		return cmp.Or(cmp.Compare(fs.term(a).bit, fs.term(b).bit), cmp.Compare(a, b))
	})
	c := &ir.Cond{Kind: ir.CondEquals, Value: new(big.Int)}
	for i, f := range slices.Compact(literals) {
		if i > 0 && c.Bits[i-1] == fs.term(f).bit {
			return ir.Always(false), rest
		}
		if c.Bits = append(c.Bits, fs.term(f).bit); !f.isNegated() {
			c.Value.SetBit(c.Value, i, 1)
		}
	}
	return c, rest
}

// comparison recognises "less than a constant". From the highest bit down that is
// "this bit is 0, or ..." where the constant has a 1, and "it is 0, and ..." where
// it has a 0. Left as it is, a wide comparison would nest as deep as it is wide.
func (fs *formulas) comparison(f formula) *ir.Cond {
	var bits []ir.Bit // from the highest
	var ones []bool
	runs := 0
	for ; f != never; runs++ {
		if fs.term(f).operator != conjunction {
			return nil
		}
		run, negated, rest := len(bits), f&1, never
		for _, operand := range fs.operands(f &^ 1) {
			switch operand ^= negated; {
			case fs.term(operand).operator == literal && operand.isNegated():
				bits, ones = append(bits, fs.term(operand).bit), append(ones, f.isNegated())
			case rest != never:
				return nil
			default:
				rest = operand
			}
		}
		slices.Sort(bits[run:])
		slices.Reverse(bits[run:])
		f = rest
	}
	if runs < 2 {
		return nil // It is an equality or its opposite.
	}
	slices.Reverse(bits)
	slices.Reverse(ones)
	value := new(big.Int)
	for i, bit := range bits {
		if i > 0 && bit <= bits[i-1] {
			return nil
		}
		if ones[i] || i == 0 {
			value.SetBit(value, i, 1)
		}
	}
	return &ir.Cond{Kind: ir.CondLess, Bits: bits, Value: value}
}
