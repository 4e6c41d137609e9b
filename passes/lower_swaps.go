package passes

import (
	"slices"

	"github.com/walshc-project/walshc/ir"
	"github.com/walshc-project/walshc/ir/witness"
)

// lowerSwaps writes each swap as three cx, pointed so that the first or last
// cancels with a cx or cz next to it. One-qubit gates between them go through the swap.
func (l *lowerer) lowerSwaps(p *editPlan) {
	b, links := p.block, l.linkWires(p.block)
	claimed := make([]bool, b.Len())
	for _, e := range p.edits {
		claimed[e.at] = true
	}
	for i := range int32(b.Len()) {
		if b.Gate(int(i)) != ir.Swap || claimed[i] || len(b.Operands(int(i))) != 2 {
			continue
		}
		w := pairWriter{&p.fresh, b.At(int(i))}
		neighbour, between := links.neighbour(i, backward, claimed)
		side := backward
		if neighbour == none {
			neighbour, between = links.neighbour(i, forward, claimed)
			side = forward
		}
		isCZ := false
		if neighbour != none {
			w.op.Qubits, isCZ, claimed[neighbour] = b.Operands(int(neighbour)), b.Gate(int(neighbour)) == ir.CZ, true
		}
		if side == backward {
			w.swap(isCZ, 1)
		}
		for _, index := range between {
			moved := b.At(int(index))
			moved.Qubits, claimed[index] = []ir.Qubit{w.op.Qubits[0] + w.op.Qubits[1] - moved.Qubits[0]}, true
			p.fresh.Append(moved)
		}
		if side == forward {
			w.swap(isCZ, 0)
		}
		members := slices.Concat(between, []int32{i})
		slices.Sort(members)
		p.add(witness.Window{Kind: witness.Rewrite}, i, members)
	}
}

// swap writes three cx. To meet a cz, an h goes before them on one operand and after them on the other.
func (w pairWriter) swap(meetsCZ bool, hadamardFirst int) {
	reversed := w
	reversed.op.Qubits = []ir.Qubit{w.op.Qubits[1], w.op.Qubits[0]}
	if meetsCZ {
		w.add(ir.H, hadamardFirst)
	}
	w.both(ir.CX)
	reversed.both(ir.CX)
	w.both(ir.CX)
	if meetsCZ {
		w.add(ir.H, 1-hadamardFirst)
	}
}

// neighbour returns the cx or cz that is next to a gate on both its qubits, or
// none, and the one-qubit gates between them in time order.
func (w wireLinks) neighbour(gate int32, direction int, claimed []bool) (found int32, between []int32) {
	ends := w.links[gate][direction]
	for k := range ends {
		for ends[k] != none && !claimed[ends[k]] && isFusible(w.block.At(int(ends[k]))) && len(between) < longestRun {
			between, ends[k] = append(between, ends[k]), w.links[ends[k]][direction][0]
		}
	}
	if found = ends[0]; found == none || found != ends[1] || claimed[found] {
		return none, nil
	}
	if g := w.block.Gate(int(found)); g != ir.CX && g != ir.CZ || len(w.block.Operands(int(found))) != 2 {
		return none, nil
	}
	slices.Sort(between)
	return found, between
}
