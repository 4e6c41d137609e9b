package passes

import (
	"cmp"
	"slices"

	"github.com/walshc-project/walshc/ir"
	"github.com/walshc-project/walshc/ir/witness"
)

// A planner says how to change one block. The editor calls it on every block,
// and makes both the new circuit and its witness from the plans.
type planner func(*editPlan) error

// scope says where a block is.
type scope struct {
	top bool
	// verbatim blocks may be lowered, not optimised.
	verbatim bool
}

// editPlan is the changes to one block. Its gates name qubits as the block does.
type editPlan struct {
	scope
	block *ir.Block
	// fresh holds the new gates of every edit, and the phase that the edits leave over.
	fresh ir.Block

	edits     []edit
	cancelled [][]int32
	indexes   []int32 // backs the edits' old lists
	used      int     // the gates of fresh that edits have claimed
	slack     float64 // as in witness.Proof

	// script, if set, takes the place of edits: it writes the whole block, in the order that it
	// chooses. Keeping an operation plans and writes the blocks in it there and then.
	script func(*output) error
}

type edit struct {
	witness.Window
	at  int32 // it goes before this operation of the block
	old []int32
}

func (p *editPlan) store(old []int32) []int32 {
	if cap(p.indexes)-len(p.indexes) < len(old) {
		p.indexes = make([]int32, 0, max(len(old), min(2*cap(p.indexes)+16, 1<<16)))
	}
	p.indexes = append(p.indexes, old...)
	return p.indexes[len(p.indexes)-len(old):]
}

func (p *editPlan) add(w witness.Window, at int32, old []int32) {
	w.Old, w.New = int32(len(old)), int32(p.fresh.Len()-p.used)
	p.used = p.fresh.Len()
	p.edits = append(p.edits, edit{w, at, p.store(old)})
}

// replace puts the gates added to fresh since the last edit in place of the old ones, where the first of those is.
func (p *editPlan) replace(old ...int32) { p.add(witness.Window{Kind: witness.Rewrite}, old[0], old) }

// exchange is replace where the new gates leave a and b in each other's place.
func (p *editPlan) exchange(at int32, a, b ir.Qubit, old ...int32) {
	p.add(witness.Window{Kind: witness.Exchange, A: a, B: b}, at, old)
}

// move takes an operation, unchanged, to just before another.
func (p *editPlan) move(index, at int32) {
	p.add(witness.Window{Kind: witness.Keep}, at, []int32{index})
}

// cancel removes gates whose product is a phase, which the planner adds to fresh.
func (p *editPlan) cancel(group ...int32) { p.cancelled = append(p.cancelled, p.store(group)) }

type editor struct {
	planner planner
	width   int
	// place maps each old qubit to where it is now; nil until one has moved.
	place   []ir.Qubit
	scratch []ir.Qubit
}

// block returns the edited block, or b itself and a nil proof if nothing changed.
func (e *editor) block(b *ir.Block, s scope) (*ir.Block, *witness.Proof, error) {
	plan := &editPlan{scope: s, block: b}
	if err := e.planner(plan); err != nil {
		return nil, nil, err
	}
	changed := len(plan.edits) > 0 || len(plan.cancelled) > 0 || plan.script != nil || e.place != nil
	if !changed && !hasBlocks(b) {
		return b, nil, nil
	}
	out := &output{editor: e, editPlan: plan, body: &ir.Block{Phase: b.Phase}}
	write := (*output).build
	if plan.script != nil {
		write = plan.script
	}
	if err := write(out); err != nil {
		return nil, nil, err
	}
	if !changed && !slices.ContainsFunc(out.proof.Nested, func(p *witness.Proof) bool { return p != nil }) {
		return b, nil, nil
	}
	return out.body, &out.proof, nil
}

func hasBlocks(b *ir.Block) bool {
	for i := range b.Len() {
		if g := b.Gate(i); !g.IsUnitary() && b.At(i).Flow != nil {
			return true
		}
	}
	return false
}

// output is a plan being carried out.
type output struct {
	*editor
	*editPlan
	body  *ir.Block
	proof witness.Proof
}

func (o *output) build() error {
	old := o.editPlan.block
	gone := make([]bool, old.Len())
	firstFresh, next, size := make([]int32, len(o.edits)), int32(0), old.Len()+o.fresh.Len()
	sequence := make([]int32, len(o.edits))
	for i, e := range o.edits {
		sequence[i], firstFresh[i] = int32(i), next
		next += e.New
		size -= len(e.old)
		for _, index := range e.old {
			gone[index] = true
		}
	}
	for _, group := range o.cancelled {
		for _, index := range group {
			gone[index] = true
		}
	}
	slices.SortFunc(sequence, func(a, b int32) int { return cmp.Or(cmp.Compare(o.edits[a].at, o.edits[b].at), cmp.Compare(a, b)) })
	o.body.Grow(size)
	o.body.AddPhase(o.fresh.Phase)
	o.proof.Slack = o.slack
	o.proof.Cancelled, o.proof.Order = o.cancelled, make([]int32, 0, old.Len())
	for at := range int32(old.Len() + 1) {
		for ; len(sequence) > 0 && o.edits[sequence[0]].at == at; sequence = sequence[1:] {
			if err := o.apply(&o.edits[sequence[0]], firstFresh[sequence[0]]); err != nil {
				return err
			}
		}
		if int(at) < old.Len() && !gone[at] {
			if err := o.keep(at); err != nil {
				return err
			}
		}
	}
	return nil
}

func (o *output) apply(e *edit, firstFresh int32) error {
	if e.Kind == witness.Keep {
		return o.keep(e.old[0])
	}
	for i := range e.New {
		o.emit(o.fresh.At(int(firstFresh + i)))
	}
	o.claim(e.Window, e.old...)
	return nil
}

// claim records that the gates just written match some old ones.
func (o *output) claim(w witness.Window, old ...int32) {
	o.proof.Order, o.proof.Windows = append(o.proof.Order, old...), append(o.proof.Windows, w)
	if w.Kind == witness.Exchange {
		if o.place == nil {
			o.place = unmoved(o.width)
		}
		o.place[w.A], o.place[w.B] = o.place[w.B], o.place[w.A]
	}
}

func unmoved(width int) []ir.Qubit {
	place := make([]ir.Qubit, width)
	for q := range place {
		place[q] = ir.Qubit(q)
	}
	return place
}

func (o *output) keep(index int32) error {
	op := o.editPlan.block.At(int(index))
	if op.Flow != nil {
		flow := ir.Flow{Conds: op.Flow.Conds}
		for _, nested := range op.Flow.Blocks {
			edited, proof, err := o.editor.block(nested, scope{verbatim: o.verbatim || op.Gate == ir.Verbatim})
			if err != nil {
				return err
			}
			flow.Blocks, o.proof.Nested = append(flow.Blocks, edited), append(o.proof.Nested, proof)
		}
		op.Flow = &flow
	}
	o.emit(op)
	o.proof.Order = append(o.proof.Order, index)
	if n := len(o.proof.Windows); n == 0 || o.proof.Windows[n-1].Kind != witness.Keep {
		o.proof.Windows = append(o.proof.Windows, witness.Window{Kind: witness.Keep})
	}
	last := &o.proof.Windows[len(o.proof.Windows)-1]
	last.Old++
	last.New++
	return nil
}

func (o *output) emit(op ir.Op) {
	if o.place != nil {
		o.scratch = o.scratch[:0]
		for _, q := range op.Qubits {
			o.scratch = append(o.scratch, o.place[q])
		}
		op.Qubits = o.scratch
	}
	o.body.Append(op)
}
