package passes

import (
	"math"

	"github.com/walshc-project/walshc/ir"
)

// rebase writes each one-qubit gate that is still not native in native gates,
// one at a time. It keeps the global phase and moves nothing.
func rebase(r *run, p *editPlan) error {
	for i, op := range p.block.All() {
		switch {
		case !op.Gate.IsUnitary() || r.final.isNative(op):
		case isFusible(op) && r.rewriteRun(&r.final, p, []int32{int32(i)}).replaced:
		case isFusible(op) && r.final.oneQubit.AppendWord(&p.fresh, op, roundingOf(longestWord)), !op.IsNumeric() && r.final.pulseUnbound(&p.fresh, op):
			p.replace(int32(i))
		default:
			return r.inexpressible(op, "u; prx; gpi and gpi2; two of rx, ry and rz; or rz with sx or h")
		}
	}
	return nil
}

// pulseUnbound writes a rotation by an unbound angle as pulses, and reports whether the basis takes them.
func (b *basis) pulseUnbound(dst *ir.Block, op ir.Op) bool {
	native := true
	add := func(g ir.Gate, params ...ir.Angle) {
		pulse := ir.Op{Gate: g, Qubits: op.Qubits, Params: params, Pos: op.Pos}
		native = native && b.isNative(pulse)
		dst.Append(pulse)
	}
	switch op.Gate {
	case ir.RX:
		add(ir.PRX, op.Params[0], ir.Angle{})
	case ir.RY:
		add(ir.PRX, op.Params[0], ir.Number(math.Pi/2))
	case ir.RZ:
		// Two half turns make a turn about Z by twice the angle between their axes.
		for _, azimuth := range []ir.Angle{{}, op.Params[0].Scale(0.5)} {
			switch {
			case b.native[ir.GPI]:
				add(ir.GPI, azimuth)
				continue
			case b.native[ir.PRX]:
				add(ir.PRX, ir.Number(math.Pi), azimuth)
			default:
				add(ir.GPI2, azimuth)
				add(ir.GPI2, azimuth)
			}
			dst.AddPhase(ir.Number(math.Pi / 2))
		}
	default:
		return false
	}
	return native
}
