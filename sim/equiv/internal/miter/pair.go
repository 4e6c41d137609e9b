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
	"context"
	"math"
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

// Side is one circuit. End[k] is the wire that holds output k.
type Side struct {
	Gates []Gate
	End   []int
}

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

// Bounds enclose a distance.
type Bounds struct {
	Lower, Upper float64
	// Chance is the probability that Upper is wrong.
	Chance float64
}

// Unknown is what holds of any two circuits.
func Unknown() Bounds { return Bounds{Upper: 2} }

// Budget counts work, in about one complex multiplication a step.
type Budget struct {
	Context context.Context
	Steps   float64
}

// Spend takes steps if there are that many left.
func (b *Budget) Spend(steps float64) bool {
	if steps > b.Steps || b.Context.Err() != nil {
		return false
	}
	b.Steps -= steps
	return true
}

// gateRounding allows for the floating-point error in applying one gate.
const gateRounding = 1e-15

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

// carry turns bounds computed on p into bounds on the pair that it was reduced from.
func (p *Pair) carry(b Bounds) Bounds {
	slack := p.Error + gateRounding*float64(p.Size())
	b.Lower, b.Upper = max(0, b.Lower-slack), min(2, b.Upper+slack)
	if math.IsNaN(b.Lower + b.Upper) {
		return Unknown()
	}
	if p.OneSided {
		b.Lower = 0
	}
	return b
}

func identityOrder(n int) []int {
	order := make([]int, n)
	for i := range order {
		order[i] = i
	}
	return order
}

func inverseOrder(order []int) []int {
	inverse := make([]int, len(order))
	for i, at := range order {
		inverse[at] = i
	}
	return inverse
}

// renamed returns the side with each wire w called names[w].
func (s Side) renamed(names []int) Side {
	out := Side{Gates: make([]Gate, len(s.Gates)), End: make([]int, len(s.End))}
	for i, g := range s.Gates {
		out.Gates[i] = g.renamed(names)
	}
	for k, w := range s.End {
		out.End[k] = names[w]
	}
	return out
}

func (s Side) inverse() Side {
	inverse := Side{inverted(s.Gates), inverseOrder(s.End)}
	for i, g := range inverse.Gates {
		inverse.Gates[i] = g.renamed(inverse.End)
	}
	return inverse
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

// inOrder returns the side's gates, and then swaps that bring output k to wire k.
func (s Side) inOrder() []Gate {
	swap := newAction(ir.Op{Gate: ir.Swap})
	gates, end, outputOn := slices.Clip(s.Gates), slices.Clone(s.End), inverseOrder(s.End)
	for k := range end {
		if w := end[k]; w != k {
			gates = append(gates, Gate{action: swap, wires: []int{k, w}})
			end[outputOn[k]], outputOn[w] = w, outputOn[k]
		}
	}
	return gates
}

// parts splits p into the pairs on wires that never meet, leaving out idle and discarded ones.
func (p *Pair) parts() []*Pair {
	sets := disjointSets(identityOrder(p.Width()))
	for _, side := range p.Sides {
		for _, g := range side.Gates {
			for _, w := range g.wires[1:] {
				sets.join(g.wires[0], w)
			}
		}
	}
	for k, w := range p.Sides[0].End {
		sets.join(w, p.Sides[1].End[k])
	}
	var parts []*Pair
	partOf, names := make([]*Pair, p.Width()), make([]int, p.Width())
	for w, spare := range p.Spare {
		root := sets.find(w)
		if partOf[root] == nil {
			partOf[root] = &Pair{}
			parts = append(parts, partOf[root])
		}
		partOf[w] = partOf[root]
		names[w], partOf[w].Spare = partOf[w].Width(), append(partOf[w].Spare, spare)
	}
	for s, side := range p.Sides {
		for _, g := range side.Gates {
			to := &partOf[g.wires[0]].Sides[s]
			to.Gates = append(to.Gates, g.renamed(names))
		}
		for k, w := range side.End {
			partOf[w].Sides[s].End = append(partOf[w].Sides[s].End, names[w])
			if s == 0 {
				partOf[w].Endings = append(partOf[w].Endings, p.Endings[k])
			}
		}
	}
	isSeen := func(ending Ending) bool { return ending != Discarded }
	return slices.DeleteFunc(parts, func(part *Pair) bool {
		return part.Width() == 1 && part.Size() == 0 || !slices.ContainsFunc(part.Endings, isSeen)
	})
}

// byParts judges each part alone. Distances of parts add up at most, and none exceeds the whole's.
func (p *Pair) byParts(judge func(*Pair) Bounds) Bounds {
	var whole Bounds
	for _, part := range p.parts() {
		b := Unknown()
		if part.isNumeric() {
			b = judge(part)
		}
		whole = Bounds{max(whole.Lower, b.Lower), whole.Upper + b.Upper, whole.Chance + b.Chance}
	}
	return p.carry(whole)
}

// TraceBack walks from the end, and returns the wire of the second side at which each input of the first turns out to start.
func (p *Pair) TraceBack(stride Stride, budget *Budget) []int {
	rest := p.mirrored().Fuse().Walk(stride, budget)
	inputOn, starts := inverseOrder(rest.Sides[1].End), make([]int, p.Width())
	for k, w := range rest.Sides[0].End {
		starts[k] = inputOn[w]
	}
	return starts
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

type disjointSets []int

func (d disjointSets) find(i int) int {
	for d[i] != i {
		d[i], i = d[d[i]], d[i]
	}
	return i
}

func (d disjointSets) join(i, j int) { d[d.find(j)] = d.find(i) }
