package parity

import (
	"cmp"
	"math"
	"slices"

	"github.com/walshc-project/walshc/ir"
)

// joiningGates is what it costs to make a hub of a wire that is not in the pack, and keep the pack.
const joiningGates = 2

// need is a round in which a wire takes part, and its segment then.
type need struct{ round, segment int }

// lane is a wire being written.
type lane struct {
	needs []need
	// turns are the rounds that it is still to be the hub of.
	turns []int
	// The rotations about X of so many segments are written, and those about Z of so many.
	xs, zs int
	packed bool
}

type writer struct {
	*Network
	dst    *ir.Block
	pos    ir.Pos
	rounds []round
	lanes  []lane
	// Each wire of the pack holds its own bit plus that of base, whose wire holds only its own.
	pack  []int
	base  int
	gates int
}

// Write appends the network's gates to dst as cx, rx and rz, and returns the number of cx.
// If filled is set, it spends more of them to make each dense layer regular: shallow, and cheap to route.
func (n *Network) Write(dst *ir.Block, pos ir.Pos, filled bool) int {
	w := writer{Network: n, dst: dst, pos: pos, rounds: n.rounds(), lanes: make([]lane, len(n.wires))}
	if filled {
		w.rounds = fill(w.rounds, len(n.wires))
	}
	for at, r := range w.rounds {
		hub := &w.lanes[r.hub.wire]
		hub.needs, hub.turns = append(hub.needs, need{at, r.hub.segment}), append(hub.turns, at)
		for _, m := range r.meetings {
			w.lanes[m.wire].needs = append(w.lanes[m.wire].needs, need{at, m.segment})
		}
	}
	for at := range w.rounds {
		w.round(at)
	}
	w.release(func(int) bool { return true })
	for wire := range w.lanes {
		w.reach(spot{wire, len(n.wires[wire].segments) - 1})
	}
	return w.gates
}

func (w *writer) cx(control, target int) {
	w.dst.Append(ir.Op{Gate: ir.CX, Qubits: []ir.Qubit{w.wires[control].qubit, w.wires[target].qubit}, Pos: w.pos})
	w.gates++
}

func (w *writer) rotate(g ir.Gate, wire int, angles ...ir.Angle) {
	for i := range angles {
		w.dst.Append(ir.Op{Gate: g, Qubits: []ir.Qubit{w.wires[wire].qubit}, Params: angles[i : i+1], Pos: w.pos})
	}
}

// reach writes a wire's own rotations up to a segment. In the pack it can turn about X, but not about Z.
func (w *writer) reach(to spot) {
	for l, segments := &w.lanes[to.wire], w.wires[to.wire].segments; l.zs <= to.segment; l.zs++ {
		if l.xs == l.zs {
			w.rotate(ir.RX, to.wire, segments[l.xs].xs...)
			l.xs++
		}
		if l.packed {
			return
		}
		w.rotate(ir.RZ, to.wire, segments[l.zs].zs...)
	}
}

// release takes some wires out of the pack.
func (w *writer) release(leaves func(wire int) bool) {
	w.pack = slices.DeleteFunc(w.pack, func(wire int) bool {
		if !leaves(wire) {
			return false
		}
		w.cx(w.base, wire)
		w.lanes[wire].packed = false
		return true
	})
}

// stays reports whether a wire of the pack is needed in a round, with no rotation about Z due before that.
func (w *writer) stays(wire, round int) bool {
	l := &w.lanes[wire]
	if len(l.needs) == 0 || l.needs[0].round != round {
		return false
	}
	return l.needs[0].segment < l.zs || l.needs[0].segment == l.zs && w.rounds[round].hub.wire == wire
}

// round moves the pack on to a round's hub, and writes the round's rotations.
func (w *writer) round(at int) {
	r := w.rounds[at]
	hub := &w.lanes[r.hub.wire]
	w.release(func(wire int) bool { return !w.stays(wire, at) })
	if !hub.packed && (r.hub.wire == w.base || len(w.pack) <= joiningGates) {
		w.release(func(int) bool { return true })
	}
	if w.reach(r.hub); len(w.pack) > 0 {
		w.handOver(r.hub.wire)
		w.reach(r.hub)
	}
	w.base, hub.needs, hub.turns = r.hub.wire, hub.needs[1:], hub.turns[1:]
	slices.SortStableFunc(r.meetings, func(a, b meeting) int { return w.byTurn(a.wire, b.wire) })
	for _, m := range r.meetings {
		l := &w.lanes[m.wire]
		if !l.packed {
			w.reach(m.spot)
			w.cx(w.base, m.wire)
			w.pack, l.packed = append(w.pack, m.wire), true
		}
		if l.needs = l.needs[1:]; m.pair != none {
			w.rotate(ir.RZ, m.wire, w.pairs[m.pair].angle)
		}
	}
}

// byTurn puts first the wire that is a hub sooner, so that rounds overlap.
func (w *writer) byTurn(a, b int) int {
	turn := func(wire int) int {
		if turns := w.lanes[wire].turns; len(turns) > 0 {
			return turns[0]
		}
		return math.MaxInt
	}
	return cmp.Compare(turn(a), turn(b))
}

// handOver adds a hub's bit in place of the base's to the rest of the pack.
func (w *writer) handOver(hub int) {
	if !w.lanes[hub].packed {
		w.cx(w.base, hub)
	}
	w.pack = slices.DeleteFunc(w.pack, func(wire int) bool { return wire == hub })
	slices.SortStableFunc(w.pack, w.byTurn)
	for _, wire := range w.pack {
		w.cx(hub, wire)
	}
	w.cx(w.base, hub)
	w.lanes[hub].packed = false
}
