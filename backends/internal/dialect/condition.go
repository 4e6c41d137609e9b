package dialect

import "github.com/walshc-project/walshc/ir"

// Normal returns a condition equivalent to c in which
//   - a comparison of several bits remains only if keep (which may be nil) says so;
//   - every other leaf is [ir.BitIs];
//   - CondNot stands only on a comparison that was kept;
//   - CondAnd, CondOr and CondXor have two or more arguments, none of their own
//     kind, except that the whole may be [ir.Always].
func Normal(c *ir.Cond, keep func(comparison *ir.Cond) bool) *ir.Cond {
	return normal(c, true, keep)
}

// Not returns the opposite of c.
func Not(c *ir.Cond) *ir.Cond { return &ir.Cond{Kind: ir.CondNot, Args: []*ir.Cond{c}} }

// Constant reports whether the normal condition c is [ir.Always], and if so its value.
func Constant(c *ir.Cond) (value, ok bool) {
	return c.Kind == ir.CondAnd, (c.Kind == ir.CondAnd || c.Kind == ir.CondOr) && len(c.Args) == 0
}

// Literal reports whether the normal condition c tests one bit, and if so which, for what value.
func Literal(c *ir.Cond) (bit ir.Bit, value, ok bool) {
	if c.Kind != ir.CondEquals || len(c.Bits) != 1 {
		return 0, false, false
	}
	return c.Bits[0], c.Value.Sign() != 0, true
}

// Tests counts the branches needed to decide the normal condition c leaf by
// leaf. Under a CondXor each is needed twice, once for either parity so far,
// so the count can be too large for an integer.
func Tests(c *ir.Cond) float64 {
	if len(c.Args) == 0 {
		return 1
	}
	total := 0.0
	for _, arg := range c.Args {
		total += Tests(arg)
	}
	if c.Kind == ir.CondXor {
		return 2 * total
	}
	return total
}

// normal returns the normal form of the condition that c has the value want.
func normal(c *ir.Cond, want bool, keep func(*ir.Cond) bool) *ir.Cond {
	switch c.Kind {
	case ir.CondEquals, ir.CondLess:
		return comparison(c, want, keep)
	case ir.CondNot:
		return normal(c.Args[0], !want, keep)
	case ir.CondXor:
		return parity(c.Args, want, keep)
	}
	args := make([]*ir.Cond, len(c.Args))
	for i, arg := range c.Args {
		args[i] = normal(arg, want, keep)
	}
	return junction((c.Kind == ir.CondAnd) == want, args...)
}

func comparison(c *ir.Cond, want bool, keep func(*ir.Cond) bool) *ir.Cond {
	isLess := c.Kind == ir.CondLess
	switch {
	case c.Value.BitLen() > len(c.Bits):
		return ir.Always(isLess == want)
	case len(c.Bits) > 1 && keep != nil && keep(c):
		if want {
			return c
		}
		return Not(c)
	case isLess:
		return less(c, want)
	}
	literals := make([]*ir.Cond, len(c.Bits))
	for i, bit := range c.Bits {
		literals[i] = ir.BitIs(bit, (c.Value.Bit(i) == 1) == want)
	}
	return junction(want, literals...)
}

// less works up from the lowest bit. Where the bound has a 1, a 0 there or a
// smaller remainder is enough; where it has a 0, both are needed.
func less(c *ir.Cond, want bool) *ir.Cond {
	result := ir.Always(!want)
	for i := 0; i < len(c.Bits); {
		digit, run := c.Value.Bit(i), []*ir.Cond{result}
		for ; i < len(c.Bits) && c.Value.Bit(i) == digit; i++ {
			run = append(run, ir.BitIs(c.Bits[i], !want))
		}
		result = junction((digit == 0) == want, run...)
	}
	return result
}

// junction joins normal conditions with "and" if all is set, else with "or".
func junction(all bool, args ...*ir.Cond) *ir.Cond {
	joined := ir.Always(all)
	for _, arg := range args {
		if arg.Kind == joined.Kind {
			joined.Args = append(joined.Args, arg.Args...)
		} else if _, decides := Constant(arg); decides {
			return arg
		} else {
			joined.Args = append(joined.Args, arg)
		}
	}
	if len(joined.Args) == 1 {
		return joined.Args[0]
	}
	return joined
}

func parity(args []*ir.Cond, odd bool, keep func(*ir.Cond) bool) *ir.Cond {
	var terms []*ir.Cond
	for _, arg := range args {
		term := normal(arg, true, keep)
		if value, ok := Constant(term); ok {
			odd = odd != value
		} else if term.Kind == ir.CondXor {
			terms = append(terms, term.Args...)
		} else {
			terms = append(terms, term)
		}
	}
	if len(terms) == 0 {
		return ir.Always(!odd)
	}
	if !odd {
		terms[0] = opposite(terms[0])
	}
	if len(terms) == 1 {
		return terms[0]
	}
	return &ir.Cond{Kind: ir.CondXor, Args: terms}
}

// opposite negates a normal condition and keeps it normal.
func opposite(c *ir.Cond) *ir.Cond {
	if bit, value, ok := Literal(c); ok {
		return ir.BitIs(bit, !value)
	}
	switch c.Kind {
	case ir.CondEquals, ir.CondLess:
		return Not(c)
	case ir.CondNot:
		return c.Args[0]
	case ir.CondXor:
		return &ir.Cond{Kind: ir.CondXor, Args: append([]*ir.Cond{opposite(c.Args[0])}, c.Args[1:]...)}
	}
	flipped := ir.Always(c.Kind == ir.CondOr)
	for _, arg := range c.Args {
		flipped.Args = append(flipped.Args, opposite(arg))
	}
	return flipped
}
