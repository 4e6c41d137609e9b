package parity

// round is the pairs that one hub does together.
type round struct {
	hub      spot
	meetings []meeting
}

// meeting is the other end of one of a round's pairs. A pair that is none has no rotation.
type meeting struct {
	spot
	pair int
}

// progress is how far the rounds so far have taken each wire.
type progress struct {
	*Network
	done []bool // by pair
	// By wire: the segment that it has reached, the pairs left in that, and those of them whose other wire has reached them too.
	at, left, ready []int
}

// rounds puts every pair in a round, in an order that the rotations about X allow.
func (n *Network) rounds() (rounds []round) {
	width := len(n.wires)
	g := progress{n, make([]bool, len(n.pairs)), make([]int, width), make([]int, width), make([]int, width)}
	for w := range g.at {
		g.at[w] = -1
	}
	for w := range g.at {
		g.advance(w)
	}
	// met holds, by wire, the number of rounds when it last met a hub.
	met := make([]int, width)
	for oldest := range n.pairs {
		for !g.done[oldest] {
			r := g.take(g.nextHub(&n.pairs[oldest], met, len(rounds)))
			rounds = append(rounds, r)
			for _, m := range r.meetings {
				met[m.wire] = len(rounds)
			}
		}
	}
	return rounds
}

func (g *progress) isReady(id int) bool {
	a, b := g.pairs[id].ends[0], g.pairs[id].ends[1]
	return !g.done[id] && g.at[a.wire] == a.segment && g.at[b.wire] == b.segment
}

// advance takes a wire to its first segment that has pairs left.
func (g *progress) advance(w int) {
	for segments := g.wires[w].segments; g.left[w] == 0 && g.at[w]+1 < len(segments); {
		g.at[w]++
		for _, id := range segments[g.at[w]].pairs {
			if g.left[w]++; g.isReady(id) {
				g.ready[g.pairs[id].ends[0].wire]++
				g.ready[g.pairs[id].ends[1].wire]++
			}
		}
	}
}

// nextHub returns the wire with most pairs among those that can finish their segment, or else one of the oldest pair.
func (g *progress) nextHub(oldest *pair, met []int, now int) int {
	hub, most := oldest.ends[0].wire, 0
	if g.ready[oldest.ends[1].wire] > g.ready[hub] {
		hub = oldest.ends[1].wire
	}
	for w, score := range g.ready {
		if score == 0 || score < g.left[w] {
			continue
		}
		if met[w] == now {
			score += joiningGates
		}
		if score > most {
			hub, most = w, score
		}
	}
	return hub
}

func (g *progress) take(hub int) round {
	r := round{hub: spot{hub, g.at[hub]}}
	for _, id := range g.wires[hub].segments[g.at[hub]].pairs {
		if !g.isReady(id) {
			continue
		}
		for _, end := range g.pairs[id].ends {
			g.left[end.wire]--
			if g.ready[end.wire]--; end.wire != hub {
				r.meetings = append(r.meetings, meeting{end, id})
			}
		}
		g.done[id] = true
	}
	g.advance(hub)
	for _, m := range r.meetings {
		g.advance(m.wire)
	}
	return r
}
