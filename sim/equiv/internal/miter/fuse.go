package miter

import (
	"slices"

	"github.com/walshc-project/walshc/ir"
)

// Fuse multiplies each run of gates on two wires into one matrix. A run that
// comes to one-qubit gates, or to those and a swap, becomes a relabelling.
func (p *Pair) Fuse() *Pair {
	rest := *p
	for s, side := range p.Sides {
		var lost float64
		rest.Sides[s], lost = side.fused()
		rest.Error += lost
	}
	rest.matchEndings()
	return &rest
}

func (s Side) fused() (_ Side, lost float64) {
	width := len(s.End)
	f := fuser{gates: make([]Gate, 0, min(len(s.Gates), 1<<8)), names: identityOrder(width), waiting: make([]turns, width), onWire: make([][]int, width)}
	for _, g := range s.Gates {
		f.add(g)
	}
	for w := range f.waiting {
		f.flush(w)
	}
	gates := slices.DeleteFunc(f.gates, func(g Gate) bool { return g.action == nil })
	return Side{gates, Side{End: s.End}.renamed(f.names).End}, f.error + gateRounding*float64(len(s.Gates))
}

type fuser struct {
	gates   []Gate
	names   []int
	waiting []turns // by wire
	onWire  [][]int // by wire: its gates
	error   float64
}

// turns is the product of the one-qubit gates since a wire's last other gate.
type turns struct {
	matrix [4]complex128
	pos    ir.Pos
	isSet  bool
}

func (f *fuser) add(g Gate) {
	switch {
	case g.matrix == nil || len(g.wires) > 2:
		g = g.renamed(f.names)
		for _, w := range g.wires {
			f.flush(w)
		}
		f.push(g)
	case len(g.wires) == 2:
		f.entangle(g)
	case g.op.Controls == 0:
		f.turn(f.names[g.wires[0]], g.matrix, g.pos)
	default: // a phase, if the wire is 0
		f.turn(f.names[g.wires[0]], matrix{g.matrix[0], 0, 0, 1}, g.pos)
	}
}

func (f *fuser) push(g Gate) {
	for _, w := range g.wires {
		f.onWire[w] = append(f.onWire[w], len(f.gates))
	}
	f.gates = append(f.gates, g)
}

func (f *fuser) turn(wire int, by matrix, pos ir.Pos) {
	t, m := &f.waiting[wire], (*[4]complex128)(by)
	if !t.isSet {
		*t = turns{*m, pos, true}
		return
	}
	a, b, c, d := t.matrix[0], t.matrix[1], t.matrix[2], t.matrix[3]
	t.matrix = [4]complex128{m[0]*a + m[1]*c, m[0]*b + m[1]*d, m[2]*a + m[3]*c, m[2]*b + m[3]*d}
}

// run returns the index of the last gate on a wire if that is a run on two wires, or else none.
func (f *fuser) run(wire int) int {
	if n := len(f.onWire[wire]); n > 0 {
		if i := f.onWire[wire][n-1]; len(f.gates[i].wires) == 2 && f.gates[i].matrix != nil {
			return i
		}
	}
	return none
}

func (f *fuser) flush(wire int) {
	t := &f.waiting[wire]
	if !t.isSet {
		return
	}
	t.isSet = false
	m := t.matrix[:]
	if off := norm([]complex128{m[1], m[2], m[0] - m[3]}); off < negligible {
		f.error += off
	} else {
		f.push(denseGate(slices.Clone(m), t.pos, wire))
	}
}

func (f *fuser) entangle(g Gate) {
	a, b := f.names[g.wires[0]], f.names[g.wires[1]]
	i := f.run(a)
	isNew := i == none || i != f.run(b)
	if isNew {
		i = len(f.gates)
		f.push(denseGate(identity(2), g.pos, a, b))
	}
	run := f.gates[i]
	for k, w := range run.wires {
		if t := &f.waiting[w]; t.isSet {
			run.applyAs(t.matrix[:], run.matrix, []int{2 + k})
			t.isSet = false
		}
	}
	if run.wires[0] == a {
		g.apply(run.matrix, []int{2, 3})
	} else {
		g.apply(run.matrix, []int{3, 2})
	}
	if isNew && g.op.Controls == 1 && len(g.op.Params) == 0 {
		return // such as cx, which entangles whatever came before it
	}
	split, ok := run.matrix.factor(negligible)
	if !ok {
		return
	}
	f.error += split.error
	f.gates[i] = Gate{}
	f.onWire[a], f.onWire[b] = f.onWire[a][:len(f.onWire[a])-1], f.onWire[b][:len(f.onWire[b])-1]
	f.turn(run.wires[split.in], split.turn, run.pos)
	f.turn(run.wires[1-split.in], split.rest, run.pos)
	if split.in != split.out {
		f.names[g.wires[0]], f.names[g.wires[1]] = b, a
	}
}
