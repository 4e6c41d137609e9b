package miter

import (
	"slices"
)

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

type disjointSets []int

func (d disjointSets) find(i int) int {
	for d[i] != i {
		d[i], i = d[d[i]], d[i]
	}
	return i
}

func (d disjointSets) join(i, j int) { d[d.find(j)] = d.find(i) }
