package passes

import (
	"math"
	"slices"

	"github.com/walshc-project/walshc/ir"
)

// entangler writes cx as one use of another two-qubit gate, between one-qubit gates.
type entangler struct {
	gate  ir.Gate
	write func(w cxWriter)
}

// entanglers are in order of preference. Each is exact, global phase included.
var entanglers = []entangler{
	{ir.CZ, func(w cxWriter) { w.target(ir.H).both(ir.CZ).target(ir.H) }},
	{ir.ECR, func(w cxWriter) { w.control(ir.Sdg).target(ir.RX, -math.Pi/2).both(ir.ECR).control(ir.X) }},
	{ir.CP, func(w cxWriter) { w.target(ir.H).both(ir.CP, math.Pi).target(ir.H) }},
	{ir.CY, func(w cxWriter) { w.target(ir.S).both(ir.CY).target(ir.Sdg) }},
	{ir.RZZ, func(w cxWriter) {
		w.target(ir.H).both(ir.RZZ, math.Pi/2).control(ir.Sdg).target(ir.RZ, -math.Pi/2).target(ir.H)
	}},
	{ir.RXX, func(w cxWriter) {
		w.control(ir.H).both(ir.RXX, math.Pi/2).control(ir.H).control(ir.Sdg).target(ir.RX, -math.Pi/2)
	}},
}

// pairGate returns the gate that two-qubit synthesis writes: a rotation if the
// device takes one with any angle up to π/2, and otherwise cx.
func (r *run) pairGate() ir.Gate {
	for _, g := range []ir.Gate{ir.RZZ, ir.RXX} {
		if r.native[g] && !slices.ContainsFunc(r.Device.Angles, func(rule ir.AngleRule) bool {
			return rule.Gate == g && (len(rule.Values) > 0 || rule.Min > 0 || rule.Max < math.Pi/2)
		}) {
			return g
		}
	}
	return ir.CX
}

// entangle replaces each cx on a device that lacks it. It keeps the global phase and moves nothing.
func entangle(r *run, p *editPlan) error {
	if r.native[ir.CX] {
		return nil
	}
	var write func(cxWriter)
	for _, e := range entanglers {
		if write == nil && r.native[e.gate] {
			write = e.write
		}
	}
	for i, op := range p.block.All() {
		if op.Gate != ir.CX || op.Controls > 0 {
			continue
		}
		if write == nil {
			return r.inexpressible(op, "one of cx, cy, cz, cp, ecr, rzz and rxx")
		}
		write(cxWriter{&p.fresh, op})
		p.replace(int32(i))
	}
	return nil
}

// cxWriter appends gates on the qubits of one cx.
type cxWriter struct {
	dst *ir.Block
	cx  ir.Op
}

func (w cxWriter) control(g ir.Gate) cxWriter { return w.on(w.cx.Qubits[:1], g, nil) }

func (w cxWriter) target(g ir.Gate, angle ...float64) cxWriter {
	return w.on(w.cx.Qubits[1:], g, angle)
}

func (w cxWriter) both(g ir.Gate, angle ...float64) cxWriter { return w.on(w.cx.Qubits, g, angle) }

func (w cxWriter) on(qubits []ir.Qubit, g ir.Gate, angle []float64) cxWriter {
	op := ir.Op{Gate: g, Qubits: qubits, Pos: w.cx.Pos}
	if len(angle) > 0 {
		op.Params = []ir.Angle{ir.Number(angle[0])}
	}
	w.dst.Append(op)
	return w
}
