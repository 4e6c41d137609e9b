package fuse

import (
	"slices"

	"github.com/walshc-project/walshc/sim/internal/kernel"
)

// pair is a stretch of steps that touch only two wires.
type pair struct {
	wires [2]int
	steps []int
	at    int // its first step on both wires, whose place it can take
}

// Pairs replaces each stretch of steps on two wires with one 4x4 matrix, where
// that is cheaper. It reuses the slice.
func Pairs(steps []kernel.Step) []kernel.Step {
	if len(steps) < 2 {
		return steps
	}
	replaced := make([]bool, len(steps))
	for _, p := range findPairs(steps) {
		separately := 0
		for _, i := range p.steps {
			separately += cost(&steps[i])
		}
		if separately <= matrixCost {
			continue
		}
		product := p.product(steps)
		for _, i := range p.steps {
			replaced[i] = i != p.at
		}
		steps[p.at] = product
	}
	kept := steps[:0]
	for i := range steps {
		if !replaced[i] {
			kept = append(kept, steps[i])
		}
	}
	return kept
}

// matrixCost is the [cost] of a 4x4 matrix.
const matrixCost = 5

// cost is the rough time of a step in any form of state, with a permutation as 2.
// An array joins more for itself, where it has no sparsity to lose.
func cost(step *kernel.Step) int {
	switch {
	case len(step.Targets) == 2:
		return matrixCost
	case step.Mixes:
		return 3
	}
	return 2
}

func findPairs(steps []kernel.Step) []*pair {
	var pairs []*pair
	var wires []int
	open, loose := map[int]*pair{}, map[int][]int{} // by wire: its pair, or else its one-wire steps
	for i := range steps {
		wires = steps[i].AppendWires(wires[:0])
		if len(wires) == 0 {
			continue
		}
		switch p := open[wires[0]]; {
		case p != nil && len(wires) <= 2 && p == open[wires[len(wires)-1]]:
			p.steps = append(p.steps, i)
		case len(wires) == 1:
			loose[wires[0]] = append(loose[wires[0]], i)
		case len(wires) == 2:
			p = &pair{wires: [2]int(wires), steps: slices.Concat(loose[wires[0]], loose[wires[1]], []int{i}), at: i}
			pairs = append(pairs, p)
			for _, w := range wires {
				open[w] = p
				delete(loose, w)
			}
		default:
			for _, w := range wires {
				delete(open, w)
				delete(loose, w)
			}
		}
	}
	return pairs
}

func (p *pair) product(steps []kernel.Step) kernel.Step {
	factors := make([]kernel.Step, len(p.steps))
	for i, at := range p.steps {
		factors[i] = steps[at]
	}
	product := kernel.Step{Targets: p.wires[:], Pos: steps[p.at].Pos}
	product.SetProduct(factors...)
	return product
}
