package ir

import (
	"cmp"
	"crypto/sha256"
	"fmt"
	"math"
	"slices"
)

// Angle is a gate's parameter: a number, or an expression in the circuit's
// inputs. It is kept as a constant plus a sorted sum of terms, so expressions
// that differ only by the order or grouping of a sum are equal.
// The zero value is the number 0. Angles are immutable.
type Angle struct {
	constant float64
	sum      *sum // nil for a number
}

type sum struct {
	terms []Term
	size  int
}

// Term is Coefficient times either the input named Input or, when that is
// empty, Func of Args.
type Term struct {
	Coefficient float64
	Input       string
	Func        Func
	Args        []Angle

	key string
}

// Key identifies what the coefficient multiplies: equal keys, equal factors.
func (t Term) Key() string { return t.key }

// Func is a non-linear operation on angles.
type Func string

// Product, Quotient and Power take two arguments, the others one.
const (
	Product  Func = "*"
	Quotient Func = "/"
	Power    Func = "**"
	Sin      Func = "sin"
	Cos      Func = "cos"
	Tan      Func = "tan"
	Arcsin   Func = "arcsin"
	Arccos   Func = "arccos"
	Arctan   Func = "arctan"
	Exp      Func = "exp"
	Log      Func = "log"
	Sqrt     Func = "sqrt"
)

// MaxAngleSize is the largest [Angle.Size] that a valid circuit may hold.
const MaxAngleSize = 100_000

// Number returns the angle with a fixed value, in radians.
func Number(value float64) Angle { return Angle{constant: value} }

// Symbol returns the angle that is the named input.
func Symbol(input string) Angle {
	return fromTerms(0, []Term{{Coefficient: 1, Input: input, key: input}})
}

func fromTerms(constant float64, terms []Term) Angle {
	terms = slices.DeleteFunc(terms, func(t Term) bool { return t.Coefficient == 0 })
	if len(terms) == 0 {
		return Number(constant)
	}
	size := 0
	for _, t := range terms {
		size++
		for _, arg := range t.Args {
			size += arg.Size()
		}
	}
	return Angle{constant, &sum{terms, min(size, MaxAngleSize+1)}}
}

// IsNumber reports whether a depends on no input.
func (a Angle) IsNumber() bool { return a.sum == nil }

// IsZero reports whether a is the number 0.
func (a Angle) IsZero() bool { return a.sum == nil && a.constant == 0 }

// Constant returns the part of a that depends on no input: for a number, its value.
func (a Angle) Constant() float64 { return a.constant }

// Terms returns the part of a that depends on inputs. Do not modify it.
func (a Angle) Terms() []Term {
	if a.sum == nil {
		return nil
	}
	return a.sum.terms
}

// Size counts the terms of a written out in full, up to one past
// [MaxAngleSize]. Shared subexpressions can make that exponential in the work
// that built them, so check it before walking an angle from untrusted text.
func (a Angle) Size() int {
	if a.sum == nil {
		return 0
	}
	return a.sum.size
}

// Add returns a + b.
func (a Angle) Add(b Angle) Angle {
	constant := a.constant + b.constant
	if a.sum == nil || b.sum == nil {
		return Angle{constant, cmp.Or(a.sum, b.sum)}
	}
	left, right := a.sum.terms, b.sum.terms
	terms := make([]Term, 0, len(left)+len(right))
	for len(left) > 0 && len(right) > 0 {
		switch cmp.Compare(left[0].key, right[0].key) {
		case -1:
			terms, left = append(terms, left[0]), left[1:]
		case 1:
			terms, right = append(terms, right[0]), right[1:]
		default:
			both := left[0]
			both.Coefficient += right[0].Coefficient
			terms, left, right = append(terms, both), left[1:], right[1:]
		}
	}
	return fromTerms(constant, append(append(terms, left...), right...))
}

// Sub returns a - b.
func (a Angle) Sub(b Angle) Angle { return a.Add(b.Scale(-1)) }

// Scale returns a times factor.
func (a Angle) Scale(factor float64) Angle {
	return a.mapNumbers(func(x float64) float64 { return x * factor })
}

func (a Angle) mapNumbers(f func(float64) float64) Angle {
	if a.sum == nil {
		return Number(f(a.constant))
	}
	terms := slices.Clone(a.sum.terms)
	for i := range terms {
		terms[i].Coefficient = f(terms[i].Coefficient)
	}
	return fromTerms(f(a.constant), terms)
}

// Apply returns f of args, folded to a number or a sum where it can be.
// An unknown f or a wrong number of arguments gives NaN.
func (f Func) Apply(args ...Angle) Angle {
	eval, arity := f.definition()
	if arity != len(args) || eval == nil {
		return Number(math.NaN())
	}
	x, y := args[0], args[arity-1]
	switch {
	case x.IsNumber() && y.IsNumber():
		return Number(eval(x.constant, y.constant))
	case f == Product && x.IsNumber():
		return y.Scale(x.constant)
	case (f == Product || f == Quotient) && y.IsNumber():
		return x.mapNumbers(func(v float64) float64 { return eval(v, y.constant) })
	}
	digest := sha256.New()
	for _, arg := range args {
		_, _ = fmt.Fprintf(digest, "(%v", arg.constant+0) // adding 0 clears the sign of -0
		for _, t := range arg.Terms() {
			_, _ = fmt.Fprintf(digest, " %v %q", t.Coefficient, t.key)
		}
	}
	key := fmt.Sprintf("~%s%x", f, digest.Sum(nil)[:16])
	return fromTerms(0, []Term{{Coefficient: 1, Func: f, Args: slices.Clone(args), key: key}})
}

func (f Func) definition() (eval func(x, y float64) float64, arity int) {
	switch f {
	case Product:
		return func(x, y float64) float64 { return x * y }, 2
	case Quotient:
		return func(x, y float64) float64 { return x / y }, 2
	case Power:
		return math.Pow, 2
	}
	return unaryFuncs[f], 1
}

func unary(f func(float64) float64) func(x, y float64) float64 {
	return func(x, _ float64) float64 { return f(x) }
}

var unaryFuncs = map[Func]func(x, y float64) float64{
	Sin: unary(math.Sin), Cos: unary(math.Cos), Tan: unary(math.Tan),
	Arcsin: unary(math.Asin), Arccos: unary(math.Acos), Arctan: unary(math.Atan),
	Exp: unary(math.Exp), Log: unary(math.Log), Sqrt: unary(math.Sqrt),
}

// Substitute returns a with each input named in values replaced by its value.
func (a Angle) Substitute(values map[string]Angle) Angle {
	result := Number(a.constant)
	for _, t := range a.Terms() {
		factor, given := values[t.Input]
		switch {
		case t.Input == "":
			args := make([]Angle, len(t.Args))
			for i, arg := range t.Args {
				args[i] = arg.Substitute(values)
			}
			factor = t.Func.Apply(args...)
		case !given:
			factor = Symbol(t.Input)
		}
		result = result.Add(factor.Scale(t.Coefficient))
	}
	return result
}

// Equal reports whether a and b are the same expression, number for number.
func (a Angle) Equal(b Angle) bool {
	return a.constant == b.constant && (a.sum == b.sum || slices.EqualFunc(a.Terms(), b.Terms(), func(s, t Term) bool {
		return s.key == t.key && s.Coefficient == t.Coefficient
	}))
}

// Wrap returns a with its constant moved into [-π, π] by whole turns.
// It stays accurate for huge angles, where a floating-point remainder does not.
func (a Angle) Wrap() Angle {
	switch size := math.Abs(a.constant); {
	case size <= math.Pi:
	case size <= 3*math.Pi:
		a.constant -= math.Copysign(2*math.Pi, a.constant)
	default:
		a.constant = math.Atan2(math.Sincos(a.constant))
	}
	return a
}
