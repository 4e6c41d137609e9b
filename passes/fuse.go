package passes

import (
	"github.com/walshc-project/walshc/ir"
	"github.com/walshc-project/walshc/passes/internal/synth"
)

// longestRun bounds the gates multiplied at once, and with them the rounding in one rewrite.
const longestRun = 256

// fuse multiplies each run of one-qubit gates and writes it again in native
// gates, if that is shorter or the run held a gate that the device lacks.
// It keeps the global phase. Any other operation on the qubit ends a run, and
// so does a gate with an unbound parameter.
func fuse(r *run, p *editPlan) error {
	if p.verbatim {
		return nil
	}
	defer r.clearWires(p.block)
	// run.wires holds one more than the last gate of each qubit's run; earlier chains back from it.
	earlier, lengths := make([]int32, p.block.Len()), make([]int32, p.block.Len())
	var members []int32
	finish := func(q ir.Qubit) {
		last := r.wires[q]
		if last == 0 {
			return
		}
		r.wires[q] = 0
		if lengths[last-1] == 1 && r.native[p.block.Gate(int(last-1))] && p.block.Gate(int(last-1)) != ir.U {
			return
		}
		members = append(members[:0], make([]int32, lengths[last-1])...)
		for i := len(members) - 1; i >= 0; i-- {
			members[i], last = last-1, earlier[last-1]
		}
		r.rewriteRun(p, members)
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
	return nil
}

func isFusible(op ir.Op) bool {
	return len(op.Qubits) == 1 && op.Controls == 0 && op.Gate.IsUnitary() && op.IsNumeric()
}

// rewriteRun reports whether it replaced the run.
func (r *run) rewriteRun(p *editPlan, members []int32) bool {
	product, native := synth.Identity2(), true
	for _, index := range members {
		op := p.block.At(int(index))
		product, native = product.Then(r.oneQubit.Matrix(op)), native && r.native[op.Gate]
	}
	improves := func(s *synth.Sequence) bool { return !native || s.Len < len(members) }
	sequence, ok := r.oneQubit.Synthesise(product, r.budget.slack)
	if ok && improves(&sequence) && !r.budget.spend(sequence.Error) {
		sequence, ok = r.oneQubit.Synthesise(product, rounding)
	}
	if !ok || !improves(&sequence) {
		return false
	}
	first := p.block.At(int(members[0]))
	sequence.AppendTo(&p.fresh, first.Qubits[0], first.Pos)
	p.replace(members...)
	return true
}

// rebase writes each one-qubit gate that is still not native in native gates,
// one at a time. It keeps the global phase and moves nothing.
func rebase(r *run, p *editPlan) error {
	for i, op := range p.block.All() {
		if op.Gate.IsUnitary() && !r.isNative(op) && (!isFusible(op) || !r.rewriteRun(p, []int32{int32(i)})) {
			return r.inexpressible(op, "u; two of rx, ry and rz; or rz with sx or h")
		}
	}
	return nil
}
