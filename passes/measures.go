package passes

import (
	"slices"

	"github.com/walshc-project/walshc/ir"
)

// deferMeasures moves each final measurement after all else, on a device that
// needs it. Where barriers are to be left out anyway, those after a measurement
// go now; otherwise they are fences.
func deferMeasures(r *run, p *editPlan) error {
	if p.top && r.Device.MeasureLast {
		r.moveFinalMeasures(p, r.Device.NoBarriers)
	}
	return nil
}

// gatherMeasures makes room before the final measurements for the swaps that
// undo an earlier compile's permutation.
func gatherMeasures(r *run, p *editPlan) error {
	if p.top && r.KeepOrder && r.circuit.Layout.IsPermuted() {
		r.moveFinalMeasures(p, false)
	}
	return nil
}

// moveFinalMeasures moves those measurements whose qubit and bit nothing later uses but other such measurements.
func (r *run) moveFinalMeasures(p *editPlan, dropBarriers bool) {
	b := p.block
	defer r.clearWires(b)
	bitUsed := make([]bool, r.circuit.NumBits())
	var final, barriers []int32
	lastOther := int32(-1)
	for i := int32(b.Len() - 1); i >= 0; i-- {
		op := b.At(int(i))
		switch {
		case op.Gate == ir.Measure && r.wires[op.Qubits[0]] == 0 && (len(op.Bits) == 0 || !bitUsed[op.Bits[0]]):
			final = append(final, i)
		case op.Gate == ir.Barrier && dropBarriers:
			barriers = append(barriers, i)
		default:
			lastOther = max(lastOther, i)
			for _, q := range op.Qubits {
				r.wires[q] = 1
			}
			for _, bit := range op.Bits {
				bitUsed[bit] = true
			}
		}
	}
	if len(final) == 0 || final[len(final)-1] > lastOther {
		return
	}
	slices.Reverse(final)
	for _, i := range barriers {
		if i > final[0] {
			p.cancel(i)
		}
	}
	for _, i := range final {
		p.move(i, int32(b.Len()))
	}
}

// releaseMeasures frees the final measurements that only a barrier keeps before other gates, on a device that
// takes nothing after a measurement and leaves barriers out. Swaps could otherwise pass through measured qubits.
func releaseMeasures(r *run, p *editPlan) error {
	if !p.top || !r.Device.MeasureLast || !r.Device.NoBarriers {
		return nil
	}
	b := p.block
	defer r.clearWires(b)
	// run.wires marks the qubits that have been measured.
	for i := range int(measurementsStart(b)) {
		switch qubits := b.Operands(i); b.Gate(i) {
		case ir.Measure:
			r.wires[qubits[0]] = 1
		case ir.Barrier:
			if slices.ContainsFunc(qubits, func(q ir.Qubit) bool { return r.wires[q] != 0 }) {
				r.clearWires(b)
				r.moveFinalMeasures(p, true)
				return nil
			}
		}
	}
	return nil
}

// measurementsStart returns where the measurements and barriers that end a block begin.
func measurementsStart(b *ir.Block) int32 {
	end := b.Len()
	for end > 0 && (b.Gate(end-1) == ir.Measure || b.Gate(end-1) == ir.Barrier) {
		end--
	}
	return int32(end)
}
