package passes

import (
	"cmp"

	"github.com/walshc-project/walshc/ir"
)

// Preference says which cost the passes lower first. The other breaks ties.
type Preference string

const (
	// PreferGates puts the number of two-qubit gates first. It is the default.
	PreferGates Preference = "gates"
	// PreferDepth puts two-qubit depth first. It may spend gates for that.
	// Up to 50,000 operations, the output is never deeper than that of [PreferGates].
	PreferDepth Preference = "depth"
)

func (p Preference) isValid() bool { return p == "" || p == PreferGates || p == PreferDepth }

// first returns the cost that comes first.
func (p Preference) first(c ir.Costs) int {
	if p == PreferDepth {
		return c.TwoQubitDepth
	}
	return c.TwoQubitGates
}

// compare is negative if a is the better.
func (p Preference) compare(a, b ir.Costs) int {
	return cmp.Or(p.first(a)-p.first(b), a.TwoQubitGates-b.TwoQubitGates, a.TwoQubitDepth-b.TwoQubitDepth)
}
