package machine

import (
	"cmp"
	"slices"

	"github.com/walshc-project/walshc/ir"
)

// Lattice is the qubits and links of a coupled device.
type Lattice struct {
	// Qubits is one more than the highest label, and Missing the labels below it that are not there, in order.
	Qubits  int
	Missing []ir.Qubit
	// Links are sorted. A pair that works both ways is listed twice.
	Links []ir.Link
}

// NewLattice returns the lattice of the given links, which it sorts, and of any other qubits that are named.
func NewLattice(links []ir.Link, others ...ir.Qubit) Lattice {
	slices.SortFunc(links, func(a, b ir.Link) int { return cmp.Or(cmp.Compare(a.From, b.From), cmp.Compare(a.To, b.To)) })
	l := Lattice{Links: slices.Compact(links)}
	labels := slices.Clone(others)
	for _, link := range l.Links {
		labels = append(labels, link.From, link.To)
	}
	slices.Sort(labels)
	for _, q := range slices.Compact(labels) {
		for ; l.Qubits < int(q); l.Qubits++ {
			l.Missing = append(l.Missing, ir.Qubit(l.Qubits))
		}
		l.Qubits++
	}
	return l
}

// Where returns the lattice of the links that keep accepts, which it is asked about in order.
func (l Lattice) Where(keep func(ir.Link) bool) Lattice {
	var links []ir.Link
	for _, link := range l.Links {
		if keep(link) {
			links = append(links, link)
		}
	}
	return NewLattice(links)
}

// Row is a run of Length sites that starts at column Start, with Gap empty columns between neighbours.
type Row struct{ Start, Length, Gap int }

// Sites labels the sites row by row from first, and links those that touch, both ways.
func Sites(first ir.Qubit, rows ...Row) Lattice {
	var links []ir.Link
	above, next := map[int]ir.Qubit{}, first
	for _, row := range rows {
		here := make(map[int]ir.Qubit, row.Length)
		for i := range row.Length {
			column := row.Start + i*(row.Gap+1)
			if left, ok := here[column-1]; ok {
				links = appendPair(links, left, next)
			}
			if up, ok := above[column]; ok {
				links = appendPair(links, up, next)
			}
			here[column] = next
			next++
		}
		above = here
	}
	return NewLattice(links, first)
}

// Grid is a rectangle of qubits, labelled row by row from 0.
func Grid(rows, columns int) Lattice {
	return Sites(0, slices.Repeat([]Row{{Length: columns}}, rows)...)
}

func appendPair(links []ir.Link, a, b ir.Qubit) []ir.Link {
	return append(links, ir.Link{From: a, To: b}, ir.Link{From: b, To: a})
}
