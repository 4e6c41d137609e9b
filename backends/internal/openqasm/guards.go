package openqasm

import (
	"fmt"
	"math/big"
	"slices"

	"github.com/walshc-project/walshc/backends/internal/dialect"
	"github.com/walshc-project/walshc/ir"
)

// mostFreeBits bounds the bits of a register that a condition leaves open.
// Each doubles the values to try, and may double the statements written.
const mostFreeBits = 8

// guard is a condition as OpenQASM 2 can test it: one register has one of these values.
type guard struct {
	cond     *ir.Cond
	register *dialect.Register
	values   []*big.Int
}

// split writes an If or a Switch, which runs where outer holds, as one if for each statement.
func (p *printer2) split(op ir.Op, outer *guard) {
	var untaken []*ir.Cond
	if outer != nil {
		untaken = append(untaken, outer.cond)
	} else {
		p.overwritten = false
	}
	for i, b := range op.Flow.Blocks {
		taken := slices.Clip(untaken)
		if i < len(op.Flow.Conds) {
			taken = append(taken, op.Flow.Conds[i])
			untaken = append(untaken, dialect.Not(op.Flow.Conds[i]))
		}
		if b.Len() == 0 {
			continue
		}
		cond := dialect.Normal(&ir.Cond{Kind: ir.CondAnd, Args: taken}, nil)
		if holds, isConstant := dialect.Constant(cond); !isConstant {
			p.block(b, guardFor(p.Writer, cond, op.Pos))
		} else if holds {
			p.block(b, nil)
		}
	}
}

// guardFor lists the values for which a normal condition holds, or refuses it.
func guardFor(w *dialect.Writer, cond *ir.Cond, pos ir.Pos) *guard {
	g := &guard{cond: cond}
	if other := g.findRegister(w, cond); other != nil {
		w.Refuse(pos, fmt.Sprintf("tests one register at a time, and this condition reads both %s and %s", g.register.Name, other.Name), tryVersion3)
		return g
	}
	first, required := g.register.First, []*ir.Cond{cond}
	if cond.Kind == ir.CondAnd {
		required = cond.Args
	}
	value, fixed := new(big.Int), make([]bool, g.register.Size)
	for _, c := range required {
		if bit, isSet, ok := dialect.Literal(c); ok {
			fixed[int(bit)-first] = true
			if isSet {
				value.SetBit(value, int(bit)-first, 1)
			}
		}
	}
	var free []int
	for i, isFixed := range fixed {
		if !isFixed {
			free = append(free, i)
		}
	}
	if len(free) > mostFreeBits {
		w.Refuse(pos, fmt.Sprintf("compares only whole registers, and this condition leaves %d bits of %s open; the most that are spelt out is %d",
			len(free), g.register.Name, mostFreeBits), "give the tested bits a register of their own, or "+tryVersion3)
		return g
	}
	for pattern := range uint(1) << len(free) {
		for i, at := range free {
			value.SetBit(value, at, pattern>>i&1)
		}
		if cond.Holds(func(b ir.Bit) bool { return value.Bit(int(b)-first) == 1 }) {
			g.values = append(g.values, new(big.Int).Set(value))
		}
	}
	return g
}

// findRegister sets g.register to the first register that c reads, and returns a second one if there is any.
func (g *guard) findRegister(w *dialect.Writer, c *ir.Cond) *dialect.Register {
	if bit, _, ok := dialect.Literal(c); ok {
		if r := w.BitRegisters.Holding(int(bit)); g.register == nil {
			g.register = r
		} else if r != g.register {
			return r
		}
	}
	for _, arg := range c.Args {
		if other := g.findRegister(w, arg); other != nil {
			return other
		}
	}
	return nil
}

// guarded writes op once for each of g's values. The source tests its
// condition once and the text tests it anew each time, so nothing may follow a
// measurement into the tested register.
func (p *printer2) guarded(op ir.Op, g *guard) {
	if op.Gate == ir.Barrier {
		p.Refuse(op.Pos, "cannot put a barrier under a condition", tryVersion3)
	}
	for _, value := range g.values {
		if p.overwritten {
			p.Refuse(p.overwrite, "tests a condition anew for each statement, and this measurement overwrites "+
				g.register.Name+" while it is still to be tested", "measure into another register, or "+tryVersion3)
		}
		p.Put("if (", g.register.Name, "==")
		p.Text = value.Append(p.Text, 10)
		p.Put(") ")
		p.statement(op)
		if op.Gate == ir.Measure && len(op.Bits) > 0 && p.BitRegisters.Holding(int(op.Bits[0])) == g.register {
			p.overwrite, p.overwritten = op.Pos, true
		}
	}
}
