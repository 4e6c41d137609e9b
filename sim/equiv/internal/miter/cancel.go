package miter

import "slices"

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
