package verify

import (
	"errors"
	"fmt"
	"slices"

	"github.com/walshc-project/walshc/ir"
	"github.com/walshc-project/walshc/ir/witness"
)

// replay checks one step.
type replay struct {
	*Chain
	// moved maps each qubit of the old circuit to its place in the new one; nil until one has moved.
	moved   []ir.Qubit
	scratch []ir.Qubit
	// exchanges lists the pairs exchanged since the outermost block that is still open began.
	exchanges [][2]ir.Qubit
}

// cancelsOut reports whether the exchanges since a mark leave every qubit where it was.
func (r *replay) cancelsOut(mark int) bool {
	away := map[ir.Qubit]ir.Qubit{}
	at := func(q ir.Qubit) ir.Qubit {
		if other, ok := away[q]; ok {
			return other
		}
		return q
	}
	for _, pair := range r.exchanges[mark:] {
		away[pair[0]], away[pair[1]] = at(pair[1]), at(pair[0])
	}
	for q, other := range away {
		if q != other {
			return false
		}
	}
	return true
}

// block checks one block. loop marks the exchanges at the start of the innermost loop, if there is one.
func (r *replay) block(old, next *ir.Block, proof *witness.Proof, loop *int, top bool) error {
	if proof == nil {
		if old == next && r.moved == nil {
			return nil
		}
		proof = unchanged(old)
	}
	if err := checkIndexes(old, proof); err != nil {
		return err
	}
	if err := r.checkCommutation(old, proof); err != nil {
		return err
	}
	b := blockReplay{replay: r, old: old, next: next, nested: proof.Nested, slack: proof.Slack, loop: loop, top: top}
	mark := len(r.exchanges)
	for _, group := range proof.Cancelled {
		if len(group) == 1 && old.Gate(int(group[0])) == ir.Barrier && r.options.DropsBarriers {
			continue
		}
		if err := b.rewrite(group, witness.Window{}); err != nil {
			return err
		}
	}
	order := proof.Order
	for _, w := range proof.Windows {
		if w.Old < 0 || int(w.Old) > len(order) || w.New < 0 || b.done+int(w.New) > next.Len() {
			return errors.New("a window runs past the end of the circuit")
		}
		check := b.rewrite
		if w.Kind == witness.Keep {
			check = b.keep
		}
		if err := check(order[:w.Old], w); err != nil {
			return err
		}
		order, b.done = order[w.Old:], b.done+int(w.New)
	}
	if len(order) > 0 || b.done < next.Len() {
		return errors.New("the windows do not cover the circuit")
	}
	if !top {
		return r.leave(next, mark) // A phase that depends on measured bits cannot be observed.
	}
	if r.options.DropsPhase {
		return nil
	}
	b.phase.add(old.Phase, 1)
	b.phase.add(next.Phase, -1)
	if err := r.charge(b.phase.residue()); err != nil {
		return fmt.Errorf("the global phase is wrong: %w", err)
	}
	return nil
}

// leave checks the layout at the end of a nested block, and returns to that of its start.
func (r *replay) leave(next *ir.Block, mark int) error {
	// After a last jump, which has had its own check, the end is never reached.
	jumps := next.Len() > 0 && (next.Gate(next.Len()-1) == ir.Break || next.Gate(next.Len()-1) == ir.Continue)
	if !jumps && !r.cancelsOut(mark) {
		return errors.New("a block does not end in the layout that it began with")
	}
	for _, pair := range slices.Backward(r.exchanges[mark:]) {
		r.moved[pair[0]], r.moved[pair[1]] = r.moved[pair[1]], r.moved[pair[0]]
	}
	r.exchanges = r.exchanges[:mark]
	return nil
}

func unchanged(b *ir.Block) *witness.Proof {
	proof := &witness.Proof{Windows: []witness.Window{{Old: int32(b.Len()), New: int32(b.Len())}}}
	for i := range b.Len() {
		proof.Order = append(proof.Order, int32(i))
	}
	return proof
}

// blockReplay walks one block's windows.
type blockReplay struct {
	*replay
	old, next *ir.Block
	done      int // operations of next matched so far
	nested    []*witness.Proof
	loop      *int
	top       bool
	slack     float64
	phase     phaseSum
}

// placed returns an old operation on the qubits that now hold its operands, until the next call.
func (r *replay) placed(op ir.Op) ir.Op {
	if r.moved != nil {
		r.scratch = r.scratch[:0]
		for _, q := range op.Qubits {
			r.scratch = append(r.scratch, r.moved[q])
		}
		op.Qubits = r.scratch
	}
	return op
}

func (b *blockReplay) keep(indexes []int32, w witness.Window) error {
	if w.Old != w.New {
		return errors.New("a kept window changes length")
	}
	for i, index := range indexes {
		old, next := b.old.At(int(index)), b.next.At(b.done+i)
		if b.moved != nil {
			old = b.placed(old)
		}
		if !sameOp(&old, &next) {
			return fmt.Errorf("%v became %v", old, next)
		}
		if (old.Gate == ir.Break || old.Gate == ir.Continue) && !b.cancelsOut(*b.loop) {
			return fmt.Errorf("%v leaves its loop in another layout than the loop began with", old.Gate)
		}
		if old.Flow == nil {
			continue
		}
		loop := b.loop
		if old.Gate == ir.While {
			loop = new(len(b.exchanges))
		}
		if !slices.Equal(old.Flow.Conds, next.Flow.Conds) || len(old.Flow.Blocks) != len(next.Flow.Blocks) {
			return fmt.Errorf("the conditions or blocks of %v changed", old.Gate)
		}
		for k, nested := range old.Flow.Blocks {
			var proof *witness.Proof
			if len(b.nested) > 0 {
				proof, b.nested = b.nested[0], b.nested[1:]
			}
			if err := b.block(nested, next.Flow.Blocks[k], proof, loop, false); err != nil {
				return err
			}
		}
	}
	return nil
}

func (b *blockReplay) rewrite(indexes []int32, w witness.Window) error {
	window := &b.windows
	window.reset(len(indexes), int(w.New))
	for _, index := range indexes {
		window.add(oldSide, b.placed(b.old.At(int(index))))
	}
	if w.Kind == witness.Exchange {
		width := ir.Qubit(len(b.place))
		if w.A == w.B || min(w.A, w.B) < 0 || max(w.A, w.B) >= width {
			return errors.New("an exchange does not name two qubits")
		}
		window.add(oldSide, b.placed(ir.Op{Gate: ir.Swap, Qubits: []ir.Qubit{w.A, w.B}}))
		if b.moved == nil {
			b.moved = unmoved(int(width))
		}
		b.moved[w.A], b.moved[w.B] = b.moved[w.B], b.moved[w.A]
		if !b.top {
			b.exchanges = append(b.exchanges, [2]ir.Qubit{w.A, w.B})
		}
	}
	for i := range int(w.New) {
		window.add(newSide, b.next.At(b.done+i))
	}
	var result comparison
	var err error
	if w.Kind == witness.Pauli {
		result, err = window.comparePauli(b.slack, b.top && !b.options.DropsPhase)
	} else {
		result, err = window.compare()
	}
	if err == nil {
		b.phase.addSamples(result.phases)
		b.phase.rounding += result.rounding
		err = b.charge(result.distance, result.rounding)
	}
	if err != nil && len(indexes) > 0 {
		return fmt.Errorf("rewriting %v: %w", b.old.At(int(indexes[0])), err)
	}
	return err
}
