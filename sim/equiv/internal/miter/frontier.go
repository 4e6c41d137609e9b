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
