package route

import (
	"math/rand/v2"
	"slices"
)

// longestDetour is enough to go round a face or two of a heavy-hex lattice.
const longestDetour = 20

// threadSteps is, for each site of a thread, the steps after which it is better to start again.
const threadSteps = 400

// threadChains embeds a ring, or chains laid end to end. Backtracking is lost on long ones,
// where one early turn walls off the room that the end needs.
func (e *embedder) threadChains(groups [][]int32, random *rand.Rand) {
	order, closed := e.pattern.chainOrder(groups)
	if len(order) < 8 || len(order) > len(e.parts[0]) {
		return
	}
	t := thread{Lattice: e.Lattice, random: random, length: len(order), closed: closed}
	sites := slices.Repeat([]int32{none}, len(e.pattern.arcs))
	for budget := embedSteps[e.Level]/8 + 2000*len(order); budget > 0 && !e.isDone() && e.ctx.Err() == nil; {
		steps, found := t.grow(threadSteps * len(order))
		if budget -= steps; !found {
			continue
		}
		for i, v := range order {
			sites[v] = t.sites[i]
		}
		e.consider(sites)
		budget -= 200 * len(order)
	}
}

// chainOrder lists the vertices along a pattern that is one ring or only chains. For any other it returns nil.
func (p *pattern) chainOrder(groups [][]int32) (order []int32, closed bool) {
	for _, group := range groups {
		end := slices.IndexFunc(group, func(v int32) bool { return len(p.arcs[v]) == 1 })
		closed = end < 0
		if closed && len(groups) > 1 || slices.ContainsFunc(group, func(v int32) bool { return len(p.arcs[v]) > 2 }) {
			return nil, false
		}
		previous, v := int32(none), group[max(end, 0)]
		for range group {
			order = append(order, v)
			next := p.arcs[v][0].to
			if next == previous {
				next = p.arcs[v][len(p.arcs[v])-1].to
			}
			previous, v = v, next
		}
	}
	return order, closed
}

// thread is a path or cycle on the lattice, which grows by random detours through free sites.
type thread struct {
	*Lattice
	random *rand.Rand
	length int
	closed bool

	sites, detour, scratch []int32
	index                  []int32 // by site: its place in sites, none, or onDetour
}

const onDetour = -2

// grow starts anew, and reports whether the thread reached its length within some steps.
func (t *thread) grow(limit int) (steps int, found bool) {
	root := t.parts[0][t.random.IntN(len(t.parts[0]))]
	t.sites = append(t.sites[:0], root, t.arcs[root][0].to)
	t.index = inverse(t.sites, t.size)
	for ; steps < limit && len(t.sites) < t.length; steps++ {
		if !t.closed && t.random.IntN(3) == 0 {
			t.moveEnd()
		} else {
			t.moveMiddle()
		}
	}
	return steps, len(t.sites) >= t.length
}

// wander sets detour to a random walk through free sites, and returns where it met the thread again, or none.
func (t *thread) wander(from int) (to int) {
	t.detour, to = t.detour[:0], none
	for site, previous := t.sites[from], int32(none); len(t.detour) < longestDetour; {
		next, total := int32(none), 0
		for _, out := range t.arcs[site] {
			at := int(t.index[out.to])
			if at == onDetour || out.to == previous || at == from || previous == none && at != none && (at == from-1 || at == from+1) {
				continue
			}
			// Good links are likelier.
			odds := 1 + 1<<16/int(t.links[out.link].price*t.links[out.link].price)
			if total += odds; total == odds || t.random.IntN(total) < odds {
				next = out.to
			}
		}
		if next == none {
			break
		}
		if t.index[next] != none {
			to = int(t.index[next])
			break
		}
		t.index[next], t.detour, previous, site = onDetour, append(t.detour, next), site, next
	}
	for _, site := range t.detour {
		t.index[site] = none
	}
	return to
}

// accepts takes every gain, and now and then a small loss, which frees a thread that is stuck.
func (t *thread) accepts(length int) bool {
	loss := len(t.sites) - length
	return length >= 2 && (!t.closed || length <= t.length) && (loss <= 0 || loss <= 8 && t.random.IntN(2<<loss) == 0)
}

// moveMiddle puts a detour in place of the stretch between its ends; on a cycle, the shorter one.
func (t *thread) moveMiddle() {
	n := len(t.sites)
	from := t.random.IntN(n)
	to := t.wander(from)
	if to == none {
		return
	}
	if t.closed && (to-from+n)%n > n/2 || !t.closed && from > to {
		from, to = to, from
		slices.Reverse(t.detour)
	}
	switch {
	case !t.accepts(n - (to-from+n)%n + 1 + len(t.detour)):
	case from < to:
		t.set(t.sites[:from+1], t.detour, t.sites[to:])
	default:
		t.set(t.sites[to:from+1], t.detour)
	}
}

// moveEnd draws an end of a path back a little and lets it wander. If it
// meets the path, the path is cut there and runs round the loop the other way.
func (t *thread) moveEnd() {
	if t.random.IntN(16) == 0 {
		slices.Reverse(t.sites)
		t.set(t.sites)
	}
	from := max(len(t.sites)-1-t.random.IntN(6), 0)
	for _, site := range t.sites[from+1:] {
		t.index[site] = none
	}
	switch to := t.wander(from); {
	case !t.accepts(from + 1 + len(t.detour)):
		for i := from; i < len(t.sites); i++ {
			t.index[t.sites[i]] = int32(i)
		}
	case to == none:
		t.set(t.sites[:from+1], t.detour)
	default:
		slices.Reverse(t.detour)
		slices.Reverse(t.sites[to+1 : from+1])
		t.set(t.sites[:to+1], t.detour, t.sites[to+1:from+1])
	}
}

func (t *thread) set(pieces ...[]int32) {
	for _, site := range t.sites {
		t.index[site] = none
	}
	t.scratch = t.scratch[:0]
	for _, piece := range pieces {
		t.scratch = append(t.scratch, piece...)
	}
	t.sites, t.scratch = t.scratch, t.sites
	for i, site := range t.sites {
		t.index[site] = int32(i)
	}
}
