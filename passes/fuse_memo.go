package passes

import (
	"math"
	"slices"

	"github.com/walshc-project/walshc/ir"
	"github.com/walshc-project/walshc/passes/internal/splitmix"
)

// runMemo remembers what became of recent one-qubit runs, since most circuits repeat a few of them.
type runMemo struct {
	plan *editPlan
	// earlier holds, for each gate of a run, one more than the gate before it.
	earlier []int32
	slots   [128]knownRun
}

type knownRun struct {
	last int32 // as in runMemo.earlier
	// If it was replaced, start and end are where its new gates are among the plan's fresh ones.
	start, end int32
	replaced   bool
	phase      float64
}

// find returns a run's slot, and whether that holds an equal run.
func (m *runMemo) find(members []int32) (slot *knownRun, known bool) {
	b, hash := m.plan.block, uint64(0)
	for _, index := range members {
		op := b.At(int(index))
		if len(op.Params) > 0 {
			hash += math.Float64bits(op.Params[0].Constant())
		}
		hash = splitmix.Scramble(hash + uint64(op.Gate))
	}
	slot = &m.slots[hash%uint64(len(m.slots))]
	other := slot.last
	for _, index := range slices.Backward(members) {
		if other == 0 || b.Gate(int(index)) != b.Gate(int(other-1)) || !slices.EqualFunc(b.At(int(index)).Params, b.At(int(other-1)).Params, ir.Angle.Equal) {
			return slot, false
		}
		other = m.earlier[other-1]
	}
	return slot, other == 0
}

// repeat does to a run what was done to its equal.
func (m *runMemo) repeat(known *knownRun, members []int32) {
	if !known.replaced {
		return
	}
	p, first := m.plan, m.plan.block.At(int(members[0]))
	for i := known.start; i < known.end; i++ {
		op := p.fresh.At(int(i))
		op.Qubits, op.Pos = first.Qubits, first.Pos
		p.fresh.Append(op)
	}
	p.fresh.AddPhase(ir.Number(known.phase))
	p.replace(members...)
}
