package passes

import (
	"slices"
	"testing"
)

func TestEveryLevelKeepsTheOrderingConstraints(t *testing.T) {
	for _, level := range levels {
		names := level.Passes()
		backward := slices.Clone(names)
		slices.Reverse(backward)
		for _, p := range Table() {
			last := len(names) - 1 - slices.Index(backward, p.Name)
			for _, constraint := range p.after {
				if slices.Index(names, constraint.pass.Name) > last {
					t.Errorf("-O %d: %s must follow %s: %s", level.Number(), p.Name, constraint.pass.Name, constraint.why)
				}
			}
		}
	}
}
