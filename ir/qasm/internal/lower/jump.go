package lower

import (
	"slices"

	"github.com/walshc-project/walshc/ir"
	"github.com/walshc-project/walshc/ir/qasm/internal/classical"
	"github.com/walshc-project/walshc/ir/qasm/internal/logic"
	"github.com/walshc-project/walshc/ir/qasm/internal/syntax"
)

type targetKind uint8

// The places that a jump can go to, the innermost first.
const (
	toNextTurn targetKind = iota
	toLoopEnd
	toCaller
	toProgram
)

var jumpKinds = map[string]targetKind{"continue": toNextTurn, "break": toLoopEnd, "end": toProgram}

// target is the end of a loop, of one turn of it, of a call or of the program.
//
// The circuit can jump only within a run-time loop. Any other jump that
// depends on run-time bits sets a flag bit instead, and all that follows it up
// to the target goes into guards: ifs on that flag. Where the jumps are just
// "if (c) { ...; break; }", what follows becomes the else block, with no flag.
type target struct {
	kind targetKind
	// body and scope are the code that the target ends and where that code stands.
	body  *effects
	scope *scope
	// runTime marks a loop of the circuit; nests, one whose jumps become else blocks.
	runTime, nests bool
	// branches and guards are how many of each were open at the start.
	branches, guards int

	// An armed target is ready for a run-time jump.
	armed  bool
	pinned []*symbol
	flag   *variable
	// raisedAt is the place in time of the last run-time jump, or 0.
	raisedAt int

	call *frame
}

// guard is an if whose else block is still being emitted.
type guard struct {
	parent, taken *ir.Block
	cond          logic.Bit
	pos           ir.Pos
}

func (l *lowerer) pushTarget(t *target) *target {
	t.scope, t.branches, t.guards = l.scope, l.branches, len(l.guards)
	l.targets = append(l.targets, t)
	return t
}

// popTarget ends the innermost target, which the code reached by jump or, if that is nil,
// by running to its end. It returns the jump if that goes further, whatever the bits.
func (l *lowerer) popTarget(jump *target) *target {
	t := l.targets[len(l.targets)-1]
	l.targets = l.targets[:len(l.targets)-1]
	if t.nests {
		l.closeGuards(t.guards)
	}
	if l.unpin(t.pinned); t.flag != nil {
		l.retire(t.flag)
	}
	if jump == t || t.raisedAt > 0 {
		return nil
	}
	return jump
}

// innermost returns the nearest target of a kind within the current definition, or nil.
func (l *lowerer) innermost(kind targetKind) *target {
	for _, t := range slices.Backward(l.targets) {
		if t.kind == kind {
			return t
		}
		if t.kind == toCaller {
			break
		}
	}
	return nil
}

func (l *lowerer) targetOf(word string, pos ir.Pos) *target {
	t := l.innermost(jumpKinds[word])
	if t == nil && word == "end" {
		l.refuse(pos, "end inside a subroutine cannot be compiled")
	} else if t == nil {
		l.fail(pos, "placement", "%s is outside any loop", word)
	}
	return t
}

// arm prepares the targets of jumps that are about to come under a run-time condition.
// Jumps that follow them are then conditional too, so it goes on outwards.
func (l *lowerer) arm(jumps jumpSet, pos ir.Pos) {
	for kind := range toProgram + 1 {
		t := l.innermost(kind)
		if jumps&kind.bit() == 0 || t == nil || t.runTime || t.armed {
			continue
		}
		t.armed, t.pinned = true, l.assignedBy(t.body, t.scope)
		if kind != toCaller {
			jumps |= t.body.jumps &^ toNextTurn.bit()
		} else {
			t.pinned = t.call.outliving(l, pos)
		}
		if !t.nests {
			t.flag = l.temporary([...]string{"continued", "broke", "returned", "ended"}[kind], classical.Type{Kind: classical.Bit}, pos)
			t.pinned = append(t.pinned, &symbol{variable: t.flag})
		}
		l.pin(t.pinned, pos)
	}
}

// isCertain reports whether a jump from here to t happens whenever t's code runs this far.
func (l *lowerer) isCertain(t *target) bool {
	for _, inner := range slices.Backward(l.targets) {
		if inner == t {
			break
		}
		if inner.raisedAt > 0 {
			return false
		}
	}
	return l.branches == t.branches
}

func (l *lowerer) jump(t *target, pos ir.Pos) *target {
	switch {
	case l.dry:
		return nil
	case t.runTime && t.kind == toLoopEnd:
		l.emit(ir.Op{Gate: ir.Break, Pos: pos})
	case t.runTime:
		l.emit(ir.Op{Gate: ir.Continue, Pos: pos})
	case !t.nests && !l.isCertain(t):
		l.store(t.flag.cells[0], logic.Const(true), pos)
		l.raises++
		t.raisedAt = l.raises
	}
	return t
}

// jumpedSince returns the condition that one of the jumps emitted after a given time was taken.
func (l *lowerer) jumpedSince(time int) logic.Bit {
	var flags []logic.Bit
	for _, t := range l.targets {
		if t.raisedAt > time {
			flags = append(flags, logic.Of(t.flag.cells[0].bit))
		}
	}
	return logic.Or(flags...)
}

func (l *lowerer) openGuard(skip logic.Bit, taken *ir.Block, pos ir.Pos) {
	l.guards = append(l.guards, guard{parent: l.block, taken: taken, cond: skip, pos: pos})
	l.block = &ir.Block{}
}

// closeGuards emits all but the first n of the open guards.
func (l *lowerer) closeGuards(n int) {
	for len(l.guards) > n {
		g, rest := l.guards[len(l.guards)-1], l.block
		l.guards, l.block = l.guards[:len(l.guards)-1], g.parent
		switch hasTaken := g.taken != nil && g.taken.Len() > 0; {
		case hasTaken && rest.Len() > 0:
			l.emitFlow(ir.If, g.pos, []logic.Bit{g.cond}, g.taken, rest)
		case hasTaken:
			l.emitFlow(ir.If, g.pos, []logic.Bit{g.cond}, g.taken)
		case rest.Len() > 0:
			l.emitFlow(ir.If, g.pos, []logic.Bit{logic.Not(g.cond)}, rest)
		}
	}
}

// sequence guards the later steps of a statement list or a loop against the jumps of the earlier ones.
type sequence struct {
	start, seen int
	guarded     bool
}

func (l *lowerer) newSequence() sequence { return sequence{start: l.raises, seen: l.raises} }

func (s *sequence) step(l *lowerer, pos ir.Pos) {
	if s.seen == l.raises {
		return
	}
	if _, none := l.jumpedSince(s.seen).Known(); !none {
		s.finish(l)
		l.openGuard(l.jumpedSince(s.start), nil, pos)
		s.guarded = true
	}
	s.seen = l.raises
}

func (s *sequence) finish(l *lowerer) {
	if s.guarded {
		l.closeGuards(len(l.guards) - 1)
		s.guarded = false
	}
}

// nestingJumps counts the statements of a loop's body that have the form "if (c) { ...; word; }".
// It returns 0 if the body has any other jump.
func (l *lowerer) nestingJumps(body *syntax.Statement, word string) (n int) {
	for _, s := range statementsOf(body) {
		if l.survey(s).jumps == 0 {
			continue
		}
		if s.If == nil || s.If.Else != nil {
			return 0
		}
		then := statementsOf(s.If.Then)
		if last := len(then) - 1; then[last].Jump != word || l.surveyAll(then[:last]).jumps != 0 {
			return 0
		}
		n++
	}
	return n
}

func statementsOf(body *syntax.Statement) []*syntax.Statement {
	if body.Block != nil {
		return body.Block.Statements
	}
	return []*syntax.Statement{body}
}
