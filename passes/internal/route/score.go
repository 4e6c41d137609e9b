package route

import "slices"

// offerMoves scores the moves that bring a waiting pair nearer, and the swaps that have just become cheap.
// A state that is forced, or has stalled, may move only its oldest pair, so every search ends.
func (b *beam) offerMoves(parent int32, forced bool) {
	s := b.states[parent]
	b.round++
	front := s.front[:min(len(s.front), widestFront)]
	if s.stalled > patience+int32(len(b.movers)) || forced {
		front, forced = front[:1], true
		s.stalled += patience + int32(len(b.movers))
	}
	for _, f := range front {
		p, q := s.lanes[f.a].site, s.lanes[f.b].site
		for range 2 {
			toGoal := b.distance[int(q)*b.size:][:b.size]
			for _, out := range b.arcs[p] {
				if toGoal[out.to] >= toGoal[p] {
					continue
				}
				b.offerSwap(parent, out.link, forced)
				if p < q && toGoal[out.to] <= b.dearest && b.nodes[f.node].bridgeable && b.between(out.to, q) != none {
					price := b.bridgePrice(p, out.to, q)
					gain := b.weights[0] * int64(toGoal[p]-hop)
					b.offer(choice{s.score + scale*price - gain, parent, move{out.to, f.node}})
				}
			}
			p, q = q, p
		}
	}
	if !forced && T.Cheap > 0 {
		for _, link := range s.cheap {
			if s.swapGates[link] < swapGates {
				b.offerSwap(parent, link, false)
			}
		}
	}
}

func (b *beam) offerSwap(parent, link int32, forced bool) {
	if b.offered[link] == b.round {
		return
	}
	b.offered[link] = b.round
	b.work++
	s, p, q := b.states[parent], b.links[link].a, b.links[link].b
	x, y := s.holder[p], s.holder[q]
	price := b.swapPrice(s, link)
	score := s.score + scale*price + b.pull(s, x, y, p, q) + b.pull(s, y, x, q, p)
	if len(b.choices) == b.room && score > b.choices[0].score {
		return
	}
	hash := s.hash ^ placeHash(x, p, q) ^ placeHash(y, p, q)
	if b.isNew(hash, s.cost+price) || forced {
		b.offer(choice{score + int64((hash^b.salt)>>58), parent, move{link, none}})
	}
}

// isNew reports whether no state with this hash has been seen lately at so low a cost, and remembers this one.
func (b *beam) isNew(hash uint64, cost int64) bool {
	slot := &b.seen[hash&uint64(len(b.seen)-1)]
	if slot.hash == hash && slot.cost <= cost {
		return false
	}
	*slot = sighting{hash, cost}
	return true
}

// pull returns the change of score when a mover changes sites with another.
func (b *beam) pull(s *state, mover, other int16, from, to int32) (change int64) {
	if mover == none {
		return 0
	}
	lanes, weights := s.lanes, b.weights
	l := &lanes[mover]
	before, after := b.distance[int(from)*b.size:][:b.size], b.distance[int(to)*b.size:][:b.size]
	done, entries := l.done, b.entries[l.head:]
	for i := range entries {
		e := &entries[i]
		level := e.level - l.level
		if int(level) >= len(weights) {
			break
		}
		if done&1 == 0 && e.partner != none && e.partner != int32(other) {
			partner := &lanes[e.partner]
			if level += e.partnerLevel - partner.level; uint(level) < uint(len(weights)) {
				change += weights[level] * int64(after[partner.site]-before[partner.site])
			}
		}
		done >>= 1
	}
	return change
}

// outlook returns the part of a state's score that is due to the near pairs of the changed movers.
func (b *beam) outlook(s *state) (score int64) {
	lanes, weights := s.lanes, b.weights
	for _, mover := range b.changed {
		l := &lanes[mover]
		distance := b.distance[int(l.site)*b.size:][:b.size]
		done, entries := l.done, b.entries[l.head:]
		for i := range entries {
			e := &entries[i]
			level := e.level - l.level
			if int(level) >= len(weights) || e.node == none {
				break
			}
			if done&1 == 0 && e.partner != none && (e.partner > mover || !b.isChanged[e.partner]) {
				partner := &lanes[e.partner]
				if level += e.partnerLevel - partner.level; uint(level) < uint(len(weights)) {
					score += weights[level] * (int64(distance[partner.site]) - b.neutral)
				}
			}
			done >>= 1
		}
	}
	return score
}

// offer keeps a choice if it is among the best.
func (b *beam) offer(c choice) {
	heap, i := b.choices, 0
	if len(heap) < b.room {
		i, heap = len(heap), append(heap, c)
		for ; i > 0 && heap[(i-1)/2].score < c.score; i = (i - 1) / 2 {
			heap[i] = heap[(i-1)/2]
		}
		heap[i], b.choices = c, heap
		return
	}
	if c.score >= heap[0].score {
		return
	}
	for child := 1; child < len(heap); child = 2*i + 1 {
		if child+1 < len(heap) && heap[child+1].score > heap[child].score {
			child++
		}
		if heap[child].score <= c.score {
			break
		}
		heap[i], i = heap[child], child
	}
	heap[i] = c
}

// follow makes a chosen move on a copy of its state, and scores the nodes that it gets done.
// The child's trail holds the choice's index until the child is kept.
func (b *beam) follow(index int32, forced bool) {
	c := b.choices[index]
	parent, child := b.states[c.parent], b.fresh()
	child.copyFrom(parent)
	if c.bridge == none && parent.swapGates[c.link] < swapGates {
		child.cheap = slices.DeleteFunc(append(child.cheap, parent.cheap...), func(link int32) bool { return parent.swapGates[link] == swapGates })
	}
	b.apply(child, c.move)
	child.score, child.trail = c.score, index
	done := int64(parent.left - child.left)
	b.work += 4 + 3*done
	if done > 0 {
		if !b.isNew(child.hash, child.cost) && !forced {
			b.spare = append(b.spare, child)
			return
		}
		child.score = parent.score + scale*(child.cost-parent.cost) - b.typical*done + b.outlook(child) - b.outlook(parent)
	}
	b.children = append(b.children, child)
}
