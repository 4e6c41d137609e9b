package passes

import (
	"math"

	"github.com/walshc-project/walshc/ir"
	"github.com/walshc-project/walshc/passes/internal/synth"
)

// longestRun bounds the gates multiplied at once, and with them the rounding in one rewrite.
const longestRun = 256

// longestWord is about the most gates of a discrete basis that stand for one.
const longestWord = 16

// fuse multiplies each run of one-qubit gates and writes it again in native
// gates, if that is cheaper or the run held a gate that the device lacks.
// It keeps the global phase. Any other operation on the qubit ends a run, and
// so does a gate with an unbound parameter.
func fuse(r *run, p *editPlan) error {
	r.fuseIn(&r.basis, p)
	return nil
}

func (r *run) fuseIn(b *basis, p *editPlan) {
	if p.verbatim {
		return
	}
	defer r.clearWires(p.block)
	// run.wires holds one more than the last gate of each qubit's run; earlier chains back from it.
	earlier, lengths := make([]int32, p.block.Len()), make([]int32, p.block.Len())
	var members []int32
	memo := runMemo{plan: p, earlier: earlier}
	finish := func(q ir.Qubit) {
		last := r.wires[q]
		if last == 0 {
			return
		}
		r.wires[q] = 0
		if g := p.block.Gate(int(last - 1)); lengths[last-1] == 1 && b.native[g] && !b.ruled[g] && g != ir.U {
			return
		}
		members = append(members[:0], make([]int32, lengths[last-1])...)
		for i := len(members) - 1; i >= 0; i-- {
			members[i], last = last-1, earlier[last-1]
		}
		slot, known := memo.find(members)
		if known {
			memo.repeat(slot, members)
			return
		}
		left := r.budget.left
		if *slot = r.rewriteRun(b, p, members); r.budget.left != left {
			*slot = knownRun{} // An equal run must pay again.
		}
	}
	finishAll := func(from, to int) {
		for i := from; i < to; i++ {
			for _, q := range p.block.Operands(i) {
				finish(q)
			}
		}
	}
	start := 0
	for i, op := range p.block.All() {
		switch {
		case isFusible(op):
			q := op.Qubits[0]
			if last := r.wires[q]; last != 0 && lengths[last-1] == longestRun {
				finish(q)
			}
			earlier[i], lengths[i] = r.wires[q], 1
			if earlier[i] != 0 {
				lengths[i] += lengths[earlier[i]-1]
			}
			r.wires[q] = int32(i) + 1
		case op.Jumps():
			finishAll(start, i)
			start = i
		default:
			finishAll(i, i+1)
		}
	}
	finishAll(start, p.block.Len())
}

func isFusible(op ir.Op) bool {
	return len(op.Qubits) == 1 && op.Controls == 0 && op.Gate.IsUnitary() && op.IsNumeric()
}

// multiplyRun returns a run's product, and its weight, which is the greatest possible if it is not native.
func (b *basis) multiplyRun(block *ir.Block, members []int32) (product synth.Matrix2, weight int) {
	product, native := synth.Identity2(), true
	for _, index := range members {
		op := block.At(int(index))
		product, native = product.Then(b.oneQubit.Matrix(op)), native && b.isNative(op)
		weight += b.oneQubit.Weight(op.Gate)
	}
	if !native {
		weight = math.MaxInt
	}
	return product, weight
}

// affordable synthesises a run, with rounded angles if the budget pays for them.
func (r *run) affordable(synthesise func(synth.Matrix2, float64, int) (synth.Sequence, bool), m synth.Matrix2, limit int) (synth.Sequence, bool) {
	sequence, ok := synthesise(m, r.budget.slack, limit)
	if ok && !r.budget.spend(sequence.Error) {
		return synthesise(m, rounding, limit)
	}
	return sequence, ok
}

// rewriteRun replaces a run if that pays, and says what became of it.
func (r *run) rewriteRun(b *basis, p *editPlan, members []int32) knownRun {
	start := int32(p.fresh.Len())
	product, weight := b.multiplyRun(p.block, members)
	sequence, ok := r.affordable(b.oneQubit.Synthesise, product, weight)
	if ok {
		first := p.block.At(int(members[0]))
		sequence.AppendTo(&p.fresh, first.Qubits[0], first.Pos)
		p.replace(members...)
	}
	return knownRun{members[len(members)-1] + 1, start, int32(p.fresh.Len()), ok, sequence.Phase}
}
