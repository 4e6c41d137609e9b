package gadget

import (
	"context"
	"slices"
)

// Depth returns the two-qubit depth of what [Form.Write] would write, swaps aside.
func (f *Form) Depth() int { return depth(f.skeleton) }

func depth(gates []gate) (deepest int) {
	var reached [MaxWidth]int
	for _, g := range gates {
		if a, b := g.a.wire(), g.b.wire(); g.entangles() {
			reached[a] = max(reached[a], reached[b]) + 1
			reached[b], deepest = reached[a], max(deepest, reached[a])
		}
	}
	return deepest
}

// Flatten looks for less two-qubit depth, at up to half as many gates again. It synthesises
// the whole form anew, in random styles that shun the wires that are already deepest.
func (f *Form) Flatten(ctx context.Context, o Options) {
	const tries, mostHaste = 16, 40
	s, most := f.newSearch(o), f.Cost()*3/2
	for try := 0; try < tries && s.work < o.Effort && ctx.Err() == nil; try++ {
		how := s.wholeStyle()
		how.targets, how.haste = 64, 2+s.below(mostHaste)
		if s.synthesise(slices.Clone(f.skeleton), s.wires, most, how, try%2 == 1) && depth(s.out) < f.Depth() {
			f.skeleton = slices.Clone(s.out)
		}
	}
}
