package lower

import (
	"math"
	"slices"

	"github.com/walshc-project/walshc/ir"
	"github.com/walshc-project/walshc/ir/qasm/internal/classical"
	"github.com/walshc-project/walshc/ir/qasm/internal/logic"
	"github.com/walshc-project/walshc/ir/qasm/internal/syntax"
)

// application is a gate call with its arguments evaluated.
type application struct {
	gate      *gate
	pos       ir.Pos
	params    []ir.Angle
	modifiers []modifier
	// controls counts the operands that the modifiers take.
	controls int
}

func (l *lowerer) gateCall(call *syntax.GateCall, pos ir.Pos) {
	name, namePos := call.Name.Text, syntax.At(call.Name.Pos)
	a := application{gate: l.findGate(name), pos: pos}
	operands := make([]operand, 0, 3)
	var measured classical.Value
	errors := l.errors
	// The name, the arguments and each operand can be wrong on their own, and a check reports each.
	l.head(func() {
		if a.gate == nil {
			l.failUnknownGate(name, namePos)
		}
	})
	complete := a.gate != nil
	part := func(evaluate func()) {
		done := false
		l.head(func() { evaluate(); done = true })
		complete = complete && done
	}
	part(func() { a.modifiers, a.controls = l.modifiers(call.Modifiers) })
	part(func() { a.params, measured = l.parameters(call.Args) })
	for _, ref := range call.Operands {
		part(func() { operands = append(operands, l.operand(ref)) })
	}
	if !complete || l.errors > errors {
		panic(abandon{})
	}
	if call.Duration != nil {
		l.timed(ir.Box, call.Duration, pos)
		l.refuse(call.Duration.At(), "a gate with a set duration needs a scheduler, and cannot be compiled")
	}
	if g := a.gate; g.optional != nil && len(a.params) == g.params-1 {
		a.params = append(a.params, *g.optional)
	}
	if l.checkArity(&a, len(operands), namePos); measured.IsRunTime() {
		l.applyMeasuredAngle(&a, measured, operands)
		return
	}
	l.apply(&a, operands)
}

// parameters evaluates a gate's arguments. One that depends on run-time bits is returned apart.
func (l *lowerer) parameters(args []*syntax.Expr) (params []ir.Angle, measured classical.Value) {
	params = make([]ir.Angle, len(args))
	for i, e := range args {
		switch v := l.expr(e, true); {
		case v.IsRunTime() && v.Kind == classical.Angle && len(args) == 1:
			measured = v
		case v.IsRunTime():
			l.refuse(e.At(), "this parameter depends on run-time bits; choose among fixed values with if or switch")
		default:
			params[i] = l.angle(v, e.At())
		}
	}
	return params, measured
}

func (l *lowerer) angle(v classical.Value, pos ir.Pos) ir.Angle {
	if v.Type != (classical.Type{Kind: classical.Float}) {
		v = l.convert(v, classical.Type{Kind: classical.Float}, pos)
	}
	if !v.Unknown && !isFinite(v.Real.Constant()) {
		l.fault(pos, "value", "this is %v, and a gate's parameter must be a finite number", v.Real.Constant())
	}
	return v.Real
}

func (l *lowerer) checkArity(a *application, operands int, pos ir.Pos) {
	switch g := a.gate; {
	case g.checking:
		l.fail(pos, "recursion", "the gate %s calls itself", g.name)
	case len(a.params) != g.params:
		l.fail(pos, "arity", "%s takes %s, got %d", g.name, count(g.params, "parameter"), len(a.params))
	case operands == g.qubits+a.controls, g.qubits == 0 && operands > a.controls:
	case a.controls > 0:
		l.fail(pos, "arity", "%s with %s takes %s, got %d", g.name, count(a.controls, "control"), count(g.qubits+a.controls, "qubit"), operands)
	default:
		l.fail(pos, "arity", "%s takes %s, got %d", g.name, count(g.qubits, "qubit"), operands)
	}
}

// apply broadcasts a gate over its operands.
func (l *lowerer) apply(a *application, operands []operand) {
	g := a.gate
	size := l.broadcastSize(g.name, operands)
	switch {
	case !l.dry || l.branches > 0:
	case slices.ContainsFunc(a.modifiers, modifier.mayShorten):
		l.least.add(0, g.least.steps)
	case g.inTable:
		l.least.add(min(g.qubits, 1), 0)
	default:
		l.least.add(g.least.gates, g.least.steps)
	}
	var buffer [4]ir.Qubit
	for i := range size {
		l.spend(a.pos, len(operands))
		switch qubits := l.row(buffer[:0], g.name, operands, i); {
		case l.dry:
		case a.modifiers == nil:
			l.expand(g, a.params, qubits[:g.qubits], a.pos)
		default:
			l.applyModified(a, qubits[:a.controls+g.qubits])
		}
	}
}

// expand emits one use of a gate without modifiers.
func (l *lowerer) expand(g *gate, params []ir.Angle, qubits []ir.Qubit, pos ir.Pos) {
	switch {
	case g.opaque != "":
		l.refuse(pos, "the gate %s is %s, with no definition to compile", g.name, g.opaque)
	case !g.inTable:
		l.needGates(pos, g.least.gates)
		l.needSteps(pos, g.least.steps-earnedPerGate*g.least.gates)
		l.runBody(g, params, qubits, pos)
		return
	}
	op := g.tableOp(params, qubits, pos)
	if g.op == ir.Delay {
		l.checkDuration(params[0], pos)
		op.Unit = ir.Ticks
	}
	l.emit(op)
	if phase := l.phaseOf(g, params, pos); !phase.IsZero() {
		l.spend(pos, len(l.block.Phase.Terms())/8)
		l.block.AddPhase(phase)
	}
}

func (g *gate) tableOp(params []ir.Angle, qubits []ir.Qubit, pos ir.Pos) ir.Op {
	if g.arrange != nil {
		params = g.arrange(params)
	}
	return ir.Op{Gate: g.op, Controls: g.controls, Qubits: qubits, Params: params, Pos: pos}
}

// phaseOf returns the global phase of a table gate as this program means it.
func (l *lowerer) phaseOf(g *gate, params []ir.Angle, pos ir.Pos) ir.Angle {
	if g.phase == nil || g.disputed && (l.options.QiskitU || l.braket) {
		return ir.Angle{}
	}
	phase := g.phase.at(params)
	if g.disputed && !phase.IsZero() {
		if l.dialectMatters = true; l.phaseMatters {
			l.warn(pos, "u-phase", "--qiskit-u reads it their way",
				"the phase of %s is observable here; it is read as the specification defines it, and Qiskit and Braket differ", g.name)
		}
	}
	return phase
}

// applyMeasuredAngle turns a rotation by a run-time angle into one rotation for each bit that is set.
func (l *lowerer) applyMeasuredAngle(a *application, angle classical.Value, operands []operand) {
	g := a.gate
	if !g.inTable || !g.op.Has(ir.AnglesAdd) || hasFractionalPower(a.modifiers) {
		l.refuse(a.pos, "%s cannot take an angle that depends on run-time bits; only a plain rotation can", g.name)
	}
	if l.broadcastSize(g.name, operands) > 1 {
		l.refuse(a.pos, "a rotation by a run-time angle takes single qubits, not registers")
	}
	for i, bit := range angle.Word.Low(angle.Width) {
		a.params[0] = ir.Number(math.Ldexp(2*math.Pi, i-angle.Width))
		if set, known := bit.Known(); !known {
			l.emitFlow(ir.If, a.pos, []logic.Bit{bit}, l.into(func() { l.apply(a, operands) }))
		} else if set {
			l.apply(a, operands)
		}
	}
}
