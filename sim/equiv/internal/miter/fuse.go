package miter

import (
	"slices"

	"github.com/walshc-project/walshc/ir"
)

// Fuse multiplies each run of gates on two wires into one matrix. A run that
// comes to one-qubit gates, or to those and a swap, becomes a relabelling.
func (p *Pair) Fuse() *Pair {
	rest := *p
	rest.Error += gateRounding * float64(p.Size())
	for s, side := range p.Sides {
		f := fuser{names: identityOrder(p.Width()), waiting: make([]Gate, p.Width()), onWire: make([][]int, p.Width())}
		for _, g := range side.Gates {
			f.add(g)
		}
		for w := range f.waiting {
			f.flush(w)
		}
		gates := slices.DeleteFunc(f.gates, func(g Gate) bool { return g.op == nil })
		rest.Sides[s], rest.Error = Side{gates, Side{End: side.End}.renamed(f.names).End}, rest.Error+f.error
	}
	rest.matchEndings()
	return &rest
}

type fuser struct {
	gates   []Gate
	names   []int
	waiting []Gate  // by wire: the one-qubit gates since its last other gate, multiplied
	onWire  [][]int // by wire: its gates
	error   float64
}

func (f *fuser) add(g Gate) {
	switch {
	case g.matrix == nil || len(g.wires) > 2:
		g = g.renamed(f.names)
		for _, w := range g.wires {
			f.flush(w)
		}
		f.push(g)
	case len(g.wires) == 1:
		f.turn(f.names[g.wires[0]], g, g.op.Pos)
	default:
		f.entangle(g)
	}
}

func (f *fuser) push(g Gate) {
	for _, w := range g.wires {
		f.onWire[w] = append(f.onWire[w], len(f.gates))
	}
	f.gates = append(f.gates, g)
}

func (f *fuser) turn(wire int, g Gate, pos ir.Pos) {
	if f.waiting[wire].op == nil {
		f.waiting[wire] = denseGate(identity(1), pos, wire)
	}
	g.apply(f.waiting[wire].matrix, []int{1})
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
	g := f.waiting[wire]
	if g.op == nil {
		return
	}
	f.waiting[wire] = Gate{}
	m := g.matrix
	if off := norm([]complex128{m[1], m[2], m[0] - m[3]}); off < negligible {
		f.error += off
	} else {
		f.push(g)
	}
}

func (f *fuser) entangle(g Gate) {
	a, b := f.names[g.wires[0]], f.names[g.wires[1]]
	i := f.run(a)
	if i == none || i != f.run(b) {
		i = len(f.gates)
		f.push(denseGate(identity(2), g.op.Pos, a, b))
	}
	run := f.gates[i]
	for k, w := range run.wires {
		if f.waiting[w].op != nil {
			f.waiting[w].apply(run.matrix, []int{2 + k})
			f.waiting[w] = Gate{}
		}
	}
	if run.wires[0] == a {
		g.apply(run.matrix, []int{2, 3})
	} else {
		g.apply(run.matrix, []int{3, 2})
	}
	split, ok := run.matrix.factor(negligible)
	if !ok {
		return
	}
	f.error += split.error
	f.gates[i] = Gate{}
	f.onWire[a], f.onWire[b] = f.onWire[a][:len(f.onWire[a])-1], f.onWire[b][:len(f.onWire[b])-1]
	f.turn(run.wires[split.in], denseGate(split.turn, ir.NoPos), run.op.Pos)
	f.turn(run.wires[1-split.in], denseGate(split.rest, ir.NoPos), run.op.Pos)
	if split.in != split.out {
		f.names[g.wires[0]], f.names[g.wires[1]] = b, a
	}
}
