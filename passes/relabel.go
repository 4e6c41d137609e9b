package passes

import (
	"slices"

	"github.com/walshc-project/walshc/ir"
)

// relabel removes each swap, and each three cx that make one, and renames the
// qubits of all that follows. It keeps the global phase. It leaves swaps inside
// blocks, where every path must end in one layout, and swaps of physical qubits,
// whose places their author chose.
//
// To keep the order it puts the qubits back before each operation that is no
// gate, so no swap crosses one, and never with more swaps than it removed.
func relabel(r *run, p *editPlan) error {
	if !p.top {
		return nil
	}
	// A result such as the state vector reads every qubit where it is.
	keepOrder := r.KeepOrder || len(r.circuit.Results) > 0
	m := mover{plan: p, width: r.circuit.NumQubits()}
	end := measurementsStart(p.block)
	var swaps map[int32][]int32
	if r.Level > O0 && r.circuit.PhysicalQubits == 0 {
		swaps = r.findSwaps(p.block)
	}
	for i := range end {
		if keepOrder && !p.block.Gate(int(i)).IsUnitary() {
			m.restore(i, m.moved, m.moved)
		}
		if members, ok := swaps[i]; ok {
			qubits := p.block.Operands(int(i))
			m.exchange(i, qubits[0], qubits[1], members...)
		}
	}
	if layout := r.circuit.Layout; r.KeepOrder && layout.IsPermuted() && len(r.circuit.Results) == 0 {
		m.restore(end, layout.Final, layout.Initial)
	} else if keepOrder {
		m.restore(end, m.moved, m.moved)
		if m.removed == m.added {
			p.edits = nil // The swaps would only have moved, away from gates that they might cancel with.
		}
	}
	return nil
}

// mayPermute reports whether a block may end with its qubits in another order.
func (r *run) mayPermute(s scope) bool {
	return s.top && !r.KeepOrder && len(r.circuit.Results) == 0 && r.circuit.PhysicalQubits == 0
}

// findSwaps returns the gates of each swap, by the first of them.
func (r *run) findSwaps(b *ir.Block) map[int32][]int32 {
	defer r.clearWires(b)
	swaps := map[int32][]int32{}
	// run.wires holds one more than the last operation on each qubit. reversed
	// holds the same for the cx just before a cx, on its qubits the other way round.
	reversed := make([]int32, b.Len())
	for i := range int32(b.Len()) {
		g, qubits, mark := b.Gate(int(i)), b.Operands(int(i)), i+1
		if g == ir.Swap && len(qubits) == 2 {
			swaps[i] = []int32{i}
		}
		if g == ir.CX && len(qubits) == 2 {
			if last := r.wires[qubits[0]] - 1; last >= 0 && last == r.wires[qubits[1]]-1 &&
				b.Gate(int(last)) == ir.CX && slices.Equal(b.Operands(int(last)), []ir.Qubit{qubits[1], qubits[0]}) {
				reversed[i] = last + 1
				if first := reversed[last] - 1; first >= 0 {
					swaps[first], mark = []int32{first, last, i}, 0
				}
			}
		}
		for _, q := range qubits {
			r.wires[q] = mark
		}
	}
	return swaps
}

// mover follows the qubits as a plan's exchanges move them.
type mover struct {
	plan           *editPlan
	width          int
	place, holder  []ir.Qubit // each the other's inverse
	moved          []ir.Qubit
	removed, added int
}

func (m *mover) start() {
	if m.place == nil {
		m.place, m.holder = unmoved(m.width), unmoved(m.width)
	}
}

func (m *mover) exchange(at int32, a, b ir.Qubit, old ...int32) {
	m.start()
	m.plan.exchange(at, a, b, old...)
	m.place[a], m.place[b] = m.place[b], m.place[a]
	m.holder[m.place[a]], m.holder[m.place[b]] = a, b
	if len(old) > 0 {
		m.moved = append(m.moved, a, b)
		m.removed++
	}
}

// restore adds the swaps that bring each of the qubits to its goal.
func (m *mover) restore(at int32, qubits, goals []ir.Qubit) {
	for i, q := range qubits {
		m.start()
		if other := m.holder[goals[i]]; other != q {
			m.plan.fresh.Add(ir.Swap, q, other)
			m.exchange(at, q, other)
			m.added++
		}
	}
	m.moved = m.moved[:0]
}
