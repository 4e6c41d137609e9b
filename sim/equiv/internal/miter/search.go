package miter

import (
	"math"
	"math/cmplx"
	"math/rand/v2"
	"slices"
)

const (
	searchTrials = 24
	// widestBond is the most that a chain may entangle across one cut.
	widestBond = 48
)

// Search looks for a product state that one side and the inverse of the other do
// not bring back. It simulates a matrix product state, so width costs little and
// entanglement much. It gives only lower bounds.
func (p *Pair) Search(tolerance float64, random *rand.Rand, budget *Budget) Bounds {
	enough, lower := tolerance+2*p.Error, 0.0
	return p.byParts(func(part *Pair) Bounds {
		loop, fixed := part.loop()
		for trial := 0; loop != nil && trial < searchTrials && lower <= enough; trial++ {
			names := ProductInput(part.Width(), trial, random)
			for w := range names {
				if at := slices.Index([]byte(States), names[w]); at >= fixed[w] {
					names[w] = States[at%fixed[w]]
				}
			}
			lower = max(lower, loop.strays(names, tolerance*1e-4, budget))
		}
		return Bounds{Lower: lower, Upper: 2}
	})
}

// loop returns a circuit that is only a phase on certain product states if the sides are the
// same, and for each wire how many of the first [States] it may start in.
func (p *Pair) loop() (*Side, []int) {
	sides, choices := p.Sides, slices.Repeat([]int{len(States)}, p.Width())
	for _, side := range sides {
		if slices.ContainsFunc(side.Gates, func(g Gate) bool { return len(g.wires) > 2 }) {
			return nil, nil
		}
	}
	if !p.measures() {
		for w, spare := range p.Spare {
			if spare {
				choices[w] = 1
			}
		}
		return sides[0].then(sides[1].inverse()), choices
	}
	// With measurements the loop starts at the outputs, in one outcome. Going back
	// from there gives a valid input only through a side that leaves the spares alone.
	if p.usesSpares(0) {
		if p.usesSpares(1) {
			return nil, nil
		}
		sides[0], sides[1] = sides[1], sides[0]
	}
	for k, w := range sides[0].End {
		if p.Spare[w] {
			choices[k] = 1
		} else if p.Endings[k] == Measured {
			choices[k] = 2
		}
	}
	return sides[0].inverse().then(sides[1]), choices
}

func (s Side) then(next Side) *Side {
	next = next.renamed(s.End)
	return &Side{slices.Concat(s.Gates, next.Gates), next.End}
}

// strays returns a lower bound on how far the circuit moves a product state, up to phase.
func (s *Side) strays(names []byte, cutoff float64, budget *Budget) float64 {
	c := &chain{place: identityOrder(len(names)), wireAt: identityOrder(len(names)), cutoff: min(max(cutoff, 1e-10), 1e-4), budget: budget}
	for _, name := range names {
		amplitudes := namedState(name)
		c.sites = append(c.sites, site{1, 1, amplitudes[:]})
	}
	for _, g := range s.Gates {
		if !c.apply(g) {
			return 0
		}
	}
	overlap, outputOn := []complex128{1}, inverseOrder(s.End)
	for i, t := range c.sites {
		amplitudes, next := namedState(names[outputOn[c.wireAt[i]]]), make([]complex128, t.right)
		for at, entry := range t.entries {
			next[at%t.right] += overlap[at/(2*t.right)] * cmplx.Conj(amplitudes[at/t.right%2]) * entry
		}
		overlap = next
	}
	rounding := 1e-13 * float64(c.updates+len(names))
	return math.Sqrt(max(0, 2-2*cmplx.Abs(overlap[0])-rounding)) - c.lost
}

// chain is a matrix product state of length 1. The sites before the centre are
// isometries from the left, and those after it from the right.
type chain struct {
	sites         []site
	place, wireAt []int
	centre        int
	cutoff, lost  float64
	updates       int
	budget        *Budget
}

// site lists its entries by left bond, then value, then right bond.
type site struct {
	left, right int
	entries     []complex128
}

func (c *chain) apply(g Gate) bool {
	if len(g.wires) == 1 {
		t := c.sites[c.place[g.wires[0]]]
		for rows := range slices.Chunk(t.entries, 2*t.right) {
			for r := range t.right {
				values := []complex128{rows[r], rows[t.right+r]}
				g.apply(values, []int{0})
				rows[r], rows[t.right+r] = values[0], values[1]
			}
		}
		return true
	}
	// The wire that is nearer the centre travels, and stays where it arrives.
	mover, goal := g.wires[0], g.wires[1]
	if distance(c.place[goal], c.centre) < distance(c.place[mover], c.centre) {
		mover, goal = goal, mover
	}
	for c.centre != c.place[mover] {
		if !c.advance(c.place[mover], func([]complex128) {}) {
			return false
		}
	}
	for distance(c.centre, c.place[goal]) > 1 {
		from := c.centre
		if !c.advance(c.place[goal], func(v []complex128) { v[1], v[2] = v[2], v[1] }) {
			return false
		}
		other := c.wireAt[c.centre]
		c.wireAt[from], c.wireAt[c.centre], c.place[other], c.place[mover] = other, mover, from, c.centre
	}
	low := min(c.place[mover], c.place[goal])
	bits := []int{c.place[g.wires[0]] - low, c.place[g.wires[1]] - low}
	return c.advance(c.place[goal], func(v []complex128) { g.apply(v, bits) })
}

func distance(a, b int) int { return max(a-b, b-a) }

// advance moves the centre one site towards a place, and on the way changes the
// two sites' four amplitudes, of which the left site is the low bit.
func (c *chain) advance(towards int, change func([]complex128)) bool {
	rightwards, at := towards > c.centre, c.centre
	if c.centre++; !rightwards {
		at, c.centre = at-1, at-1
	}
	a, b := c.sites[at], c.sites[at+1]
	rows, columns := 2*a.left, 2*b.right
	if !c.budget.Spend(float64(200 + 12*rows*columns*min(rows, columns))) {
		return false
	}
	c.updates++
	joint, values := make([]complex128, rows*columns), make([]complex128, 4)
	for l := range a.left {
		for r := range b.right {
			clear(values)
			for v := range values {
				for m := range a.right {
					values[v] += a.entries[(2*l+v&1)*a.right+m] * b.entries[(2*m+v>>1)*b.right+r]
				}
			}
			change(values)
			for v, z := range values {
				joint[(2*l+v&1)*columns+v>>1*b.right+r] = z
			}
		}
	}
	var left, right []complex128
	if rightwards {
		basis, weights := c.decompose(transposed(joint, columns), rows)
		left, right = transposed(basis, rows), transposed(weights, len(basis)/rows)
	} else {
		right, left = c.decompose(joint, columns)
	}
	bond := len(left) / rows
	c.sites[at], c.sites[at+1] = site{a.left, bond, left}, site{bond, b.right, right}
	return bond <= widestBond
}

func transposed(entries []complex128, columns int) []complex128 {
	rows, out := len(entries)/columns, make([]complex128, len(entries))
	for i, z := range entries {
		out[i%columns*rows+i/columns] = z
	}
	return out
}

// decompose writes a matrix as weights times an orthonormal basis of its rows, by
// Gram-Schmidt with pivoting. What it cuts off is added to lost.
func (c *chain) decompose(entries []complex128, columns int) (basis, weights []complex128) {
	rest := slices.Clone(entries)
	subtract := func(v, unit []complex128) {
		along := dot(unit, v)
		for i, z := range unit {
			v[i] -= along * z
		}
	}
	for len(basis) == 0 || norm(rest) > c.cutoff && len(basis) < columns*columns {
		var pivot []complex128
		most := -1.0
		for row := range slices.Chunk(rest, columns) {
			if size := norm(row); size > most {
				pivot, most = row, size
			}
		}
		pivot = slices.Clone(pivot)
		for unit := range slices.Chunk(basis, columns) {
			subtract(pivot, unit)
		}
		scale(pivot, complex(1/norm(pivot), 0))
		for row := range slices.Chunk(rest, columns) {
			subtract(row, pivot)
		}
		basis = append(basis, pivot...)
	}
	for row := range slices.Chunk(entries, columns) {
		for unit := range slices.Chunk(basis, columns) {
			weights = append(weights, dot(unit, row))
		}
	}
	scale(weights, complex(1/norm(weights), 0))
	c.lost += 1.001 * norm(rest) // restoring the length adds only a second-order term
	return basis, weights
}
