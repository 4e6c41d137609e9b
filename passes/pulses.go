package passes

import (
	"math"

	"github.com/walshc-project/walshc/ir"
)

// pulses fuses one-qubit runs a last time, from the working basis into the device's
// own gates and angles. Where there is no rz, a run leaves its turn about Z to the
// next one, through the diagonal gates between them, and so saves a pulse. For the
// witness's sake both write that turn, and the two cancel in a second step,
// which also merges native rz. It keeps the global phase.
func pulses(r *run) error {
	if r.device == r.final.device {
		return nil
	}
	if !r.final.oneQubit.IsPulsed() || r.final.native[ir.RZ] || r.final.native[ir.P] {
		defer func(working basis) { r.basis = working }(r.basis)
		r.basis = r.final
		if err := piecewise(fuse)(r); err != nil {
			return err
		}
		return piecewise(cancel)(r)
	}
	if changed, err := r.edit(r.carryZ); err != nil || !changed {
		return err
	}
	return once(cancel)(r)
}

// carrier is one qubit's latest run, with the turns about Z that commute back to it.
type carrier struct {
	members []int32
	// passed counts the other gates, all diagonal, since the run began.
	passed int
	// carried is the turn that the run before left. An unbound rz among the passed gates is a sink for the next.
	carried float64
	hasSink bool
}

func (r *run) carryZ(p *editPlan) error {
	if p.verbatim {
		return nil
	}
	defer r.clearWires(p.block)
	// run.wires holds one more than the index of each qubit's carrier.
	var carriers []carrier
	finishAll := func() {
		for i := range carriers {
			r.finishRun(p, &carriers[i], false)
		}
	}
	for i, op := range p.block.All() {
		if op.Jumps() {
			finishAll()
		}
		for k, q := range op.Qubits {
			if r.wires[q] == 0 {
				carriers = append(carriers, carrier{})
				r.wires[q] = int32(len(carriers))
			}
			c, diagonal := &carriers[r.wires[q]-1], op.Axis(k) == ir.AxisZ
			switch {
			case isFusible(op):
				if c.passed > 0 && !diagonal || len(c.members) == longestRun {
					r.finishRun(p, c, true)
				}
				c.members = append(c.members, int32(i))
			case !diagonal || c.passed == shortReach-1:
				r.finishRun(p, c, false)
			case len(c.members) > 0:
				c.passed, c.hasSink = c.passed+1, c.hasSink || op.Gate == ir.RZ && op.Controls == 0
			}
		}
	}
	finishAll()
	return nil
}

// finishRun writes a carrier's run. If another follows, that takes its turn about Z.
func (r *run) finishRun(p *editPlan, c *carrier, followed bool) {
	if len(c.members) == 0 {
		return
	}
	b, first := &r.final, p.block.At(int(c.members[0]))
	product, weight := b.multiplyRun(p.block, c.members)
	if c.carried != 0 {
		turn := b.oneQubit.Matrix(ir.Op{Gate: ir.RZ, Params: []ir.Angle{ir.Number(c.carried)}})
		product, weight = turn.Then(product), math.MaxInt
	}
	synthesise := b.oneQubit.Synthesise
	if followed || c.hasSink {
		synthesise = b.oneQubit.SynthesiseLeavingZ
	}
	sequence, ok := r.affordable(synthesise, product, weight)
	next := carrier{members: c.members[:0]}
	if ok {
		if c.carried != 0 {
			p.fresh.Append(ir.Op{Gate: ir.RZ, Qubits: first.Qubits, Params: []ir.Angle{ir.Number(-c.carried)}, Pos: first.Pos})
		}
		sequence.AppendTo(&p.fresh, first.Qubits[0], first.Pos)
		p.replace(c.members...)
		if followed {
			next.carried = sequence.LastZ()
		}
	}
	*c = next
}
