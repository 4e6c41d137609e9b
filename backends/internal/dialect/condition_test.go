package dialect_test

import (
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/walshc-project/walshc/backends/internal/dialect"
	"github.com/walshc-project/walshc/ir"
)

const condBits = 4

// randomCond draws a condition on the first condBits bits, with all the corner
// cases: no bits, no arguments, a repeated bit, a value too wide.
func randomCond(r *rand.Rand, depth int) *ir.Cond {
	if depth == 0 || r.IntN(3) == 0 {
		c := &ir.Cond{Kind: ir.CondKind(r.IntN(2)), Bits: []ir.Bit{0, 1, 2, 3}}
		if r.IntN(3) > 0 {
			c.Bits = c.Bits[:r.IntN(condBits)]
			for i := range c.Bits {
				c.Bits[i] = ir.Bit(r.IntN(condBits))
			}
		}
		c.Value = big.NewInt(r.Int64N(1<<len(c.Bits) + 1))
		return c
	}
	c := &ir.Cond{Kind: ir.CondNot + ir.CondKind(r.IntN(4))}
	args := r.IntN(4)
	if c.Kind == ir.CondNot {
		args = 1
	}
	for range args {
		c.Args = append(c.Args, randomCond(r, depth-1))
	}
	return c
}

func TestNormalKeepsMeaningAndHasItsShape(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for trial := range 5000 {
		c := randomCond(r, 4)
		keep := func(leaf *ir.Cond) bool { return trial%2 == 0 && len(leaf.Bits) == condBits }
		normal := dialect.Normal(c, keep)
		for bits := range 1 << condBits {
			isSet := func(b ir.Bit) bool { return bits>>b&1 == 1 }
			if normal.Holds(isSet) != c.Holds(isSet) {
				t.Fatalf("trial %d: the normal form differs at %04b", trial, bits)
			}
		}
		if _, isConstant := dialect.Constant(normal); !isConstant && !isNormal(normal, keep) {
			t.Fatalf("trial %d: the result is not in normal form", trial)
		}
	}
}

func isNormal(c *ir.Cond, keep func(*ir.Cond) bool) bool {
	switch c.Kind {
	case ir.CondEquals, ir.CondLess:
		_, _, isLiteral := dialect.Literal(c)
		return isLiteral || keep(c)
	case ir.CondNot:
		return keep(c.Args[0])
	}
	for _, arg := range c.Args {
		if arg.Kind == c.Kind || !isNormal(arg, keep) {
			return false
		}
	}
	return len(c.Args) > 1
}
