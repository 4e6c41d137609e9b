package lower

import (
	"math"
	"strings"

	"github.com/walshc-project/walshc/ir"
	"github.com/walshc-project/walshc/ir/quil/internal/syntax"
)

// definition is a DEFGATE or a DEFCIRCUIT.
type definition struct {
	header                    *syntax.Definition
	body                      []*syntax.Statement // without comments
	paramIndex, argumentIndex map[string]int
	operands                  int
	// size is at most the number of operations that one call gives.
	size               int
	state              vetState
	isBroken, isCalled bool

	permutation []int
	matrix      []complex128 // of a gate without parameters
}

type vetState uint8

const (
	unvetted vetState = iota
	beingVetted
	vetted
)

func (d *definition) isCircuit() bool { return d.header.Keyword == "DEFCIRCUIT" }

// hasCalls reports whether the body is a list of instructions.
func (d *definition) hasCalls() bool { return d.isCircuit() || d.header.Form == "SEQUENCE" }

func (l *lowerer) define(s *syntax.Statement) {
	header := s.Instruction.Definition
	if header.Pulse != "" {
		l.calibrated[header.Subject] = l.calibrated[header.Subject] || header.Pulse == "DEFCAL"
		return
	}
	name := header.Name
	if earlier := l.definitions[name.Text]; earlier != nil {
		if earlier.header != nil {
			l.report.Redeclared(name.At(), name.Text, earlier.header.Name.At())
		}
		return
	}
	d := &definition{header: header, isBroken: s.IsBroken, operands: len(header.Arguments)}
	for _, inner := range s.Body {
		if inner.Instruction != nil || inner.Row != nil {
			d.body = append(d.body, inner)
		}
	}
	index := func(names []string) map[string]int {
		indexes := make(map[string]int, len(names))
		for i, formal := range names {
			if _, isRepeat := indexes[formal]; isRepeat {
				l.reject(d, name.At(), "%s has two arguments or parameters named %s", name.Text, formal)
			}
			indexes[formal] = i
		}
		return indexes
	}
	d.paramIndex, d.argumentIndex = index(header.Params), index(header.Arguments)
	l.definitions[name.Text], l.defined = d, append(l.defined, d)
}

// reject reports a mistake in a definition, whose uses are then passed over.
func (l *lowerer) reject(d *definition, pos ir.Pos, format string, args ...any) {
	d.isBroken = true
	l.fail(pos, "definition", format, args...)
}

// vetDefinitions finds the mistakes in every definition, used or not.
func (l *lowerer) vetDefinitions() {
	l.vetting = true
	for _, d := range l.defined {
		l.vetForm(d)
	}
	for _, d := range l.defined {
		l.measureSize(d, 0)
	}
	for _, d := range l.defined {
		if d.hasCalls() && !d.isBroken {
			in := standIns(d)
			in.labels = l.labelsOf(d.body)
			l.statements(d.body, in, modifiers{})
		}
	}
	l.vetting = false
}

// standIns returns a scope in which d's parameters and arguments may be anything.
func standIns(d *definition) *scope {
	in := &scope{definition: d}
	for range d.header.Params {
		in.values = append(in.values, opaque)
	}
	for i := range d.header.Arguments {
		in.arguments = append(in.arguments, argument{qubit: ir.Qubit(-1 - i)})
	}
	return in
}

func (l *lowerer) vetForm(d *definition) {
	h := d.header
	namesQubits := h.Form == "PAULI-SUM" || h.Form == "SEQUENCE"
	switch {
	case d.isBroken:
	case d.isCircuit() && h.Form != "":
		l.reject(d, h.Name.At(), "only a DEFGATE can be defined AS %s", h.Form)
	case d.isCircuit():
	case len(d.body) == 0:
		l.reject(d, h.Name.At(), "%s has no body: its lines must be indented", h.Name.Text)
	case namesQubits != (len(h.Arguments) > 0):
		l.reject(d, h.Name.At(), "a gate names its qubits if, and only if, it is a PAULI-SUM or a SEQUENCE")
	case namesQubits:
		l.vetGateList(d)
	case h.Form == "PERMUTATION":
		l.vetPermutation(d)
	default:
		l.vetMatrix(d)
	}
}

// vetGateList checks that the body is gates on the definition's own qubits.
func (l *lowerer) vetGateList(d *definition) {
	for _, s := range d.body {
		g := s.Instruction.Gate
		if g == nil {
			l.reject(d, s.Pos, "%s cannot stand in a %s", strings.Fields(s.Text)[0], d.header.Form)
			continue
		}
		for _, o := range g.Operands {
			if _, isFormal := d.argumentIndex[o.Name]; !isFormal || o.Index != "" {
				l.reject(d, o.At(), "%s can act only on the qubits that its first line names", d.header.Name.Text)
			}
		}
		if d.header.Form == "PAULI-SUM" && !d.isBroken {
			l.vetPauliTerm(d, g)
		}
	}
}

// measureSize sets d.size, and finds recursion. So a call that is too large is refused before it is expanded.
func (l *lowerer) measureSize(d *definition, depth int) {
	if d.state != unvetted || d.isBroken || !d.hasCalls() {
		return
	}
	d.state = beingVetted
	for _, s := range d.body {
		g := s.Instruction.Gate
		if g == nil {
			continue
		}
		callee, size := l.definitions[g.Name.Text], 1
		switch {
		case callee == nil:
		case callee.state == beingVetted:
			d.isBroken = true
			l.fail(g.Name.At(), "recursion", "%s is defined in terms of itself", g.Name.Text)
		case depth >= l.Limits.Nesting:
			l.tooDeep(g.Name.At())
		default:
			l.measureSize(callee, depth+1)
			size = callee.size
		}
		d.size = min(d.size+size, math.MaxInt/2)
	}
	d.state = vetted
}

// expand appends one call of a definition.
func (l *lowerer) expand(a *application, values []value, arguments []argument, m modifiers) {
	d := a.defined
	if l.vetting || !l.room(a.pos, d.size) || !l.work(a.pos, stepCost+len(d.body)) {
		return
	}
	in := &scope{definition: d, values: values, arguments: arguments}
	if !d.hasCalls() {
		qubits := make([]ir.Qubit, len(arguments))
		for i, argument := range arguments {
			qubits[i] = argument.qubit
		}
		switch d.header.Form {
		case "PERMUTATION":
			l.applyPermutation(d.permutation, qubits, a.start, m)
		case "PAULI-SUM":
			l.applyPauliSum(a, in, qubits, m)
		default:
			l.applyMatrix(a, in, qubits, m)
		}
		return
	}
	if l.depth++; l.depth > l.Limits.Nesting {
		l.tooDeep(a.pos)
	}
	in.labels = l.labelsOf(d.body)
	l.statements(d.body, in, m)
	l.depth--
}
