package passes

import (
	"slices"
	"sync"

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

	edits []edit
	// replaced lists the old operations of each edit in turn.
	replaced  []int32
	cancelled [][]int32
	indexes   []int32 // backs cancelled
	used      int     // the gates of fresh that edits have claimed
	slack     float64 // as in witness.Proof
	// slots has an entry for each place in the block, while the plan is carried out.
	slots []slot

	// script, if set, takes the place of edits: it writes the whole block, in the order that it
	// chooses. Keeping an operation plans and writes the blocks in it there and then.
	script func(*output) error
}

type edit struct {
	witness.Window
	at int32 // it goes before this operation of the block
	// firstOld and firstNew are where its gates start in replaced and in fresh.
	firstOld, firstNew int32
	// next is the following edit at the same place, as in a slot.
	next slot
}

// slot is twice the number, from 1, of the first edit that goes before an operation, plus 1 if the operation itself goes.
type slot uint32

const gone slot = 1

// sparePlans keeps the storage of short plans, since a compile makes dozens.
var sparePlans = sync.Pool{New: func() any { return new(editPlan) }}

func newEditPlan(b *ir.Block, s scope) *editPlan {
	p := sparePlans.Get().(*editPlan)
	p.fresh.Clear()
	*p = editPlan{scope: s, block: b, fresh: p.fresh, edits: p.edits[:0], replaced: p.replaced[:0], slots: p.slots[:0]}
	return p
}

func (p *editPlan) release() {
	const longestKept = 1 << 18
	if max(p.block.Len(), p.fresh.Len()) <= longestKept {
		p.block, p.script = nil, nil
		sparePlans.Put(p)
	}
}

func (p *editPlan) changes() bool { return len(p.edits) > 0 || len(p.cancelled) > 0 || p.script != nil }

// old returns the operations that an edit replaces.
func (p *editPlan) old(e *edit) []int32 { return p.replaced[e.firstOld : e.firstOld+e.Old] }

func (p *editPlan) store(old []int32) []int32 {
	if cap(p.indexes)-len(p.indexes) < len(old) {
		p.indexes = make([]int32, 0, max(len(old), min(2*cap(p.indexes)+16, 1<<16)))
	}
	p.indexes = append(p.indexes, old...)
	return p.indexes[len(p.indexes)-len(old):]
}

func (p *editPlan) add(w witness.Window, at int32, old []int32) {
	w.Old, w.New = int32(len(old)), int32(p.fresh.Len()-p.used)
	p.edits = append(p.edits, edit{Window: w, at: at, firstOld: int32(len(p.replaced)), firstNew: int32(p.used)})
	p.replaced, p.used = append(p.replaced, old...), p.fresh.Len()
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
	// piece, unless it is 0, is the most operations to plan at once.
	piece int
	// place maps each old qubit to where it is now; nil until one has moved.
	place   []ir.Qubit
	scratch []ir.Qubit
}

// block returns the edited block, or b itself and a nil proof if nothing changed.
func (e *editor) block(b *ir.Block, s scope) (*ir.Block, *witness.Proof, error) {
	nests := hasBlocks(b)
	if e.piece > 0 && b.Len() > e.piece && !nests {
		return e.inPieces(b, s)
	}
	plan := newEditPlan(b, s)
	defer plan.release()
	if err := e.planner(plan); err != nil {
		return nil, nil, err
	}
	changed := plan.changes() || e.place != nil
	if !changed && !nests {
		return b, nil, nil
	}
	out := &output{editor: e, editPlan: plan, nests: nests, body: &ir.Block{Phase: b.Phase}, proof: &witness.Proof{}}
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
	return out.body, out.proof, nil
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
	nests  bool  // whether the block holds others
	offset int32 // where the plan's block starts in the one that it is a piece of
	body   *ir.Block
	proof  *witness.Proof
}

// fillSlots returns the number of operations that stay where they are.
func (p *editPlan) fillSlots() (kept int) {
	kept = p.block.Len()
	p.slots = append(p.slots, make([]slot, kept+1)...)
	remove := func(indexes []int32) {
		for _, index := range indexes {
			p.slots[index] |= gone
		}
		kept -= len(indexes)
	}
	for i := len(p.edits) - 1; i >= 0; i-- {
		e := &p.edits[i]
		e.next, p.slots[e.at] = p.slots[e.at], p.slots[e.at]&gone|slot(2*(i+1))
		remove(p.old(e))
	}
	for _, group := range p.cancelled {
		remove(group)
	}
	p.slots[p.block.Len()] |= gone
	return max(kept, 0)
}

func (o *output) build() error {
	kept := o.fillSlots()
	o.body.Grow(kept + o.fresh.Len())
	o.body.AddPhase(o.fresh.Phase)
	o.proof.Slack = max(o.proof.Slack, o.slack)
	o.proof.Order = slices.Grow(o.proof.Order, kept+len(o.replaced))
	o.proof.Windows = slices.Grow(o.proof.Windows, len(o.edits)+min(len(o.edits)+1, kept))
	o.proof.Cancelled = append(o.proof.Cancelled, o.cancelled...)
	for _, group := range o.cancelled {
		for i := range group {
			group[i] += o.offset
		}
	}
	from := 0
	for at, s := range o.slots {
		if s == 0 {
			continue
		}
		if err := o.keepRange(from, at); err != nil {
			return err
		}
		for from = at + int(s&gone); s > gone; s = o.edits[s/2-1].next {
			if err := o.apply(&o.edits[s/2-1]); err != nil {
				return err
			}
		}
	}
	return nil
}

func (o *output) apply(e *edit) error {
	if e.Kind == witness.Keep {
		return o.keep(o.old(e)[0])
	}
	o.emitRange(&o.fresh, int(e.firstNew), int(e.firstNew+e.New))
	o.claim(e.Window, o.old(e)...)
	return nil
}

// claim records that the gates just written match some old ones.
func (o *output) claim(w witness.Window, old ...int32) {
	for _, index := range old {
		o.proof.Order = append(o.proof.Order, o.offset+index)
	}
	o.proof.Windows = append(o.proof.Windows, w)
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
	o.claimKept(int(index), int(index)+1)
	return nil
}

func (o *output) keepRange(from, to int) error {
	for ; o.nests && from < to; from++ {
		if err := o.keep(int32(from)); err != nil {
			return err
		}
	}
	o.copyKept(o.editPlan.block, from, to)
	return nil
}

// copyKept keeps a range of operations that hold no blocks.
func (o *output) copyKept(b *ir.Block, from, to int) {
	if from < to {
		o.emitRange(b, from, to)
		o.claimKept(from, to)
	}
}

// claimKept records that the operations just written are a range of the old ones.
func (o *output) claimKept(from, to int) {
	for index := from; index < to; index++ {
		o.proof.Order = append(o.proof.Order, o.offset+int32(index))
	}
	if n := len(o.proof.Windows); n == 0 || o.proof.Windows[n-1].Kind != witness.Keep {
		o.proof.Windows = append(o.proof.Windows, witness.Window{Kind: witness.Keep})
	}
	last := &o.proof.Windows[len(o.proof.Windows)-1]
	last.Old += int32(to - from)
	last.New = last.Old
}

func (o *output) emitRange(b *ir.Block, from, to int) {
	if o.place == nil {
		o.body.AppendRange(b, from, to)
		return
	}
	for i := from; i < to; i++ {
		o.emit(b.At(i))
	}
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
