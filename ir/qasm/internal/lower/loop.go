package lower

import (
	"math/big"
	"slices"

	"github.com/walshc-project/walshc/ir"
	"github.com/walshc-project/walshc/ir/qasm/internal/classical"
	"github.com/walshc-project/walshc/ir/qasm/internal/logic"
	"github.com/walshc-project/walshc/ir/qasm/internal/syntax"
)

// deepestElse bounds the else blocks that the jumps of one unrolled loop may nest.
const deepestElse = 32

// series is what a for loop runs over. In a dry run, at gives an unknown value and size may be unknown.
type series struct {
	size int
	at   func(i int) classical.Value
}

func (l *lowerer) forLoop(s *syntax.Statement) *target {
	node, pos := s.For, s.At()
	t, values := classical.Type{Kind: classical.Int}, series{size: unknownSize}
	l.head(func() {
		if node.Type != nil {
			t = l.scalarType(node.Type)
		}
		if values = l.series(node, t); l.dry {
			l.convert(values.at(0), t, pos)
		}
	})
	body := l.survey(node.Body)
	turn := func(i int) (jump *target) {
		v := classical.OfType(t)
		if !l.dry {
			v = l.convert(values.at(i), t, pos)
			l.needUnchanged(v, body, pos)
		}
		outer := l.scope
		l.pushScope()
		l.bind(node.Name, t, v, body)
		jump = l.body(node.Body)
		l.leaveScope(outer)
		return jump
	}
	if l.dry {
		l.asDead(values.size == 0, func() { l.dryLoop(func() { turn(0) }) })
		return nil
	}
	if body.jumps&^toNextTurn.bit() == 0 {
		l.needLoopSteps(pos, values.size)
	}
	breaks := l.nestingJumps(node.Body, "break")
	loop := &target{kind: toLoopEnd, body: body, nests: breaks > 0 && values.size <= deepestElse/breaks}
	return l.unroll(loop, node.Body, pos, func(i int) bool { return i < values.size }, turn)
}

// needUnchanged refuses a loop variable that reads bits which the body assigns.
func (l *lowerer) needUnchanged(v classical.Value, body *effects, pos ir.Pos) {
	if !v.IsRunTime() {
		return
	}
	assigned := map[ir.Bit]bool{}
	for _, sym := range l.assignedBy(body, l.scope) {
		if sym.variable != nil {
			l.spend(pos, len(sym.variable.cells))
			for _, c := range sym.variable.cells {
				assigned[c.bit] = true
			}
		}
	}
	for _, b := range v.Word {
		if l.spend(pos, b.Size()); b.Size() >= logic.MaxSize || b.Reads(assigned) {
			l.refuse(pos, "this loop assigns the run-time bits that it runs over; copy them first")
		}
	}
}

// bind declares a loop variable or a parameter. One that body never assigns needs no bits of its own.
func (l *lowerer) bind(name syntax.Name, t classical.Type, v classical.Value, body *effects) {
	sym := &symbol{name: name.Text, pos: syntax.At(name.Pos)}
	if body.assigns(name.Text) {
		l.makeVariable(sym, t, true)
		l.write(sym.variable.whole(), v, sym.pos)
	} else {
		sym.variable = &variable{name: sym.name, pos: sym.pos, typ: t, value: v}
	}
	l.declare(sym)
}

func (l *lowerer) dryLoop(body func()) {
	l.pushTarget(&target{kind: toLoopEnd})
	l.pushTarget(&target{kind: toNextTurn})
	l.dryBranch(classical.OfType(boolType), true, body)
	l.popTarget(l.popTarget(nil))
}

// unroll emits a turn of a loop for as long as more allows.
func (l *lowerer) unroll(loop *target, body *syntax.Statement, pos ir.Pos, more func(i int) bool, turn func(i int) *target) (jump *target) {
	l.pushTarget(loop)
	continues := l.nestingJumps(body, "continue")
	rest, next := l.newSequence(), &target{}
	for i := 0; jump == nil; i++ {
		if rest.step(l, pos); !more(i) {
			break
		}
		l.needLoopSteps(pos, 1)
		l.loopSteps++
		l.spend(pos, 2)
		retired := len(l.retired)
		*next = target{kind: toNextTurn, body: loop.body, nests: continues > 0 && continues <= deepestElse}
		l.pushTarget(next)
		if jump = l.popTarget(turn(i)); jump == nil {
			l.reclaim(retired)
		}
	}
	rest.finish(l)
	return l.popTarget(jump)
}

func (l *lowerer) series(node *syntax.For, t classical.Type) series {
	var values []classical.Value
	switch {
	case node.Range != nil:
		return l.rangeSeries(node.Range)
	case node.Set != nil:
		for _, e := range node.Set {
			values = append(values, l.exprAs(e, t))
		}
		return series{len(values), func(i int) classical.Value { return values[i] }}
	}
	if ref := node.Over.Reference(); ref != nil {
		if sym, _ := l.scope.lookup(ref.Name); sym != nil && sym.array != nil {
			return l.arraySeries(l.place(ref, false))
		}
	}
	register := l.expr(node.Over, false)
	if register.Kind != classical.Bit || register.Width == 0 {
		l.fail(node.Over.At(), "type", "a for loop runs over a range, a set, an array or a bit register, not %v", register.Type)
	}
	bit := classical.Type{Kind: classical.Bit}
	if register.Unknown {
		return series{register.Width, func(int) classical.Value { return classical.OfType(bit) }}
	}
	word := register.AsWord()
	return series{register.Width, func(i int) classical.Value { return classical.OfBits(bit, []logic.Bit{word.At(i)}) }}
}

func (l *lowerer) arraySeries(p place) series {
	whole := p.array
	if len(whole.dims) != 1 {
		l.fail(p.pos, "type", "a for loop runs over an array of one dimension, and this has %d", len(whole.dims))
	}
	return series{whole.dims[0], func(i int) classical.Value {
		if p.array = (&array{element: whole.element}); !l.dry {
			p.array.slots = whole.slots[i : i+1]
		}
		return l.read(p)
	}}
}

func (l *lowerer) rangeSeries(item *syntax.Item) series {
	first, by, last := item.Range()
	if !item.IsRange || first == nil || last == nil {
		l.fail(syntax.At(item.Pos), "type", "the range of a for loop needs both ends, as in [0:3]")
	}
	const what = "the range of a for loop"
	start, step, end := l.integer(first, what), big.NewInt(1), l.integer(last, what)
	if by != nil {
		if step = l.integer(by, what); step != nil && step.Sign() == 0 {
			l.fault(by.At(), "value", "the step of a range cannot be 0")
		}
	}
	if start == nil || step == nil || end == nil {
		return series{unknownSize, func(int) classical.Value { return classical.OfType(classical.Type{Kind: classical.Int}) }}
	}
	size := 0
	if length := new(big.Int).Sub(end, start); length.Sign() != -step.Sign() {
		size = clamp(length.Quo(length, step)) + 1
	}
	return series{size, func(i int) classical.Value {
		if start.BitLen() < 62 && end.BitLen() < 62 && step.IsInt64() {
			return classical.OfInt(classical.Integer(start.Int64() + int64(i)*step.Int64()))
		}
		n := big.NewInt(int64(i))
		return classical.OfInt(n.Add(n.Mul(n, step), start))
	}}
}

// whileLoop unrolls for as long as the condition is known, and leaves the rest to run time.
func (l *lowerer) whileLoop(s *syntax.Statement) *target {
	node, pos := s.While, s.At()
	if l.dry {
		cond := classical.OfType(boolType)
		l.head(func() { cond = l.exprAs(node.Cond, boolType) })
		l.dryBranch(cond, true, func() { l.dryLoop(func() { l.body(node.Body) }) })
		return nil
	}
	body, changing := l.survey(node.Body), l.changingNames(s)
	needsRunTime, test := l.looksRunTime(body, changing), &ir.Block{}
	more := func(int) bool {
		retired, outer := len(l.retired), l.block
		l.block = test
		cond := l.exprAs(node.Cond, boolType)
		l.block = outer
		if cond.Integer != nil && cond.Integer.Sign() != 0 && len(changing) == 0 && body.jumps&^toNextTurn.bit() == 0 {
			l.fail(pos, "limit", "this loop never ends: nothing in it changes its condition or leaves it")
		}
		if cond.IsRunTime() || needsRunTime && cond.Integer.Sign() != 0 {
			l.reclaim(retired)
			l.runTimeLoop(s)
			return false
		}
		if test.Len() > 0 || !test.Phase.IsZero() {
			l.block.AppendBlock(test)
			test.Clear()
		}
		return cond.Integer.Sign() != 0
	}
	loop := &target{kind: toLoopEnd, body: &effects{assigned: l.survey(s).assigned, jumps: body.jumps}}
	return l.unroll(loop, node.Body, pos, more, func(int) *target { return l.body(node.Body) })
}

// changingNames returns the variables in a while loop's condition that the loop may assign.
func (l *lowerer) changingNames(s *syntax.Statement) (names []string) {
	e := l.survey(s)
	for _, t := range headTokens(s) {
		// A subroutine may measure, and an alias may hide any bit.
		sym, _ := l.scope.lookup(t.Value)
		if e.assigns(t.Value) || e.assigns(arrayOnly+t.Value) || sym != nil && (sym.routine != nil || len(e.assigned) > 0 && sym.mayShare()) {
			names = append(names, t.Value)
		}
	}
	return names
}

// looksRunTime reports whether a while loop is better not unrolled though its
// condition is known now: it tests bits that it measures, or only a jump that
// may depend on bits can end it. Either way of lowering it is correct.
func (l *lowerer) looksRunTime(body *effects, changing []string) bool {
	mayBeMeasured := func(name string) bool {
		sym, _ := l.scope.lookup(name)
		if sym == nil || sym.routine != nil {
			return body.measures
		}
		v := sym.variable
		return v != nil && !sym.readOnly && (v.cells != nil || v.value.IsRunTime() || v.typ.Kind == classical.Bool && body.measures)
	}
	if len(changing) > 0 {
		return body.measures && slices.ContainsFunc(changing, func(name string) bool { return body.assigns(name) && mayBeMeasured(name) })
	}
	return slices.ContainsFunc(body.deciders, mayBeMeasured)
}

func (l *lowerer) runTimeLoop(s *syntax.Statement) {
	pos, start := s.At(), l.raises
	var cond logic.Bit
	blocks := l.runTimeBlocks(s, func() {
		l.loops++
		if cond = l.exprAs(s.While.Cond, boolType).Truth(); l.block.Len() > 0 {
			// The test calls a subroutine, so it is made inside the loop.
			leave := l.into(func() { l.emit(ir.Op{Gate: ir.Break, Pos: pos}) })
			l.emitFlow(ir.If, pos, []logic.Bit{logic.Not(cond)}, leave)
			cond = logic.Const(true)
		}
		l.pushTarget(&target{kind: toLoopEnd, runTime: true})
		l.pushTarget(&target{kind: toNextTurn, runTime: true})
		l.popTarget(l.popTarget(l.body(s.While.Body)))
		l.loops--
	})
	l.emitFlow(ir.While, pos, []logic.Bit{logic.And(cond, logic.Not(l.jumpedSince(start)))}, blocks...)
}
