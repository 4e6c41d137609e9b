package lower

import (
	"slices"

	"github.com/walshc-project/walshc/ir"
	"github.com/walshc-project/walshc/ir/qasm/internal/classical"
	"github.com/walshc-project/walshc/ir/qasm/internal/syntax"
)

// routine is a def or, without a body, an extern.
type routine struct {
	params  []parameter
	result  classical.Type
	body    *syntax.Block
	effects *effects
	mutates bool
	// returnsLast is set if the only return is the last statement; returned declares the variable that it returns.
	returnsLast bool
	returned    *syntax.Declaration
}

// parameter takes qubits, an array or a value of typ.
type parameter struct {
	name    syntax.Name
	qubits  *operand
	array   *array
	mutable bool
	typ     classical.Type
}

// frame is one call of a routine.
type frame struct {
	routine *routine
	scope   *scope
	// result is where a return assigns; while it is nil, a return sets value.
	result *place
	value  classical.Value
}

// resultSlot is the place that a call's result is assigned to. A subroutine
// that measures into it directly needs no bits of its own and no copying.
type resultSlot struct {
	place  place
	filled bool
}

func (l *lowerer) signature(params []*syntax.Param, result *syntax.Type, named bool) *routine {
	r := &routine{}
	l.standIns = 0
	for _, node := range params {
		p, pos := parameter{mutable: node.Access == "mutable"}, syntax.At(node.Pos)
		isArray := node.Type != nil && node.Type.Name == "array"
		switch {
		case named != (node.Name != nil):
			l.fail(pos, "syntax", "the parameters of a def have names, and those of an extern have none")
		case isArray != (node.Access != ""):
			l.fail(pos, "type", "an array parameter, and no other, is marked readonly or mutable")
		case node.Type != nil && node.Size != nil:
			l.fail(node.Size.At(), "syntax", "the size goes after the type, as in qubit[2] q")
		case isArray:
			p.array = l.arrayType(node.Type, true)
		case node.Register == "creg":
			p.typ = classical.Type{Kind: classical.Bit, Width: l.size(node.Size)}
			l.needRoom(p.typ.Width, 0, "elements", pos)
		case node.Register == "qreg":
			p.qubits = l.standIn(l.size(node.Size))
		case node.Type.Name == "qubit":
			p.qubits = l.standIn(l.size(node.Type.Width))
		default:
			p.typ = l.scalarType(node.Type)
		}
		if p.qubits != nil {
			l.needRoom(p.qubits.size, 0, "qubits", pos)
		}
		if named {
			p.name = *node.Name
		}
		r.params, r.mutates = append(r.params, p), r.mutates || p.mutable
	}
	if result != nil {
		r.result = l.scalarType(result)
	}
	return r
}

func (l *lowerer) declareExtern(node *syntax.Extern, pos ir.Pos) {
	l.declaring(node.Name, func(sym *symbol) { sym.routine = l.signature(node.Params, node.Result, false) })
	l.refuse(pos, "extern %s runs on the control system, and cannot be compiled", node.Name.Text)
}

func (l *lowerer) defineRoutine(node *syntax.Def) {
	sym := l.declaring(node.Name, func(sym *symbol) { sym.routine = l.signature(node.Params, node.Result, true) })
	r, list := sym.routine, node.Body.Statements
	r.body, r.effects = node.Body, l.surveyAll(list)
	l.checkDefinition(sym, func() {
		for _, p := range r.params {
			l.bindParameter(r, p, argument{qubits: p.qubits, array: p.array, value: classical.OfType(p.typ)})
		}
		l.pushTarget(&target{kind: toCaller, call: &frame{routine: r}})
		l.statements(list, sym.pos)
		if r.result.Kind != classical.Void && r.effects.jumps&toCaller.bit() == 0 {
			l.fail(sym.pos, "return", "%s must return a %v, and has no return", sym.name, r.result)
		}
	})
	last := len(list) - 1
	if r.returnsLast = last >= 0 && list[last].Return != nil && l.surveyAll(list[:last]).jumps == 0; !r.returnsLast {
		return
	}
	if v := list[last].Return.Value; v != nil && v.Expr != nil && v.Expr.Reference() != nil && v.Expr.First.Indexes == nil {
		for _, s := range list {
			if s.Declaration != nil && s.Declaration.Name.Text == v.Expr.First.Name {
				r.returned = s.Declaration
			}
		}
	}
}

// checkDefinition makes a dry run of a body. With errors in it, uses of the name are passed over.
func (l *lowerer) checkDefinition(sym *symbol, check func()) {
	outer, errors := l.context, l.errors
	l.scope, l.dry, l.branches = &scope{parent: l.globals, sealed: true}, true, 0
	l.inDefinition = true
	l.attempt(check)
	l.context = outer
	sym.broken = l.errors > errors && !l.dry
}

type argument struct {
	qubits *operand
	array  *array
	value  classical.Value
}

func (l *lowerer) bindParameter(r *routine, p parameter, arg argument) {
	if p.qubits == nil && p.array == nil {
		l.bind(p.name, p.typ, arg.value, r.effects)
		return
	}
	l.declare(&symbol{name: p.name.Text, pos: syntax.At(p.name.Pos), qubits: arg.qubits, array: arg.array, readOnly: !p.mutable})
}

func (l *lowerer) argument(name string, p parameter, e *syntax.Expr) argument {
	switch {
	case p.qubits != nil:
		if e.Reference() == nil {
			l.fail(e.At(), "type", "%s takes qubits here", name)
		}
		o := l.operand(e.Reference())
		if o.size != p.qubits.size && o.size != unknownSize {
			l.fault(e.At(), "type", "%s takes %s here, got %d", name, count(p.qubits.size, "qubit"), o.size)
		}
		if o.scalar != p.qubits.scalar && !o.unknown {
			o.first, o.list = o.at(0), nil
		}
		o.scalar = p.qubits.scalar
		return argument{qubits: &o}
	case p.array != nil:
		a := l.arrayPlace(e, p.mutable).array
		if a.element.Kind != p.array.element.Kind || p.mutable && a.element != p.array.element || !sameShape(a.dims, p.array.dims) {
			l.fault(e.At(), "type", "this array's element type or shape is not what %s takes", name)
		}
		return argument{array: a}
	}
	return argument{value: l.exprAs(e, p.typ)}
}

func (l *lowerer) callRoutine(sym *symbol, list []*syntax.Expr, pos ir.Pos, slot *resultSlot) classical.Value {
	r := sym.routine
	switch {
	case sym.broken:
		panic(abandon{})
	case len(list) != len(r.params):
		l.fail(pos, "arity", "%s takes %s, got %d", sym.name, count(len(r.params), "argument"), len(list))
	}
	args := make([]argument, len(list))
	var qubits []operand
	for i, e := range list {
		if args[i] = l.argument(sym.name, r.params[i], e); args[i].qubits != nil {
			qubits = append(qubits, *args[i].qubits)
		}
	}
	if len(qubits) > 0 && l.inGate {
		l.fail(pos, "placement", "a gate cannot pass its qubits to the subroutine %s", sym.name)
	} else if len(qubits) > 1 {
		l.distinctQubits(sym.name, qubits)
	}
	if l.dry || l.constOnly {
		return classical.OfType(r.result)
	}
	if r.body == nil {
		panic(abandon{}) // refused where it is declared
	}
	f := &frame{routine: r}
	if slot != nil && r.returnsLast && slot.place.typ.Bits() == r.result.Bits() && r.result.Kind == classical.Bit &&
		!slices.ContainsFunc(args, func(a argument) bool { return a.value.IsRunTime() }) {
		f.result, slot.filled = &slot.place, true
	}
	return l.run(sym, f, args, pos)
}

func (l *lowerer) run(sym *symbol, f *frame, args []argument, pos ir.Pos) classical.Value {
	r, outer, direct, gates := f.routine, l.scope, f.result != nil, l.gates
	l.spend(pos, 8+6*len(args))
	l.enter(pos)
	f.scope = l.newScope(l.globals, true)
	l.scope = f.scope
	for i, p := range r.params {
		l.bindParameter(r, p, args[i])
	}
	t := l.pushTarget(&target{kind: toCaller, body: r.effects, call: f})
	jump := l.statements(r.body.Statements, pos)
	l.popTarget(jump)
	l.leaveScope(outer)
	l.depth--
	if l.gates != gates || r.mutates {
		l.effectfulCalls++
	}
	switch {
	case direct || r.result.Kind == classical.Void:
		return classical.Value{}
	case jump == nil && t.raisedAt == 0:
		l.fault(pos, "return", "%s ends without returning a value", sym.name)
	case f.result != nil:
		l.retire(f.result.variable)
		f.result.name, f.result.pos = "the result of "+sym.name, pos
		return l.read(*f.result)
	}
	return f.value
}

// outliving returns what is seen after a call that is about to get a run-time return: its result and mutable arrays.
func (f *frame) outliving(l *lowerer, pos ir.Pos) (symbols []*symbol) {
	for _, p := range f.routine.params {
		if p.mutable {
			symbols = append(symbols, f.scope.find(p.name.Text))
		}
	}
	if f.routine.result.Kind != classical.Void {
		result := l.temporary("result", f.routine.result, pos).whole()
		f.result = &result
		symbols = append(symbols, &symbol{variable: result.variable})
	}
	return symbols
}

// shareResultBits puts the local variable that a call will return in the bits that the caller assigns it to.
func (l *lowerer) shareResultBits(v *variable, d *syntax.Declaration) {
	t := l.innermost(toCaller)
	if t == nil || t.call.routine.returned != d || t.call.result == nil || v.typ.Kind != classical.Bit || v.typ.Bits() != t.call.result.typ.Bits() {
		return
	}
	cells, seen := l.cellsOf(*t.call.result), map[*cell]bool{}
	for _, c := range cells {
		if seen[c] {
			return
		}
		seen[c] = true
	}
	for i, c := range cells {
		l.allocate(c.owner)
		v.cells[i].bit = c.bit
	}
}

func (l *lowerer) returnFrom(node *syntax.Return, pos ir.Pos) *target {
	t := l.innermost(toCaller)
	if t == nil {
		l.fail(pos, "placement", "return is outside any subroutine")
	}
	switch f, result := t.call, t.call.routine.result; {
	case node.Value == nil && result.Kind != classical.Void:
		l.fail(pos, "return", "this subroutine must return a %v", result)
	case node.Value == nil:
	case result.Kind == classical.Void:
		l.fail(pos, "return", "this subroutine is declared without a result, and cannot return one")
	case f.result != nil:
		l.assign(*f.result, node.Value)
	default:
		f.value = l.convert(l.value(node.Value, result.Kind >= classical.Float), result, pos)
	}
	return l.jump(t, pos)
}
