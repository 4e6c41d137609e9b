package program

import (
	"slices"

	"github.com/walshc-project/walshc/ir"
)

// label ends a straight stretch, so that paths may part or meet, and returns the next index.
func (k *compiler) label() int {
	k.lowering.Restore()
	k.takeSteps()
	return len(k.instructions)
}

// emitJump emits a jump whose destination land gives later. A nil cond always jumps.
func (k *compiler) emitJump(unless *ir.Cond) int {
	k.label()
	if unless == nil {
		return k.emit(instruction{opcode: jump})
	}
	return k.emit(instruction{opcode: jumpUnless, cond: unless})
}

func (k *compiler) land(jumps ...int) {
	here := k.label()
	for _, i := range jumps {
		k.instructions[i].next = here
	}
}

func (k *compiler) addChoice(flow *ir.Flow) {
	var exits []int
	for i, b := range flow.Blocks {
		if i == len(flow.Conds) {
			k.addBlock(b)
			break
		}
		skip := k.emitJump(flow.Conds[i])
		k.addBlock(b)
		if i+1 < len(flow.Blocks) {
			exits = append(exits, k.emitJump(nil))
		}
		k.land(skip)
	}
	k.land(exits...)
}

func (k *compiler) addLoop(op ir.Op) {
	k.label()
	outer, cond := k.loop, op.Flow.Conds[0]
	k.loop, k.loops = len(k.loops), append(k.loops, loop{pos: op.Pos, parent: outer})
	k.emit(instruction{opcode: enterLoop})
	test := k.emitJump(cond)
	k.addBlock(op.Flow.Blocks[0])
	k.land(k.loops[k.loop].continues...)
	k.emit(instruction{opcode: repeatLoop, next: test})

	this := &k.loops[k.loop]
	this.isClosed = len(this.breaks) == 0 && !slices.ContainsFunc(k.instructions[test:], func(in instruction) bool {
		return (in.opcode == measure || in.opcode == store) && reads(cond, ir.Bit(in.bit))
	})
	k.loop = outer
	k.land(append(this.breaks, test)...)
}

func reads(c *ir.Cond, bit ir.Bit) bool {
	return slices.Contains(c.Bits, bit) || slices.ContainsFunc(c.Args, func(arg *ir.Cond) bool { return reads(arg, bit) })
}
