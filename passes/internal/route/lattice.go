package route

import (
	"cmp"
	"math"
	"slices"
	"sync"

	"github.com/walshc-project/walshc/ir"
)

const (
	// hop is the price of one two-qubit gate on a typical link.
	hop = 16
	// far is the distance between sites that no path joins.
	far = 1 << 22
	// none stands for no site, link, lane or node.
	none = -1
)

// Lattice is a device as an undirected graph. Its vertices, the device's qubits, are called sites.
type Lattice struct {
	size   int
	usable []bool
	arcs   [][]arc
	links  []link
	// part numbers each usable site's connected part, and parts lists their sites, largest first.
	part  []int32
	parts [][]int32

	coupled, calibrated bool
	// gateLoss and readoutLoss are by site. A loss is minus the logarithm of a chance of success.
	gateLoss, readoutLoss []float64
	dearest               int32

	// prices and hops are the distances between all pairs, by rows, in link prices and in links.
	prices, hops func() []int32
}

type arc struct{ to, link int32 }

type link struct {
	a, b  int32
	price int32
	loss  float64
}

// NewLattice returns the lattice of a device with physical qubits. One-way links count both ways.
func NewLattice(d *ir.Device) *Lattice {
	l := &Lattice{
		size: d.Qubits, usable: slices.Repeat([]bool{true}, d.Qubits), arcs: make([][]arc, d.Qubits),
		coupled: d.Coupled, calibrated: d.Calibration != nil,
	}
	for _, q := range d.Unusable {
		if l.Usable(q) {
			l.usable[q] = false
		}
	}
	calibration := cmp.Or(d.Calibration, &ir.Calibration{})
	l.gateLoss, _ = losses(calibration.Gate, l.size)
	l.readoutLoss, _ = losses(calibration.Readout, l.size)
	linkLoss, typical := losses(calibration.Link, len(d.Links))
	for i, pair := range d.Links {
		a, b := int32(pair.From), int32(pair.To)
		if !d.Coupled || a == b || !l.Usable(pair.From) || !l.Usable(pair.To) || l.between(a, b) != none {
			continue
		}
		// Half of a price is fixed, as a gate also takes time, and calibrations drift.
		price := int32(hop)
		if typical > 0 {
			price = int32(math.Round(hop * min(1+linkLoss[i]/typical, 24) / 2))
		}
		l.add(link{a, b, price, linkLoss[i]})
	}
	l.measure(typical > 0)
	return l
}

// along returns the lattice with only the links of a path.
func (l *Lattice) along(path []int32) *Lattice {
	line := *l
	line.arcs, line.links = make([][]arc, l.size), nil
	for i, site := range path[1:] {
		line.add(l.links[l.between(path[i], site)])
	}
	line.measure(l.calibrated)
	return &line
}

func (l *Lattice) add(k link) {
	id := int32(len(l.links))
	l.links, l.dearest = append(l.links, k), max(l.dearest, k.price)
	l.arcs[k.a], l.arcs[k.b] = append(l.arcs[k.a], arc{k.b, id}), append(l.arcs[k.b], arc{k.a, id})
}

// measure follows the last link. priced says that their prices may differ.
func (l *Lattice) measure(priced bool) {
	l.part, l.parts = components(l.arcs, func(site int32) bool { return l.usable[site] })
	l.hops = sync.OnceValue(func() []int32 { return l.distances(func(int32) int32 { return hop }) })
	l.prices = l.hops
	if priced {
		l.prices = sync.OnceValue(func() []int32 { return l.distances(func(id int32) int32 { return l.links[id].price }) })
	}
}

// losses returns a loss for each of n parts, and the median, which also stands in for those unknown.
func losses(qualities []ir.Quality, n int) (all []float64, median float64) {
	all = make([]float64, n)
	var known []float64
	for i, q := range qualities[:min(n, len(qualities))] {
		if q.Error > 0 {
			all[i] = -math.Log1p(-min(q.Error, 0.999))
			known = append(known, all[i])
		}
	}
	if len(known) == 0 {
		return all, 0
	}
	slices.Sort(known)
	median = known[len(known)/2]
	for i := range all {
		all[i] = cmp.Or(all[i], median)
	}
	return all, median
}

// Usable reports whether the device has a working qubit of that label.
func (l *Lattice) Usable(q ir.Qubit) bool { return q >= 0 && int(q) < l.size && l.usable[q] }

// Joined reports whether swaps can bring two qubits together.
func (l *Lattice) Joined(a, b ir.Qubit) bool { return !l.coupled || l.part[a] == l.part[b] }

// between returns the link between two sites, or none.
func (l *Lattice) between(a, b int32) int32 {
	for _, out := range l.arcs[a] {
		if out.to == b {
			return out.link
		}
	}
	return none
}

func (l *Lattice) distances(length func(link int32) int32) []int32 {
	table := slices.Repeat([]int32{far}, l.size*l.size)
	lengths := make([]int32, len(l.links))
	for id := range lengths {
		lengths[id] = length(int32(id))
	}
	var queue []int32
	for from := range l.size {
		row := table[from*l.size:][:l.size]
		row[from], queue = 0, append(queue[:0], int32(from))
		for i := 0; i < len(queue); i++ {
			for _, out := range l.arcs[queue[i]] {
				if d := row[queue[i]] + lengths[out.link]; d < row[out.to] {
					row[out.to], queue = d, append(queue, out.to)
				}
			}
		}
	}
	return table
}

// components returns the connected parts among the chosen vertices, largest first and
// each in breadth-first order, and each vertex's part, or none.
func components(arcs [][]arc, chosen func(int32) bool) (part []int32, parts [][]int32) {
	part = slices.Repeat([]int32{none}, len(arcs))
	for root := range int32(len(arcs)) {
		if part[root] != none || !chosen(root) {
			continue
		}
		members := []int32{root}
		part[root] = 0
		for i := 0; i < len(members); i++ {
			for _, out := range arcs[members[i]] {
				if part[out.to] == none {
					part[out.to], members = 0, append(members, out.to)
				}
			}
		}
		parts = append(parts, members)
	}
	slices.SortStableFunc(parts, func(a, b []int32) int { return len(b) - len(a) })
	for i, members := range parts {
		for _, v := range members {
			part[v] = int32(i)
		}
	}
	return part, parts
}

// isBipartite reports whether a graph has no cycle of odd length. Its parts are in breadth-first order.
func isBipartite(arcs [][]arc, parts [][]int32) bool {
	side := make([]int8, len(arcs))
	for _, members := range parts {
		side[members[0]] = 1
		for _, v := range members {
			for _, out := range arcs[v] {
				if side[out.to] == side[v] {
					return false
				}
				side[out.to] = -side[v]
			}
		}
	}
	return true
}

// hasCycleWithin reports whether a graph has a cycle of at most some length.
func hasCycleWithin(arcs [][]arc, length int) bool {
	steps := slices.Repeat([]int{none}, len(arcs))
	var reached []int32
	for root := range int32(len(arcs)) {
		steps[root], reached = 0, append(reached[:0], root)
		for i := 0; i < len(reached) && 2*steps[reached[i]] < length; i++ {
			v := reached[i]
			for _, out := range arcs[v] {
				if steps[out.to] == none {
					steps[out.to], reached = steps[v]+1, append(reached, out.to)
				} else if steps[out.to] >= steps[v] && steps[v]+steps[out.to] < length {
					return true
				}
			}
		}
		for _, v := range reached {
			steps[v] = none
		}
	}
	return false
}
