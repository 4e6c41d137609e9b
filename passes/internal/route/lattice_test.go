package route

import (
	"math/rand/v2"
	"testing"

	"github.com/walshc-project/walshc/ir"
)

// randomLattice is a random tree with some more links, all one-way.
func randomLattice(random *rand.Rand, size, extra int) *Lattice {
	d := ir.Device{Qubits: size, Coupled: true}
	for q := 1; q < size; q++ {
		d.Links = append(d.Links, ir.Link{From: ir.Qubit(random.IntN(q)), To: ir.Qubit(q)})
	}
	for range extra {
		d.Links = append(d.Links, ir.Link{From: ir.Qubit(random.IntN(size)), To: ir.Qubit(random.IntN(size))})
	}
	if random.IntN(2) == 0 {
		d.Calibration = &ir.Calibration{}
		for range d.Links {
			d.Calibration.Link = append(d.Calibration.Link, ir.Quality{Error: 0.003 * random.ExpFloat64() * random.ExpFloat64()})
		}
	}
	return NewLattice(&d)
}

func TestDistancesGoRoundABadLink(t *testing.T) {
	const good, bad = 0.002, 0.3
	l := NewLattice(&ir.Device{
		Qubits: 6, Coupled: true, Unusable: []ir.Qubit{5},
		Links:       []ir.Link{{From: 0, To: 1}, {From: 2, To: 1}, {From: 2, To: 3}, {From: 3, To: 4}, {From: 4, To: 0}, {From: 4, To: 5}},
		Calibration: &ir.Calibration{Link: []ir.Quality{{Error: bad}, {Error: good}, {Error: good}, {Error: good}, {}, {Error: good}}},
	})
	if hops, price := l.hops()[2], l.prices()[2]; hops != 2*hop || price != 3*hop {
		t.Errorf("from 0 to 2 is %d in hops and %d in price", hops, price)
	}
	if !l.Joined(1, 4) || l.Joined(4, 5) {
		t.Error("the parts are wrong")
	}
}

func TestShortestCycles(t *testing.T) {
	for length := 3; length < 14; length++ {
		// A ring, with a tail of two.
		d := ir.Device{Qubits: length + 2, Coupled: true, Links: []ir.Link{{From: 2, To: ir.Qubit(length + 1)}}}
		for q := range ir.Qubit(length + 1) {
			d.Links = append(d.Links, ir.Link{From: q, To: q + 1})
		}
		if arcs := NewLattice(&d).arcs; !hasCycleWithin(arcs, length) || hasCycleWithin(arcs, length-1) {
			t.Errorf("the shortest cycle should have %d links", length)
		}
	}
}
