package lower

import (
	"math"
	"math/big"
	"slices"

	"github.com/walshc-project/walshc/ir"
	"github.com/walshc-project/walshc/ir/qasm/internal/classical"
	"github.com/walshc-project/walshc/ir/qasm/internal/syntax"
	"github.com/walshc-project/walshc/ir/qasm/internal/unitary"
)

// modifier adds controls, or else raises to a power: whole if that is set, otherwise exponent.
type modifier struct {
	controls int
	negative bool
	whole    *big.Int
	exponent ir.Angle
}

// mayShorten reports whether the modified gate may have fewer operations than the gate.
func (m modifier) mayShorten() bool {
	return m.controls == 0 && (m.whole == nil || m.whole.BitLen() != 1)
}

func hasFractionalPower(modifiers []modifier) bool {
	return slices.ContainsFunc(modifiers, func(m modifier) bool { return m.controls == 0 && m.whole == nil })
}

func (l *lowerer) modifiers(nodes []*syntax.Modifier) (modifiers []modifier, controls int) {
	for _, node := range nodes {
		var m modifier
		switch pos := syntax.At(node.Pos); {
		case node.Kind == "inv" && node.Arg != nil:
			l.fail(pos, "syntax", "inv takes no argument")
		case node.Kind == "inv":
			m.whole = big.NewInt(-1)
		case node.Kind == "pow" && node.Arg == nil:
			l.fail(pos, "syntax", "pow needs an exponent, as in pow(2) @")
		case node.Kind == "pow":
			m = l.powerOf(l.expr(node.Arg, true), node.Arg.At())
		default:
			m.controls, m.negative = max(l.size(node.Arg), 1), node.Kind == "negctrl"
			l.needRoom(m.controls, controls, "qubits", pos)
		}
		modifiers, controls = append(modifiers, m), controls+m.controls
	}
	return modifiers, controls
}

func (l *lowerer) powerOf(v classical.Value, pos ir.Pos) (m modifier) {
	if v.Kind <= classical.Uint && v.Integer != nil {
		return modifier{whole: v.Integer}
	}
	if v.IsRunTime() {
		l.refuse(pos, "an exponent must be known when compiling, and this one depends on run-time bits")
	}
	m.exponent = l.angle(v, pos)
	if x := m.exponent.Constant(); m.exponent.IsNumber() && x == math.Trunc(x) && !v.Unknown {
		m.whole, _ = big.NewFloat(x).Int(nil)
	}
	return m
}

// applyModified emits one use of a gate. Controls commute with powers, so all the powers are taken first.
func (l *lowerer) applyModified(a *application, qubits []ir.Qubit) {
	var negative, positive []ir.Qubit
	for _, m := range a.modifiers {
		if m.negative {
			negative = append(negative, qubits[:m.controls]...)
		} else {
			positive = append(positive, qubits[:m.controls]...)
		}
		qubits = qubits[m.controls:]
	}
	switch g := a.gate; {
	case !g.inTable || slices.ContainsFunc(a.modifiers, func(m modifier) bool { return m.controls == 0 }):
	case g.op == ir.GPhase: // Straight out, as a block's phase would lose whole turns of the angle.
		l.emit(controlled(g.tableOp(a.params, nil, a.pos), negative, positive))
		return
	case g.phase == nil && g.op.IsUnitary():
		l.spend(a.pos, 4)
		l.emit(controlled(g.tableOp(a.params, qubits, a.pos), negative, positive))
		return
	}
	gates, phaseMattered := l.gates, l.phaseMatters
	l.phaseMatters = phaseMattered || a.controls > 0 || hasFractionalPower(a.modifiers)
	block := l.into(func() { l.expand(a.gate, a.params, slices.Clone(qubits), a.pos) })
	l.phaseMatters = phaseMattered
	for _, op := range block.All() {
		if !op.Gate.IsUnitary() && op.Gate != ir.Barrier {
			l.refuse(a.pos, "%s holds a %s, and cannot take modifiers", a.gate.name, op.Gate)
		}
	}
	l.gates = gates
	for _, m := range slices.Backward(a.modifiers) {
		if m.controls == 0 {
			block = l.power(block, m, a)
			l.spend(a.pos, 10+block.Len())
		}
	}
	l.spend(a.pos, 12+2*block.Len())
	for _, op := range block.All() {
		if op.Gate != ir.Barrier {
			op = controlled(op, negative, positive)
		}
		l.emit(op)
	}
	if !block.Phase.IsZero() {
		l.emit(controlled(ir.Op{Gate: ir.GPhase, Params: []ir.Angle{block.Phase}, Pos: a.pos}, negative, positive))
	}
}

func controlled(op ir.Op, negative, positive []ir.Qubit) ir.Op {
	op.Qubits = slices.Concat(negative, op.Qubits[:op.NegControls], positive, op.Qubits[op.NegControls:])
	op.Controls += len(negative) + len(positive)
	op.NegControls += len(negative)
	return op.Named()
}

func (l *lowerer) power(block *ir.Block, m modifier, a *application) *ir.Block {
	if m.whole == nil {
		result, work, err := unitary.FractionalPower(block, m.exponent, a.pos)
		if err != nil {
			l.refuse(a.pos, "this power of %s cannot be compiled: %v", a.gate.name, err)
		}
		l.spend(a.pos, work)
		return result
	}
	if m.whole.Sign() < 0 {
		block, _ = block.Inverse() // it holds only gates and barriers
	}
	times := new(big.Int).Abs(m.whole)
	if result := unitary.ShortPower(block, times); result != nil {
		return result
	}
	n, weight := min(clamp(times), math.MaxInt32), 0
	for _, op := range block.All() {
		weight += weightOf(&op)
	}
	l.needGates(a.pos, max(n*weight, clamp(times)))
	result := &ir.Block{Phase: block.Phase.Scale(float64(n)).Wrap()}
	for range n {
		for _, op := range block.All() {
			result.Append(op)
		}
	}
	return result
}
