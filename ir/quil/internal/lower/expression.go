package lower

import (
	"math"
	"math/cmplx"
	"slices"
	"strconv"
	"strings"

	"github.com/walshc-project/walshc/ir"
	"github.com/walshc-project/walshc/ir/quil/internal/syntax"
)

// value is a complex number whose real part may depend on inputs. What is both
// complex and unbound has no use in a circuit, so it is only marked as opaque.
type value struct {
	re       ir.Angle
	im       float64
	isOpaque bool
}

var opaque = value{isOpaque: true}

func number(z complex128) value { return value{re: ir.Number(real(z)), im: imag(z)} }

func (v value) isReal() bool        { return !v.isOpaque && v.im == 0 }
func (v value) isNumber() bool      { return !v.isOpaque && v.re.IsNumber() }
func (v value) complex() complex128 { return complex(v.re.Constant(), v.im) }

func (v value) negated() value { return value{v.re.Scale(-1), 0 - v.im, v.isOpaque} }

// evaluator computes one expression, and remembers whether that failed.
type evaluator struct {
	*lowerer
	in     *scope
	failed bool
}

func (l *lowerer) evaluate(e *syntax.Sum, in *scope) (value, bool) {
	ev := evaluator{lowerer: l, in: in}
	v := ev.sum(e)
	return v, !ev.failed && !l.report.Stopped
}

func (l *lowerer) evaluateAll(expressions []*syntax.Sum, in *scope) ([]value, bool) {
	values, allOK := make([]value, len(expressions)), true
	for i, e := range expressions {
		var ok bool
		values[i], ok = l.evaluate(e, in)
		allOK = allOK && ok
	}
	return values, allOK
}

// angle returns v if it is real and finite.
func (l *lowerer) angle(v value, pos ir.Pos) (ir.Angle, bool) {
	const rounding = 1e-12 // as cis(pi) leaves
	switch size := v.re.Constant(); {
	case v.isOpaque:
		l.unsupported(pos, "a complex expression in unbound inputs cannot be compiled").Hint(bindHint)
	case math.IsNaN(size) || math.IsInf(size, 0):
		l.fail(pos, "not-finite", "the parameter is %v, not a finite number", size)
	case !(math.Abs(v.im) <= rounding):
		l.fail(pos, "type", "the parameter must be real, and its imaginary part is %v", v.im)
	default:
		return v.re, true
	}
	return ir.Angle{}, false
}

const bindHint = "give the inputs values with --set NAME=VALUE"

// charge counts the work of building v, and gives up on one that has grown too long.
func (e *evaluator) charge(v value, pos ir.Pos) value {
	if v.re.Size() > ir.MaxAngleSize {
		e.fail(pos, "limit", "this expression has more than %d terms", ir.MaxAngleSize)
	}
	if !e.work(pos, 1+4*len(v.re.Terms())) {
		return opaque
	}
	return v
}

func (e *evaluator) sum(s *syntax.Sum) value {
	total := e.product(s.First)
	// Numbers add from the left, which fixes their rounding. Unbound parts add
	// in pairs, as each addition copies all the terms.
	var unbound []ir.Angle
	for _, addend := range s.Rest {
		v := e.product(addend.Value)
		if addend.Operator == "-" {
			v = v.negated()
		}
		constant := ir.Number(v.re.Constant())
		total = value{total.re.Add(constant), total.im + v.im, total.isOpaque || v.isOpaque}
		if !v.re.IsNumber() {
			unbound = append(unbound, v.re.Sub(constant))
		}
	}
	if len(unbound) == 0 {
		return total
	}
	total.re = total.re.Add(sumOf(unbound))
	return e.charge(total, s.At())
}

func sumOf(angles []ir.Angle) ir.Angle {
	if len(angles) == 1 {
		return angles[0]
	}
	return sumOf(angles[:len(angles)/2]).Add(sumOf(angles[len(angles)/2:]))
}

func (e *evaluator) product(p *syntax.Product) value {
	total := e.power(p.First)
	for _, factor := range p.Rest {
		total = e.binary(ir.Func(factor.Operator), total, e.power(factor.Value), factor.Value.Atoms[0].At())
	}
	return total
}

func (e *evaluator) power(p *syntax.Power) value {
	last := len(p.Atoms) - 1
	if last > 1 {
		e.report.Warnf(p.Atoms[0].At(), "ambiguous", "a^b^c is read as a^(b^c), as specified; pyQuil reads (a^b)^c, so add brackets")
	}
	total := e.atom(p.Atoms[last])
	for _, base := range slices.Backward(p.Atoms[:last]) {
		if slices.Contains(base.Signs, "-") {
			e.report.Warnf(base.At(), "ambiguous", "-a^b is read as (-a)^b, as pyQuil does; the specification leaves it open, so add brackets")
		}
		total = e.binary(ir.Power, e.atom(base), total, base.At())
	}
	return total
}

func (e *evaluator) binary(f ir.Func, a, b value, pos ir.Pos) value {
	numeric := a.isNumber() && b.isNumber()
	x, y := a.complex(), b.complex()
	isRoot := numeric && f == ir.Power && real(x) < 0 && real(y) != math.Trunc(real(y))
	switch {
	case a.isReal() && b.isReal() && !isRoot:
		return e.apply(f, pos, a.re, b.re)
	case !numeric:
		return opaque
	case f == ir.Product:
		return number(x * y)
	case f == ir.Quotient:
		return number(x / y)
	case x == 0 || cmplx.IsNaN(x) || cmplx.IsNaN(y): // cmplx.Pow can panic on these.
		return number(complex(math.Pow(real(x), real(y)), 0))
	}
	return number(cmplx.Pow(x, y))
}

func (e *evaluator) apply(f ir.Func, pos ir.Pos, args ...ir.Angle) value {
	const digestCost = 32 // for each term of an unbound argument
	for _, arg := range args {
		if !e.work(pos, digestCost*len(arg.Terms())) {
			return opaque
		}
	}
	return e.charge(value{re: f.Apply(args...)}, pos)
}

func (e *evaluator) atom(a *syntax.Atom) (v value) {
	switch {
	case a.Group != nil:
		v = e.sum(a.Group)
	case a.Argument != nil:
		v = e.call(a)
	case a.Name != "":
		v = e.named(a)
	default:
		digits, isImaginary := strings.CutSuffix(a.Number, "i")
		size, _ := strconv.ParseFloat(digits, 64) // Too large gives Inf, which is refused where it is used.
		if v = number(complex(size, 0)); isImaginary {
			v = number(complex(0, size))
		}
	}
	isNegative := false
	for _, sign := range a.Signs {
		isNegative = isNegative != (sign == "-")
	}
	if isNegative {
		v = v.negated()
	}
	e.steps += len(a.Signs) + (len(a.Name)+len(a.Number))/16
	return e.charge(v, a.At())
}

func (e *evaluator) giveUp() value {
	e.failed = true
	return opaque
}

func (e *evaluator) named(a *syntax.Atom) value {
	if v, found := e.in.value(a.Name); found && a.Index == "" {
		return v
	}
	_, isFormal := e.in.argument(a.Name)
	switch isConstant := a.Index == "" && !isFormal && e.memory[a.Name] == nil; {
	case isConstant && a.Name == "i":
		return number(1i)
	case a.Name == "pi" && a.Index == "", isConstant && strings.EqualFold(a.Name, "pi"):
		return number(math.Pi)
	case !isFormal && e.memory[a.Name] == nil:
		hintHyphen(e.unknown(a.At(), "undeclared", "%s is not declared", a.Name, func() []string {
			return slices.Concat(e.memoryNames(), e.in.names(), []string{"pi"})
		}), a.Name)
		return e.giveUp()
	}
	c, ok := e.cellOf(&syntax.Operand{Node: a.Node, Name: a.Name, Index: a.Index}, e.in)
	switch {
	case !ok || !e.holds(c, "REAL", a.At()):
		return e.giveUp()
	case c.region == nil:
		return opaque
	}
	return value{re: c.values[c.index]}
}

// complexFuncs are Quil's functions.
var complexFuncs = map[ir.Func]func(complex128) complex128{
	ir.Sin: cmplx.Sin, ir.Cos: cmplx.Cos, ir.Sqrt: cmplx.Sqrt, ir.Exp: exp,
	"cis": func(z complex128) complex128 { return exp(complex(-imag(z), real(z))) },
}

// exp leaves out math.Exp where it can, as its rounding differs between processors.
func exp(z complex128) complex128 {
	if real(z) == 0 {
		return cmplx.Rect(1, imag(z))
	}
	return cmplx.Exp(z)
}

func (e *evaluator) call(a *syntax.Atom) value {
	v, f := e.sum(a.Argument), ir.Func(strings.ToLower(a.Name))
	complexFunc := complexFuncs[f]
	switch {
	case e.externs[a.Name]:
		e.unsupported(a.At(), "%s is an EXTERN function, which cannot be compiled", a.Name)
		return e.giveUp()
	case complexFunc == nil && !slices.Contains([]ir.Func{ir.Tan, ir.Arcsin, ir.Arccos, ir.Arctan, ir.Log}, f):
		e.fail(a.At(), "unknown-function", "there is no function %s", a.Name).
			Hint("the functions are sin, cos, sqrt, exp and cis")
		return e.giveUp()
	case complexFunc == nil:
		e.warnOnce(a.At(), "nonstandard", string(f), "%s is not standard Quil, and other readers refuse it", f)
		if !v.isReal() && !v.isOpaque {
			e.fail(a.At(), "type", "%s takes a real number", f)
			return e.giveUp()
		}
	}
	isRoot := f == ir.Sqrt && v.isNumber() && v.re.Constant() < 0
	switch {
	case v.isReal() && f != "cis" && !isRoot:
		return e.apply(f, a.At(), v.re)
	case v.isNumber():
		return number(complexFunc(v.complex()))
	}
	return opaque
}
