package passes

import (
	"math"
	"slices"
	"strings"

	"github.com/walshc-project/walshc/ir"
	"github.com/walshc-project/walshc/passes/internal/synth"
)

// basis is a set of gates, with their angles, to write a circuit in.
type basis struct {
	device   *ir.Device
	oneQubit *synth.OneQubit
	// native and ruled say, by gate, that the device has it and that it restricts its angles.
	native, ruled []bool
}

func newBasis(d *ir.Device) basis {
	b := basis{device: d, oneQubit: synth.NewOneQubit(d.Gates, d.Angles...)}
	for g := range ir.Gates() {
		b.native = append(b.native, d.HasGate(ir.Op{Gate: g}))
		b.ruled = append(b.ruled, slices.ContainsFunc(d.Angles, func(rule ir.AngleRule) bool { return rule.Gate == g }))
	}
	return b
}

// working returns the basis that the passes optimise in. A device's own gates hide
// the axis that a turn commutes by, and ruled angles do not merge, so it adds
// free rotations. Those take an unbound angle only where the device will.
func (b *basis) working() basis {
	d := *b.device
	d.Gates, d.Angles = slices.Clone(d.Gates), nil
	takeAnyNumbers := func(g ir.Gate) {
		for param := range g.Info().Params {
			d.Angles = append(d.Angles, ir.AngleRule{Gate: g, Param: param, Min: math.Inf(-1), Max: math.Inf(1)})
		}
	}
	differs := false
	for _, rule := range b.device.Angles {
		if rule.Gate.Info().Qubits == 1 {
			takeAnyNumbers(rule.Gate)
			differs = true
		} else {
			d.Angles = append(d.Angles, rule)
		}
	}
	pulsed := b.oneQubit.IsPulsed()
	if pulsed {
		d.Gates = append(d.Gates, ir.RZ)
	}
	tiltsUnbound := pulsed && b.isNative(ir.Op{Gate: ir.PRX, Params: []ir.Angle{ir.Symbol("any"), {}}})
	for _, g := range []ir.Gate{ir.RX, ir.RY} {
		if !b.native[g] && (pulsed || b.native[ir.RZ] && (b.native[ir.SX] || b.native[ir.RX]) && !b.native[ir.H]) {
			d.Gates, differs = append(d.Gates, g, ir.H), true
			if !tiltsUnbound {
				takeAnyNumbers(g)
			}
		}
	}
	if !differs {
		return *b
	}
	return newBasis(&d)
}

// isNative reports whether a gate can stay as it is, once its qubits are linked.
func (b *basis) isNative(op ir.Op) bool {
	if b.device.Coupled && (len(op.Qubits) > 2 || op.Named().Controls > 0) {
		return false
	}
	if op.Controls == 0 && !b.ruled[op.Gate] {
		return b.native[op.Gate]
	}
	return b.device.IsNative(op)
}

// pairGate returns the gate that two-qubit synthesis writes: a rotation if the
// device takes one with any angle up to π/2, and otherwise cx.
func (b *basis) pairGate() ir.Gate {
	for _, g := range []ir.Gate{ir.RZZ, ir.RXX} {
		if b.native[g] && !slices.ContainsFunc(b.device.Angles, func(rule ir.AngleRule) bool {
			return rule.Gate == g && (len(rule.Values) > 0 || rule.Min > 0 || rule.Max < math.Pi/2)
		}) {
			return g
		}
	}
	return ir.CX
}

// turnsFreely reports whether the basis can write any one-qubit gate, as a discrete one cannot.
func (b *basis) turnsFreely() bool {
	general := ir.Op{Gate: ir.U, Qubits: []ir.Qubit{0}, Params: []ir.Angle{ir.Number(1), ir.Number(2), ir.Number(3)}}
	_, ok := b.oneQubit.Synthesise(b.oneQubit.Matrix(general), rounding, math.MaxInt)
	return ok
}

func (r *run) inexpressible(op ir.Op, needs string) error {
	names := make([]string, len(r.Device.Gates))
	for i, g := range r.Device.Gates {
		names[i] = g.String()
	}
	return r.circuit.Sources.Errorf(op.Pos, "basis", "cannot write this with the gates %s", strings.Join(names, ", ")).
		WithHint("the basis needs %s", needs)
}
