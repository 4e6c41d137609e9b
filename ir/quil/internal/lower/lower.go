// Package lower turns a Quil program into a circuit.
//
// It goes over the program twice, as Quil lets a name be used before it is
// defined: collect.go gathers the declarations and the width, then statement.go
// appends the operations to one flat list, which package flow nests.
//
// Start at [Lower].
package lower

import (
	"github.com/walshc-project/walshc/ir"
	"github.com/walshc-project/walshc/ir/quil/internal/flow"
	"github.com/walshc-project/walshc/ir/quil/internal/syntax"
)

// Options says how to read.
type Options struct {
	ir.ReadOptions
	// CheckOnly passes what is valid Quil but no circuit, and returns no circuit.
	CheckOnly bool
	// GrammarOnly leaves out the scanner for plain lines, to test it.
	GrammarOnly bool
}

type lowerer struct {
	Options
	report  syntax.Report
	circuit *ir.Circuit

	// What the first pass finds.
	program     []*syntax.Statement
	files       []string // the chain of includes now open
	included    map[string][]*syntax.Statement
	definitions map[string]*definition
	defined     []*definition
	calibrated  map[string]bool // gates that a DEFCAL names
	externs     map[string]bool
	memory      map[string]*region
	regions     []*region
	width       int
	used        map[ir.Qubit]bool // kept only for physical qubits
	plainGates  int
	physical    bool

	// The second pass.
	out       *ir.Block // the circuit's own block, or the open PRESERVE_BLOCK
	preserved ir.Pos    // where that opened
	graph     flow.Graph
	global    *scope
	depth     int
	// vetting is set while a definition's body is checked with stand-ins for its arguments.
	vetting bool
	// incomplete says that CheckOnly passed something that has no place in the circuit.
	incomplete   bool
	gates, steps int
	warned       map[string]bool
	cleared      map[ir.Bit]bool // by the MOVEs that open the program
	plain        plainScratch
}

// Lower returns the circuit, or nil if there is an error, and all diagnostics in order.
func Lower(name string, data []byte, o Options) (*ir.Circuit, ir.Diagnostics) {
	o.Limits = o.Limits.WithDefaults()
	c := &ir.Circuit{Sources: new(ir.Sources)}
	l := lowerer{
		Options: o, report: syntax.Report{Sources: c.Sources}, circuit: c, out: &c.Block,
		included: map[string][]*syntax.Statement{}, definitions: map[string]*definition{}, memory: map[string]*region{},
		calibrated: map[string]bool{}, externs: map[string]bool{}, warned: map[string]bool{}, cleared: map[ir.Bit]bool{},
	}
	for _, stage := range []func(){
		func() { l.collect(name, data) }, l.declareMemory, l.declareQubits, l.vetDefinitions, l.lowerProgram, l.finish,
	} {
		if !l.report.Stopped {
			stage()
		}
	}
	l.report.Diagnostics.Sort()
	if l.report.Failed() || o.CheckOnly {
		return nil, l.report.Diagnostics
	}
	return c, l.report.Diagnostics
}

func (l *lowerer) lowerProgram() {
	l.circuit.Grow(min(l.plainGates, l.Limits.Gates))
	l.statements(l.program, l.global, modifiers{})
	if l.preserved != ir.NoPos {
		l.report.Warnf(l.preserved, "pragma", "this PRESERVE_BLOCK is never ended, so it runs to the end of the program")
		l.flushPreserved()
	}
}

func (l *lowerer) finish() {
	if l.report.Failed() || l.incomplete {
		return
	}
	if !l.graph.IsEmpty() {
		block, err := l.graph.Structure(&l.circuit.Block, l.Limits)
		switch {
		case err == nil:
			l.circuit.Block = *block
		case err.Code == "unsupported":
			l.unsupported(err.Pos, "%s", err.Message)
		default:
			l.fail(err.Pos, err.Code, "%s", err.Message)
		}
	}
	if err := l.circuit.Check(); err != nil {
		l.report.AddError(err)
	}
}

func (l *lowerer) fail(pos ir.Pos, code, format string, args ...any) syntax.Entry {
	return l.report.Errorf(pos, code, format, args...)
}

// unknown reports a name that means nothing, and suggests the nearest of the candidates.
func (l *lowerer) unknown(pos ir.Pos, code, format, name string, candidates func() []string) syntax.Entry {
	return l.fail(pos, code, format, name).Suggest(name, candidates)
}

// unsupported refuses valid Quil that a circuit cannot hold. A definition may hold it until it is used.
func (l *lowerer) unsupported(pos ir.Pos, format string, args ...any) syntax.Entry {
	if l.CheckOnly || l.vetting {
		l.incomplete = l.incomplete || !l.vetting
		return syntax.Entry{}
	}
	return l.fail(pos, "unsupported", format, args...)
}

func (l *lowerer) warnOnce(pos ir.Pos, code, topic, format string, args ...any) {
	if !l.warned[topic] {
		l.warned[topic] = true
		l.report.Warnf(pos, code, format, args...)
	}
}
