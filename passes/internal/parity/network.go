// Package parity writes a circuit of ZZ rotations and one-qubit rotations with about one cx for each
// ZZ rotation, in place of two, and at a depth that is linear in the width.
//
// The rotations go in rounds. In each, one qubit is the hub, and a pack of wires each hold their own
// bit plus the hub's, so that a ZZ rotation with the hub is a rotation of one wire. The next hub's wire
// holds the sum of both hubs, so one cx from it moves a wire of the pack on to the next round.
// On a line the hub walks through the pack, and each swap merges with one of those cx.
//
// Start at [Network].
package parity

import "github.com/walshc-project/walshc/ir"

// Network is a circuit being read. The zero value is empty.
type Network struct {
	wires  []wire
	wireOf map[ir.Qubit]int
	pairs  []pair
}

type wire struct {
	qubit    ir.Qubit
	segments []segment
}

// segment is rotations about X, and then gates that are all diagonal.
type segment struct {
	xs, zs []ir.Angle
	pairs  []int
}

// pair is a ZZ rotation.
type pair struct {
	ends  [2]spot
	angle ir.Angle
}

// spot is a segment of a wire.
type spot struct{ wire, segment int }

const none = -1

// Width returns the number of qubits.
func (n *Network) Width() int { return len(n.wires) }

// open returns a qubit's wire and its last segment.
func (n *Network) open(q ir.Qubit) (int, *segment) {
	at, ok := n.wireOf[q]
	if !ok {
		if n.wireOf == nil {
			n.wireOf = map[ir.Qubit]int{}
		}
		at, n.wireOf[q] = len(n.wires), len(n.wires)
		n.wires = append(n.wires, wire{q, make([]segment, 1)})
	}
	segments := n.wires[at].segments
	return at, &segments[len(segments)-1]
}

// AddX appends a rotation about X.
func (n *Network) AddX(q ir.Qubit, angle ir.Angle) {
	if at, s := n.open(q); len(s.zs) > 0 || len(s.pairs) > 0 {
		n.wires[at].segments = append(n.wires[at].segments, segment{xs: []ir.Angle{angle}})
	} else {
		s.xs = append(s.xs, angle)
	}
}

// AddZ appends a rotation about Z.
func (n *Network) AddZ(q ir.Qubit, angle ir.Angle) {
	_, s := n.open(q)
	s.zs = append(s.zs, angle)
}

// AddZZ appends a rotation about ZZ.
func (n *Network) AddZZ(a, b ir.Qubit, angle ir.Angle) {
	p := pair{angle: angle}
	for side, q := range [2]ir.Qubit{a, b} {
		at, s := n.open(q)
		s.pairs, p.ends[side] = append(s.pairs, len(n.pairs)), spot{at, len(n.wires[at].segments) - 1}
	}
	n.pairs = append(n.pairs, p)
}
