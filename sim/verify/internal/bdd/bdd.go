// Package bdd holds Boolean functions as reduced ordered binary decision
// diagrams, so that two functions are equal exactly when their handles are.
// It has only what the checker needs, to keep what must be trusted small.
package bdd

import "math"

// Func is a function in one [Table].
type Func int32

// The constant functions.
const (
	False Func = iota
	True
)

// mostSteps bounds a table's work and memory.
const mostSteps = 8_000_000

type node struct {
	variable  int32
	low, high Func
}

// Table holds functions of variables numbered from 0, the lowest tested first.
type Table struct {
	nodes  []node
	unique map[node]Func
	memo   map[[3]Func]Func
}

// New returns a table that holds only the constants.
func New() *Table {
	leaf := node{variable: math.MaxInt32}
	return &Table{nodes: []node{leaf, leaf}, unique: map[node]Func{}, memo: map[[3]Func]Func{}}
}

// Exhausted reports whether the table ran out of steps. If so, its answers mean nothing.
func (t *Table) Exhausted() bool { return len(t.memo) >= mostSteps }

func (t *Table) make(variable int32, low, high Func) Func {
	if low == high {
		return low
	}
	n := node{variable, low, high}
	f, ok := t.unique[n]
	if !ok {
		f = Func(len(t.nodes))
		t.nodes, t.unique[n] = append(t.nodes, n), f
	}
	return f
}

// Variable returns the function that is true where the variable is.
func (t *Table) Variable(variable int) Func { return t.make(int32(variable), False, True) }

func (t *Table) branches(f Func, variable int32) (low, high Func) {
	if n := t.nodes[f]; n.variable == variable {
		return n.low, n.high
	}
	return f, f
}

// Choose returns the function that is then where test holds, and otherwise elsewhere.
func (t *Table) Choose(test, then, otherwise Func) Func {
	switch {
	case test == True || then == otherwise:
		return then
	case test == False:
		return otherwise
	case then == True && otherwise == False:
		return test
	case t.Exhausted():
		return False
	}
	key := [3]Func{test, then, otherwise}
	if f, ok := t.memo[key]; ok {
		return f
	}
	top := min(t.nodes[test].variable, t.nodes[then].variable, t.nodes[otherwise].variable)
	test0, test1 := t.branches(test, top)
	then0, then1 := t.branches(then, top)
	otherwise0, otherwise1 := t.branches(otherwise, top)
	f := t.make(top, t.Choose(test0, then0, otherwise0), t.Choose(test1, then1, otherwise1))
	t.memo[key] = f
	return f
}

// Not returns the negation of f.
func (t *Table) Not(f Func) Func { return t.Choose(f, False, True) }

// And returns the conjunction of f and g.
func (t *Table) And(f, g Func) Func { return t.Choose(f, g, False) }

// Or returns the disjunction of f and g.
func (t *Table) Or(f, g Func) Func { return t.Choose(f, True, g) }

// Xor returns the function that is true where f and g differ.
func (t *Table) Xor(f, g Func) Func { return t.Choose(f, t.Not(g), g) }

// Forget returns the function that is true where f is for either value of the variable.
func (t *Table) Forget(f Func, variable int) Func {
	n := t.nodes[f]
	switch {
	case n.variable > int32(variable) || t.Exhausted():
		return f
	case n.variable == int32(variable):
		return t.Or(n.low, n.high)
	}
	key := [3]Func{-1, f, Func(variable)}
	g, ok := t.memo[key]
	if !ok {
		g = t.make(n.variable, t.Forget(n.low, variable), t.Forget(n.high, variable))
		t.memo[key] = g
	}
	return g
}
