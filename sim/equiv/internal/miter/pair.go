// Package miter bounds the distance between two circuits of gates.
//
// The distance is the operator norm of their difference, on inputs whose spare
// wires are 0, under the best choice of one phase for each measured outcome.
// A reduction ([Pair.Cancel], [Pair.Fuse], [Pair.Walk]) returns a smaller pair at
// nearly the same distance; a judge returns [Bounds] that always hold, however
// loose. Only [Pair.Simulate] can err, with the chance that it states.
//
// Start at [Pair].
package miter

import (
	"slices"

	"github.com/walshc-project/walshc/ir"
)

// Ending says what becomes of a wire after the last gate.
type Ending uint8

// Vacant and Discarded endings are interchangeable with others of their kind.
const (
	Kept Ending = iota
	Measured
	Vacant    // a spare qubit, which should be back in 0
	Discarded // nobody looks at it
)

// Pair is two circuits on the same wires. Wire k is input k of both.
type Pair struct {
	Sides   [2]Side
	Spare   []bool   // by input: it starts in 0
	Endings []Ending // by output
	// Error bounds how far this pair's distance is from that of the pair it was reduced from.
	Error float64
	// OneSided says that the original may be nearer than this pair, so lower bounds do not carry over.
	OneSided bool
}

// Width returns the number of wires.
func (p *Pair) Width() int { return len(p.Spare) }

// Size returns the number of gates on both sides.
func (p *Pair) Size() int { return len(p.Sides[0].Gates) + len(p.Sides[1].Gates) }

func (p *Pair) measures() bool { return slices.Contains(p.Endings, Measured) }

func (p *Pair) hasSpares() bool { return slices.Contains(p.Spare, true) }

func (p *Pair) usesSpares(side int) bool {
	isSpare := func(w int) bool { return p.Spare[w] }
	return slices.ContainsFunc(p.Sides[side].Gates, func(g Gate) bool { return slices.ContainsFunc(g.wires, isSpare) })
}

func (p *Pair) isNumeric() bool {
	unbound := func(g Gate) bool { return g.matrix == nil }
	return !slices.ContainsFunc(p.Sides[0].Gates, unbound) && !slices.ContainsFunc(p.Sides[1].Gates, unbound)
}

// mirrored returns the inverses of both sides, with no spare wires and no measurements.
func (p *Pair) mirrored() *Pair {
	return &Pair{
		Sides: [2]Side{p.Sides[0].inverse(), p.Sides[1].inverse()},
		Spare: make([]bool, p.Width()), Endings: make([]Ending, p.Width()), Error: p.Error, OneSided: p.OneSided,
	}
}

// fromEnd applies a reduction that works from the start to the end instead.
// The phases that measurement leaves free are lost with the gates before them.
func (p *Pair) fromEnd(reduce func(*Pair) *Pair) *Pair {
	mirror := p.mirrored()
	for k, spare := range p.Spare {
		if spare {
			mirror.Endings[k] = Vacant
		}
	}
	rest := reduce(mirror).mirrored()
	rest.Spare, rest.OneSided = p.Spare, rest.OneSided || p.measures()
	return rest
}

// matchEndings pairs off interchangeable outputs so that as many as can be are on the same wire.
func (p *Pair) matchEndings() {
	a, b := p.Sides[0].End, slices.Clone(p.Sides[1].End)
	outputOn := inverseOrder(b)
	for k, ending := range p.Endings {
		if other := outputOn[a[k]]; ending >= Vacant && p.Endings[other] == ending {
			b[k], b[other] = b[other], b[k]
			outputOn[b[k]], outputOn[b[other]] = k, other
		}
	}
	p.Sides[1].End = b
}

// spend records that a reduction has moved the start past a gate of the first
// side. Its wires are no longer known to be 0.
func (p *Pair) spend(g Gate) {
	for _, w := range g.wires {
		if p.Spare[w] {
			p.Spare[w], p.OneSided = false, true
		}
	}
}

// FirstPositions returns where each side's first gate came from.
func (p *Pair) FirstPositions() (first [2]ir.Pos) {
	for s, side := range p.Sides {
		for _, g := range side.Gates {
			if first[s] == ir.NoPos || g.pos != ir.NoPos && g.pos < first[s] {
				first[s] = g.pos
			}
		}
	}
	return first
}
