package dialect

import (
	"slices"

	"github.com/walshc-project/walshc/ir"
)

// Unboxed returns b with the contents of each box in its place.
func (w *Writer) Unboxed(b *ir.Block) *ir.Block {
	hasFlow := false
	for i := range b.Len() {
		hasFlow = hasFlow || b.Gate(i) >= ir.If
	}
	if !hasFlow {
		return b
	}
	flat := &ir.Block{}
	flat.Grow(b.Len())
	for _, op := range b.All() {
		if op.Gate == ir.Box && len(op.Params) > 0 {
			w.Refuse(op.Pos, "cannot give a box a duration", "")
		}
		if op.Gate == ir.Box || op.Gate == ir.Verbatim {
			flat.AppendBlock(w.Unboxed(op.Flow.Blocks[0]))
			continue
		}
		if op.Flow != nil {
			flow := &ir.Flow{Conds: op.Flow.Conds}
			for _, nested := range op.Flow.Blocks {
				flow.Blocks = append(flow.Blocks, w.Unboxed(nested))
			}
			op.Flow = flow
		}
		flat.Append(op)
	}
	return flat
}

// Preserved cuts the circuit in the way of QPUs that take gates as they stand:
// the gates, for one protected block, and the measurements to follow it.
// A barrier stays only before the measurements, on the qubits that keep accepts; keep may be nil.
func (w *Writer) Preserved(keep func(ir.Qubit) bool) (gates, measures *ir.Block) {
	gates, measures = &ir.Block{}, &ir.Block{}
	gates.Grow(w.Circuit.Len())
	for _, op := range w.Unboxed(&w.Circuit.Block).All() {
		switch {
		case op.Gate == ir.Measure:
			measures.Append(op)
		case op.Gate == ir.Barrier && keep == nil:
			w.NoteOnce(op.Pos, "barriers are left out of the output, as the target has none")
		case op.Gate == ir.Barrier:
			op.Qubits = slices.DeleteFunc(slices.Clone(op.Qubits), func(q ir.Qubit) bool { return !keep(q) })
			if measures.Len() == 0 && len(op.Qubits) > 0 {
				gates.Append(op)
			}
		case measures.Len() > 0:
			w.Refuse(op.Pos, "takes no gate after a measurement on this device", "measure each qubit once, last, outside any box")
		default:
			gates.Append(op)
		}
	}
	return gates, measures
}
