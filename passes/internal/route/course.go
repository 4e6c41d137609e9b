package route

import "slices"

// course is a sketch laid out for one direction of time: each lane's nodes, in order.
type course struct {
	*sketch
	backward bool
	// entries holds the lanes one after another, each ended by an entry with no node.
	entries []entry
	starts  []int32 // by lane
	at      []int32 // by use: its entry
}

// entry is a node on a lane.
type entry struct {
	// level grows along the lane, by less within a run. The lookahead fades with it.
	level int32
	// partner is the pair's other lane, or none, and partnerLevel the node's level there.
	partner, partnerLevel int32
	node                  int32
	runEnd                int32
}

func newCourse(s *sketch, backward bool) *course {
	c := &course{sketch: s, backward: backward, entries: make([]entry, len(s.uses)+s.lanes), starts: make([]int32, s.lanes+1), at: make([]int32, len(s.uses))}
	for _, u := range s.uses {
		c.starts[u.lane+1]++
	}
	for lane := range s.lanes {
		c.starts[lane+1] += c.starts[lane] + 1
	}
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
		c.entries[end] = entry{level: 1 << 30, partner: none, node: none, runEnd: end}
		// Until now runEnd has held the run's number.
		for i, runEnd, run := end-1, end, int32(none); i >= c.starts[lane]; i-- {
			if e := &c.entries[i]; e.runEnd != run {
				runEnd, run = i+1, e.runEnd
			}
			c.entries[i].runEnd = runEnd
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
		c.at[i], *e = at, entry{partner: none, node: id, runEnd: u.run}
		if at > c.starts[u.lane] {
			previous := &c.entries[at-1]
			e.level = previous.level + int32(T.RunStep)
			if previous.runEnd == u.run || previous.partner == none {
				e.level = previous.level + int32(T.CommuteStep)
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
	}
}
