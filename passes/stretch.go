package passes

import "github.com/walshc-project/walshc/ir"

// stretchRule says which gates a stretch may hold, how many, and on how many qubits. Any other gate is a fence on its qubits.
type stretchRule struct {
	takes        func(ir.Op) bool
	gates, width int
}

// planStretches cuts a block into stretches, and offers each to rewrite, with the number
// of its two-qubit gates. That reports whether it planned new gates, at the first member.
func (r *run) planStretches(p *editPlan, rule stretchRule, rewrite func(members []int32, pairs int) bool) error {
	if p.verbatim {
		return nil
	}
	taken := make([]bool, p.block.Len())
	var kept [][]int32
	for start := range taken {
		if taken[start] || !rule.takes(p.block.At(start)) {
			continue
		}
		if members, pairs := r.stretch(p.block, rule, start, taken); !rewrite(members, pairs) {
			kept = append(kept, members)
		}
		if r.Progress != nil && p.top {
			r.Progress(r.pass, float64(start)/float64(len(taken)))
		}
		if err := r.ctx.Err(); err != nil {
			return err
		}
	}
	if len(p.edits) == 0 {
		return nil
	}
	for _, members := range kept { // A later stretch counts on these having gone before it.
		for _, index := range members {
			p.move(index, members[0])
		}
	}
	return nil
}

// stretch takes the gates that can be brought back to start, as many as the rule allows, and counts those on two qubits.
func (r *run) stretch(b *ir.Block, rule stretchRule, start int, taken []bool) (members []int32, pairs int) {
	const held, fenced = 1, 2
	var marked []ir.Qubit
	width := 0
	// The gates passed over are scanned again, so they may be only a multiple of those taken.
	for i := start; i < b.Len() && len(members) < rule.gates && i-start < 16*(len(members)+8); i++ {
		if taken[i] {
			continue
		}
		op := b.At(i)
		if op.Jumps() {
			break
		}
		fresh, mark := 0, int32(held)
		for _, q := range op.Qubits {
			if mark = max(mark, r.wires[q]); r.wires[q] == 0 {
				fresh, marked = fresh+1, append(marked, q)
			}
		}
		if mark == held && width+fresh <= rule.width && rule.takes(op) {
			taken[i], members, width, pairs = true, append(members, int32(i)), width+fresh, pairs+len(op.Qubits)-1
		} else {
			mark = fenced
		}
		for _, q := range op.Qubits {
			r.wires[q] = mark
		}
	}
	for _, q := range marked {
		r.wires[q] = 0
	}
	return members, pairs
}
