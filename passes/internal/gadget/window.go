package gadget

import "slices"

const (
	// lookahead is the most gates that a window or a floating rotation scans.
	lookahead = 256
	// longestFloat is the length from which a string is unlikely to come back to one wire.
	longestFloat = 8
)

// window is gates on a few wires that can be brought together, and the gates that they were among.
type window struct {
	// inside is on the window's own wires, which are numbered as in wires.
	before, inside, after []gate
	wires                 []int
	cost                  int
}

// axes holds, for each wire, a set of axes.
type axes [MaxWidth]uint8

func (m *axes) add(g gate) {
	m[g.a.wire()] |= 1 << g.a.axis()
	if g.entangles() {
		m[g.b.wire()] |= 1 << g.b.axis()
	}
}

func (m *axes) blocks(g gate) bool {
	return m[g.a.wire()]&^(1<<g.a.axis()) != 0 || g.entangles() && m[g.b.wire()]&^(1<<g.b.axis()) != 0
}

// sweep is one pass of windows along a skeleton, which it rewrites in place.
type sweep struct {
	gates []gate
	// Gates from named on have yet to be renamed by pending, so that a window's renaming costs little.
	named   int
	pending renaming
}

func (w *sweep) at(i int) gate {
	if i == w.named {
		w.gates[i] = w.pending.of(w.gates[i])
		w.named++
	}
	return w.gates[i]
}

// gather grows a window from the entangling gate at start, and returns where it ends.
func (s *search) gather(from *sweep, start, width, most int) (end int) {
	w := &s.window
	w.before, w.inside, w.after, w.wires, w.cost = w.before[:0], w.inside[:0], w.after[:0], w.wires[:0], 0
	var inside, after axes
	var local [MaxWidth]port
	var held, closed uint64
	own := func(p port) port {
		if wire := p.wire(); held>>wire&1 == 0 {
			held |= 1 << wire
			local[wire], w.wires = portOf(len(w.wires), 0), append(w.wires, wire)
		}
		return local[p.wire()] | p&3
	}
	var befores, afters int
	for i := start; i < min(len(from.gates), end+lookahead) || i == start; i++ {
		g := from.at(i)
		s.work++
		touched := uint64(1) << g.a.wire()
		if g.entangles() {
			touched |= 1 << g.b.wire()
		}
		blocked := after.blocks(g)
		switch {
		case i == start || !blocked && (touched&^held == 0 || touched&held != 0 && len(w.wires) < width && s.below(8) != 0):
			inside.add(g)
			if g.a = own(g.a); g.entangles() {
				g.b = own(g.b)
				w.cost++
			}
			w.inside, end, befores, afters = append(w.inside, g), i+1, len(w.before), len(w.after)
		case blocked || inside.blocks(g):
			after.add(g)
			w.after = append(w.after, g)
			for ; touched != 0; touched &= touched - 1 {
				if set := after[lowest(touched)]; set&(set-1) != 0 {
					closed |= touched & -touched
				}
			}
		default:
			w.before = append(w.before, g)
		}
		if w.cost == most || held&^closed == 0 {
			break
		}
	}
	w.before, w.after = w.before[:befores], w.after[:afters]
	return end
}

// splice puts the last synthesis in place of the window that ends at end, and returns where the gates that it touched now start.
func (s *search) splice(into *sweep, end int) (start int) {
	w, rename := &s.window, &s.scratch
	outer := func(p port) port { return portOf(w.wires[p.wire()], p.axis()) }
	for local, wire := range w.wires {
		for a := axisX; a <= axisY; a++ {
			rename[portOf(wire, a)] = outer(s.end[portOf(local, a)])
		}
	}
	for i, g := range s.out {
		if s.out[i].a = outer(g.a); g.entangles() {
			s.out[i].b = outer(g.b)
		}
	}
	start = end
	for _, part := range [...][]gate{w.after, s.out, w.before} {
		start -= len(part)
		copy(into.gates[start:], part)
	}
	rename.apply(into.gates[end-len(w.after) : into.named])
	for p, to := range into.pending[:4*s.wires] {
		into.pending[p] = rename[to]
	}
	for _, wire := range w.wires {
		for a := axisX; a <= axisY; a++ {
			rename[portOf(wire, a)] = portOf(wire, a)
		}
	}
	s.work += (into.named-start)/8 + s.wires/2
	return start
}

// sweep resynthesises random windows from one end to the other, keeping each that is no worse.
func (s *search) sweep(gates []gate, backward bool) []gate {
	if backward {
		slices.Reverse(gates)
	}
	s.float(gates)
	w, done, skip := sweep{gates: gates, pending: unchanged()}, 0, s.below(3)
	for i := 0; i < len(gates); i++ {
		if w.at(i).entangles() {
			if skip--; skip < 0 {
				width, most := s.windowShape()
				end := s.gather(&w, i, width, most)
				skip = s.below(1 + s.window.cost/2)
				if s.window.cost > 1 && s.synthesise(s.window.inside, len(s.window.wires), s.window.cost, s.randomStyle(), s.below(2) == 0) {
					if i = s.splice(&w, end); i == len(gates) {
						break
					}
				}
			}
		}
		gates[done] = w.at(i)
		done++
	}
	if gates = gates[:done]; backward {
		w.pending.turnRound(gates, s.wires)
	}
	return gates
}

// float moves each rotation on to a random later place where its string is again on one wire, or leaves it.
// That frees the gates which served only to bring it there.
func (s *search) float(gates []gate) {
	for i, r := range slices.Backward(gates) {
		if r.entangles() {
			continue
		}
		var on [MaxWidth]axis
		on[r.a.wire()] = r.a.axis()
		against := func(p port) bool { return on[p.wire()] != 0 && on[p.wire()] != p.axis() }
		to, length, places, j := i, 1, 1, i+1
		for ; j < min(len(gates), i+lookahead) && length < longestFloat; j++ {
			g := gates[j]
			if !g.entangles() {
				if against(g.a) {
					break
				}
				continue
			}
			atA, atB := against(g.a), against(g.b)
			if !atA && !atB {
				continue
			}
			a, b := &on[g.a.wire()], &on[g.b.wire()]
			length -= int(min(*a, 1) + min(*b, 1))
			if atA {
				*b ^= g.b.axis()
			}
			if atB {
				*a ^= g.a.axis()
			}
			if length += int(min(*a, 1) + min(*b, 1)); length == 1 {
				if places++; s.below(places) < 2 { // later places are likelier
					if to, r.a = j, portOf(g.a.wire(), *a); *a == 0 {
						r.a = portOf(g.b.wire(), *b)
					}
				}
			}
		}
		s.work += (j - i) / 4
		copy(gates[i:to], gates[i+1:])
		gates[to] = r
	}
}
