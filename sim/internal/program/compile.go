package program

import (
	"github.com/walshc-project/walshc/ir"
	"github.com/walshc-project/walshc/sim/internal/stabiliser"
)

type compiler struct {
	*Program
	lowering lowering
	loop     int
}

func newCompiler(c *ir.Circuit, l lowering) *compiler {
	return &compiler{lowering: l, Program: &Program{circuit: c, loops: make([]loop, 1), bits: c.NumBits(), finalWire: map[int]int{}}}
}

// Compile prepares a valid, bound circuit for measuring. With postpone set,
// measurements that nothing depends on are read from the final state, and do not branch.
func Compile(c *ir.Circuit, postpone bool) *Program { return compile(c, postpone, &fused{}) }

// CompileClifford is [Compile] for a stabiliser tableau, with measurements
// postponed. It returns nil unless the gates are within slack of Clifford ones.
func CompileClifford(c *ir.Circuit, slack float64) *Program {
	return compile(c, true, clifford{stabiliser.NewLowerer(slack)})
}

// compile returns nil if the lowering fails.
func compile(c *ir.Circuit, postpone bool, l lowering) *Program {
	k := newCompiler(c, l)
	implied := k.declareRegisters()
	fates := k.fatesOf(implied, postpone)
	var last []ir.Op
	index := 0
	for op := range unboxed(&c.Block, implied) {
		switch fates[index] {
		case runs:
			k.add(op)
		case postponed:
			last = append(last, op)
		}
		if index++; l.Failed() {
			return nil
		}
	}
	// What is still held back after this cannot change an outcome, and never runs.
	for _, op := range last {
		wire := k.lowering.Wire(op.Qubits[0])
		k.lowering.Read(wire)
		k.finalWire[int(op.Bits[0])] = wire
	}
	if l.Failed() {
		return nil
	}
	return k.finish()
}

func (k *compiler) finish() *Program {
	k.takeSteps()
	k.wires = k.lowering.Width()
	k.zero = k.lowering.zero()
	for i := range k.instructions {
		if next := k.instructions[i].next; next > i && next < len(k.instructions) {
			k.instructions[next].isLanding = true
		}
	}
	return k.Program
}

func (k *compiler) takeSteps() {
	if in := k.lowering.take(); len(in.steps)+len(in.gates) > 0 {
		in.opcode, in.loop = applySteps, k.loop
		k.instructions = append(k.instructions, in)
	}
}

// emit appends an instruction after the steps so far, and returns its index.
func (k *compiler) emit(in instruction) int {
	k.takeSteps()
	in.loop = k.loop
	k.instructions = append(k.instructions, in)
	return len(k.instructions) - 1
}

func (k *compiler) addBlock(b *ir.Block) {
	for _, op := range b.All() {
		k.add(op)
	}
}

func (k *compiler) add(op ir.Op) {
	switch op.Gate {
	case ir.Barrier, ir.Delay:
	case ir.Measure:
		in := instruction{opcode: measure, wire: k.lowering.Wire(op.Qubits[0]), bit: noBit, pos: op.Pos}
		if len(op.Bits) > 0 {
			in.bit = int(op.Bits[0])
		}
		k.lowering.Read(in.wire)
		k.emit(in)
	case ir.Reset:
		wire := k.lowering.Wire(op.Qubits[0])
		k.lowering.Settle(wire)
		k.emit(instruction{opcode: reset, wire: wire, bit: noBit, pos: op.Pos})
	case ir.Store:
		k.emit(instruction{opcode: store, bit: int(op.Bits[0]), cond: op.Flow.Conds[0]})
	case ir.If, ir.Switch:
		k.addChoice(op.Flow)
	case ir.While:
		k.addLoop(op)
	case ir.Break:
		k.loops[k.loop].breaks = append(k.loops[k.loop].breaks, k.emitJump(nil))
	case ir.Continue:
		k.loops[k.loop].continues = append(k.loops[k.loop].continues, k.emitJump(nil))
	case ir.Box, ir.Verbatim:
		k.addBlock(op.Flow.Blocks[0])
	default:
		k.lowering.Add(op)
	}
}
