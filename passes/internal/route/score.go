package route

import (
	"math"
	"slices"
)

// offerMoves scores the moves that bring one of the most urgent pairs nearer, and the swaps that have just become cheap.
// A state that is forced, or has stalled, may move only its oldest pair, so every search ends.
func (b *beam) offerMoves(parent int32, forced bool) {
	s := b.states[parent]
	b.round++
	front, urgent := s.front, int32(math.MaxInt32)
	if s.stalled > patience+int32(len(b.movers)) || forced {
		front, forced = front[:1], true
		s.stalled += patience + int32(len(b.movers))
	}
	latest := b.latest(s, front)
	for _, f := range front {
		if !b.shallow || s.due(f) <= latest {
			urgent = min(urgent, s.levelOf(f))
		}
	}
	proposers := 0
	for _, f := range front {
		level := s.levelOf(f)
		if level > urgent || s.due(f) > latest {
			continue
		}
		if proposers++; proposers > mostProposers {
			break
		}
		p, q := s.lanes[f.a].site, s.lanes[f.b].site
		for range 2 {
			toGoal := b.distance[int(q)*b.size:][:b.size]
			for _, out := range b.arcs[p] {
				if toGoal[out.to] >= toGoal[p] {
					continue
				}
				b.offerSwap(parent, out.link, forced)
				if p < q && toGoal[out.to] <= b.dearest && b.nodes[f.node].bridgeable && b.between(out.to, q) != none {
					price, _ := b.bridgePrice(s, move{out.to, f.node})
					price += b.delayOf(s, move{out.to, f.node})
					gain := int64(b.weights[min(level, horizon)]) * int64(toGoal[p]-hop)
					b.offer(choice{s.score + scale*price - gain, parent, move{out.to, f.node}})
				}
			}
			p, q = q, p
		}
	}
	if !forced {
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
	b.work += 6
	s, p, q := b.states[parent], b.links[link].a, b.links[link].b
	x, y := s.holder[p], s.holder[q]
	price := b.swapPrice(s, link) + b.delayOf(s, move{link, none})
	score := s.score + scale*price + b.pull(s, x, p, q) + b.pull(s, y, q, p)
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

// spring is the pull of one near pair on a mover: the other qubit's site, and the pair's weight.
type spring struct{ site, weight int32 }

// springs is what pulls on a mover in the state whose moves are being offered.
type springs struct {
	round, count int32
	strain       int64
	each         [sight]spring
}

// weight returns that of an entry on a lane whose head has a given level, or 0 if done is odd.
func (b *beam) weight(e *entry, level int32, partner *lane, done uint32) int32 {
	return b.weights[min(uint32(e.level-level+e.partnerLevel-partner.level)|done<<31, horizon)]
}

// gather lists a mover's springs. It is the router's inner loop, and has no branch that data decides.
func (b *beam) gather(s *state, mover int16, into *springs) {
	lanes := s.lanes
	l := &lanes[mover]
	distance := b.distance[int(l.site)*b.size:][:b.size]
	done, level, entries := l.done, l.level, b.entries[l.head:b.entries[l.head].sightEnd]
	count, strain := uint32(0), int64(0)
	for i := range entries {
		partner := &lanes[entries[i].partner]
		weight := b.weight(&entries[i], level, partner, done)
		into.each[count%sight] = spring{partner.site, weight}
		strain += int64(weight) * int64(distance[partner.site])
		count += uint32(-weight) >> 31
		done >>= 1
	}
	into.round, into.count, into.strain = b.round, int32(count), strain
	b.work += int64(len(entries))
}

// pull returns the change of score when a mover changes places with what is on another site.
func (b *beam) pull(s *state, mover int16, from, to int32) int64 {
	if mover == none {
		return 0
	}
	on := &b.springs[mover]
	if on.round != b.round {
		b.gather(s, mover, on)
	}
	distance, change := b.distance[int(to)*b.size:][:b.size], -on.strain
	for _, spring := range on.each[:on.count] {
		site := spring.site
		if site == to {
			site = from
		}
		change += int64(spring.weight) * int64(distance[site])
	}
	return change
}

// outlook returns the part of a state's score that is due to the near pairs of the changed movers.
func (b *beam) outlook(s *state) (score int64) {
	lanes := s.lanes
	for _, mover := range b.changed {
		l := &lanes[mover]
		distance := b.distance[int(l.site)*b.size:][:b.size]
		done, level, entries := l.done, l.level, b.entries[l.head:b.entries[l.head].sightEnd]
		for i := range entries {
			e := &entries[i]
			partner := &lanes[e.partner]
			// A pair of two changed movers is met twice.
			shares := int64(2 - b.isChanged[e.partner])
			score += shares * int64(b.weight(e, level, partner, done)) * (int64(distance[partner.site]) - b.neutral)
			done >>= 1
		}
		b.work += int64(len(entries))
	}
	return score / 2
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
func (b *beam) follow(c choice, forced bool) {
	parent, child := b.states[c.parent], b.fresh()
	child.copyFrom(parent)
	if c.bridge == none && parent.swapGates[c.link] < swapGates {
		child.cheap = slices.DeleteFunc(append(child.cheap, parent.cheap...), func(link int32) bool { return parent.swapGates[link] == swapGates })
	}
	delay := b.delayOf(parent, c.move)
	child.cost, child.delay = child.cost+delay, child.delay+delay
	b.apply(child, c.move)
	child.score = c.score
	done := int64(parent.left - child.left)
	b.work += 40 + int64(len(child.lanes)+len(child.front))/2 + 20*done
	if done > 0 {
		if !b.isNew(child.hash, child.cost) && !forced {
			b.spare = append(b.spare, child)
			return
		}
		child.score = parent.score + scale*(child.cost-parent.cost) - b.typical*done + b.outlook(child) - b.outlook(parent)
	}
	child.trail = int32(len(b.trails))
	b.children, b.trails = append(b.children, child), append(b.trails, trail{parent.trail, c.move})
}
