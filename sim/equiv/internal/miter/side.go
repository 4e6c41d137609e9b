package miter

import (
	"slices"

	"github.com/walshc-project/walshc/ir"
)

// Side is one circuit. End[k] is the wire that holds output k.
type Side struct {
	Gates []Gate
	End   []int
}

// renamed returns the side with each wire w called names[w].
func (s Side) renamed(names []int) Side {
	out := Side{Gates: make([]Gate, len(s.Gates)), End: make([]int, len(s.End))}
	for i, g := range s.Gates {
		out.Gates[i] = g.renamed(names)
	}
	for k, w := range s.End {
		out.End[k] = names[w]
	}
	return out
}

func (s Side) inverse() Side {
	inverse := Side{inverted(s.Gates), inverseOrder(s.End)}
	for i, g := range inverse.Gates {
		inverse.Gates[i] = g.renamed(inverse.End)
	}
	return inverse
}

// inOrder returns the side's gates, and then swaps that bring output k to wire k.
func (s Side) inOrder() []Gate {
	swap := newAction(ir.Op{Gate: ir.Swap})
	gates, end, outputOn := slices.Clip(s.Gates), slices.Clone(s.End), inverseOrder(s.End)
	for k := range end {
		if w := end[k]; w != k {
			gates = append(gates, Gate{action: swap, wires: []int{k, w}})
			end[outputOn[k]], outputOn[w] = w, outputOn[k]
		}
	}
	return gates
}

func identityOrder(n int) []int {
	order := make([]int, n)
	for i := range order {
		order[i] = i
	}
	return order
}

func inverseOrder(order []int) []int {
	inverse := make([]int, len(order))
	for i, at := range order {
		inverse[at] = i
	}
	return inverse
}

func (s Side) then(next Side) *Side {
	next = next.renamed(s.End)
	return &Side{slices.Concat(s.Gates, next.Gates), next.End}
}
