package passes

import (
	"math"
	"slices"

	"github.com/walshc-project/walshc/ir"
	"github.com/walshc-project/walshc/passes/internal/splitmix"
)

// mostPairedControls is the most for which a controlled rx costs less than an x that borrows qubits.
const mostPairedControls = 10

// pairToffolis lowers Toffoli gates by their context. One is seven rotations by π/4 about the products of
// three commuting operators, and all seven may change sign. Where two gates share two of the operators, it
// gives them opposite signs, and writes each as 3 cx (Maslov, arXiv:1508.03273) and a remainder that faces
// the other's. The remainders cancel here if they commute with all between, and otherwise in pauli.
// It keeps the global phase and moves nothing itself.
func pairToffolis(r *run) error {
	changed, err := r.edit(func(p *editPlan) error {
		if !p.verbatim && hasWideGates(p.block) {
			m := matcher{run: r, plan: p, open: map[label]side{}, openWide: map[uint64]int32{}}
			m.match()
			m.write()
		}
		return nil
	})
	if err != nil || !changed {
		return err
	}
	return once(cancel)(r)
}

func hasWideGates(b *ir.Block) bool {
	for i := range b.Len() {
		if len(b.Operands(i)) > 2 && b.Gate(i).IsUnitary() {
			return true
		}
	}
	return false
}

// toffoli is a ccx, or a gate that is one between two others.
type toffoli struct {
	index  int32
	labels [3]label
	// negative turns the sign of its rotations.
	negative bool
	// shared says, by the operand left out, that the other two are shared with some gate.
	shared [3]bool
	// partner is the gate whose remainder cancels this one's, or none, and hub the operand that is not shared with it.
	partner int32
	hub     int
}

// side is two operands of a toffoli, named by the third.
type side struct {
	gate    int32
	without int
}

func (t *toffoli) product(without int) label {
	return t.labels[0] ^ t.labels[1] ^ t.labels[2] ^ t.labels[without]
}

type matcher struct {
	*run
	plan   *editPlan
	labels labels
	gates  []toffoli
	// open holds the sides that no later gate has shared yet, and openWide the same for all the controls of a wider x.
	open     map[label]side
	openWide map[uint64]int32
}

// asToffoli returns the gate that goes before and after a ccx to make op, which is ir.I for a ccx itself.
func asToffoli(op ir.Op) (around ir.Op, ok bool) {
	switch base := op.Base(); {
	case len(op.Qubits) != 3 || base.NegControls > 0:
		return around, false
	case base.Gate == ir.Swap:
		return ir.Op{Gate: ir.CX, Qubits: []ir.Qubit{op.Qubits[2], op.Qubits[1]}, Pos: op.Pos}, true
	case base.Gate == ir.Z:
		return ir.Op{Gate: ir.H, Qubits: op.Qubits[2:], Pos: op.Pos}, true
	default:
		return around, base.Gate == ir.X
	}
}

func (m *matcher) match() {
	defer m.clearWires(m.plan.block)
	for i, op := range m.plan.block.All() {
		if op.Jumps() {
			m.open, m.openWide = map[label]side{}, map[uint64]int32{}
		}
		if len(op.Qubits) > 2 && op.Gate.IsUnitary() && !m.isNative(op) {
			if around, ok := asToffoli(op); ok {
				m.labels.follow(m.wires, around)
				m.add(int32(i), op.Qubits)
				m.labels.follow(m.wires, ir.Op{Gate: ir.CCX, Qubits: op.Qubits})
				m.labels.follow(m.wires, around)
				continue
			}
			m.addWide(int32(i), op.Base())
		}
		m.labels.follow(m.wires, op)
	}
}

func (m *matcher) add(index int32, qubits []ir.Qubit) {
	t, own := toffoli{index: index, partner: none}, int32(len(m.gates))
	for k, q := range qubits {
		at := m.labels.on(m.wires, q)
		if t.labels[k] = m.labels.z[at]; k == 2 {
			t.labels[k] = m.labels.x[at]
		}
	}
	signed := false
	for without := 2; without >= 0; without-- {
		product := t.product(without)
		earlier, found := m.open[product.unsigned()]
		if !found {
			m.open[product.unsigned()] = side{own, without}
			continue
		}
		delete(m.open, product.unsigned())
		other := &m.gates[earlier.gate]
		other.shared[earlier.without], t.shared[without] = true, true
		pairs := other.partner == none && t.partner == none
		if pairs {
			other.partner, other.hub, t.partner, t.hub = own, earlier.without, earlier.gate, without
		}
		if pairs || !signed {
			t.negative, signed = other.negative != (other.product(earlier.without) == product), true
		}
	}
	m.gates = append(m.gates, t)
}

// addWide writes two x on the same many controls as rotations, and phases on the controls that cancel.
func (m *matcher) addWide(index int32, op ir.Op) {
	if op.Gate != ir.X || op.NegControls > 0 || op.Controls > mostPairedControls {
		return
	}
	var key uint64
	for _, q := range op.Qubits[:op.Controls] {
		at := m.labels.on(m.wires, q)
		key += splitmix.Scramble(uint64(m.labels.z[at]) + uint64(q)<<1)
	}
	earlier, found := m.openWide[key]
	if !found {
		m.openWide[key] = index
		return
	}
	delete(m.openWide, key)
	for k, at := range []int32{earlier, index} {
		op, angle := m.plan.block.At(int(at)).Base(), math.Pi*float64(1-2*k)
		op.Gate, op.Params = ir.RX, []ir.Angle{ir.Number(angle)}
		m.plan.fresh.Append(op)
		m.plan.fresh.Append(ir.Op{Gate: ir.P, Controls: op.Controls - 1, Qubits: op.Qubits[:op.Controls], Params: []ir.Angle{ir.Number(angle / 2)}, Pos: op.Pos})
		m.plan.replace(at)
	}
}

// order returns the operands of a toffoli: its hub, the one that meets the hub twice in the 3 cx, and the one in the remainder.
func (m *matcher) order(own int32) (hub, twice, last int) {
	t := &m.gates[own]
	if t.partner == none {
		if t.shared[1] {
			return 2, 0, 1
		}
		return 2, 1, 0
	}
	if t.hub != 2 {
		return t.hub, 2, 1 - t.hub
	}
	// Partners must agree. A control that one of them shares, with the target, with a third gate goes on the outside.
	first, second := &m.gates[min(own, t.partner)], &m.gates[max(own, t.partner)]
	outside := first.labels[1]
	switch {
	case first.shared[1]:
		outside = first.labels[0]
	case second.shared[0] != second.shared[1] && !first.shared[0]:
		outside = second.labels[slices.Index(second.shared[:], true)^1]
	}
	if t.labels[0].unsigned() == outside.unsigned() {
		return 2, 0, 1
	}
	return 2, 1, 0
}

func (m *matcher) write() {
	var parts ir.Block
	for own := range int32(len(m.gates)) {
		t := &m.gates[own]
		if t.shared == [3]bool{} {
			continue
		}
		op := m.plan.block.At(int(t.index))
		around, _ := asToffoli(op)
		parts.Clear()
		if around.Gate != ir.I {
			parts.Append(around)
		}
		m.spell(&parts, own, op)
		if around.Gate != ir.I {
			parts.Append(around)
		}
		for i := range parts.Len() {
			if t.partner != none && t.partner < own {
				i = parts.Len() - 1 - i // All the rotations commute, so the reverse is the same gate.
			}
			m.plan.fresh.Append(parts.At(i))
		}
		m.plan.replace(t.index)
	}
}

func (m *matcher) spell(dst *ir.Block, own int32, op ir.Op) {
	add := func(g ir.Gate, angle float64, operands ...int) {
		var qubits [2]ir.Qubit
		for k, operand := range operands {
			qubits[k] = op.Qubits[operand]
		}
		params := []ir.Angle{ir.Number(angle)}
		dst.Append(ir.Op{Gate: g, Qubits: qubits[:len(operands)], Params: params[:len(g.Info().Params)], Pos: op.Pos})
	}
	forward, back, quarter := ir.T, ir.Tdg, math.Pi/2
	if m.gates[own].negative {
		forward, back, quarter = back, forward, -quarter
	}
	hub, twice, last := m.order(own)
	add(ir.H, 0, 2)
	add(forward, 0, hub)
	for _, control := range [...]int{twice, last, twice} {
		forward, back = back, forward
		add(ir.CX, 0, control, hub)
		add(forward, 0, hub)
	}
	add(ir.H, 0, 2)
	if hub == 2 {
		add(ir.CZ, 0, last, hub)
		add(ir.CP, quarter, last, twice)
	} else {
		add(ir.CX, 0, last, hub)
		add(ir.CRX, quarter, last, twice)
		add(back, 0, last)
	}
}
