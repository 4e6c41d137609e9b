package miter

import (
	"slices"
)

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
