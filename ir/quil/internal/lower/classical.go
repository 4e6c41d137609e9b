package lower

import (
	"slices"

	"github.com/walshc-project/walshc/ir"
	"github.com/walshc-project/walshc/ir/quil/internal/syntax"
)

func join(kind ir.CondKind, args ...*ir.Cond) *ir.Cond { return &ir.Cond{Kind: kind, Args: args} }

func not(c *ir.Cond) *ir.Cond { return join(ir.CondNot, c) }

// bitLogic gives the value that each instruction writes to its first operand, from all its operands.
var bitLogic = map[string]func(x []*ir.Cond) *ir.Cond{
	"MOVE": func(x []*ir.Cond) *ir.Cond { return x[1] },
	"NOT":  func(x []*ir.Cond) *ir.Cond { return not(x[0]) },
	"AND":  func(x []*ir.Cond) *ir.Cond { return join(ir.CondAnd, x...) },
	"IOR":  func(x []*ir.Cond) *ir.Cond { return join(ir.CondOr, x...) },
	"XOR":  func(x []*ir.Cond) *ir.Cond { return join(ir.CondXor, x...) },
	"EQ":   func(x []*ir.Cond) *ir.Cond { return not(join(ir.CondXor, x[1], x[2])) },
	"GT":   func(x []*ir.Cond) *ir.Cond { return join(ir.CondAnd, x[1], not(x[2])) },
	"GE":   func(x []*ir.Cond) *ir.Cond { return join(ir.CondOr, x[1], not(x[2])) },
	"LT":   func(x []*ir.Cond) *ir.Cond { return join(ir.CondAnd, not(x[1]), x[2]) },
	"LE":   func(x []*ir.Cond) *ir.Cond { return join(ir.CondOr, not(x[1]), x[2]) },
}

// classical appends an instruction on memory, if it is logic on bits.
func (l *lowerer) classical(c *syntax.Command, pos ir.Pos, in *scope) {
	cells, ok := make([]cell, len(c.Operands)), true
	for i, o := range c.Operands {
		if o.Name != "" {
			var found bool
			cells[i], found = l.cellOf(o, in)
			ok = ok && found
		}
	}
	if !ok {
		return
	}
	logic := bitLogic[c.Name]
	if logic == nil && c.Name != "EXCHANGE" || slices.ContainsFunc(cells, func(c cell) bool { return c.region != nil && c.Type.Text != "BIT" }) {
		l.unsupported(pos, "%s here is arithmetic at run time, and only logic on BIT memory can be compiled", c.Name)
		return
	}
	bits, values := make([]ir.Bit, len(cells)), make([]*ir.Cond, len(cells))
	for i, o := range c.Operands {
		switch {
		case o.Name != "":
			if bits[i], ok = l.bitOf(cells[i], o.At()); !ok {
				return
			}
			values[i] = ir.BitIs(bits[i], true)
		case o.Integer != "" && integer(o.Integer) <= 1:
			values[i] = ir.Always(integer(o.Integer) == 1)
		case cells[0].region == nil: // an argument, which may be of any type
			return
		default:
			l.fail(o.At(), "type", "a BIT is 0 or 1")
			return
		}
	}
	if c.Name == "MOVE" && c.Operands[1].Name == "" && integer(c.Operands[1].Integer) == 0 && l.clearsAtStart(bits[0]) {
		return
	}
	store := func(bit ir.Bit, value *ir.Cond) {
		l.append(ir.Op{Gate: ir.Store, Bits: []ir.Bit{bit}, Flow: &ir.Flow{Conds: []*ir.Cond{value}}, Pos: pos})
	}
	if logic != nil {
		store(bits[0], logic(values))
	} else if bits[0] != bits[1] {
		for _, bit := range []ir.Bit{bits[0], bits[1], bits[0]} { // Three exclusive ors exchange without a spare bit.
			store(bit, join(ir.CondXor, values...))
		}
	}
}

// clearsAtStart reports whether setting a bit to 0 here is its first value, which a circuit's bits have anyway.
func (l *lowerer) clearsAtStart(bit ir.Bit) bool {
	if l.vetting || l.gates > 0 || l.cleared[bit] {
		return false
	}
	l.cleared[bit] = true
	return true
}
