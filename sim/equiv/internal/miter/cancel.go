package miter

import "slices"

// frontier hands out a side's gates in any order that their wires allow.
type frontier struct {
	gates  []Gate
	onWire [][]int
	passed []int // by wire
	taken  []bool
}

func newFrontier(gates []Gate, width int) *frontier {
	f := &frontier{gates, make([][]int, width), make([]int, width), make([]bool, len(gates))}
	counts := make([]int, width)
	for _, g := range gates {
		for _, w := range g.wires {
			counts[w]++
		}
	}
	for w, count := range counts {
		f.onWire[w] = make([]int, 0, count)
	}
	for i, g := range gates {
		for _, w := range g.wires {
			f.onWire[w] = append(f.onWire[w], i)
		}
	}
	return f
}

const none = -1

// upcoming returns the next gate on a wire, or none.
func (f *frontier) upcoming(wire int) int {
	if f.passed[wire] == len(f.onWire[wire]) {
		return none
	}
	return f.onWire[wire][f.passed[wire]]
}

// ready returns the next gate on a wire if it is next on all its wires, or else none.
func (f *frontier) ready(wire int) int {
	i := f.upcoming(wire)
	if i == none {
		return none
	}
	for _, w := range f.gates[i].wires {
		if f.upcoming(w) != i {
			return none
		}
	}
	return i
}

// mark takes a gate, or puts it back.
func (f *frontier) mark(i int, taken bool) {
	if i == none {
		return
	}
	f.taken[i] = taken
	for _, w := range f.gates[i].wires {
		if taken {
			f.passed[w]++
		} else {
			f.passed[w]--
		}
	}
}

func (f *frontier) appendRest(gates []Gate) []Gate {
	left := 0
	for _, taken := range f.taken {
		if !taken {
			left++
		}
	}
	gates = slices.Grow(gates, left)
	for i, g := range f.gates {
		if !f.taken[i] {
			gates = append(gates, g)
		}
	}
	return gates
}

// Cancel removes the gates that both sides start with.
func (p *Pair) Cancel() *Pair {
	rest := *p
	rest.Spare = slices.Clone(p.Spare)
	a, b := newFrontier(p.Sides[0].Gates, p.Width()), newFrontier(p.Sides[1].Gates, p.Width())
	for pending := identityOrder(p.Width()); len(pending) > 0; {
		wire := pending[len(pending)-1]
		pending = pending[:len(pending)-1]
		if i, j := a.ready(wire), b.ready(wire); i != none && j != none && a.gates[i].same(b.gates[j]) {
			a.mark(i, true)
			b.mark(j, true)
			rest.spend(a.gates[i])
			pending = append(pending, a.gates[i].wires...)
		}
	}
	rest.Sides[0].Gates, rest.Sides[1].Gates = a.appendRest(nil), b.appendRest(nil)
	return &rest
}

// CancelEnd removes the gates that both sides end with.
func (p *Pair) CancelEnd() *Pair { return p.fromEnd((*Pair).Cancel) }

// Relabel removes the swaps, and renames the wires after each instead.
func (p *Pair) Relabel() *Pair {
	rest := *p
	for s, side := range p.Sides {
		if !slices.ContainsFunc(side.Gates, Gate.isSwap) {
			continue
		}
		names := identityOrder(p.Width())
		gates := make([]Gate, 0, len(side.Gates))
		for _, g := range side.Gates {
			if g.isSwap() {
				names[g.wires[0]], names[g.wires[1]] = names[g.wires[1]], names[g.wires[0]]
			} else {
				gates = append(gates, g.renamed(names))
			}
		}
		rest.Sides[s] = Side{gates, Side{End: side.End}.renamed(names).End}
	}
	rest.matchEndings()
	return &rest
}

// IsEmpty reports whether nothing is left to tell the sides apart.
func (p *Pair) IsEmpty() bool { return p.Size() == 0 && slices.Equal(p.Sides[0].End, p.Sides[1].End) }
