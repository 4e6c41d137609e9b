package lower

import (
	"math/big"
	"slices"
	"strconv"

	"github.com/walshc-project/walshc/ir"
	"github.com/walshc-project/walshc/ir/qasm/internal/classical"
	"github.com/walshc-project/walshc/ir/qasm/internal/syntax"
)

var boolType = classical.Type{Kind: classical.Bool}

// expr evaluates e; wantReal says that the result will be used as a real number.
func (l *lowerer) expr(e *syntax.Expr, wantReal bool) (v classical.Value) {
	outer := l.wantReal
	l.wantReal = wantReal
	l.enter(e.At())
	if len(e.Rest) == 0 && len(e.First.Prefix) == 0 {
		v = l.primary(e.First)
	} else {
		w := walk{lowerer: l, term: e.First, rest: e.Rest}
		v = w.climb(0)
	}
	l.depth--
	l.wantReal = outer
	return v
}

func (l *lowerer) exprAs(e *syntax.Expr, t classical.Type) classical.Value {
	return l.convert(l.expr(e, t.Kind >= classical.Float), t, e.At())
}

func (l *lowerer) convert(v classical.Value, t classical.Type, pos ir.Pos) classical.Value {
	if v.Type == t && t.Width == 0 && v.Integer != nil && (t.Kind == classical.Int || t.Kind == classical.Bool) {
		return v
	}
	v, err := classical.Convert(v, t, false)
	return l.must(pos, v, err)
}

func (l *lowerer) needInteger(v classical.Value, pos ir.Pos) {
	if v.Kind < classical.Bool || v.Kind > classical.Uint {
		l.fail(pos, "type", "an integer is needed here, not %v", v.Type)
	}
}

// integer evaluates what must be known when compiling. It returns nil only for an unknown value.
func (l *lowerer) integer(e *syntax.Expr, what string) *big.Int {
	v := l.expr(e, false)
	if l.needInteger(v, e.At()); v.IsRunTime() {
		l.refuse(e.At(), "%s must be known when compiling, and this one depends on run-time bits", what)
	}
	return v.Integer
}

// walk applies precedence to a flat expression. term is the next operand, and rest follows it.
type walk struct {
	*lowerer
	term *syntax.Term
	rest []*syntax.Operation
}

func (w *walk) advance() *syntax.Operation {
	op := w.rest[0]
	w.term, w.rest = op.Term, w.rest[1:]
	return op
}

// climb evaluates as far as the operators that bind tighter than floor reach.
func (w *walk) climb(floor int) classical.Value {
	const longSum = 32
	left := w.power()
	// Terms of a long symbolic sum are put off and added in pairs; one by one would take quadratic time.
	var later []ir.Angle
	for len(w.rest) > 0 && syntax.Precedence(w.rest[0].Operator) > floor {
		op := w.advance()
		if op.Operator == "&&" || op.Operator == "||" {
			left = w.connective(op, left)
			continue
		}
		right := w.climb(syntax.Precedence(op.Operator))
		adds := op.Operator == "+" || op.Operator == "-"
		if adds && left.Kind == classical.Float && len(left.Real.Terms()) > longSum && right.Kind != classical.Duration && !right.Real.IsNumber() {
			later = append(later, w.binary(op.Operator, classical.Zero(left.Type), right, syntax.At(op.Pos)).Real)
			continue
		}
		left.Real, later = addAll(left.Real, later), nil
		left = w.binary(op.Operator, left, right, syntax.At(op.Pos))
	}
	left.Real = addAll(left.Real, later)
	return left
}

func addAll(first ir.Angle, rest []ir.Angle) ir.Angle {
	if len(rest) == 0 {
		return first
	}
	half := len(rest) / 2
	return addAll(first, rest[:half]).Add(addAll(rest[half], rest[half+1:]))
}

// connective evaluates "&&" and "||", which skip their right side when the left decides.
func (w *walk) connective(op *syntax.Operation, left classical.Value) classical.Value {
	pos, precedence := syntax.At(op.Pos), syntax.Precedence(op.Operator)
	left = w.convert(left, boolType, pos)
	if left.Integer != nil && (left.Integer.Sign() != 0) == (op.Operator == "||") {
		if w.dry {
			w.asDead(true, func() { w.climb(precedence) })
		}
		for len(w.rest) > 0 && syntax.Precedence(w.rest[0].Operator) > precedence {
			w.advance()
		}
		return left
	}
	calls := w.effectfulCalls
	right := w.climb(precedence)
	if left.IsRunTime() && w.effectfulCalls != calls {
		w.refuse(pos, "whether the subroutine after %s runs depends on run-time bits; call it in an if", op.Operator)
	}
	return w.binary(op.Operator, left, right, pos)
}

// power evaluates a term with its unary operators, which bind less tightly than a power after it.
func (w *walk) power() classical.Value {
	t := w.term
	v := w.primary(t)
	if len(w.rest) > 0 && (w.rest[0].Operator == "**" || w.version == 2 && w.rest[0].Operator == "^") {
		pos := syntax.At(w.advance().Pos)
		w.enter(pos)
		v = w.binary("**", v, w.power(), pos)
		w.depth--
	}
	for _, operator := range slices.Backward(t.Prefix) {
		result, err := classical.Unary(operator, v)
		v = w.must(syntax.At(t.Pos), result, err)
	}
	return v
}

func (l *lowerer) binary(operator string, a, b classical.Value, pos ir.Pos) classical.Value {
	if (operator == "/" || operator == "%") && a.Kind == classical.Int && b.Kind == classical.Int && a.Integer != nil && b.Integer != nil {
		l.noteRounding(a.Integer, b.Integer, pos)
	}
	if v, ok := classical.SmallBinary(operator, &a, &b); ok {
		l.spend(pos, 1)
		return v
	}
	v, err := classical.Binary(operator, a, b)
	v = l.must(pos, v, err)
	l.spend(pos, len(a.Word)+len(b.Word)+a.Cost()/2+b.Cost()/2)
	if operator == "/" && l.wantReal && v.Kind == classical.Int && v.Integer != nil && a.Integer != nil && a.Integer.IsInt64() && b.Integer.IsInt64() &&
		a.Integer.Int64()%b.Integer.Int64() != 0 {
		l.warn(pos, "integer-division", "for a fraction, give one side a decimal point",
			"%v / %v is %v: in OpenQASM 3 an integer over an integer is an integer", a.Integer, b.Integer, v.Integer)
	}
	if operator == "==" || operator == "!=" {
		l.noteSignBit(a, b, pos)
		l.noteSignBit(b, a, pos)
	}
	return v
}

// noteRounding warns in Braket's dialect of a quotient or remainder that its simulator takes otherwise.
func (l *lowerer) noteRounding(a, b *big.Int, pos ir.Pos) {
	if a.Sign()*b.Sign() >= 0 || new(big.Int).Rem(a, b).Sign() == 0 {
		return
	}
	if l.dialectMatters = true; l.known.braket {
		l.warn(pos, "negative-division", "keep both sides positive to mean the same to both",
			"the quotient of %v and %v is rounded towards zero, as in C; Braket's simulator rounds it down, which also changes the remainder", a, b)
	}
}

// noteSignBit warns of measured bits that are compared with a value which only an unsigned integer of their width can have.
func (l *lowerer) noteSignBit(measured, fixed classical.Value, pos ir.Pos) {
	if n := fixed.Integer; measured.IsRunTime() && measured.Kind == classical.Int && measured.Width > 0 && n != nil && n.Sign() > 0 && n.BitLen() == measured.Width {
		l.warn(pos, "sign-bit", "use uint["+strconv.Itoa(measured.Width)+"]", "an %v is never %v: its highest bit is its sign", measured.Type, n)
	}
}

func (l *lowerer) primary(t *syntax.Term) (v classical.Value) {
	pos := syntax.At(t.Pos)
	l.spend(pos, 1)
	switch {
	case t.Call != nil:
		v = l.call(t, nil)
	case t.Name != "":
		if known := l.wholeValue(t); known != nil {
			return *known
		}
		x, isBuiltin := builtinConstant(t.Name)
		if isBuiltin {
			shadow, visible := l.scope.lookup(t.Name)
			isBuiltin = !visible || shadow.gate != nil || shadow.qubits != nil
		}
		if !isBuiltin {
			return l.read(l.place(&syntax.Reference{Pos: t.Pos, Name: t.Name, Indexes: t.Indexes}, false))
		}
		l.borrow(t.Name, false)
		v = classical.OfReal(ir.Number(x))
	case t.Group != nil:
		v = l.expr(t.Group, l.wantReal)
	case t.Cast != nil:
		to := l.scalarType(t.Cast.Type)
		cast, err := classical.Convert(l.expr(t.Cast.Value, to.Kind >= classical.Float), to, true)
		v = l.must(pos, cast, err)
	case t.DurationOf != nil:
		if !l.dry {
			l.refuse(pos, "durationof needs the device's gate times, and cannot be compiled")
		}
		l.scoped(t.DurationOf.Statements, pos)
		v = classical.OfType(classical.Type{Kind: classical.Duration})
	default:
		v = l.literal(t, pos)
	}
	if t.Indexes == nil {
		return v
	}
	p := (&variable{name: "this value", typ: v.Type, value: v}).whole()
	p.pos, p.constant = pos, true
	return l.read(l.indexBits(p, t.Indexes))
}

// wholeValue is the commonest case of reading a name: all of a variable that holds a plain value. It returns nil for any other.
func (l *lowerer) wholeValue(t *syntax.Term) *classical.Value {
	if l.dry || l.constOnly || t.Indexes != nil {
		return nil
	}
	sym, visible := l.scope.lookup(t.Name)
	if !visible || sym.broken || sym.variable == nil || sym.variable.cells != nil || sym.variable.value.Unknown {
		return nil
	}
	return &sym.variable.value
}

// call evaluates a call. If result is set, a subroutine may assign to it directly.
func (l *lowerer) call(t *syntax.Term, result *resultSlot) classical.Value {
	name, pos := t.Name, syntax.At(t.Pos)
	sym := l.globals.find(name)
	if sym != nil && (sym.routine != nil || sym.broken) {
		return l.callRoutine(sym, t.Call.List, pos, result)
	}
	if renamed, ok := version2Functions[name]; ok {
		name = renamed
	}
	switch {
	case name == "sizeof":
		return l.sizeOf(t.Call.List, pos)
	case slices.Contains(classical.Functions(), name):
	case sym != nil && sym.gate != nil || l.libraryGate(name) != nil:
		l.fail(pos, "arity", "%s is a gate, and needs qubits after it", name)
	default:
		names := append(l.namesOf(func(s *symbol) bool { return s.routine != nil }), classical.Functions()...)
		l.raise(l.sources.Errorf(pos, "undeclared", "there is no function named %s", name).Suggest(name, append(names, "sizeof")))
	}
	l.borrow(t.Name, false)
	args := make([]classical.Value, len(t.Call.List))
	for i, arg := range t.Call.List {
		args[i] = l.expr(arg, l.wantReal)
		l.spend(pos, args[i].Width)
	}
	v, err := classical.Call(name, args)
	return l.must(pos, v, err)
}

// version2Functions are read in OpenQASM 3 too, where Qiskit's exporter uses them.
var version2Functions = map[string]string{"ln": "log", "asin": "arcsin", "acos": "arccos", "atan": "arctan"}

// asDead runs f, which a dry run knows to be dead code if dead is set.
func (l *lowerer) asDead(dead bool, f func()) {
	outer := l.dead
	l.dead = outer || dead
	f()
	l.dead = outer
}
