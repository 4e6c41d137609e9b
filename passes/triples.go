package passes

import (
	"slices"

	"github.com/walshc-project/walshc/ir"
	"github.com/walshc-project/walshc/passes/internal/gadget"
)

// triple is gates on three qubits with nothing else between them. They can all come to the anchor, where the third qubit joins.
type triple struct {
	qubits  [3]ir.Qubit
	members []int32
	anchor  int32
	// links are the pairs of wires that its gates join, and runs counts the runs of gates on one pair.
	links      [][2]int
	cost, runs int
}

// growTriple gathers gates from a two-qubit gate on, up to a cost. Each wire's part begins and ends with such a gate.
func growTriple(b *ir.Block, next [][2]int32, taken []bool, start int32, most int) triple {
	end := int32(b.Len())
	first := b.Operands(int(start))
	t := triple{qubits: [3]ir.Qubit{first[0], first[1], -1}, anchor: none}
	// heads holds each wire's next operation, or end once it is closed, and loose the one-qubit gates since its last member.
	heads, last := [3]int32{start, start, end}, [2]int{}
	var loose [3][]int32
	for at := start; at < end && t.cost < most; at = slices.Min(heads[:]) {
		op := b.At(int(at))
		fits := !taken[at] && gadget.Takes(op) && op.IsNumeric()
		if fits && t.anchor == none && len(op.Qubits) == 2 {
			if k := slices.IndexFunc(op.Qubits, func(q ir.Qubit) bool { return !slices.Contains(first, q) }); k >= 0 {
				t.qubits[2], heads[2], t.anchor = op.Qubits[k], at, at
			}
		}
		var wires [2]int
		for k := 0; fits && k < len(op.Qubits); k++ {
			wires[k] = slices.Index(t.qubits[:], op.Qubits[k])
			fits = wires[k] >= 0 && heads[wires[k]] == at
		}
		switch {
		case !fits && t.anchor == none:
			return triple{}
		case !fits:
			heads[slices.Index(heads[:], at)] = end
		case len(op.Qubits) == 1:
			loose[wires[0]], heads[wires[0]] = append(loose[wires[0]], at), next[at][0]
		default:
			for k, wire := range wires {
				t.members, loose[wire], heads[wire] = append(t.members, loose[wire]...), loose[wire][:0], next[at][k]
			}
			t.members, t.cost = append(t.members, at), t.cost+1
			if slices.Sort(wires[:]); wires != last {
				t.runs, last = t.runs+1, wires
			}
			if !slices.Contains(t.links, wires) {
				t.links = append(t.links, wires)
			}
		}
	}
	return t
}
