package gadget

// linkedWidth is the widest window that is synthesised on its own links.
const linkedWidth = 4

// links confines a synthesis to the pairs of wires that its gates already join, and to ending with each qubit where it began.
type links struct {
	neighbours [linkedWidth]uint64
	// distances weighs each qubit by how far its own wire is from this one.
	distances [linkedWidth]weights
}

func (s *greedy) startLinks(gates []gate) {
	s.links = links{}
	for _, g := range gates {
		if a, b := g.a.wire(), g.b.wire(); g.entangles() {
			s.neighbours[a] |= 1 << b
			s.neighbours[b] |= 1 << a
		}
	}
	for wire := range s.width {
		seen, edge := uint64(1)<<wire, s.neighbours[wire]
		for distance := uint32(1); edge != 0; distance++ {
			var next uint64
			for seen |= edge; edge != 0; edge &= edge - 1 {
				s.distances[wire].put(edge&-edge, distance)
				next |= s.neighbours[lowest(edge)]
			}
			edge = next &^ seen
		}
	}
}

// astray measures how much of what is on a wire belongs elsewhere.
func (s *greedy) astray(wire int, on blocks) int {
	return on.weigh(&s.distances[wire]) + int(^on.full>>wire&1) + int(^on.any>>wire&1)
}

func (s *greedy) isHome() bool {
	for wire := range s.width {
		if s.blocksOn(wire).any != 1<<wire {
			return false
		}
	}
	return true
}

// offerOnLinks scores every gate on a link but the last one taken, which it would undo.
func (s *greedy) offerOnLinks(last gate) {
	w, _ := s.weighRows()
	for a := range s.width {
		for others := s.neighbours[a] >> a << a; others != 0; others &= others - 1 {
			b := lowest(others)
			onA, onB := s.against.either(a), s.against.either(b)
			before := s.astray(a, s.blocksOn(a)) + s.astray(b, s.blocksOn(b))
			for _, axes := range entanglers {
				if g := (gate{a: portOf(a, axes[0]), b: portOf(b, axes[1])}); g != last {
					longer, shorter := s.against.changes(g, onA, onB)
					atA, atB := s.blocksAfter(g)
					s.offer(g, 4*(w.sum(longer)-w.sum(shorter))+s.ending*(s.astray(a, atA)+s.astray(b, atB)-before))
				}
			}
			s.work += 3 * len(entanglers)
		}
	}
}

// runOnLinks is [greedy.run] within the links. No gate need be a step forward, so only the limit ends it.
func (s *greedy) runOnLinks(gates []gate, width, limit int, how style) bool {
	s.start(gates, width, how)
	s.startLinks(gates)
	s.best = gate{}
	for s.retire(); s.live() != 0 || !s.isHome(); s.retire() {
		if limit--; limit < 0 {
			return false
		}
		s.bestScore = worst
		s.offerOnLinks(s.best)
		s.take(s.best)
	}
	s.readEnd()
	return true
}
