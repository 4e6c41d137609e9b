package passes

import (
	"math"
	"slices"

	"github.com/walshc-project/walshc/ir"
)

// entangler writes cx as one use of another two-qubit gate, between one-qubit gates.
type entangler struct {
	gate   ir.Gate
	angles []float64
	write  func(w cxWriter)
}

// entanglers are in order of preference. Each is exact, global phase included.
var entanglers = []entangler{
	{ir.CX, nil, func(w cxWriter) { w.both() }},
	{ir.CZ, nil, aroundCZ},
	{ir.ECR, nil, func(w cxWriter) { w.control(ir.Sdg).target(ir.RX, -math.Pi/2).both().control(ir.X) }},
	{ir.CP, []float64{math.Pi}, aroundCZ},
	{ir.CY, nil, func(w cxWriter) { w.target(ir.S).both().target(ir.Sdg) }},
	{ir.RZZ, []float64{math.Pi / 2}, func(w cxWriter) { w.target(ir.H).both().control(ir.Sdg).target(ir.RZ, -math.Pi/2).target(ir.H) }},
	{ir.RXX, []float64{math.Pi / 2}, aroundXX},
	{ir.MS, []float64{0, 0, math.Pi / 2}, aroundXX},
}

func aroundCZ(w cxWriter) { w.target(ir.H).both().target(ir.H) }

func aroundXX(w cxWriter) {
	w.control(ir.H).both().control(ir.H).control(ir.Sdg).target(ir.RX, -math.Pi/2)
}

// entangler returns nil if the basis has none.
func (b *basis) entangler() *entangler {
	for i, e := range entanglers {
		op := ir.Op{Gate: e.gate}
		for _, angle := range e.angles {
			op.Params = append(op.Params, ir.Number(angle))
		}
		if b.isNative(op) {
			return &entanglers[i]
		}
	}
	return nil
}

// entangle replaces each cx on a device that lacks it, and turns round each gate
// that goes against a one-way link. It keeps the global phase and moves nothing.
// The passes that follow it never change the order of a gate's operands.
func entangle(r *run) error {
	o := orienter{run: r, entangler: r.entangler(), against: map[ir.Link]bool{}}
	if r.Device.Coupled {
		for _, link := range r.Device.Links {
			o.against[ir.Link{From: link.To, To: link.From}] = true
		}
		for _, link := range r.Device.Links {
			delete(o.against, link)
		}
	}
	if r.native[ir.CX] && len(o.against) == 0 {
		return nil
	}
	return piecewise(func(_ *run, p *editPlan) error {
		for i, op := range p.block.All() {
			if !op.Gate.IsUnitary() || o.fits(op) {
				continue
			}
			if err := o.write(&p.fresh, op.Named()); err != nil {
				return err
			}
			p.replace(int32(i))
		}
		return nil
	})(r)
}

type orienter struct {
	*run
	entangler *entangler
	// against holds the one-way links, backwards.
	against map[ir.Link]bool
}

func (o *orienter) isAgainst(op ir.Op) bool {
	return len(o.against) > 0 && o.against[ir.Link{From: op.Qubits[0], To: op.Qubits[1]}]
}

func (o *orienter) fits(op ir.Op) bool {
	return len(op.Qubits) != 2 || (op.Gate != ir.CX || o.native[ir.CX]) && !o.isAgainst(op)
}

func (o *orienter) write(dst *ir.Block, op ir.Op) error {
	switch {
	case o.fits(op):
		dst.Append(op)
	case op.Gate.Has(ir.Symmetric):
		op.Qubits = []ir.Qubit{op.Qubits[1], op.Qubits[0]}
		dst.Append(op)
	case op.Gate != ir.CX:
		var parts ir.Block
		l := lowerer{run: o.run, dst: &parts}
		if err := l.expandBody(op, 0); err != nil {
			return err
		}
		dst.AddPhase(parts.Phase)
		for _, part := range parts.All() {
			if err := o.write(dst, part); err != nil {
				return err
			}
		}
	case o.entangler == nil:
		return o.inexpressible(op, "one of cx, cy, cz, cp, ecr, rzz, rxx and ms")
	default:
		o.writeCX(dst, op)
	}
	return nil
}

func (o *orienter) writeCX(dst *ir.Block, cx ir.Op) {
	w := cxWriter{dst, o.entangler, [2]ir.Qubit(cx.Qubits), [2]ir.Qubit(cx.Qubits), cx.Pos}
	if o.isAgainst(cx) {
		slices.Reverse(w.link[:])
	}
	if w.link == w.cx || w.gate.Has(ir.Symmetric) {
		w.write(w)
		return
	}
	w.cx = w.link
	w.write(w.control(ir.H).target(ir.H))
	w.control(ir.H).target(ir.H)
}

// cxWriter appends gates on the qubits of one cx.
type cxWriter struct {
	dst *ir.Block
	*entangler
	cx, link [2]ir.Qubit
	pos      ir.Pos
}

func (w cxWriter) control(g ir.Gate) cxWriter { return w.on(w.cx[:1], g, nil) }

func (w cxWriter) target(g ir.Gate, angle ...float64) cxWriter { return w.on(w.cx[1:], g, angle) }

func (w cxWriter) both() cxWriter { return w.on(w.link[:], w.gate, w.angles) }

func (w cxWriter) on(qubits []ir.Qubit, g ir.Gate, angles []float64) cxWriter {
	var params [3]ir.Angle
	for i, angle := range angles {
		params[i] = ir.Number(angle)
	}
	w.dst.Append(ir.Op{Gate: g, Qubits: qubits, Params: params[:len(angles)], Pos: w.pos})
	return w
}
