package quil

import (
	"github.com/walshc-project/walshc/backends/internal/dialect"
	"github.com/walshc-project/walshc/ir"
)

// mostJumps bounds the jumps for one condition, which nested parities make exponential.
const mostJumps = 1 << 21

type label int

func (p *printer) newLabel() label {
	p.labels++
	return label(p.labels)
}

func (p *printer) instruction(name string, l label) {
	p.Put(name, " @L")
	p.Int(int(l))
}

func (p *printer) place(l label) {
	p.instruction("LABEL", l)
	p.Put("\n")
	p.isDead = p.isDead && !p.reached[l]
}

func (p *printer) jump(l label) {
	p.instruction("JUMP", l)
	p.Put("\n")
	p.reach(l)
	p.isDead = true
}

func (p *printer) reach(l label) { p.reached[l] = p.reached[l] || !p.isDead }

func (p *printer) flow(op ir.Op) {
	switch op.Gate {
	case ir.Break:
		p.jump(p.loop.end)
	case ir.Continue:
		p.jump(p.loop.test)
	case ir.Store:
		p.store(op)
	case ir.While:
		outer, wasDead := p.loop, p.isDead
		p.loop.test, p.loop.end = p.newLabel(), p.newLabel()
		p.place(p.loop.test)
		p.skipUnless(op.Flow.Conds[0], p.loop.end, op.Pos)
		p.block(op.Flow.Blocks[0])
		p.jump(p.loop.test)
		if p.place(p.loop.end); p.isDead && !wasDead {
			p.Refuse(op.Pos, "programs must be able to halt, and nothing leads out of this loop", "give the loop a condition that can fail, or a break")
		}
		p.loop = outer
	default:
		p.cases(op.Flow.Conds, len(op.Flow.Blocks), op.Pos, func(i int) { p.block(op.Flow.Blocks[i]) })
	}
}

// cases runs the body of the first condition that holds, else one more body if there are that many.
func (p *printer) cases(conds []*ir.Cond, bodies int, pos ir.Pos, body func(i int)) {
	end := p.newLabel()
	for i := range bodies {
		isLast, next := i == bodies-1, end
		if !isLast {
			next = p.newLabel()
		}
		if i < len(conds) {
			p.skipUnless(conds[i], next, pos)
		}
		body(i)
		if !isLast {
			p.jump(end)
		}
		p.place(next)
	}
}

func (p *printer) store(op ir.Op) {
	move := func(value func()) {
		p.Put("MOVE ")
		p.Bit(op.Bits[0])
		p.Put(" ")
		value()
		p.Put("\n")
	}
	set := func(outcome int) { move(func() { p.Int(1 - outcome) }) } // outcome 0 is "holds"
	cond := dialect.Normal(op.Flow.Conds[0], nil)
	holds, isConstant := dialect.Constant(cond)
	source, isSet, isBit := dialect.Literal(cond)
	switch {
	case isConstant && holds:
		set(0)
	case isConstant:
		set(1)
	case isBit && isSet:
		move(func() { p.Bit(source) })
	default:
		p.cases(op.Flow.Conds, 2, op.Pos, set)
	}
}

func (p *printer) skipUnless(cond *ir.Cond, to label, pos ir.Pos) {
	cond = dialect.Normal(cond, nil)
	if dialect.Tests(cond) > mostJumps {
		p.Refuse(pos, "tests one bit at a time, and this condition would take millions of jumps", "write the format qasm3")
		return
	}
	p.jumpIf(cond, false, to)
}

// jumpIf jumps where the normal condition c has the given value, and otherwise falls through.
func (p *printer) jumpIf(c *ir.Cond, value bool, to label) {
	if bit, isSet, ok := dialect.Literal(c); ok {
		if isSet == value {
			p.instruction("JUMP-WHEN", to)
		} else {
			p.instruction("JUMP-UNLESS", to)
		}
		p.Put(" ")
		p.Bit(bit)
		p.Put("\n")
		p.reach(to)
		return
	}
	last := len(c.Args) - 1
	switch {
	case c.Kind == ir.CondXor:
		p.jumpOnParity(c.Args, value, to)
	case (c.Kind == ir.CondOr) == value: // any one argument settles it
		for _, arg := range c.Args {
			p.jumpIf(arg, value, to)
		}
	case last < 0:
		p.jump(to)
	default:
		stay := p.newLabel()
		for _, arg := range c.Args[:last] {
			p.jumpIf(arg, !value, stay)
		}
		p.jumpIf(c.Args[last], value, to)
		p.place(stay)
	}
}

// jumpOnParity keeps the parity so far in the program counter: each argument is
// tested on an even track, which falls through, and on an odd one.
func (p *printer) jumpOnParity(args []*ir.Cond, odd bool, to label) {
	oddSoFar := p.newLabel()
	p.jumpIf(args[0], true, oddSoFar)
	for _, arg := range args[1 : len(args)-1] {
		nextEven, nextOdd := p.newLabel(), p.newLabel()
		p.jumpIf(arg, true, nextOdd)
		p.jump(nextEven)
		p.place(oddSoFar)
		p.jumpIf(arg, false, nextOdd)
		p.place(nextEven)
		oddSoFar = nextOdd
	}
	last, stay := args[len(args)-1], p.newLabel()
	p.jumpIf(last, odd, to)
	p.jump(stay)
	p.place(oddSoFar)
	p.jumpIf(last, !odd, to)
	p.place(stay)
}
