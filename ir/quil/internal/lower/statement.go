package lower

import (
	"maps"
	"slices"
	"strings"

	"github.com/walshc-project/walshc/ir"
	"github.com/walshc-project/walshc/ir/quil/internal/flow"
	"github.com/walshc-project/walshc/ir/quil/internal/syntax"
)

func (l *lowerer) statements(statements []*syntax.Statement, in *scope, m modifiers) {
	for i, s := range statements {
		if m.isInverse {
			s = statements[len(statements)-1-i]
		}
		if l.report.Stopped || in != l.global && !l.work(s.Pos, len(s.Text)/8) {
			return
		}
		if s.IsPlain {
			l.plainLines(s)
		} else if s.Instruction != nil {
			l.instruction(s, in, m)
		}
	}
}

const pulseLevel = "%s is pulse-level code (Quil-T), which cannot be compiled"

func (l *lowerer) instruction(s *syntax.Statement, in *scope, m modifiers) {
	switch i := s.Instruction; {
	case i.Gate != nil:
		l.gate(i.Gate, s.Pos, in, m)
	case i.Pragma != nil:
		l.pragma(i.Pragma, s.Pos)
	case !m.isNone() && (i.Command == nil || i.Command.Name != "NOP" && i.Command.Name != "FENCE"):
		l.fail(s.Pos, "not-unitary", "%s is not a gate, so its circuit cannot take DAGGER, CONTROLLED or FORKED", strings.Fields(s.Text)[0])
	case i.Command != nil:
		l.command(i.Command, s.Pos, in)
	case i.Delay != nil:
		l.delay(i.Delay, s.Pos, in)
	case i.Pulse != nil:
		l.unsupported(s.Pos, pulseLevel, i.Pulse.Keyword())
	case i.Definition != nil && i.Definition.Pulse != "":
		l.unsupported(s.Pos, pulseLevel, i.Definition.Pulse)
	case in != l.global:
		l.fail(s.Pos, "definition", "DECLARE cannot stand inside a definition")
	}
}

func (l *lowerer) command(c *syntax.Command, pos ir.Pos, in *scope) {
	switch c.Name {
	case "NOP":
	case "MEASURE":
		l.measure(c, pos, in)
	case "RESET", "FENCE":
		l.resetOrFence(c, pos, in)
	case "LABEL", "JUMP", "JUMP-WHEN", "JUMP-UNLESS", "HALT":
		l.jump(c, pos, in)
	case "INCLUDE":
		l.fail(pos, "definition", "INCLUDE cannot stand inside a definition")
	case "EXTERN", "CALL":
		l.unsupported(pos, "%s %s is outside code, which cannot be compiled", c.Name, c.Operands[0].Name)
	case "WAIT":
		l.unsupported(pos, "WAIT hands control to another processor, which cannot be compiled")
	default:
		l.classical(c, pos, in)
	}
}

func (l *lowerer) qubitOperands(name string, operands []*syntax.Operand, in *scope) ([]ir.Qubit, bool) {
	arguments, ok := l.operands(operands, in)
	if !ok {
		return nil, false
	}
	return l.qubitsOf(nil, name, arguments)
}

func (l *lowerer) measure(c *syntax.Command, pos ir.Pos, in *scope) {
	qubits, ok := l.qubitOperands(c.Name, c.Operands[:1], in)
	op := ir.Op{Gate: ir.Measure, Qubits: qubits, Pos: pos}
	if len(c.Operands) > 1 {
		bit, bitOK := l.bit(c.Operands[1], in)
		op.Bits, ok = []ir.Bit{bit}, ok && bitOK
	}
	if c.Variant != "" {
		l.unsupported(pos, pulseLevel, "MEASURE!"+c.Variant)
	} else if ok {
		l.append(op)
	}
}

func (l *lowerer) resetOrFence(c *syntax.Command, pos ir.Pos, in *scope) {
	qubits, ok := l.qubitOperands(c.Name, c.Operands, in)
	if !ok || l.vetting {
		return
	}
	if len(qubits) == 0 {
		qubits = l.everyQubit()
	}
	if c.Name == "FENCE" && len(qubits) > 0 {
		l.append(ir.Op{Gate: ir.Barrier, Qubits: qubits, Pos: pos})
		return
	}
	for i := range qubits {
		l.append(ir.Op{Gate: ir.Reset, Qubits: qubits[i : i+1], Pos: pos})
	}
}

// everyQubit leaves out the physical qubits that the program never names, which the device may not have.
func (l *lowerer) everyQubit() []ir.Qubit {
	if l.used != nil {
		return slices.Sorted(maps.Keys(l.used))
	}
	qubits := make([]ir.Qubit, l.circuit.NumQubits())
	for i := range qubits {
		qubits[i] = ir.Qubit(i)
	}
	return qubits
}

func (l *lowerer) delay(d *syntax.Delay, pos ir.Pos, in *scope) {
	qubits, qubitsOK := l.qubitOperands("DELAY", d.Qubits, in)
	v, ok := l.evaluate(d.Duration, in)
	if !ok || !qubitsOK {
		return
	}
	duration, ok := l.angle(v, d.Duration.At())
	switch {
	case !ok:
	case len(d.Frames) > 0:
		l.unsupported(pos, pulseLevel, "DELAY on a frame")
	case !duration.IsNumber():
		l.unsupported(d.Duration.At(), "a DELAY of unbound length cannot be compiled").Hint(bindHint)
	case duration.Constant() < 0:
		l.fail(d.Duration.At(), "duration", "a DELAY cannot be negative")
	default:
		l.append(ir.Op{Gate: ir.Delay, Unit: ir.Seconds, Qubits: qubits, Params: []ir.Angle{duration}, Pos: pos})
	}
}

func (l *lowerer) jump(c *syntax.Command, pos ir.Pos, in *scope) {
	target, ok := flow.End, true
	if len(c.Operands) > 0 {
		target, ok = l.label(c.Operands[0], in)
	}
	var bit ir.Bit
	if len(c.Operands) > 1 {
		var bitOK bool
		bit, bitOK = l.bit(c.Operands[1], in)
		ok = ok && bitOK
	}
	if !ok || !l.spend(pos, jumpCost) {
		return
	}
	l.flushPreserved()
	switch ops := l.circuit.Len(); c.Name {
	case "LABEL":
		l.graph.Place(ops, target, pos)
	case "JUMP", "HALT":
		l.graph.Jump(ops, target, pos)
	default:
		l.graph.JumpIf(ops, target, bit, c.Name == "JUMP-WHEN", pos)
	}
}

func (l *lowerer) pragma(p *syntax.Pragma, pos ir.Pos) {
	if l.vetting {
		return
	}
	switch p.Name {
	case "INITIAL_REWIRING":
	case "EXTERN":
		l.unsupported(pos, "PRAGMA EXTERN declares outside code, which cannot be compiled")
	case "PRESERVE_BLOCK":
		if l.preserved == ir.NoPos {
			l.out, l.preserved = new(ir.Block), pos
		}
	case "END_PRESERVE_BLOCK":
		l.flushPreserved()
		l.out, l.preserved = &l.circuit.Block, ir.NoPos
	default:
		l.warnOnce(pos, "pragma", "PRAGMA "+p.Name, "PRAGMA %s is ignored", p.Name)
	}
}

// flushPreserved makes a verbatim box of the open PRESERVE_BLOCK so far. A label or jump starts another.
func (l *lowerer) flushPreserved() {
	if l.preserved == ir.NoPos {
		return
	}
	box := l.out
	l.circuit.AddPhase(box.Phase)
	if box.Phase = (ir.Angle{}); box.Len() > 0 && l.spend(l.preserved, storeCost) {
		l.circuit.Append(ir.Op{Gate: ir.Verbatim, Pos: l.preserved, Flow: &ir.Flow{Blocks: []*ir.Block{box}}})
		l.out = new(ir.Block)
	}
}
