package openqasm

import (
	"slices"

	"github.com/walshc-project/walshc/backends/internal/dialect"
	"github.com/walshc-project/walshc/ir"
)

// Qiskit loads only tests of one bit and equalities of a whole register. A
// richer condition becomes nested ifs on those, which may repeat a block, as
// long as that adds little text. These weights measure the text in gates.
const (
	testWeight = 4
	mostGrowth = 256
	// flowWeight bars repeating a block that has conditions, whose growth would multiply.
	flowWeight = 2 * mostGrowth
)

// choice is a tree of ifs: a test with two outcomes, or a block to run. nil does nothing.
type choice struct {
	test    *ir.Cond
	yes, no *choice
	block   *ir.Block
	weight  float64
}

func (c *choice) size() float64 {
	if c == nil {
		return 0
	}
	return c.weight
}

func run(b *ir.Block) *choice {
	if b.Len() == 0 {
		return nil
	}
	c := &choice{block: b, weight: float64(b.Len())}
	for _, op := range b.All() {
		if op.Flow != nil {
			c.weight += flowWeight
		}
	}
	return c
}

func fork(test *ir.Cond, yes, no *choice) *choice {
	return &choice{test: test, yes: yes, no: no, weight: testWeight + yes.size() + no.size()}
}

// choose turns an If or a Switch into a tree.
func (p *Printer) choose(flow *ir.Flow) *choice {
	var rest *choice
	if len(flow.Blocks) > len(flow.Conds) {
		rest = run(flow.Blocks[len(flow.Conds)])
	}
	for i, cond := range slices.Backward(flow.Conds) {
		rest = p.branch(cond, run(flow.Blocks[i]), rest)
	}
	return rest
}

func (p *Printer) branch(cond *ir.Cond, yes, no *choice) *choice {
	if !p.Bitwise {
		simple := withRegisterEqualities(p.Writer, cond)
		if testWeight*dialect.Tests(simple) <= mostGrowth {
			if tree := nest(simple, yes, no); tree.size() <= yes.size()+no.size()+mostGrowth {
				return tree
			}
		}
	}
	return fork(p.normal(cond), yes, no)
}

// withRegisterEqualities returns the normal form of cond in the tests that Qiskit loads.
func withRegisterEqualities(w *dialect.Writer, cond *ir.Cond) *ir.Cond {
	return dialect.Normal(cond, func(c *ir.Cond) bool { return c.Kind == ir.CondEquals && w.BitRegisters.Whole(c.Bits) != nil })
}

// nest decides a normal condition one leaf at a time. No block runs before the
// last test, so every test sees the bits as they were on entry.
func nest(c *ir.Cond, yes, no *choice) *choice {
	switch c.Kind {
	case ir.CondNot:
		return fork(c.Args[0], no, yes)
	case ir.CondAnd:
		for _, arg := range slices.Backward(c.Args) {
			yes = nest(arg, yes, no)
		}
		return yes
	case ir.CondOr:
		for _, arg := range slices.Backward(c.Args) {
			no = nest(arg, yes, no)
		}
		return no
	case ir.CondXor:
		even, odd := no, yes
		for _, arg := range slices.Backward(c.Args) {
			even, odd = nest(arg, odd, even), nest(arg, even, odd)
		}
		return even
	}
	if bit, value, ok := dialect.Literal(c); ok && yes == nil && no != nil {
		return fork(ir.BitIs(bit, !value), no, nil)
	}
	return fork(c, yes, no)
}

func (p *Printer) decision(c *choice) {
	if c == nil {
		return
	}
	if c.test == nil {
		p.Statements(c.block)
		return
	}
	p.line()
	for {
		p.Put("if (")
		p.expression(c.test)
		p.Put(")")
		p.braces(func() { p.decision(c.yes) })
		if c = c.no; c == nil || c.test == nil {
			break
		}
		p.Put(" else ")
	}
	if c != nil {
		p.Put(" else")
		p.braces(func() { p.Statements(c.block) })
	}
	p.Put("\n")
}

func (p *Printer) isWhole(c *ir.Cond) bool { return p.BitRegisters.Whole(c.Bits) != nil }

// normal returns cond in the form that [Printer.expression] takes.
func (p *Printer) normal(cond *ir.Cond) *ir.Cond {
	if p.Bitwise {
		return dialect.Normal(cond, nil)
	}
	return dialect.Normal(cond, p.isWhole)
}

func (p *Printer) expression(c *ir.Cond) {
	if value, ok := dialect.Constant(c); ok {
		p.Put(pick(value, "true", "false"))
		return
	}
	switch c.Kind {
	case ir.CondEquals, ir.CondLess:
		p.comparison(c, true)
	case ir.CondNot:
		p.comparison(c.Args[0], false)
	case ir.CondAnd:
		p.operands(c.Args, " && ", false)
	case ir.CondOr:
		p.operands(c.Args, " || ", false)
	case ir.CondXor:
		p.operands(c.Args, " != ", true)
	}
}

// operands joins conditions with an operator; tight says that it binds as a comparison does.
func (p *Printer) operands(args []*ir.Cond, operator string, tight bool) {
	for i, arg := range args {
		if i > 0 {
			p.Put(operator)
		}
		_, _, isBit := dialect.Literal(arg)
		if len(arg.Args) > 1 || tight && (p.Bitwise || !isBit) {
			p.Put("(")
			p.expression(arg)
			p.Put(")")
		} else {
			p.expression(arg)
		}
	}
}

func (p *Printer) comparison(c *ir.Cond, holds bool) {
	if bit, value, ok := dialect.Literal(c); ok {
		if !value && !p.Bitwise {
			p.Put("!")
		}
		p.Bit(bit)
		if p.Bitwise {
			p.Put(pick(value, " == 1", " == 0"))
		}
		return
	}
	r := p.BitRegisters.Whole(c.Bits)
	if c.Kind == ir.CondEquals {
		p.Put(r.Name, pick(holds, " == ", " != "))
	} else {
		p.Put("uint[")
		p.Int(r.Size)
		p.Put("](", r.Name, ")", pick(holds, " < ", " >= "))
	}
	p.Text = c.Value.Append(p.Text, 10)
}

func pick(first bool, a, b string) string {
	if first {
		return a
	}
	return b
}
