package gadget

import (
	"math/bits"
	"slices"
)

// tableau is the Clifford operator that a synthesis has yet to apply. For each port it holds
// the qubits whose final X, and final Z, anticommute with it. It is done when each qubit is on one wire.
type tableau struct{ xs, zs columns }

// blocks holds the qubits whose 2×2 block on a wire is not zero, and those where it has full rank.
type blocks struct{ any, full uint64 }

// size counts in halves of a gate: one clears a block of rank 1, and three clear two of rank 2.
func (b blocks) size() int { return 2*bits.OnesCount64(b.any) + bits.OnesCount64(b.full) }

func (b blocks) weigh(w *weights) int { return 2*w.sum(b.any) + w.sum(b.full) }

// solvedSize is that of one block of full rank.
const solvedSize = 3

func blocksOf(x1, z1, x2, z2 uint64) blocks { return blocks{x1 | z1 | x2 | z2, x1&z2 ^ z1&x2} }

func (t *tableau) blocksOn(wire int) blocks {
	x, z := portOf(wire, axisX), portOf(wire, axisZ)
	return blocksOf(t.xs[x], t.zs[x], t.xs[z], t.zs[z])
}

func (t *tableau) blocksAfter(g gate) (atA, atB blocks) {
	a, _ := g.a.others()
	b, _ := g.b.others()
	xa, za, xb, zb := t.xs[g.a], t.zs[g.a], t.xs[g.b], t.zs[g.b]
	return blocksOf(xa, za, t.xs[a]^xb, t.zs[a]^zb), blocksOf(xb, zb, t.xs[b]^xa, t.zs[b]^za)
}

func (s *greedy) startTableau(gates []gate) {
	for wire := range s.width {
		s.xs.set(wire, 0, 1<<wire)
		s.zs.set(wire, 1<<wire, 0)
	}
	for _, g := range slices.Backward(gates) {
		if g.entangles() {
			s.xs.entangle(g)
			s.zs.entangle(g)
		}
	}
}

// unsolved returns the qubits that are on more than one wire.
func (s *greedy) unsolved() (twice uint64) {
	var once uint64
	for wire := range s.width {
		on := s.xs.either(wire) | s.zs.either(wire)
		once, twice = once|on, twice|once&on
	}
	return twice
}

// offerForTableau scores each gate that shrinks one of the smallest qubits, by
// about its change to the sum of the logarithms of every qubit's and wire's size.
// It offers none if the gates left cannot be enough.
func (s *greedy) offerForTableau(left int) {
	var sizes [MaxWidth]uint8
	unsolved := s.unsolved()
	for wire := range s.width {
		on := s.blocksOn(wire)
		for qubits := on.any & unsolved; qubits != 0; qubits &= qubits - 1 {
			sizes[lowest(qubits)] += 2 + uint8(on.full>>lowest(qubits)&1)
		}
	}
	smallest, largest := 3*MaxWidth, 0
	for qubits := unsolved; qubits != 0; qubits &= qubits - 1 {
		size := int(sizes[lowest(qubits)])
		smallest, largest = min(smallest, size), max(largest, size)
	}
	if largest-solvedSize > 2*left || bits.OnesCount64(unsolved) > 2*left {
		return
	}
	var w weights
	var targets, wires uint64
	for qubits := unsolved; qubits != 0; qubits &= qubits - 1 {
		size := uint32(sizes[lowest(qubits)])
		w.put(qubits&-qubits, heaviest*uint32(smallest)/size)
		if int(size) == smallest {
			targets |= qubits & -qubits
		}
	}
	for wire := range s.width {
		if s.blocksOn(wire).any&targets != 0 {
			wires |= 1 << wire
		}
	}
	for ; wires != 0; wires &= wires - 1 {
		for rest := wires & (wires - 1); rest != 0; rest &= rest - 1 {
			s.offerTableauPair(lowest(wires), lowest(rest), targets, &w, heaviest*smallest)
		}
	}
}

func (s *greedy) offerTableauPair(a, b int, targets uint64, w *weights, scale int) {
	onA, onB := s.blocksOn(a), s.blocksOn(b)
	if targets &= onA.any & onB.any; targets == 0 {
		return
	}
	before, product := onA.weigh(w)+onB.weigh(w), onA.size()*onB.size()
	for _, axes := range entanglers {
		g := gate{a: portOf(a, axes[0]), b: portOf(b, axes[1])}
		atA, atB := s.blocksAfter(g)
		if shrunk := ^(atA.any & atB.any) | onA.full&onB.full&^atA.full; shrunk&targets != 0 {
			after := atA.size() * atB.size()
			s.offer(g, 2*(atA.weigh(w)+atB.weigh(w)-before)+int(int32(4*scale*(after-product))/int32(after+product)))
			s.work += 3
		}
	}
}

// readEnd reads the renaming that a solved tableau is.
func (s *greedy) readEnd() {
	for wire := range s.width {
		qubit := lowest(s.xs.either(wire))
		x, z := s.xs.letter(qubit, wire), s.zs.letter(qubit, wire)
		s.end[portOf(qubit, axisX)], s.end[portOf(qubit, axisZ)], s.end[portOf(qubit, axisY)] = portOf(wire, x), portOf(wire, z), portOf(wire, x^z)
	}
}
