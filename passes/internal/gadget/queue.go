package gadget

import "math/bits"

// queue holds the rotations that a synthesis has yet to place. The first few of them are rows.
type queue struct {
	waiting []waiting
	next    int
	// originX and originZ are each port's letters where the synthesis began.
	originX, originZ columns

	// against holds the rows that anticommute with each port.
	against columns
	// beyond[k] holds the rows that wait for a chain of k others or more, so the first is all that are in use.
	beyond [layers]uint64
	rows   [64]row
	// urgency is what a step on a row is worth, by its layer, in 256ths of the heaviest weight.
	urgency [layers]uint32
}

// layers is how many lengths of chain are told apart.
const layers = 16

func (q *queue) live() uint64 { return q.beyond[0] }

// front returns the rows that wait for no other.
func (q *queue) front() uint64 { return q.beyond[0] &^ q.beyond[1] }

type waiting struct {
	letters
	rotation uint16
}

type row struct {
	after    uint64 // the rows that must go first
	length   uint8  // the wires that its string is on
	layer    uint8
	rotation uint16
}

func (s *greedy) resetOrigin() {
	for wire := range s.width {
		s.originX.set(wire, 1<<wire, 0)
		s.originZ.set(wire, 0, 1<<wire)
	}
}

func (s *greedy) startQueue(gates []gate) {
	s.waiting, s.next, s.beyond = s.waiting[:0], 0, [layers]uint64{}
	for layer, urgency := 0, uint32(256); layer < layers; layer++ {
		s.urgency[layer], urgency = heaviest*urgency, urgency*uint32(s.discount)/16
	}
	s.resetOrigin()
	for _, g := range gates {
		if g.entangles() {
			s.originX.entangle(g)
			s.originZ.entangle(g)
		} else {
			s.waiting = append(s.waiting, waiting{letters{s.originX[g.a], s.originZ[g.a]}, g.rotation})
		}
	}
	s.resetOrigin()
	clear(s.against[:4*s.width])
}

// load makes a row of the next rotation.
func (s *greedy) load() {
	w, index := s.waiting[s.next], lowest(^s.live())
	r := row{rotation: w.rotation}
	for wire := range s.width {
		x, z := portOf(wire, axisX), portOf(wire, axisZ)
		hasZ := uint64(bits.OnesCount64(w.x&s.originZ[x]^w.z&s.originX[x]) & 1)
		hasX := uint64(bits.OnesCount64(w.x&s.originZ[z]^w.z&s.originX[z]) & 1)
		r.after ^= s.against[x]&-hasX ^ s.against[z]&-hasZ
		r.length += uint8(hasX | hasZ)
		s.against.set(wire, s.against[x]&^(1<<index)|hasZ<<index, s.against[z]&^(1<<index)|hasX<<index)
	}
	r.after &= s.live()
	for r.layer < layers-1 && r.after&s.beyond[r.layer] != 0 {
		r.layer++
	}
	for layer := range r.layer + 1 {
		s.beyond[layer] |= 1 << index
	}
	s.rows[index] = r
	s.next++
	s.work += s.width / 2
}

// retire places every rotation that is on one wire and waits for no other.
func (s *greedy) retire() {
	for {
		for s.next < len(s.waiting) && bits.OnesCount64(s.live()) < s.ahead {
			s.load()
		}
		var ready uint64
		for rows := s.front(); rows != 0; rows &= rows - 1 {
			if index := lowest(rows); s.rows[index].length == 1 {
				ready |= 1 << index
				s.out = append(s.out, gate{a: s.portOfRow(index), rotation: s.rows[index].rotation})
			}
		}
		if ready == 0 {
			return
		}
		s.beyond[0] &^= ready
		// A row that is met before those that it waits for rises a turn late, which harms only its weight.
		for rows := s.beyond[1]; rows != 0; rows &= rows - 1 {
			r := &s.rows[lowest(rows)]
			for r.after &^= ready; r.layer > 0 && r.after&s.beyond[(r.layer-1)%layers] == 0; r.layer-- {
				s.beyond[r.layer%layers] &^= rows & -rows
			}
		}
	}
}

// letter returns a row's axis on a wire, or 0.
func (c *columns) letter(row, wire int) axis {
	return axis(c[portOf(wire, axisZ)]>>row&1 | c[portOf(wire, axisX)]>>row&1<<1)
}

func (s *greedy) portOfRow(index int) port {
	wire := 0
	for s.against.either(wire)>>index&1 == 0 {
		wire++
	}
	return portOf(wire, s.against.letter(index, wire))
}

// changes returns the rows that a gate makes longer, and shorter, given those that are on each of its wires.
func (c *columns) changes(g gate, onA, onB uint64) (longer, shorter uint64) {
	a, b := c[g.a], c[g.b]
	return b&^onA | a&^onB, (a ^ b) & onA & onB
}

func (s *greedy) entangleQueue(g gate) {
	longer, shorter := s.against.changes(g, s.against.either(g.a.wire()), s.against.either(g.b.wire()))
	for rows := longer & s.live(); rows != 0; rows &= rows - 1 {
		s.rows[lowest(rows)].length++
	}
	for rows := shorter & s.live(); rows != 0; rows &= rows - 1 {
		s.rows[lowest(rows)].length--
	}
	s.against.entangle(g)
	if s.next < len(s.waiting) {
		s.originX.entangle(g)
		s.originZ.entangle(g)
	}
}

// reciprocals holds 2^12 over one more than each length.
var reciprocals = func() (table [2 * MaxWidth]uint32) {
	for length := range table {
		table[length] = 1 << 12 / uint32(length+1)
	}
	return table
}()

// weighRows returns what a step on each row is worth, and the shortest rows in front.
func (s *greedy) weighRows() (w weights, targets uint64) {
	shortest := uint8(MaxWidth)
	for rows := s.front(); rows != 0; rows &= rows - 1 {
		switch length := s.rows[lowest(rows)].length; {
		case length < shortest:
			shortest, targets = length, rows&-rows
		case length == shortest:
			targets |= rows & -rows
		}
	}
	s.work += bits.OnesCount64(s.live()) / 2
	for layer := range layers {
		rows, urgency := s.beyond[layer], s.urgency[layer]
		if rows == 0 || urgency < 128 {
			break
		}
		if layer+1 < layers {
			rows &^= s.beyond[layer+1]
		}
		if !s.concave {
			w.put(rows, (urgency+128)>>8)
			continue
		}
		for urgency *= uint32(shortest) + 1; rows != 0; rows &= rows - 1 {
			w.put(rows&-rows, (urgency*reciprocals[max(s.rows[lowest(rows)].length, shortest)%(2*MaxWidth)]+1<<19)>>20)
		}
	}
	return w, targets
}

// offerForRotations scores each gate that shortens one of the shortest strings in front.
func (s *greedy) offerForRotations() {
	w, targets := s.weighRows()
	for range bits.OnesCount64(targets) - s.targets {
		targets &= targets - 1
	}
	// Each target's wires so far, so that only the pairs that share one are met.
	var wiresOf [64]uint64
	for b := range s.width {
		var partners uint64
		for rows := s.against.either(b) & targets; rows != 0; rows &= rows - 1 {
			partners |= wiresOf[lowest(rows)]
			wiresOf[lowest(rows)] |= 1 << b
		}
		for ; partners != 0; partners &= partners - 1 {
			s.offerPair(lowest(partners), b, targets, &w)
		}
	}
}

func (s *greedy) offerPair(a, b int, targets uint64, w *weights) {
	onA, onB := s.against.either(a), s.against.either(b)
	before := s.blocksOn(a).size() + s.blocksOn(b).size()
	for _, axes := range entanglers {
		g := gate{a: portOf(a, axes[0]), b: portOf(b, axes[1])}
		if longer, shorter := s.against.changes(g, onA, onB); shorter&targets != 0 {
			atA, atB := s.blocksAfter(g)
			s.offer(g, 4*(w.sum(longer)-w.sum(shorter))+s.ending*(atA.size()+atB.size()-before))
			s.work += 2
		}
	}
}

// entanglers are the nine two-qubit Cliffords that cost one cx, up to one-qubit gates after them.
var entanglers = [9][2]axis{{1, 1}, {1, 2}, {1, 3}, {2, 1}, {2, 2}, {2, 3}, {3, 1}, {3, 2}, {3, 3}}
