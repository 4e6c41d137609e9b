package draw

import (
	"fmt"

	"github.com/walshc-project/walshc/ir"
)

// bits names a register, a bit or a range as OpenQASM does, and lists other bits from the least significant.
func (w *wording) bits(bits []ir.Bit) string {
	isRun := len(bits) > 0
	for i, bit := range bits {
		isRun = isRun && bit == bits[0]+ir.Bit(i)
	}
	if isRun {
		r, first := w.registerOf(bits[0])
		switch {
		case r.Scalar && len(bits) == 1, len(bits) > 1 && first == 0 && len(bits) == r.Size:
			return w.name(r.Name)
		case len(bits) == 1:
			return fmt.Sprintf("%s[%d]", w.name(r.Name), first)
		case first+len(bits) <= r.Size:
			return fmt.Sprintf("%s[%d:%d]", w.name(r.Name), first, first+len(bits)-1)
		}
	}
	return "{" + join(w, bits, ", ", func(bit ir.Bit) string { return w.bits([]ir.Bit{bit}) }) + "}"
}

func (w *wording) registerOf(bit ir.Bit) (r ir.Register, index int) {
	index = int(bit)
	for _, r = range w.circuit.BitRegisters {
		if index < r.Size {
			break
		}
		index -= r.Size
	}
	return r, index
}

func (w *wording) condition(c *ir.Cond) string {
	switch {
	case c.Kind == ir.CondEquals:
		return w.comparison(c, "==")
	case c.Kind == ir.CondLess:
		return w.comparison(c, "<")
	case c.Kind == ir.CondNot && c.Args[0].Kind == ir.CondEquals:
		return w.comparison(c.Args[0], "!=")
	case c.Kind == ir.CondNot && c.Args[0].Kind == ir.CondLess:
		return w.comparison(c.Args[0], ">=")
	case c.Kind == ir.CondNot:
		return "!(" + w.condition(c.Args[0]) + ")"
	case len(c.Args) == 0:
		return fmt.Sprint(c.Kind == ir.CondAnd)
	}
	operator := map[ir.CondKind]string{ir.CondAnd: " && ", ir.CondOr: " || ", ir.CondXor: " ^ "}[c.Kind]
	return join(w, c.Args, operator, func(arg *ir.Cond) string {
		if len(arg.Args) > 1 || c.Kind == ir.CondXor && len(arg.Bits) != 1 {
			return "(" + w.condition(arg) + ")"
		}
		return w.condition(arg)
	})
}

func (w *wording) comparison(c *ir.Cond, operator string) string {
	if len(c.Bits) == 1 && c.Kind == ir.CondEquals && c.Value.BitLen() <= 1 {
		if (c.Value.Sign() == 0) == (operator == "==") {
			return "!" + w.bits(c.Bits)
		}
		return w.bits(c.Bits)
	}
	return w.bits(c.Bits) + " " + operator + " " + w.name(c.Value.String())
}

// heading says when the block with that index runs.
func (w *wording) heading(op ir.Op, index int) string {
	text, conds := op.Gate.String(), op.Flow.Conds
	switch {
	case op.Gate == ir.If && index > 0:
		text = "else"
	case op.Gate == ir.Switch && index == len(conds):
		text = "default"
	case op.Gate == ir.Switch && index > 0:
		text = "case " + w.condition(conds[index])
	case op.Gate == ir.Switch:
		text += " case " + w.condition(conds[0])
	case len(conds) > 0:
		text += " " + w.condition(conds[0])
	case len(op.Params) > 0:
		text += " " + w.duration(op)
	}
	if phase := op.Flow.Blocks[index].Phase; !phase.IsZero() {
		text += "; phase " + w.angle(phase)
	}
	return w.fit(text, w.labelRoom)
}
