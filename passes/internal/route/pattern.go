package route

import (
	"cmp"
	"math"
	"slices"

	"github.com/walshc-project/walshc/ir"
)

// pattern is a graph to be laid on the lattice, with how much each vertex and edge is used.
type pattern struct {
	arcs [][]arc
	// pairGates is by edge; gates and readouts are by vertex.
	pairGates       []float64
	gates, readouts []float64
	edges           map[[2]int32]int32
}

func newPattern(vertices int) *pattern {
	return &pattern{arcs: make([][]arc, vertices), gates: make([]float64, vertices), readouts: make([]float64, vertices), edges: map[[2]int32]int32{}}
}

// patternOf returns which qubits of a block meet in gates, at any depth.
func patternOf(b *ir.Block, width int) *pattern {
	p := newPattern(width)
	for op := range b.Walk() {
		switch {
		case op.Gate == ir.Measure:
			p.readouts[op.Qubits[0]]++
		case !op.Gate.IsUnitary():
		case len(op.Qubits) == 2:
			p.join(int32(op.Qubits[0]), int32(op.Qubits[1]), 1)
		default:
			for _, q := range op.Qubits {
				p.gates[q]++
			}
		}
	}
	return p
}

func (p *pattern) join(a, b int32, gates int) {
	key := [2]int32{min(a, b), max(a, b)}
	id, ok := p.edges[key]
	if !ok {
		id = int32(len(p.pairGates))
		p.edges[key], p.pairGates = id, append(p.pairGates, 0)
		p.arcs[a], p.arcs[b] = append(p.arcs[a], arc{b, id}), append(p.arcs[b], arc{a, id})
	}
	p.pairGates[id] += float64(gates)
}

func (p *pattern) hasEdge(v int32) bool { return len(p.arcs[v]) > 0 }

func (l *Lattice) siteLoss(p *pattern, v, site int32) float64 {
	return p.gates[v]*l.gateLoss[site] + p.readouts[v]*l.readoutLoss[site]
}

// loss returns that of the vertices that have edges; it is infinite if an edge is on no link.
func (l *Lattice) loss(p *pattern, sites []int32) (sum float64) {
	for v, arcs := range p.arcs {
		for _, out := range arcs {
			link := l.between(sites[v], sites[out.to])
			if link == none {
				return math.Inf(1)
			}
			sum += p.pairGates[out.link] * l.links[link].loss / 2
		}
		if len(arcs) > 0 {
			sum += l.siteLoss(p, int32(v), sites[v])
		}
	}
	return sum
}

// seatRest gives each vertex that has no site the best one left, busiest vertex first.
func (l *Lattice) seatRest(p *pattern, sites []int32) {
	holder, order := inverse(sites, l.size), identity[int32](len(sites))
	if l.calibrated {
		slices.SortStableFunc(order, func(a, b int32) int {
			return cmp.Or(cmp.Compare(p.readouts[b], p.readouts[a]), cmp.Compare(p.gates[b], p.gates[a]))
		})
	}
	free := slices.DeleteFunc(identity[int32](l.size), func(site int32) bool { return !l.usable[site] || holder[site] != none })
	for _, v := range order {
		if sites[v] != none {
			continue
		}
		best := 0
		for i := 1; l.calibrated && i < len(free); i++ {
			if l.siteLoss(p, v, free[i]) < l.siteLoss(p, v, free[best]) {
				best = i
			}
		}
		sites[v] = free[best]
		copy(free[1:], free[:best])
		free = free[1:]
	}
}

// homes gives each connected group of vertices a part of the lattice with room for it. It returns
// each vertex's part, or a [*RoomError].
func (l *Lattice) homes(p *pattern) ([]int32, error) {
	group, groups := components(p.arcs, p.hasEdge)
	room, chosen := make([]int, len(l.parts)), make([]int32, len(groups))
	for i, part := range l.parts {
		room[i] = len(part)
	}
	steps := 100_000 + len(groups)
	var pack func(next int) bool
	pack = func(next int) bool {
		if next == len(groups) {
			return true
		}
		for i, size := 0, len(groups[next]); i < len(room) && steps > 0; i++ {
			if room[i] < size || slices.Index(room, room[i]) < i {
				continue
			}
			steps--
			room[i], chosen[next] = room[i]-size, int32(i)
			if pack(next + 1) {
				return true
			}
			room[i] += size
		}
		return false
	}
	if !pack(0) {
		return nil, &RoomError{Groups: sizes(groups), Parts: sizes(l.parts)}
	}
	for v, g := range group {
		if g != none {
			group[v] = chosen[g]
		}
	}
	return group, nil
}

func sizes(sets [][]int32) []int {
	all := make([]int, len(sets))
	for i, set := range sets {
		all[i] = len(set)
	}
	return all
}
