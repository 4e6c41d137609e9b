package draw

import (
	"maps"
	"slices"

	"github.com/walshc-project/walshc/ir"
)

// point is a column and a row of a device's lattice.
type point struct{ x, y int }

// sites says where qubits are.
type sites map[ir.Qubit]point

// sitesOf returns nil for a device that lies on no grid that we can find.
// A device with dead parts may have fallen apart, so a whole one of its family shows where the pieces go.
func sitesOf(d ir.Device, family []ir.Device) sites {
	if s := givenSites(d); s != nil {
		return s
	}
	if !d.Coupled {
		return nil
	}
	for _, whole := range family {
		if whole.Qubits != d.Qubits {
			continue
		}
		if s := rowByRow(whole.Links); s.joinsNeighbours(d.Links) && len(d.Links) > 0 {
			return s
		}
	}
	return rowByRow(d.Links)
}

// givenSites numbers the distinct coordinates of the device's file in order, so that no gap is wide.
func givenSites(d ir.Device) sites {
	if len(d.Coordinates) != d.Qubits || d.Qubits == 0 {
		return nil
	}
	var axes [2][]int
	for axis := range axes {
		for _, c := range d.Coordinates {
			axes[axis] = append(axes[axis], c[axis])
		}
		axes[axis] = slices.Compact(slices.Sorted(slices.Values(axes[axis])))
	}
	s := sites{}
	for q, c := range d.Coordinates {
		x, _ := slices.BinarySearch(axes[0], c[0])
		y, _ := slices.BinarySearch(axes[1], c[1])
		s[ir.Qubit(q)] = point{x, y}
	}
	if s.overlap() {
		return nil
	}
	return s
}

// rowByRow lays out a lattice that is labelled as the vendors label theirs: a link between consecutive
// labels runs to the right, and any other runs down. Pieces that no link joins go one below the other.
func rowByRow(links []ir.Link) sites {
	neighbours := map[ir.Qubit][]ir.Qubit{}
	for _, l := range links {
		neighbours[l.From], neighbours[l.To] = append(neighbours[l.From], l.To), append(neighbours[l.To], l.From)
	}
	s, nextRow := sites{}, 0
	for _, root := range slices.Sorted(maps.Keys(neighbours)) {
		if _, placed := s[root]; placed {
			continue
		}
		piece := sites{root: {}}
		for queue := []ir.Qubit{root}; len(queue) > 0; queue = queue[1:] {
			for _, q := range neighbours[queue[0]] {
				if _, placed := piece[q]; !placed {
					piece[q], queue = step(piece[queue[0]], int(q-queue[0])), append(queue, q)
				}
			}
		}
		low, high := piece.bounds()
		for q, p := range piece {
			s[q] = point{p.x - low.x, p.y - low.y + nextRow}
		}
		nextRow += high.y - low.y + 1
	}
	if len(s) == 0 || s.overlap() || !s.joinsNeighbours(links) {
		return nil
	}
	return s
}

// step moves to the neighbour whose label is higher by the difference.
func step(p point, difference int) point {
	switch {
	case difference == 1 || difference == -1:
		return point{p.x + difference, p.y}
	case difference > 0:
		return point{p.x, p.y + 1}
	}
	return point{p.x, p.y - 1}
}

func (s sites) bounds() (low, high point) {
	first := true
	for _, p := range s {
		if first {
			low, high, first = p, p, false
		}
		low, high = point{min(low.x, p.x), min(low.y, p.y)}, point{max(high.x, p.x), max(high.y, p.y)}
	}
	return low, high
}

func (s sites) overlap() bool {
	taken := map[point]bool{}
	for _, p := range s {
		taken[p] = true
	}
	return len(taken) < len(s)
}

// joinsNeighbours reports whether every link is one step along a row or a column.
func (s sites) joinsNeighbours(links []ir.Link) bool {
	return !slices.ContainsFunc(links, func(l ir.Link) bool {
		a, hasA := s[l.From]
		b, hasB := s[l.To]
		return !hasA || !hasB || max(a.x-b.x, b.x-a.x)+max(a.y-b.y, b.y-a.y) != 1
	})
}
