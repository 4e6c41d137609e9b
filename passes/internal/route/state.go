package route

import (
	"math/bits"
	"slices"

	"github.com/walshc-project/walshc/passes/internal/splitmix"
)

const (
	// window is how far along a run of commuting nodes the router looks.
	window = 32
	// unused marks a link whose sites no gate has touched yet: a swap there only changes the initial layout.
	unused = -128
)

// state is a routing in progress, in which every node that needs no more moves has been done.
type state struct {
	lanes  []lane
	holder []int16 // by site: its mover, or none
	// swapGates is by link: what a swap there would add now.
	swapGates []int8
	// front holds the nodes that wait only for a link, and cheap the links on which swaps have just become cheap.
	front []waiting
	cheap []int32
	tally
}

type tally struct {
	// cost is the price of the moves so far, and score adds an estimate for the rest.
	cost, score int64
	// delay is the part of cost that is no gate, and stands for depth.
	delay   int64
	hash    uint64
	left    int32 // pairs not done
	stalled int32 // moves since a node was done
	trail   int32 // the last move
}

type lane struct {
	site  int32
	level int32 // that of head
	// The entries before head are done, and those before limit wait for nothing on this lane.
	head, limit int32
	done        uint32 // a bit for each entry from head on
	run         int32  // that of the last node done
	clock       int32  // the two-qubit depth so far
}

// waiting is a node, its lanes, and the sum of its levels on them.
type waiting struct{ node, a, b, level int32 }

// levelOf returns how far into its runs a waiting node is.
func (s *state) levelOf(f waiting) int32 { return f.level - s.lanes[f.a].level - s.lanes[f.b].level }

// move is a swap on a link, or a bridge: a cx done across the site between its qubits.
type move struct {
	link   int32 // for a bridge, the site between
	bridge int32 // the node, or none
}

func (s *state) copyFrom(other *state) {
	s.lanes, s.holder = append(s.lanes[:0], other.lanes...), append(s.holder[:0], other.holder...)
	s.swapGates, s.front = append(s.swapGates[:0], other.swapGates...), append(s.front[:0], other.front...)
	s.cheap, s.tally = s.cheap[:0], other.tally
}

// walker moves states along a course.
type walker struct {
	*Lattice
	*course
	distance []int32
	ready    []int32
	// changed lists the movers whose site or head the last move changed.
	changed   []int32
	isChanged []int8 // by lane: 1 or 0
	// record, if set, is told all that happens.
	record *recorder
}

func placeHash(mover int16, a, b int32) uint64 {
	if mover == none {
		return 0
	}
	key := uint64(mover+1) << 32
	return splitmix.Scramble(key|uint64(a)) ^ splitmix.Scramble(key|uint64(b))
}

// begin sets s to the start of the course, with each mover on its site.
func (w *walker) begin(s *state, sites []int32, free bool) {
	swap := int8(swapGates)
	if free {
		swap = unused
	}
	*s = state{
		lanes: make([]lane, w.lanes), holder: slices.Repeat([]int16{none}, w.size), swapGates: slices.Repeat([]int8{swap}, len(w.links)),
		tally: tally{left: int32(w.pairs), trail: none},
	}
	w.isChanged, w.changed = make([]int8, w.lanes), w.changed[:0]
	for i := range s.lanes {
		s.lanes[i] = lane{site: none, head: w.starts[i], limit: w.starts[i], run: none}
	}
	for mover, site := range sites {
		s.lanes[mover].site, s.holder[site] = site, int16(mover)
		w.change(int32(mover))
	}
	for i := range s.lanes {
		w.admit(s, &s.lanes[i])
	}
	w.drain(s)
}

func (w *walker) change(mover int32) {
	if mover != none && w.isChanged[mover] == 0 {
		w.isChanged[mover], w.changed = 1, append(w.changed, mover)
	}
}

// admit follows a change of a lane's head, and queues the nodes that now wait for no other.
func (w *walker) admit(s *state, l *lane) {
	head := &w.entries[l.head]
	l.level = head.level
next:
	for limit := min(head.runEnd, l.head+window); l.limit < limit; {
		id := w.entries[l.limit].node
		l.limit++
		for i := w.nodes[id].from; i < w.nodes[id].to; i++ {
			if w.at[i] >= s.lanes[w.uses[i].lane].limit {
				continue next
			}
		}
		w.ready = append(w.ready, id)
	}
}

func (w *walker) linkOf(s *state, a, b int32) int32 {
	p, q := s.lanes[a].site, s.lanes[b].site
	if w.distance[int(p)*w.size+int(q)] > w.dearest {
		return none
	}
	return w.between(p, q)
}

// drain does each queued node that it can, and those that this frees.
func (w *walker) drain(s *state) {
	for i := 0; i < len(w.ready); i++ {
		id := w.ready[i]
		n, link := &w.nodes[id], int32(none)
		if n.a != none {
			if link = w.linkOf(s, n.a, n.b); link == none {
				s.front = append(s.front, waiting{id, n.a, n.b, w.levels[id]})
				continue
			}
		}
		w.finish(s, id)
		if link != none {
			s.occupy(n.a, n.b, n.gates)
			s.cost += int64(n.gates) * int64(w.links[link].price-hop)
			if s.swapGates[link] = n.swap; n.swap < swapGates {
				s.cheap = append(s.cheap, link)
			}
		}
		if w.record != nil {
			w.record.node(id, link)
		}
	}
	w.ready = w.ready[:0]
}

func (w *walker) finish(s *state, id int32) {
	n := &w.nodes[id]
	if n.a != none {
		s.left--
	}
	s.stalled, s.hash = 0, s.hash^splitmix.Scramble(uint64(id)+1)
	for i := n.from; i < n.to; i++ {
		u := w.uses[i]
		l := &s.lanes[u.lane]
		if l.site != none {
			w.change(u.lane)
			// Any node of the current run can be made its last, and take in a swap.
			if l.run != u.run {
				l.run = u.run
				w.disturb(s, l.site)
			}
		}
		l.done |= 1 << (w.at[i] - l.head)
		if count := bits.TrailingZeros32(^l.done); count > 0 {
			l.head, l.done = l.head+int32(count), l.done>>count
			w.admit(s, l)
		}
	}
}

// disturb ends the chance of a cheap swap around a site.
func (w *walker) disturb(s *state, site int32) {
	for _, out := range w.arcs[site] {
		s.swapGates[out.link] = swapGates
	}
}

func (w *walker) swapPrice(s *state, link int32) int64 {
	if s.swapGates[link] == unused {
		return 0
	}
	return int64(s.swapGates[link]) * int64(w.links[link].price)
}

// bridgePrice returns what a bridge adds to its cx. It is two gates less if it can begin on a link by
// cancelling the end of a node that it commutes with; it then returns that link, and otherwise none.
func (w *walker) bridgePrice(s *state, m move) (price int64, shared int32) {
	n := &w.nodes[m.bridge]
	price, shared = -hop, none
	for _, u := range w.uses[n.from:n.to] {
		l := &s.lanes[u.lane]
		link := w.between(l.site, m.link)
		if shared == none && l.run == u.run && s.swapGates[link] == 1 {
			shared = link
		} else {
			price += 2 * int64(w.links[link].price)
		}
	}
	return price, shared
}

// apply makes a move, and does every node that it allows.
func (w *walker) apply(s *state, m move) {
	for _, mover := range w.changed {
		w.isChanged[mover] = 0
	}
	w.changed = w.changed[:0]
	if m.bridge != none {
		w.bridge(s, m)
	} else {
		w.swap(s, m.link)
	}
	w.drain(s)
}

func (w *walker) bridge(s *state, m move) {
	n := &w.nodes[m.bridge]
	p, q := s.lanes[n.a].site, s.lanes[n.b].site
	price, shared := w.bridgePrice(s, m)
	if s.cost += price; w.record != nil {
		w.record.bridge(m.bridge, m.link, shared, shared == w.between(m.link, q))
	}
	s.front = slices.DeleteFunc(s.front, func(f waiting) bool { return f.node == m.bridge })
	w.finish(s, m.bridge)
	s.occupy(n.a, int32(s.holder[m.link]), 0)
	s.occupy(n.a, n.b, bridgeGates)
	s.occupy(n.a, int32(s.holder[m.link]), 0)
	w.disturb(s, p)
	w.disturb(s, m.link)
	w.disturb(s, q)
}

func (w *walker) swap(s *state, link int32) {
	p, q := w.links[link].a, w.links[link].b
	if w.record != nil {
		w.record.swap(link, p, q, s.swapGates[link])
	}
	s.cost += w.swapPrice(s, link)
	s.stalled++
	if s.swapGates[link] != unused {
		s.occupy(int32(s.holder[p]), int32(s.holder[q]), s.swapGates[link])
		w.disturb(s, p)
		w.disturb(s, q)
	}
	s.hash ^= placeHash(s.holder[p], p, q) ^ placeHash(s.holder[q], p, q)
	s.holder[p], s.holder[q] = s.holder[q], s.holder[p]
	x, y := int32(s.holder[p]), int32(s.holder[q])
	if x != none {
		s.lanes[x].site = p
	}
	if y != none {
		s.lanes[y].site = q
	}
	w.change(x)
	w.change(y)
	kept := 0
	for _, f := range s.front {
		if (f.a == x || f.a == y || f.b == x || f.b == y) && w.linkOf(s, f.a, f.b) != none {
			w.ready = append(w.ready, f.node)
			continue
		}
		s.front[kept] = f
		kept++
	}
	s.front = s.front[:kept]
}
