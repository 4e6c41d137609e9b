package passes

import (
	"slices"

	"github.com/walshc-project/walshc/ir"
	"github.com/walshc-project/walshc/ir/witness"
	"github.com/walshc-project/walshc/passes/internal/route"
)

// insertSwaps adds swaps until every two-qubit gate is on a link, in either direction. It keeps the global
// phase. Gates may pass those that they commute with, and final measurements follow all swaps.
//
// A nested block ends in the layout that it began with, and a jump finds that
// of its loop's start, so that every path agrees on where the qubits are.
func insertSwaps(r *run) error {
	if r.Device.Qubits == 0 {
		return nil
	}
	w := &router{run: r, plan: r.mapping.plan, home: unmoved(r.Device.Qubits), holder: unmoved(r.Device.Qubits)}
	r.mapping.plan = nil
	if w.plan == nil && r.mapping.lattice.Fits(&r.circuit.Block, w.home) {
		return nil
	}
	_, err := r.edit(func(p *editPlan) error {
		p.script = w.write
		return nil
	})
	if err == nil {
		r.circuit.Results = placedResults(w.end, r.circuit.Results)
	}
	return r.routingError(err)
}

func (r *run) routeOptions(s scope) route.Options {
	o := route.Options{Level: r.Level.Number(), Nested: !s.top, Sweeps: r.hasNetwork, Shallow: r.Prefer == PreferDepth, Seed: r.Seed, Crew: r.crew}
	o.Commute = r.Level > O0 && !s.verbatim
	o.Return = !s.top || r.KeepOrder || r.readsAllQubits()
	if !s.top {
		o.Level = max(o.Level-1, 0) // There may be any number of blocks, each with its own search.
	}
	if r.Progress != nil && s.top {
		o.Progress = func(done float64) { r.Progress(r.pass, done) }
	}
	return o
}

// router writes a routed circuit. Its qubits have the names that the layout pass gave them.
type router struct {
	*run
	plan *route.Plan
	// holder is the inverse of the editor's place. home, end and loop are
	// the places at the start, at the end, and at the start of the innermost loop.
	holder, home, end, loop []ir.Qubit
}

func (w *router) write(o *output) error {
	if o.place == nil {
		o.place = unmoved(o.width)
	}
	b, plan, entry := o.editPlan.block, w.plan, slices.Clone(o.place)
	if w.plan = nil; plan == nil {
		var err error
		if plan, err = w.mapping.lattice.Route(w.ctx, b, o.place, w.routeOptions(o.scope)); err != nil {
			return err
		}
	}
	o.body.Phase = b.Phase
	o.body.Grow(len(plan.Steps) + len(plan.Last))
	o.proof.Order = make([]int32, 0, b.Len())
	if err := w.follow(o, plan.Steps); err != nil {
		return err
	}
	switch {
	case !o.top && b.Len() > 0 && isJump(b.Gate(b.Len()-1)):
		// The end is never reached: what follows the block starts from its entry.
		copy(o.place, entry)
		for q, at := range entry {
			w.holder[at] = ir.Qubit(q)
		}
	case !o.top || w.readsAllQubits():
		w.restore(o, w.home, entry)
	case w.KeepOrder:
		w.restore(o, w.circuit.Placement().Final, entry)
	}
	for _, index := range plan.Last {
		if err := o.keep(index); err != nil {
			return err
		}
	}
	w.end = o.place
	return nil
}

func isJump(g ir.Gate) bool { return g == ir.Break || g == ir.Continue }

func (w *router) follow(o *output, steps []route.Step) error {
	for i, step := range steps {
		var err error
		switch {
		case i%(1<<16) == 0 && w.ctx.Err() != nil:
			err = w.ctx.Err()
		case step.Kind == route.Swap:
			w.swap(o, step.A, step.B)
		case step.Kind == route.Bridge:
			w.bridge(o, step)
		default:
			err = w.keep(o, step.Op)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (w *router) keep(o *output, index int32) error {
	switch g := o.editPlan.block.Gate(int(index)); {
	case isJump(g):
		w.restore(o, w.home, w.loop)
	case g == ir.While:
		outer := w.loop
		w.loop = slices.Clone(o.place)
		defer func() { w.loop = outer }()
	}
	return o.keep(index)
}

// swap exchanges what is on two of the device's qubits. After a gate on that pair it
// takes the gate's order and position, so that its first cx can cancel the gate's last.
func (w *router) swap(o *output, a, b ir.Qubit) {
	pos := ir.NoPos
	if n := o.body.Len(); n > 0 {
		last := o.body.At(n - 1)
		if pos = last.Pos; len(last.Qubits) == 2 && last.Qubits[0] == b {
			a, b = b, a
		}
	}
	o.body.Append(ir.Op{Gate: ir.Swap, Qubits: []ir.Qubit{a, b}, Pos: pos})
	o.claim(witness.Window{Kind: witness.Exchange, New: 1, A: w.holder[a], B: w.holder[b]})
	w.holder[a], w.holder[b] = w.holder[b], w.holder[a]
}

// bridge does a cx as four, across a qubit in any state.
func (w *router) bridge(o *output, step route.Step) {
	op := o.editPlan.block.At(int(step.Op))
	links := [2][]ir.Qubit{{o.place[op.Qubits[0]], step.A}, {step.A, o.place[op.Qubits[1]]}}
	if step.FromTarget {
		slices.Reverse(links[:])
	}
	for i := range 4 {
		o.body.Append(ir.Op{Gate: ir.CX, Qubits: links[i%2], Pos: op.Pos})
	}
	o.claim(witness.Window{Kind: witness.Rewrite, Old: 1, New: 4}, step.Op)
}

// restore brings some qubits back to the places that they once had.
func (w *router) restore(o *output, qubits, places []ir.Qubit) {
	for _, step := range w.mapping.lattice.Restore(appendPlaced(nil, o.place, qubits), appendPlaced(nil, places, qubits)) {
		w.swap(o, step.A, step.B)
	}
}
