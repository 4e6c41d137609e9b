package route

import "math"

const (
	// haste is the price of putting a pair off by one gate, when depth comes first.
	haste = 3
	// longestWait is the most that one move is charged for. A longer wait is seldom its fault alone.
	longestWait = 24
	// lead is how much later than the earliest a pair may be due, and still propose moves.
	lead = 4
)

func (s *state) clock(mover int32) int32 {
	if mover == none {
		return 0
	}
	return s.lanes[mover].clock
}

// occupy advances the clocks of two movers, either of which may be none, past some gates on both.
func (s *state) occupy(x, y int32, gates int8) {
	end := max(s.clock(x), s.clock(y)) + int32(gates)
	for _, mover := range [2]int32{x, y} {
		if mover != none {
			s.lanes[mover].clock = end
		}
	}
}

func (s *state) depth() (depth int32) {
	for i := range s.lanes {
		depth = max(depth, s.lanes[i].clock)
	}
	return depth
}

// wait returns by how much a mover's next pair is put off, if the mover is busy until some time.
// One that would have waited for its partner anyway loses nothing.
func (b *beam) wait(s *state, mover, until int32) int32 {
	if mover == none {
		return 0
	}
	l := &s.lanes[mover]
	next := &b.entries[l.head]
	if next.node == none {
		return 0
	}
	return min(max(until-max(l.clock, s.lanes[next.partner].clock), 0), longestWait)
}

// delayOf prices the depth that a move adds, if the attempt cares.
func (b *beam) delayOf(s *state, m move) int64 {
	if !b.shallow {
		return 0
	}
	return haste * int64(b.waits(s, m))
}

func (b *beam) waits(s *state, m move) int32 {
	if m.bridge != none {
		n, between := &b.nodes[m.bridge], int32(s.holder[m.link])
		due := max(s.clock(n.a), s.clock(n.b)) + 1
		until := max(due-1, s.clock(between)) + bridgeGates
		return 2*min(until-due, longestWait) + b.wait(s, between, until)
	}
	gates := s.swapGates[m.link]
	if gates == unused {
		return 0
	}
	x, y := int32(s.holder[b.links[m.link].a]), int32(s.holder[b.links[m.link].b])
	until := max(s.clock(x), s.clock(y)) + int32(gates)
	return b.wait(s, x, until) + b.wait(s, y, until)
}

// due returns when both movers of a waiting pair are free.
func (s *state) due(f waiting) int32 { return max(s.lanes[f.a].clock, s.lanes[f.b].clock) }

// latest returns the time by which a pair must be due to propose moves. If one part
// of the device ran far ahead, every qubit that later passed through it would have to wait.
func (b *beam) latest(s *state, front []waiting) int32 {
	latest := int32(math.MaxInt32)
	if b.shallow {
		for _, f := range front {
			latest = min(latest, s.due(f)+lead)
		}
	}
	return latest
}
