package route

import "slices"

const (
	// beyond is a level too far ahead to weigh anything.
	beyond = 1 << 30
	// runStep and commuteStep are the levels from one node to the next: in a new run, and in the same.
	runStep, commuteStep = 4, 3
	// sight bounds the entries of a lane that weigh something.
	sight = horizon/commuteStep + 1
)

// course is a sketch laid out for one direction of time: each lane's nodes, in order.
type course struct {
	*sketch
	backward bool
	// entries holds the lanes one after another, each ended by an entry with no node.
	entries []entry
	starts  []int32 // by lane
	at      []int32 // by use: its entry
	levels  []int32 // by node: the sum of its levels on its pair's lanes
}

// entry is a node on a lane.
type entry struct {
	// level grows along the lane, by less within a run. The lookahead fades with it.
	level int32
	// partner is the pair's other lane, and partnerLevel the node's level there. A fence has its own lane and beyond.
	partner, partnerLevel int32
	node                  int32
	// runEnd ends the node's run, and sightEnd the entries that weigh when the node is the lane's head.
	runEnd, sightEnd int32
}

func newCourse(s *sketch, backward bool) *course {
	c := &course{sketch: s, backward: backward, entries: make([]entry, len(s.uses)+s.lanes), starts: make([]int32, s.lanes+1), at: make([]int32, len(s.uses))}
	for _, u := range s.uses {
		c.starts[u.lane+1]++
	}
	for lane := range s.lanes {
		c.starts[lane+1] += c.starts[lane] + 1
	}
	c.levels = make([]int32, len(s.nodes))
	free := slices.Clone(c.starts)
	for k := range s.nodes {
		id := k
		if backward {
			id = len(s.nodes) - 1 - k
		}
		c.add(int32(id), free)
	}
	for lane := range s.lanes {
		end := free[lane]
		c.entries[end] = entry{level: beyond, partnerLevel: beyond, node: none, runEnd: end, sightEnd: end}
		// Until now runEnd has held the run's number.
		for i, runEnd, run := end-1, end, int32(none); i >= c.starts[lane]; i-- {
			if e := &c.entries[i]; e.runEnd != run {
				runEnd, run = i+1, e.runEnd
			}
			e, sightEnd := &c.entries[i], c.entries[i+1].sightEnd
			for c.entries[sightEnd-1].level-e.level >= horizon {
				sightEnd--
			}
			e.runEnd, e.sightEnd = runEnd, sightEnd
		}
	}
	return c
}

func (c *course) add(id int32, free []int32) {
	n := &c.nodes[id]
	var a, b *entry
	for i := n.from; i < n.to; i++ {
		u := c.uses[i]
		at := free[u.lane]
		free[u.lane]++
		e := &c.entries[at]
		c.at[i], *e = at, entry{partner: u.lane, partnerLevel: beyond, node: id, runEnd: u.run}
		if at > c.starts[u.lane] {
			previous := &c.entries[at-1]
			e.level = previous.level + runStep
			if previous.runEnd == u.run || previous.partnerLevel == beyond {
				e.level = previous.level + commuteStep
			}
		}
		switch u.lane {
		case n.a:
			a = e
		case n.b:
			b = e
		}
	}
	if a != nil {
		a.partner, a.partnerLevel, b.partner, b.partnerLevel = n.b, b.level, n.a, a.level
		c.levels[id] = a.level + b.level
	}
}
