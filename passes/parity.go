package passes

import (
	"math"

	"github.com/walshc-project/walshc/ir"
	"github.com/walshc-project/walshc/ir/witness"
	"github.com/walshc-project/walshc/passes/internal/parity"
)

const (
	// fewestZZ is the fewest ZZ rotations that can share a cx.
	fewestZZ = 3
	// fewestSettled is the fewest from which Pauli resynthesis seldom beats a regular network.
	fewestSettled = 100
	// paritySlack is how near a multiple of π/2 the checker may take an angle to be one.
	paritySlack = 2e-14
)

// parityRule bounds a stretch by what it takes to check, which is quadratic in the rotations of a layer.
var parityRule = stretchRule{gates: 1 << 18, width: 256, takes: func(op ir.Op) bool {
	rotation, _, _ := asTurn(op)
	return op.Controls == 0 && op.IsNumeric() && (rotation == ir.RX || rotation == ir.RZ || op.Gate == ir.RZZ)
}}

// shareParities writes dense layers of ZZ rotations, as in QAOA and the Fourier transform, as parity networks.
// It keeps the global phase. Its fences are all but ZZ rotations and one-qubit gates, with numbers for parameters.
func shareParities(r *run) error {
	if r.entangler() == nil || r.pairGate() != ir.CX || !r.turnsFreely() {
		return nil
	}
	crowded, gates := r.countCrowded(&r.circuit.Block)
	long := r.circuit.Len() > longCircuit
	if crowded == 0 || 16*crowded < gates || long && 3*crowded < gates {
		return nil
	}
	return r.attempt(func(t *run) (keep bool, err error) {
		euler, w := newBasis(&ir.Device{Gates: []ir.Gate{ir.RZ, ir.RX}}), networker{run: t}
		err = t.editAll(
			func(p *editPlan) error { return exposeDiagonals(t, p) },
			func(p *editPlan) error { t.fuseIn(&euler, p); return nil },
			// The checker could round a sum of rotations about one string differently in another order, so none is left.
			func(p *editPlan) error { return t.cancelWithin(p, 2*parityRule.width) },
			w.plan,
		)
		t.hasNetwork, t.networked = true, w.regular >= fewestSettled && 5*w.regular >= 2*gates
		// A long circuit is compiled again only for a large gain.
		return t.networked || w.written && !long, err
	})
}

// countCrowded returns a block's ZZ rotations that commute with several before
// them on both their qubits, as only those can gain, and all its two-qubit gates.
func (r *run) countCrowded(b *ir.Block) (crowded, gates int) {
	const opens, within = 1, 2
	roles, some := make([]uint8, b.Len()), false
	r.eachZZ(b, func(members []int32) {
		for _, index := range members {
			roles[index] = within
		}
		roles[members[0]], some = opens, true
	})
	var nested []*ir.Block
	// run.wires counts the rotations on each qubit since its last gate that is not diagonal.
	for i, role := range roles {
		qubits := b.Operands(i)
		if !b.Gate(i).IsUnitary() && b.At(i).Flow != nil {
			nested = append(nested, b.At(i).Flow.Blocks...)
		} else if len(qubits) == 2 {
			gates++
		}
		if role == opens {
			x, y := &r.wires[qubits[0]], &r.wires[qubits[1]]
			if min(*x, *y) > 0 && max(*x, *y) > 1 {
				crowded++
			}
			*x, *y = *x+1, *y+1
		} else if role == 0 && some && (len(qubits) > 1 || !isTurnAboutZ(b.At(i))) {
			for _, q := range qubits {
				r.wires[q] = 0
			}
		}
	}
	r.clearWires(b)
	for _, inner := range nested {
		moreCrowded, moreGates := r.countCrowded(inner)
		crowded, gates = crowded+moreCrowded, gates+moreGates
	}
	return crowded, gates
}

type networker struct {
	*run
	written bool
	// regular counts the rotations of the networks that take little more than one cx for each.
	regular int
}

func (w *networker) plan(p *editPlan) error {
	return w.planStretches(p, parityRule, func(members []int32, pairs int) bool {
		return pairs >= fewestZZ && w.rewrite(p, members, pairs)
	})
}

// rewrite reports whether it replaced a stretch.
func (w *networker) rewrite(p *editPlan, members []int32, pairs int) bool {
	var n parity.Network
	var phases ir.Angle
	rounded := 0.0 // what the checker will count for angles that it takes for a Clifford's
	for _, index := range members {
		op := p.block.At(int(index))
		rotation, angle, phase := asTurn(op)
		switch phases = phases.Add(phase).Wrap(); rotation {
		case ir.RX:
			n.AddX(op.Qubits[0], angle)
		case ir.RZ:
			n.AddZ(op.Qubits[0], angle)
		default:
			angle = op.Params[0]
			n.AddZZ(op.Qubits[0], op.Qubits[1], angle)
		}
		if rest := math.Abs(math.Remainder(angle.Wrap().Constant(), math.Pi/2)); rest > rounding && rest <= paritySlack {
			rounded += rest
		}
	}
	written := w.chooseNetwork(&n, pairs, p.block.At(int(members[0])).Pos)
	if written == nil || rounded > w.budget.left {
		return false
	}
	w.budget.left -= rounded
	p.fresh.AppendBlock(written)
	p.fresh.AddPhase(phases)
	p.add(witness.Window{Kind: witness.Pauli}, members[0], members)
	p.slack, w.written = paritySlack, true
	return true
}

// chooseNetwork returns the gates of the form that suits the device and the preference, or nil if none promises a gain.
func (w *networker) chooseNetwork(n *parity.Network, pairs int, pos ir.Pos) *ir.Block {
	if w.Device.Coupled && pairs < 2*n.Width() {
		return nil
	}
	written := &ir.Block{}
	gates, most := n.Write(written, pos, false), 2*pairs-pairs/4-1
	// Wires that keep leaving the pack and joining it again cost swaps and depth.
	ragged := gates-2*n.Width() > pairs+pairs/8
	if w.Device.Coupled && ragged || w.Prefer == PreferDepth && (ragged || w.Device.Coupled) {
		written.Clear()
		gates = n.Write(written, pos, true)
	}
	if w.Device.Coupled || w.Prefer == PreferDepth {
		most = 3 * pairs // After routing each cx costs about two, and each rotation of a dense layer from three to six.
	}
	if gates > most {
		return nil
	}
	if !ragged {
		w.regular += pairs
	}
	return written
}
