package lower

import (
	"maps"
	"slices"

	"github.com/walshc-project/walshc/ir"
	"github.com/walshc-project/walshc/ir/quil/internal/syntax"
)

// modifiers are what DAGGER, CONTROLLED and FORKED do to every gate below them.
type modifiers struct {
	isInverse bool
	// zeros and ones are the controls, by the value that they must have.
	zeros, ones []ir.Qubit
}

func (m modifiers) isNone() bool { return !m.isInverse && len(m.zeros)+len(m.ones) == 0 }

// application is a gate or circuit with its parameters and operands resolved.
type application struct {
	name      string
	pos       ir.Pos // of the name
	start     ir.Pos // of the statement
	modifiers []string
	values    []value
	arguments []argument

	standard *standardGate
	defined  *definition
}

func (l *lowerer) gate(g *syntax.Gate, start ir.Pos, in *scope, m modifiers) {
	a := application{name: g.Name.Text, pos: g.Name.At(), start: start, modifiers: g.Modifiers}
	// An unknown name may be a misspelt keyword, whose operands would be errors too.
	if !l.resolve(&a) {
		return
	}
	var valuesOK, argumentsOK bool
	a.values, valuesOK = l.evaluateAll(g.Params, in)
	if a.arguments, argumentsOK = l.operands(g.Operands, in); l.fits(&a) && valuesOK && argumentsOK {
		l.apply(&a, m)
	}
}

// resolve finds what a names. A program's own definition comes before a standard gate.
func (l *lowerer) resolve(a *application) bool {
	if a.defined = l.definitions[a.name]; a.defined != nil {
		return !a.defined.isBroken
	}
	if a.standard = standardGates[a.name]; a.standard != nil {
		return true
	}
	if l.calibrated[a.name] {
		l.unsupported(a.pos, "%s is defined only by DEFCAL, and pulse-level code cannot be compiled", a.name)
		return false
	}
	l.unknown(a.pos, "unknown-gate", "there is no gate %s", a.name, func() []string {
		return slices.AppendSeq(slices.AppendSeq(syntax.Keywords(), maps.Keys(standardGates)), maps.Keys(l.definitions))
	})
	return false
}

// fits checks the numbers of parameters and operands.
func (l *lowerer) fits(a *application) bool {
	var params, operands int
	noun := "qubit"
	if d := a.defined; d == nil {
		params, operands = a.standard.params, a.standard.qubits
	} else if params, operands = len(d.header.Params), d.operands; d.isCircuit() {
		noun = "argument"
	}
	for _, modifier := range a.modifiers {
		if modifier == "FORKED" {
			params = 2 * min(params, largestInteger/2)
		}
		if modifier != "DAGGER" {
			operands++
		}
	}
	if len(a.values) == params && len(a.arguments) == operands {
		return true
	}
	name := a.name
	if len(a.modifiers) > 0 {
		name += " with these modifiers"
	}
	if len(a.values) != params {
		l.fail(a.pos, "parameter-count", "%s takes %s, got %d", name, count(params, "parameter"), len(a.values))
	} else {
		l.fail(a.pos, "operand-count", "%s takes %s, got %d", name, count(operands, noun), len(a.arguments))
	}
	return false
}

// apply appends a, under the modifiers of the calls around it.
func (l *lowerer) apply(a *application, m modifiers) {
	quantum := a.arguments
	if a.defined != nil && a.defined.isCircuit() {
		quantum = quantum[:len(quantum)-a.defined.operands]
	}
	var ok bool
	if l.plain.qubits, ok = l.qubitsOf(l.plain.qubits[:0], a.name, quantum); ok {
		l.modify(a, a.modifiers, a.values, a.arguments, m)
	}
}

// modify gives each modifier its qubit, from the left.
func (l *lowerer) modify(a *application, words []string, values []value, arguments []argument, m modifiers) {
	for i, word := range words {
		if word == "DAGGER" {
			m.isInverse = !m.isInverse
			continue
		}
		control := arguments[0].qubit
		if arguments = arguments[1:]; word == "FORKED" && len(values) == 0 {
			continue // Both forks are the same gate.
		}
		// The calls below return before this one appends again, so sharing the slices is safe.
		if word == "FORKED" {
			half := len(values) / 2
			l.modify(a, words[i+1:], values[:half], arguments, modifiers{m.isInverse, append(m.zeros, control), m.ones})
			values = values[half:]
		}
		m.ones = append(m.ones, control)
	}
	if l.report.Stopped {
		return
	}
	if a.defined != nil {
		l.expand(a, values, arguments, m)
	} else {
		l.applyStandard(a, values, arguments, m)
	}
}

func (l *lowerer) applyStandard(a *application, values []value, arguments []argument, m modifiers) {
	angles, qubits := l.plain.angles[:0], l.plain.qubits[:0]
	for _, v := range values {
		angle, ok := l.angle(v, a.pos)
		if !ok {
			return
		}
		angles = append(angles, angle)
	}
	for _, argument := range arguments {
		qubits = append(qubits, argument.qubit)
	}
	l.plain.angles = angles
	if a.standard.body == nil {
		l.emit(ir.Op{Gate: a.standard.gate, Params: angles, Qubits: qubits, Pos: a.start}, m)
		return
	}
	if a.name == "CAN" {
		l.warnOnce(a.pos, "ambiguous", "CAN", "the specification defines CAN in ways that disagree; this is its matrix, RZZ(-a) RXX(b) RYY(c)")
	}
	l.emitAll(a.standard.body(angles, qubits[0], qubits[1]), a.start, m)
}

func (l *lowerer) emitAll(ops []ir.Op, pos ir.Pos, m modifiers) {
	if m.isInverse {
		slices.Reverse(ops)
	}
	for _, op := range ops {
		op.Pos = pos
		l.emit(op, m)
	}
}

// emit appends one unitary operation under the modifiers.
func (l *lowerer) emit(op ir.Op, m modifiers) {
	if l.report.Stopped {
		return
	}
	if m.isInverse {
		op = op.Inverse()
	}
	if controls := len(m.zeros) + len(m.ones); controls > 0 {
		op.Qubits = slices.Concat(m.zeros, op.Qubits[:op.NegControls], m.ones, op.Qubits[op.NegControls:])
		op.Controls, op.NegControls = op.Controls+controls, op.NegControls+len(m.zeros)
		if !l.work(op.Pos, len(op.Qubits)) {
			return
		}
		if firstRepeat(op.Qubits) >= 0 {
			l.fail(op.Pos, "repeated-operand", "this gate acts on a qubit that also controls its circuit")
			return
		}
	}
	l.append(op.Named())
}
