package equiv

import (
	"slices"

	"github.com/walshc-project/walshc/ir"
	"github.com/walshc-project/walshc/sim/equiv/internal/miter"
)

// The steps that each method may take at effort 1. A step takes a nanosecond or two.
const (
	glanceSteps   = 3e6
	walkSteps     = 4e8
	pauliSteps    = 2e8
	searchSteps   = 3e8
	denseSteps    = 1e9
	simulateSteps = 1e10
	// stepsPerGate is added for each gate, so that a long circuit is not refused for its length alone.
	stepsPerGate = 2e3
)

// strides are the walks to try, in order. Each goes on from where the last stopped.
var strides = []miter.Stride{{Widest: 4}, {Widest: 4, Lead: 1}, {Widest: 4, Lead: -1}, {Widest: 6}}

// ladder tries the methods on one pair, cheapest first, and keeps the best bounds.
type ladder struct {
	*comparison
	result *Result
	whole  *miter.Pair
	// exact is the smallest remainder whose lower bounds hold for the whole, and least the smallest of all.
	exact, least *miter.Pair
}

func (c *comparison) budget(steps float64, p *miter.Pair) *miter.Budget {
	return &miter.Budget{Context: c.ctx, Steps: float64(c.Effort) * (steps + stepsPerGate*float64(p.Size()))}
}

// climb also reports whether the ladder could have shown a difference.
func (c *comparison) climb(a *alignment) (r *Result, isExact bool) {
	r = undecided()
	if a.isSameProgram() {
		c.weigh(r, "cancel", miter.Bounds{})
		return r, true
	}
	p, _, err := a.pair()
	if err != nil {
		if !c.compareLoops(a, r) {
			r.Notes = []string{err.Error()}
		}
		return r, false
	}
	p.OneSided = p.OneSided || c.Outcomes
	l := &ladder{comparison: c, result: r, whole: p, exact: p, least: p}
	for _, rung := range []func() bool{l.cancel, l.walk, l.searchBriefly, l.pauli, l.search, l.walkWider, l.simulate} {
		if rung() {
			break
		}
	}
	if r.Verdict == Different {
		r.Input = spell(p.TellingInput(c.Tolerance, c.random, c.budget(glanceSteps, &miter.Pair{})), a.qubits())
	}
	return r, !p.OneSided
}

// spell puts the first qubits' states in the order of a bit string.
func spell(states []byte, qubits int) string {
	states = slices.Clone(states[:min(qubits, len(states))])
	slices.Reverse(states)
	return string(states)
}

// weigh adds a method's bounds to a result, and reports whether they decide.
func (c *comparison) weigh(r *Result, method string, b miter.Bounds) bool {
	if r.Lower = max(r.Lower, b.Lower); b.Upper < r.Upper {
		r.Upper, r.Chance = b.Upper, b.Chance
	}
	switch {
	case r.Lower > c.Tolerance:
		r.Verdict, r.Method = Different, method
	case r.Upper <= c.Tolerance:
		r.Verdict, r.Method = Equivalent, method
	}
	return r.Verdict != Undecided
}

// glance keeps a remainder, and judges it if that is quick.
func (l *ladder) glance(method string, rest *miter.Pair) bool {
	if l.least = rest; !rest.OneSided {
		l.exact = rest
	}
	for s, pos := range rest.FirstPositions() {
		if pos != ir.NoPos {
			l.result.Parting[s] = pos
		}
	}
	return l.weigh(l.result, method, rest.Dense(l.Tolerance, l.budget(glanceSteps, &miter.Pair{})))
}

// fromBothEnds reduces from the start and then from the end. If the start's
// remainder can show a difference and the end's cannot, it goes on from the former.
func (l *ladder) fromBothEnds(method string, p *miter.Pair, start, end func(*miter.Pair) *miter.Pair) bool {
	front := start(p)
	if front.OneSided && !p.OneSided {
		// The start has used up spare qubits, so the end gets a turn without it.
		return l.glance(method, end(p)) || l.glance(method, front) || l.glance(method, end(front))
	}
	if front.Size() <= front.Width() && l.glance(method, front) {
		return true
	}
	back := end(front)
	return back.OneSided && !front.OneSided && l.glance(method, front) || l.glance(method, back)
}

func (l *ladder) cancel() bool {
	p, method := l.whole.Relabel(), "cancel"
	if p.Size() < l.whole.Size() {
		method = "relabel"
	}
	l.whole = p
	const fewGates = 16
	if extra := len(p.Sides[0].Gates) - len(p.Sides[1].Gates); max(extra, -extra) > fewGates {
		return false
	}
	rest := p.Cancel()
	if end := rest.CancelEnd(); end.Size() <= fewGates {
		if !end.IsEmpty() {
			method = "dense"
		}
		return l.glance(method, end) || end.OneSided && l.glance("dense", rest)
	}
	l.result.Parting = rest.FirstPositions()
	return false
}

// slack is the most that a walk may lose at one place.
func (c *comparison) slack() float64 { return c.Tolerance / 16 }

func (l *ladder) walkWith(stride miter.Stride, p *miter.Pair, budget *miter.Budget) bool {
	stride.Slack = l.slack()
	return l.fromBothEnds("walk", p,
		func(p *miter.Pair) *miter.Pair { return p.Walk(stride, budget) },
		func(p *miter.Pair) *miter.Pair { return p.WalkEnd(stride, budget) })
}

func (l *ladder) walk() bool {
	l.exact = l.whole.Fuse()
	return l.walkWith(strides[0], l.exact, l.budget(walkSteps, l.whole))
}

func (l *ladder) walkWider() bool {
	for _, stride := range strides[1:] {
		exact, least := l.exact, l.least
		if l.walkWith(stride, exact, l.budget(walkSteps, exact)) || least != exact && l.walkWith(stride, least, l.budget(walkSteps, least)) {
			return true
		}
	}
	return false
}

func (l *ladder) pauli() bool {
	return l.weigh(l.result, "pauli", l.whole.Pauli(l.Tolerance, l.budget(pauliSteps, l.whole)))
}

// searchBriefly is for a pair whose difference the walk has cornered, but which a measurement might hide.
func (l *ladder) searchBriefly() bool { return l.result.Upper < 2 && l.searchFor(searchSteps/32) }

func (l *ladder) search() bool { return l.searchFor(searchSteps) }

func (l *ladder) searchFor(steps float64) bool {
	return !l.exact.OneSided && l.weigh(l.result, "search", l.exact.Search(l.Tolerance, l.random, l.budget(steps, l.exact)))
}

func (l *ladder) simulate() bool {
	// A walk's remainder is smallest, but what the walk lost may be what leaves the verdict open.
	for _, p := range slices.Compact([]*miter.Pair{l.exact, l.least, l.whole.Fuse()}) {
		if l.weigh(l.result, "dense", p.Dense(l.Tolerance, l.budget(denseSteps, p))) ||
			l.weigh(l.result, "simulation", p.Simulate(l.Tolerance, l.random, l.budget(simulateSteps, p))) {
			return true
		}
	}
	return l.search()
}
