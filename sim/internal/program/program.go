// Package program lays a circuit out as a flat list of instructions, with lowered
// gates and jumps, and runs it over every branch or over sampled ones.
//
// Start at [Compile], then [Program.Explore] and [Program.Sample].
package program

import (
	"slices"

	"github.com/walshc-project/walshc/ir"
	"github.com/walshc-project/walshc/sim/internal/kernel"
	"github.com/walshc-project/walshc/sim/internal/memory"
	"github.com/walshc-project/walshc/sim/internal/stabiliser"
)

type opcode uint8

const (
	applySteps opcode = iota
	measure           // wire, into bit unless that is noBit
	reset             // wire
	store             // cond into bit
	jump              // to next
	jumpUnless        // to next, unless cond holds
	enterLoop
	repeatLoop // back to next, the loop's test
)

const noBit = -1

type instruction struct {
	opcode    opcode
	steps     []kernel.Step     // for amplitudes
	gates     []stabiliser.Gate // for a tableau
	wire, bit int
	cond      *ir.Cond
	next      int
	loop      int // the innermost loop around it, counted from 1
	pos       ir.Pos
	isLanding bool // some jump leads here
}

type loop struct {
	pos    ir.Pos
	parent int
	// isClosed is set if nothing in the body can end the loop.
	isClosed bool
	// The jumps that await their destination.
	breaks, continues []int
}

// Register is a named list of bits to report, the least significant first.
type Register struct {
	Name string
	Bits []int
}

// Program is a circuit that is ready to run.
type Program struct {
	// Registers are in declaration order.
	Registers []Register
	// Method names the form of the largest state of the last run.
	Method string

	zero         func(*memory.Budget) (quantum, error)
	circuit      *ir.Circuit
	instructions []instruction
	loops        []loop // loops[0] stands for the top level
	wires, bits  int
	// finalWire gives, for a bit whose measurement waits for the final state, its wire.
	finalWire map[int]int
}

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

// declareRegisters lists what to report. For a circuit that measures nothing it
// adds bits for the qubits, and returns the measurements that fill them.
func (k *compiler) declareRegisters() *ir.Block {
	c, implied := k.circuit, &ir.Block{}
	registers, next := c.BitRegisters, 0
	if !recordsMeasurement(&c.Block) {
		final := c.Placement().Final
		registers, next = qubitRegisters(c, len(final)), k.bits
		for _, q := range final {
			implied.AddMeasure(q, ir.Bit(k.bits))
			k.bits++
		}
	}
	for _, r := range registers {
		bits := make([]int, r.Size)
		for i := range bits {
			bits[i] = next + i
		}
		k.Registers, next = append(k.Registers, Register{r.Name, bits}), next+r.Size
	}
	return implied
}

func recordsMeasurement(b *ir.Block) bool {
	for op := range b.Walk() {
		if op.Gate == ir.Measure && len(op.Bits) > 0 {
			return true
		}
	}
	return false
}

// qubitRegisters names the source's qubits. A circuit that was placed on a
// device no longer has the source's registers, so there they form one.
func qubitRegisters(c *ir.Circuit, sourceQubits int) []ir.Register {
	if sourceQubits == 0 {
		return nil
	}
	if c.PhysicalQubits == 0 && sourceQubits == c.NumQubits() {
		return c.QubitRegisters
	}
	return []ir.Register{{Name: "q", Size: sourceQubits}}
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

// Width returns the number of qubits that the program uses.
func (p *Program) Width() int { return p.wires }
