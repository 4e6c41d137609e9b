package lower

import (
	"github.com/walshc-project/walshc/ir"
	"github.com/walshc-project/walshc/ir/qasm/internal/classical"
	"github.com/walshc-project/walshc/ir/qasm/internal/logic"
	"github.com/walshc-project/walshc/ir/qasm/internal/syntax"
)

func (l *lowerer) emitFlow(g ir.Gate, pos ir.Pos, conds []logic.Bit, blocks ...*ir.Block) {
	flow := &ir.Flow{Blocks: blocks}
	for _, c := range conds {
		flow.Conds = append(flow.Conds, l.cond(c, pos))
	}
	l.emit(ir.Op{Gate: g, Pos: pos, Flow: flow})
}

// runTimeBlocks lowers the alternatives of a statement that run-time bits decide.
// It forgets what the statement assigns after each, and for a loop before it as well.
func (l *lowerer) runTimeBlocks(s *syntax.Statement, bodies ...func()) (blocks []*ir.Block) {
	e := l.survey(s)
	l.arm(e.jumps, s.At())
	assigned := l.assignedBy(e, l.scope)
	l.pin(assigned, s.At())
	l.branches++
	for i, body := range bodies {
		if i > 0 || s.While != nil {
			l.forget(assigned)
		}
		blocks = append(blocks, l.into(body))
	}
	l.branches--
	l.unpin(assigned)
	return blocks
}

// dryBranch checks code that runs only if a condition has the wanted value.
func (l *lowerer) dryBranch(cond classical.Value, wanted bool, check func()) {
	l.branches++
	l.asDead(cond.Integer != nil && (cond.Integer.Sign() != 0) != wanted, check)
	l.branches--
}

// head evaluates the head of a compound statement. A dry run goes on to the body whatever is wrong here.
func (l *lowerer) head(evaluate func()) {
	if l.dry {
		l.attempt(evaluate)
	} else {
		evaluate()
	}
}

func (l *lowerer) branch(s *syntax.Statement) *target {
	node, cond := s.If, classical.OfType(boolType)
	l.head(func() { cond = l.exprAs(node.Cond, boolType) })
	if m := node.Then.Measure; l.version == 2 && m != nil && m.Target != nil && len(m.Target.Indexes) == 0 {
		l.warn(s.At(), "condition-once", "measure one qubit in each statement to mean the same everywhere",
			"the condition is tested once, and Qiskit tests it again for each qubit, which differs if it reads %s", m.Target.Name)
	}
	bodies := []func(){func() { l.body(node.Then) }}
	if node.Else != nil {
		bodies = append(bodies, func() { l.body(node.Else) })
	}
	switch {
	case l.dry:
		for i, body := range bodies {
			l.dryBranch(cond, i == 0, body)
		}
	case cond.IsRunTime():
		blocks := l.runTimeBlocks(s, bodies...)
		if l.nestsInto(l.survey(s).jumps) {
			l.openGuard(cond.Truth(), blocks[0], s.At())
		} else {
			l.emitFlow(ir.If, s.At(), []logic.Bit{cond.Truth()}, blocks...)
		}
	case cond.Integer.Sign() != 0:
		return l.body(node.Then)
	case node.Else != nil:
		return l.body(node.Else)
	}
	return nil
}

// nestsInto reports whether an if with these jumps takes what follows it as its else block.
func (l *lowerer) nestsInto(jumps jumpSet) bool {
	for _, kind := range []targetKind{toNextTurn, toLoopEnd} {
		if t := l.innermost(kind); jumps == kind.bit() && t != nil && t.nests {
			return true
		}
	}
	return false
}

func (l *lowerer) switchOn(s *syntax.Statement) *target {
	value := classical.OfType(classical.Type{Kind: classical.Int})
	l.head(func() {
		v := l.switchValue(s.Switch.Value)
		l.needInteger(v, s.Switch.Value.At())
		value = v
	})
	var conds []logic.Bit
	var bodies []func()
	var jump *target
	seen := map[string]bool{}
	for i, c := range s.Switch.Cases {
		pos := syntax.At(c.Pos)
		if c.Labels == nil && i != len(s.Switch.Cases)-1 {
			l.fail(pos, "switch", "default must be the last case, and there can be only one")
		}
		matches := classical.OfType(boolType)
		l.head(func() { matches = l.matches(value, c, seen) })
		body := func() { jump = l.scoped(c.Body.Statements, pos) }
		switch {
		case l.dry:
			l.dryBranch(matches, true, body)
		case matches.IsRunTime():
			conds, bodies = append(conds, matches.Truth()), append(bodies, body)
		case matches.Integer.Sign() != 0 && len(bodies) == len(conds):
			bodies = append(bodies, body)
		}
	}
	if len(conds) > 0 {
		l.emitFlow(ir.Switch, s.At(), conds, l.runTimeBlocks(s, bodies...)...)
		return nil
	}
	if len(bodies) > 0 {
		bodies[0]()
	}
	return jump
}

// matches returns whether a value has one of a case's labels. seen holds the labels so far.
func (l *lowerer) matches(value classical.Value, c *syntax.Case, seen map[string]bool) classical.Value {
	matches := classical.OfTruth(logic.Const(c.Labels == nil))
	for _, e := range c.Labels {
		label := l.constant(e, classical.Type{}, "a case label")
		if l.needInteger(label, e.At()); seen[label.Integer.Text(16)] {
			l.fail(e.At(), "switch", "the case %v comes twice", label.Integer)
		}
		seen[label.Integer.Text(16)] = true
		matches = l.binary("||", matches, l.binary("==", value, label, e.At()), e.At())
	}
	return matches
}
