package passes

import (
	"slices"

	"github.com/walshc-project/walshc/ir"
	"github.com/walshc-project/walshc/ir/witness"
)

// shortestTree is the fewest cx in a row that a tree makes shallower.
const shortestTree = 6

var balanceRule = stretchRule{gates: 1 << 14, width: 1 << 10, takes: func(op ir.Op) bool { return op.Gate == ir.CX && op.Controls == 0 }}

// balance writes each ladder and fan of cx as a tree, of logarithmic depth and under twice the gates, if that lowers
// the two-qubit depth. It runs when depth comes first and all pairs are linked. It keeps the global phase. Its fences are all but cx.
func balance(r *run) error {
	if r.Prefer != PreferDepth || r.Device.Coupled {
		return nil
	}
	return r.attempt(func(t *run) (keep bool, err error) {
		keep, err = t.edit(func(p *editPlan) error {
			return t.planStretches(p, balanceRule, func(members []int32, pairs int) bool {
				return pairs >= shortestTree && writeTrees(p, members)
			})
		})
		return keep && t.circuit.Costs().TwoQubitDepth < r.circuit.Costs().TwoQubitDepth, err
	})
}

// cxPair is the control and the target of a cx.
type cxPair [2]ir.Qubit

// cxRow is cx gates that each share one qubit with the one before, and bring one new one.
type cxRow struct {
	gates []cxPair
	// The shared qubit is this operand of the earlier gate, and this of the later.
	earlier, later int
}

// findRows cuts cx gates into rows, whose order they can take.
func findRows(b *ir.Block, members []int32) (rows []cxRow) {
	// latest holds one more than the last row on each qubit.
	latest := map[ir.Qubit]int{}
	for _, index := range members {
		g := cxPair(b.Operands(int(index)))
		at := max(latest[g[0]], latest[g[1]])
		if at == 0 || latest[g[0]] == latest[g[1]] || !rows[at-1].extend(g) {
			rows = append(rows, cxRow{gates: []cxPair{g}})
			at = len(rows)
		}
		latest[g[0]], latest[g[1]] = at, at
	}
	return rows
}

func (r *cxRow) extend(g cxPair) bool {
	for later, q := range g {
		earlier := slices.Index(r.gates[len(r.gates)-1][:], q)
		if earlier >= 0 && (len(r.gates) == 1 || earlier == r.earlier && later == r.later) {
			r.gates, r.earlier, r.later = append(r.gates, g), earlier, later
			return true
		}
	}
	return false
}

// writeTrees reports whether it replaced a stretch.
func writeTrees(p *editPlan, members []int32) bool {
	rows := findRows(p.block, members)
	if !slices.ContainsFunc(rows, func(r cxRow) bool { return len(r.gates) >= shortestTree }) {
		return false
	}
	pos := p.block.At(int(members[0])).Pos
	for _, r := range rows {
		for _, g := range r.shallow() {
			p.fresh.Append(ir.Op{Gate: ir.CX, Qubits: g[:], Pos: pos})
		}
	}
	p.add(witness.Window{Kind: witness.Pauli}, members[0], members)
	return true
}

// shallow returns gates with the same product. A row that shares targets is one that shares controls, with every gate turned round.
func (r *cxRow) shallow() (gates []cxPair) {
	if len(r.gates) < shortestTree {
		return r.gates
	}
	qubits := []ir.Qubit{r.gates[0][r.later]}
	for _, g := range r.gates {
		qubits = append(qubits, g[1-r.later])
	}
	if r.earlier == r.later {
		gates = fanOut(qubits[0], qubits[1:])
	} else {
		gates = ladder(qubits)
	}
	for i, g := range gates {
		gates[i] = cxPair{g[r.later], g[1-r.later]}
	}
	return gates
}

// halve returns a cx from each even qubit of a list to the next, and those of one parity.
func halve(qubits []ir.Qubit, parity int) (gates []cxPair, half []ir.Qubit) {
	for i, q := range qubits {
		if i%2 == 1 {
			gates = append(gates, cxPair{qubits[i-1], q})
		}
		if i%2 == parity {
			half = append(half, q)
		}
	}
	return gates, half
}

// fanOut adds a control to each target. What is added to one of a pair between two cx on it reaches both.
func fanOut(control ir.Qubit, targets []ir.Qubit) []cxPair {
	if len(targets) == 1 {
		return []cxPair{{control, targets[0]}}
	}
	pairs, evens := halve(targets, 0)
	return slices.Concat(pairs, fanOut(control, evens), pairs)
}

// ladder adds to each qubit all those before it, as the adder of Brent and Kung does with carries.
func ladder(qubits []ir.Qubit) []cxPair {
	if len(qubits) < 2 {
		return nil
	}
	up, odds := halve(qubits, 1)
	down, _ := halve(qubits[1:], 1)
	return slices.Concat(up, ladder(odds), down)
}
