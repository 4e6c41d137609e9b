package parity

import "slices"

// sparsestFill is the most meetings that a filled layer may have for each rotation.
const sparsestFill = 3

// fill adds meetings without a rotation, so that in each dense layer every wire meets every hub until it is the hub itself.
// That takes more cx and far fewer swaps: a wire can only join or leave the pack at a hub that has finished its walk.
func fill(rounds []round, width int) (filled []round) {
	wasHub := make([]bool, width)
	for len(rounds) > 0 {
		// A layer ends where one of its hubs is needed again.
		end := 0
		for clear(wasHub); end < len(rounds); end++ {
			r := rounds[end]
			if wasHub[r.hub.wire] || slices.ContainsFunc(r.meetings, func(m meeting) bool { return wasHub[m.wire] }) {
				break
			}
			wasHub[r.hub.wire] = true
		}
		filled, rounds = append(filled, fillLayer(rounds[:end], width)...), rounds[end:]
	}
	return filled
}

// fillLayer returns a sparse layer as it is.
func fillLayer(layer []round, width int) []round {
	// order has the hubs and then the other wires. segments is where each is, or will first be needed.
	var order []int
	segments, listed, rotations := slices.Repeat([]int{none}, width), make([]bool, width), 0
	list := func(wire int) {
		if !listed[wire] {
			order, listed[wire] = append(order, wire), true
		}
	}
	for _, r := range layer {
		list(r.hub.wire)
	}
	for _, r := range slices.Backward(layer) {
		segments[r.hub.wire], rotations = r.hub.segment, rotations+len(r.meetings)
		for _, m := range r.meetings {
			segments[m.wire] = m.segment
			list(m.wire)
		}
	}
	slices.Reverse(order[len(layer):])
	if all := len(order) * (len(order) - 1) / 2; all > sparsestFill*rotations {
		return layer
	}
	filled := slices.Clone(layer)
	for at, hub := range order[:len(order)-1] {
		if at == len(filled) {
			filled = append(filled, round{hub: spot{hub, segments[hub]}})
		}
		r := &filled[at]
		clear(listed)
		for _, m := range r.meetings {
			segments[m.wire], listed[m.wire] = m.segment, true
		}
		for _, wire := range order[at+1:] {
			if !listed[wire] {
				r.meetings = append(r.meetings, meeting{spot{wire, segments[wire]}, none})
			}
		}
	}
	return filled
}
