package lower

import (
	"strings"

	"github.com/walshc-project/walshc/ir"
	"github.com/walshc-project/walshc/ir/qasm/internal/classical"
	"github.com/walshc-project/walshc/ir/qasm/internal/syntax"
)

// statement runs s. It returns the target that s jumps to, or nil to go on.
func (l *lowerer) statement(s *syntax.Statement) *target {
	l.spend(s.At(), 2)
	l.statementsRun++
	for i, text := range s.Annotations {
		name, _, _ := strings.Cut(text, " ")
		l.warn(syntax.At(s.Tokens[i].Pos), "annotation", "", "the annotation %s is left out of the circuit", name)
	}
	if s.Box == nil {
		l.needNoVerbatim()
	}
	l.checkPlacement(s)
	retired := len(l.retired)
	jump := l.dispatch(s)
	// A value on its way out of a subroutine may still be in its local bits.
	if jump == nil || jump.kind != toCaller {
		l.reclaim(retired)
	}
	return jump
}

func (l *lowerer) checkPlacement(s *syntax.Statement) {
	if s.GateCall != nil || l.scope == l.globals {
		return
	}
	word, d := s.Tokens[len(s.Annotations)].Value, s.Declaration
	isGlobal := s.Gate != nil || s.Def != nil || s.Extern != nil || s.Defcal != nil || s.Include != "" || s.CalGrammar != "" ||
		s.Register != nil && s.Register.Kind == "qreg" || d != nil && (d.Type.Name == "qubit" || d.Qualifier == "input" || d.Qualifier == "output")
	switch {
	case isGlobal:
		l.fail(s.At(), "placement", "%s is allowed only at the top level", word)
	case l.inGate && (s.Measure != nil || s.Reset != nil || s.Box != nil || s.Register != nil || s.Return != nil || s.Jump == "end"):
		l.fail(s.At(), "placement", "%s is not allowed in a gate, which must be unitary", word)
	}
}

func (l *lowerer) dispatch(s *syntax.Statement) *target {
	pos := s.At()
	switch {
	case s.GateCall != nil:
		l.gateCall(s.GateCall, pos)
	case s.Block != nil:
		return l.scoped(s.Block.Statements, pos)
	case s.If != nil:
		return l.branch(s)
	case s.Switch != nil:
		return l.switchOn(s)
	case s.For != nil:
		return l.forLoop(s)
	case s.While != nil:
		return l.whileLoop(s)
	case s.Jump != "":
		return l.jump(l.targetOf(s.Jump, pos), pos)
	case s.Return != nil:
		return l.returnFrom(s.Return, pos)
	case s.Box != nil:
		return l.box(s.Box, pos)
	case s.Evaluation != nil:
		l.evaluation(s.Evaluation, pos)
	case s.Measure != nil:
		l.measureStatement(s.Measure, pos)
	case s.Reset != nil:
		l.reset(l.operand(s.Reset), pos)
	case s.Barrier != nil:
		l.span(ir.Op{Gate: ir.Barrier, Pos: pos}, l.operands(s.Barrier.Operands))
	case s.Delay != nil:
		l.span(l.timed(ir.Delay, s.Delay.Duration, pos), l.operands(s.Delay.Operands))
	default:
		l.declarative(s, pos)
	}
	return nil
}

func (l *lowerer) declarative(s *syntax.Statement, pos ir.Pos) {
	switch {
	case s.Declaration != nil:
		l.declaration(s.Declaration)
	case s.Register != nil:
		l.register(s.Register)
	case s.Alias != nil:
		l.alias(s.Alias)
	case s.Gate != nil:
		l.defineGate(s.Gate, nil)
	case s.Def != nil:
		l.defineRoutine(s.Def)
	case s.Extern != nil:
		l.declareExtern(s.Extern, pos)
	case s.Defcal != nil:
		l.declareCalibration(s.Defcal, pos)
	case s.Cal != "":
		l.refuse(pos, "a cal block is pulse-level code, which cannot be compiled")
	case s.Include != "":
		l.include(s.Include[1:len(s.Include)-1], pos)
	case s.Version != "":
		l.setVersion(pos, s.Version)
	case s.Pragma != "":
		l.pragma(s.Pragma, pos)
	}
}

// body runs the body of an if or a loop, which is a scope even without braces.
func (l *lowerer) body(s *syntax.Statement) *target {
	if s.Block != nil {
		return l.statement(s)
	}
	return l.scoped([]*syntax.Statement{s}, s.At())
}

func (l *lowerer) scoped(list []*syntax.Statement, pos ir.Pos) *target {
	outer := l.scope
	l.pushScope()
	jump := l.statements(list, pos)
	l.leaveScope(outer)
	return jump
}

func (l *lowerer) statements(list []*syntax.Statement, pos ir.Pos) (jump *target) {
	l.enter(pos)
	rest := l.newSequence()
	for _, s := range list {
		if l.dry {
			if l.attempt(func() { l.statement(s) }); l.halted {
				panic(abandon{})
			}
			continue
		}
		rest.step(l, s.At())
		if jump = l.statement(s); jump != nil {
			break
		}
	}
	l.needNoVerbatim()
	rest.finish(l)
	l.depth--
	return jump
}

// into runs f with a new block to emit into, and returns that block.
func (l *lowerer) into(f func()) *ir.Block {
	outer, inner := l.block, &ir.Block{}
	l.block = inner
	f()
	l.block = outer
	return inner
}

// timed returns a delay or a box with its duration.
func (l *lowerer) timed(g ir.Gate, duration *syntax.Expr, pos ir.Pos) ir.Op {
	v := l.exprAs(duration, classical.Type{Kind: classical.Duration})
	if !v.Unknown {
		l.checkDuration(v.Real, duration.At())
	}
	return ir.Op{Gate: g, Pos: pos, Params: []ir.Angle{v.Real}, Unit: v.Unit}
}

func (l *lowerer) checkDuration(length ir.Angle, pos ir.Pos) {
	if !length.IsNumber() {
		l.refuse(pos, "a duration cannot depend on an input that is not bound; give it with --set")
	}
	if x := length.Constant(); x < 0 || !isFinite(x) {
		l.fault(pos, "value", "a duration must be finite and not negative, and this is %v", x)
	}
}

func (l *lowerer) box(b *syntax.Box, pos ir.Pos) (jump *target) {
	op := ir.Op{Gate: ir.Box, Pos: pos}
	if l.verbatim != ir.NoPos {
		if op.Gate, l.verbatim = ir.Verbatim, ir.NoPos; b.Duration != nil {
			l.fail(b.Duration.At(), "pragma", "a verbatim box has no duration")
		}
	} else if b.Duration != nil {
		op = l.timed(ir.Box, b.Duration, pos)
	}
	l.emitBox(op, l.into(func() { jump = l.scoped(b.Body.Statements, pos) }))
	return jump
}

// emitBox moves the phase out of the box, since the phase of a nested block is not kept.
func (l *lowerer) emitBox(op ir.Op, body *ir.Block) {
	l.block.AddPhase(body.Phase)
	body.Phase = ir.Angle{}
	op.Flow = &ir.Flow{Blocks: []*ir.Block{body}}
	l.emit(op)
}
