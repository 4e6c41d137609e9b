package lower

import (
	"math"

	"github.com/walshc-project/walshc/ir"
	"github.com/walshc-project/walshc/ir/qasm/internal/classical"
	"github.com/walshc-project/walshc/ir/qasm/internal/syntax"
)

// gate is what a gate's name stands for: a row of the table, a definition to inline, or something opaque.
type gate struct {
	name           string
	params, qubits int

	inTable  bool
	op       ir.Gate
	controls int
	// arrange turns the call's parameters into the table's, where they differ.
	arrange func([]ir.Angle) []ir.Angle
	// optional, unless it is nil, is the last parameter's value in a call that leaves it out.
	optional *ir.Angle
	// phase is the gate's global phase over the table's; disputed says that Qiskit and Braket leave it out.
	phase    *linearPhase
	disputed bool

	def *syntax.GateDef
	// text stands for the body in def, if the scanner reads that.
	text     *plainText
	least    expansion
	checking bool

	// opaque says what the gate is, if it has no meaning as a circuit.
	opaque string
}

// expansion is the operations that a definition gives, and the evaluation steps that it takes.
// Knowing the least of each, a call that is too large is refused before it is expanded.
type expansion struct{ gates, steps int }

// stepsPerCall is what inlining a definition costs, beyond its arguments and its body.
const stepsPerCall = 6

func (e *expansion) add(gates, steps int) {
	e.gates, e.steps = min(e.gates+gates, math.MaxInt/4), min(e.steps+steps, math.MaxInt/4)
}

// linearPhase is a constant plus a multiple of each parameter.
type linearPhase struct {
	constant float64
	slopes   []float64
}

func (p *linearPhase) at(params []ir.Angle) ir.Angle {
	phase := ir.Number(p.constant)
	for i, slope := range p.slopes {
		phase = phase.Add(params[i].Scale(slope).Wrap())
	}
	return phase
}

func (l *lowerer) defineGate(node *syntax.GateDef, text *plainText) {
	g := &gate{name: node.Name.Text, params: len(node.Params), qubits: len(node.Qubits), def: node, text: text}
	if l.fixedGate(g.name) != nil {
		l.fail(syntax.At(node.Name.Pos), "redeclared", "%s is already defined, by the language or by an included library", g.name)
	}
	sym := l.declaring(node.Name, func(sym *symbol) {
		if sym.gate = g; node.Opaque != (node.Body == nil && text == nil) {
			l.fail(sym.pos, "syntax", "a gate has a body in braces, and an opaque gate has none")
		}
	})
	if node.Opaque {
		l.declareOpaque(g)
		return
	}
	g.checking, l.standIns, l.least = true, 0, expansion{steps: stepsPerCall}
	l.checkDefinition(sym, func() {
		qubits := make([]ir.Qubit, g.qubits)
		for i := range qubits {
			qubits[i] = l.standIn(0).first
		}
		l.runBody(g, make([]ir.Angle, g.params), qubits, sym.pos)
	})
	g.checking, g.least = false, l.least
	if !l.dry && !sym.broken {
		l.recognize(g)
	}
}

// declareOpaque takes an opaque gate with the name and shape of one of Qiskit's extras, or of its delay, as Qiskit does.
func (l *lowerer) declareOpaque(g *gate) {
	g.def, g.opaque = nil, "opaque"
	if known := qiskitExtras()[g.name]; known != nil && known.params == g.params && known.qubits == g.qubits {
		*g = *known
	} else if g.name == "delay" && g.params == 1 && g.qubits == 1 {
		g.inTable, g.op, g.opaque = true, ir.Delay, ""
	}
}

// declareCalibration lets a check accept calls of a gate that only a defcal defines.
func (l *lowerer) declareCalibration(node *syntax.Defcal, pos ir.Pos) {
	if l.globals.find(node.Name) == nil && l.libraryGate(node.Name) == nil {
		l.declare(&symbol{name: node.Name, pos: pos, gate: &gate{name: node.Name, params: len(node.Args), qubits: len(node.Operands), opaque: "pulse-level code"}})
	}
	l.refuse(pos, "defcal %s is pulse-level code, which cannot be compiled", node.Name)
}

func (l *lowerer) runBody(g *gate, params []ir.Angle, qubits []ir.Qubit, pos ir.Pos) {
	l.spend(pos, stepsPerCall+2*(len(params)+len(qubits)))
	def, outer, inGate := g.def, l.scope, l.inGate
	l.scope, l.inGate = l.newScope(l.globals, true), true
	symbols, variables, operands := make([]symbol, len(params)+len(qubits)), make([]variable, len(params)), make([]operand, len(qubits))
	for i, name := range def.Params {
		v := classical.OfReal(params[i])
		variables[i] = variable{typ: v.Type, value: v}
		symbols[i] = symbol{name: name.Text, pos: syntax.At(name.Pos), variable: &variables[i], readOnly: true}
	}
	for i, name := range def.Qubits {
		operands[i] = operand{first: qubits[i], size: 1, scalar: true}
		symbols[len(params)+i] = symbol{name: name.Text, pos: syntax.At(name.Pos), qubits: &operands[i]}
	}
	for i := range symbols {
		l.declare(&symbols[i])
	}
	if g.text != nil {
		l.scanBody(g.text, pos)
	} else {
		l.statements(def.Body.Statements, pos)
	}
	l.leaveScope(outer)
	l.inGate = inGate
}
