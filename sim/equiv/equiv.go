// Package equiv says whether two circuits do the same, with no witness to help.
//
// It may answer [Undecided], and is otherwise right: [Different] rests on a
// lower bound above the tolerance, and [Equivalent] on an upper bound within it.
// Only a bound from random states can fail, and then [Result.Chance] says how
// likely that is. Effort is counted in steps, so a verdict does not depend on a clock.
//
// Start at [Compare]. ladder.go lists the methods, and docs/diff.md explains them.
package equiv

import (
	"cmp"
	"context"
	"math"
	"math/rand/v2"

	"github.com/walshc-project/walshc/ir"
)

// Verdict is the answer to whether two circuits do the same.
type Verdict string

// The verdicts.
const (
	Equivalent Verdict = "equivalent"
	Different  Verdict = "different"
	Undecided  Verdict = "undecided"
)

// Options adjust a comparison. The zero value gives the defaults.
type Options struct {
	// Tolerance is the greatest distance that counts as equivalent; 0 means 1e-9.
	Tolerance float64
	// Layout maps the first circuit's qubits to the second's, in place of the second's own layout.
	Layout *ir.Layout
	// Outcomes compares only the distributions of what is measured from all zeros.
	Outcomes bool
	// Effort multiplies the steps that each method may take; 0 means 1.
	Effort int
	// Seed chooses the random states and inputs.
	Seed uint64
}

// Result is a verdict with its evidence.
type Result struct {
	Verdict Verdict `json:"verdict"`
	// Method names what decided, or is "none".
	Method string `json:"method"`
	// Lower and Upper enclose the distance: in operator norm, up to a phase for each
	// measured outcome, or with [Options.Outcomes] the total variation distance.
	Lower float64 `json:"lower_bound"`
	Upper float64 `json:"upper_bound"`
	// Chance bounds the probability that Upper is wrong. It is 0 for a proof.
	Chance float64 `json:"chance_of_error"`
	// Input, if set, is a state on which the circuits differ: one of 0, 1, +, -,
	// r (0 + i·1) and l (0 - i·1) for each source qubit, with qubit 0 on the right.
	Input string `json:"input,omitempty"`
	// Values are the unbound parameters' values at which the circuits differ.
	Values map[string]float64 `json:"values,omitempty"`
	// Parting says, for each circuit, about where the two stop agreeing. It is a hint, and may be ir.NoPos.
	Parting [2]ir.Pos `json:"-"`
	// Notes say what was assumed, or why there is no verdict.
	Notes []string `json:"notes,omitempty"`
}

// Compare decides whether two circuits are within the tolerance of each other,
// for all values of their unbound parameters. An error means that a circuit or an
// option is invalid, or that ctx ended.
func Compare(ctx context.Context, a, b *ir.Circuit, o Options) (*Result, error) {
	if o.Tolerance < 0 || math.IsNaN(o.Tolerance) || o.Effort < 0 {
		return nil, &ir.Diagnostic{Code: "usage", Message: "the tolerance and the effort must not be negative"}
	}
	o.Tolerance, o.Effort = cmp.Or(o.Tolerance, 1e-9), cmp.Or(o.Effort, 1)
	for _, c := range []*ir.Circuit{a, b} {
		if err := c.Check(); err != nil {
			return nil, err
		}
	}
	c := &comparison{ctx: ctx, Options: o, random: rand.New(rand.NewPCG(o.Seed, 0))}
	aligned, err := align(a, b, o)
	if err != nil {
		return nil, err
	}
	result := c.decide(aligned)
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	result.Notes = append(aligned.notes, result.Notes...)
	if result.Verdict != Different {
		result.Input, result.Values, result.Parting = "", nil, [2]ir.Pos{}
	}
	return result, nil
}

type comparison struct {
	Options
	ctx    context.Context
	random *rand.Rand
}

func undecided() *Result { return &Result{Verdict: Undecided, Method: "none", Upper: 2} }

func (c *comparison) decide(a *alignment) *Result {
	if c.Outcomes {
		r := c.overAllValues(a, c.compareOutcomes)
		r.Upper = min(r.Upper, 1)
		return r
	}
	r := c.overAllValues(a, c.compareOperations)
	if r.Verdict == Equivalent || !a.isInferred {
		return r
	}
	// The measurements say where qubits end. Perhaps they do not start in order, either.
	// A walk that stops short arrives at some start too, so its start never shows a difference.
	if traced := c.traceStart(a); traced != nil {
		if r = c.overAllValues(traced, c.compareOperations); r.Verdict == Equivalent {
			r.Notes = append(r.Notes, traced.describeStart())
			return r
		}
	}
	if r = c.overAllValues(a, c.compareUnderAnyLayout); r.Verdict == Undecided {
		r.Notes = []string{"the measurements do not settle the layout; give it with --layout, or compare with --outcomes"}
	}
	return r
}

func (c *comparison) compareOperations(a *alignment) *Result {
	r, isExact := c.climb(a)
	if r.Verdict == Undecided && !isExact {
		c.probe(a, r)
	}
	return r
}
