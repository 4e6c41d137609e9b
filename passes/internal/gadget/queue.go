package gadget

import "math/bits"

// queue holds the rotations that a synthesis has yet to place. The first 64 of them are rows.
type queue struct {
	waiting []waiting
	next    int
	// originX and originZ are each port's letters where the synthesis began.
	originX, originZ columns

	// against holds the rows that anticommute with each port.
	against columns
	// live are the rows in use, and front those that wait for no other.
	live, front uint64
	rows        [64]row
	stale       bool // the layers are out of date
}

type waiting struct {
	letters
	rotation uint16
}

type row struct {
	after    uint64 // the rows that must go first
	length   int    // the wires that its string is on
	urgency  int    // out of 256
	rotation uint16
}

func (s *greedy) resetOrigin() {
	for wire := range s.width {
		s.originX.set(wire, 1<<wire, 0)
		s.originZ.set(wire, 0, 1<<wire)
	}
}

func (s *greedy) startQueue(gates []gate) {
	s.waiting, s.next, s.live, s.front = s.waiting[:0], 0, 0, 0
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
	w, index := s.waiting[s.next], lowest(^s.live)
	r := row{rotation: w.rotation}
	for wire := range s.width {
		x, z := portOf(wire, axisX), portOf(wire, axisZ)
		hasZ := uint64(bits.OnesCount64(w.x&s.originZ[x]^w.z&s.originX[x]) & 1)
		hasX := uint64(bits.OnesCount64(w.x&s.originZ[z]^w.z&s.originX[z]) & 1)
		r.after ^= s.against[x]&-hasX ^ s.against[z]&-hasZ
		r.length += int(hasX | hasZ)
		s.against.set(wire, s.against[x]&^(1<<index)|hasZ<<index, s.against[z]&^(1<<index)|hasX<<index)
	}
	if r.after &= s.live; r.after == 0 {
		s.front |= 1 << index
	}
	s.rows[index], s.stale = r, true
	s.live |= 1 << index
	s.next++
	s.work += s.width / 2
}

// retire places every rotation that is on one wire and waits for no other.
func (s *greedy) retire() {
	for {
		for s.next < len(s.waiting) && ^s.live != 0 {
			s.load()
		}
		var ready uint64
		for rows := s.front; rows != 0; rows &= rows - 1 {
			if index := lowest(rows); s.rows[index].length == 1 {
				ready |= 1 << index
				s.out = append(s.out, gate{a: s.portOfRow(index), rotation: s.rows[index].rotation})
			}
		}
		if ready == 0 {
			return
		}
		s.live, s.front, s.stale = s.live&^ready, s.front&^ready, true
		for rows := s.live &^ s.front; rows != 0; rows &= rows - 1 {
			r := &s.rows[lowest(rows)]
			if r.after &^= ready; r.after == 0 {
				s.front |= rows & -rows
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
	for rows := longer & s.live; rows != 0; rows &= rows - 1 {
		s.rows[lowest(rows)].length++
	}
	for rows := shorter & s.live; rows != 0; rows &= rows - 1 {
		s.rows[lowest(rows)].length--
	}
	s.against.entangle(g)
	if s.next < len(s.waiting) {
		s.originX.entangle(g)
		s.originZ.entangle(g)
	}
}

// layer discounts each row by the length of the chain that it waits for.
func (s *greedy) layer() {
	urgency := 256
	for left := s.live; left != 0; urgency = urgency * s.discount / 16 {
		var layer uint64
		for rows := left; rows != 0; rows &= rows - 1 {
			if r := &s.rows[lowest(rows)]; r.after&left == 0 || urgency < 8 {
				layer |= rows & -rows
				r.urgency = urgency
			}
		}
		left &^= layer
	}
	s.stale = false
}

// weighRows returns what a step on each row is worth, and the shortest rows in front.
func (s *greedy) weighRows() (w weights, targets uint64) {
	if s.stale {
		s.layer()
	}
	shortest := MaxWidth
	for rows := s.front; rows != 0; rows &= rows - 1 {
		shortest = min(shortest, s.rows[lowest(rows)].length)
	}
	for rows := s.live; rows != 0; rows &= rows - 1 {
		r := &s.rows[lowest(rows)]
		weight := heaviest * r.urgency
		if s.concave {
			weight = int(uint32(weight*(shortest+1)) / uint32(max(r.length, shortest)+1))
		}
		w.put(lowest(rows), (weight+128)>>8)
		if r.length <= shortest {
			targets |= rows & -rows & s.front
		}
	}
	s.work += bits.OnesCount64(s.live)
	return w, targets
}

// offerForRotations scores each gate that shortens one of the shortest strings in front.
func (s *greedy) offerForRotations() {
	w, targets := s.weighRows()
	var wires uint64
	for wire := range s.width {
		if s.against.either(wire)&targets != 0 {
			wires |= 1 << wire
		}
	}
	for ; wires != 0; wires &= wires - 1 {
		for rest := wires & (wires - 1); rest != 0; rest &= rest - 1 {
			if a, b := lowest(wires), lowest(rest); s.against.either(a)&s.against.either(b)&targets != 0 {
				s.offerPair(a, b, targets, &w)
			}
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
