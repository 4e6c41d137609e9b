package route

import (
	"github.com/walshc-project/walshc/ir"
	"github.com/walshc-project/walshc/passes/internal/synth"
)

// swapGates is what a swap costs alone, and bridgeGates a cx across one site.
const swapGates, bridgeGates = 3, 4

// priceNodes sets what each node costs, and what a swap next to it adds: 1 after a cx or a
// ZZ rotation, 0 after a generic block, and less where the block nearly is a swap.
func (s *sketcher) priceNodes() {
	single := append([]int32(nil), s.firstSingle...)
	// This is a forecast, so a wrong answer at a border costs little.
	const near = 1e-13
	var product synth.Product
	counter := synth.NewTwoQubit(nil, ir.CX)
	for id := range s.nodes {
		n := &s.nodes[id]
		n.gates, n.swap = 1, swapGates
		switch g := s.block.Gate(int(n.op)); {
		case !g.IsUnitary() || !s.commute:
		case s.next[n.op] == none && (g == ir.CX || g == ir.CZ):
			n.swap = 1
		case s.next[n.op] == none && g == ir.RZZ:
			n.gates, n.swap = 2, 1
		default:
			if s.multiply(&product, n, single) {
				plain, mirrored := counter.Fewest(product.Matrix(), near)
				n.gates, n.swap = int8(plain), int8(mirrored-plain)
			} else {
				n.gates = 2
				if s.block.Gate(int(s.lastOp[id])) == ir.CX {
					n.swap = 1 // The last cx cancels the swap's first.
				}
			}
		}
	}
}

// multiply sets product to that of a node's gates, and reports whether it could.
// It moves single, each qubit's next one-qubit gate, past the node.
func (s *sketch) multiply(product *synth.Product, n *node, single []int32) bool {
	apply := func(i int32) bool {
		op := s.block.At(int(i))
		known := op.IsNumeric() && op.Gate != ir.GPhase
		if known {
			product.Apply(op)
		}
		return known
	}
	pair := s.block.Operands(int(n.op))
	product.Reset(pair[0])
	for i := n.op; i != none; i = s.next[i] {
		for _, q := range pair {
			for ; single[q] != none && single[q] < i; single[q] = s.next[single[q]] {
				if single[q] > n.op && !apply(single[q]) {
					return false
				}
			}
		}
		if !apply(i) {
			return false
		}
	}
	return true
}
