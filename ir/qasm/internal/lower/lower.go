package lower

import (
	"strconv"
	"strings"

	"github.com/walshc-project/walshc/ir"
	"github.com/walshc-project/walshc/ir/qasm/internal/syntax"
)

// Mode says what a run is for.
type Mode uint8

const (
	// Compile builds the circuit.
	Compile Mode = iota
	// GrammarOnly is Compile without the scanner, against which the scanner is tested.
	GrammarOnly
	// Trial runs the program to find errors, passing over what cannot be compiled.
	Trial
	// Dry checks each statement once.
	Dry
)

// hindsight is what the end of a program can reveal about its start. It takes a second run.
type hindsight struct {
	braket bool
	// physical lists every physical qubit that the program names.
	physical []ir.Qubit
}

type lowerer struct {
	options ir.ReadOptions
	limits  ir.Limits
	mode    Mode
	version int
	known   hindsight
	sources *ir.Sources
	circuit *ir.Circuit
	reporter
	libraries
	includes
	scratch

	globals *scope
	qubits  int
	// physical marks the physical qubits named so far; spannedAll says that a statement meant all of them.
	physical   []bool
	spannedAll bool
	effects    map[*syntax.Statement]*effects
	// raises counts the run-time jumps so far, which orders them in time.
	raises int
	// statementsRun counts those of the grammar.
	statementsRun int
	relayed       relayed
	// verbatim is the place of a verbatim pragma that awaits its box.
	verbatim ir.Pos
	// standIns counts the qubits made up for the definition being checked; least is its expansion so far.
	standIns int
	least    expansion
	// What a turn of a loop or a call has finished with is used again by the next.
	spareScopes   []*scope
	spareScanners []*scanner
	context
}

// context is the state that follows the nesting of the program, which is put back after an error.
type context struct {
	block   *ir.Block
	scope   *scope
	targets []*target
	guards  []guard
	// depth counts all nesting; branches, the run-time blocks; loops, the run-time loops.
	depth, branches, loops int
	dry                    bool
	// dead marks code that a dry run knows never runs.
	dead bool
	// constOnly makes every variable unknown, to tell whether an expression is constant.
	constOnly bool
	// wantReal marks an expression whose value will be a real number.
	wantReal bool
	// inDefinition is set while the body of a gate or def is checked.
	inGate, inDefinition bool
	// phaseMatters is set under a modifier that makes a global phase observable.
	phaseMatters bool
}

// Run reads a program. Its diagnostics include warnings; with an error, or in
// a mode that does not compile, there is no circuit.
func Run(name string, data []byte, o ir.ReadOptions, mode Mode) (*ir.Circuit, ir.Diagnostics) {
	l := runOnce(name, data, o, mode, hindsight{})
	if l.errors == 0 && (l.braket && l.dialectMatters || l.spannedAll && len(l.physical) > 0) {
		l = runOnce(name, data, o, mode, hindsight{l.braket, l.namedPhysical()})
	}
	if l.errors > 0 || mode >= Trial {
		return nil, l.diagnostics
	}
	l.nameScratch()
	_, err := l.circuit.ReadHeader("//", false, l.limits)
	if err == nil {
		err = l.circuit.Check()
	}
	if err != nil {
		l.recordError(err)
		return nil, l.diagnostics
	}
	return l.circuit, l.diagnostics
}

func runOnce(name string, data []byte, o ir.ReadOptions, mode Mode, known hindsight) *lowerer {
	l := &lowerer{options: o, limits: o.Limits.WithDefaults(), mode: mode, known: known, sources: &ir.Sources{}, globals: &scope{}}
	l.limits.Nesting = min(l.limits.Nesting, syntax.MaxNesting)
	l.circuit = &ir.Circuit{Sources: l.sources}
	l.block, l.scope, l.dry, l.braket = &l.circuit.Block, l.globals, mode == Dry, known.braket
	l.targets = []*target{{kind: toProgram, scope: l.globals, body: &effects{}}}
	l.effects = map[*syntax.Statement]*effects{}
	l.stepsLeft = stepBudget(l.limits, len(data))
	file, err := l.sources.Add(name, data)
	if err != nil {
		l.recordError(err)
		return l
	}
	l.version = syntax.DetectVersion(file.Text)
	if !l.dry {
		l.block.Grow(min(strings.Count(file.Text, ";"), l.limits.Gates))
	}
	l.file(file)
	l.attempt(func() {
		l.closeGuards(0)
		l.needNoVerbatim()
	})
	if !l.halted {
		l.checkInputNames()
	}
	return l
}

// file runs the top-level statements of the program or of a file that it includes.
func (l *lowerer) file(file ir.File) {
	parser := syntax.NewParser(l.sources, file, l.version, l.limits)
	outer := l.current
	l.current = reading{file: file}
	for !l.halted && parser.Offset < len(file.Text) {
		if l.mode != GrammarOnly {
			if parser.Offset = l.scanPlain(file, parser.Offset); l.halted {
				break
			}
		}
		s, errs := parser.Next()
		for _, d := range errs {
			l.record(d)
		}
		if s != nil {
			l.topLevel(s)
		} else if len(errs) > 0 {
			l.breakAll(parser.Spoiled)
		}
		l.current.started = true
	}
	l.current = outer
}

func (l *lowerer) topLevel(s *syntax.Statement) {
	program := l.targets[0]
	raised, ended := program.raisedAt, false
	if !l.attempt(func() { ended = l.statement(s) != nil }) {
		if l.errors == 0 && l.mode < Trial {
			l.record(l.sources.Errorf(s.At(), "unsupported", "this statement cannot be compiled"))
		}
		// A long file whose register is misdeclared has nothing more to tell.
		const mostPassedOver = 2000
		if l.errors > 0 {
			l.abandoned++
			l.halted = l.halted || l.abandoned > mostPassedOver
		}
		// What the statement would have assigned must not cause false errors.
		l.attempt(func() { l.forget(l.assignedBy(l.survey(s), l.globals)) })
	}
	switch {
	case ended:
		l.attempt(func() { l.closeGuards(0) })
		l.block = &ir.Block{} // the rest still declares, and is still checked
	case program.raisedAt != raised:
		l.attempt(func() {
			l.closeGuards(0)
			l.openGuard(l.jumpedSince(0), nil, s.At())
		})
	}
	if len(l.effects) > 0 {
		l.effects = map[*syntax.Statement]*effects{}
	}
}

func (l *lowerer) setVersion(pos ir.Pos, version string) {
	number, _ := strconv.ParseFloat(version, 64)
	switch {
	case l.current.started || l.scope != l.globals:
		l.fail(pos, "version", "the version line must come first")
	case number != 2 && (number < 3 || number >= 4):
		l.fail(pos, "version", "OpenQASM %s is not a version that walshc reads: those are 2.0 and 3", version)
	}
}
