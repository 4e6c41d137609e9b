package equiv

import (
	"fmt"
	"slices"

	"github.com/walshc-project/walshc/ir"
)

// alignment says which qubits and bits of two circuits correspond.
type alignment struct {
	sides [2]side
	// bits counts the shared numbers that the sides' bits have.
	bits int
	// isInferred says that a layout rests on the measurements, and isPinned that they place every one.
	isInferred, isPinned bool
	inferred             int // the side
	// isStretch says that the circuits are pieces of larger ones.
	isStretch bool
	notes     []string
}

type side struct {
	*ir.Circuit
	// layout places the qubits that both circuits have. All others are spare.
	layout ir.Layout
	// shared gives each bit the number that it shares with its counterpart.
	shared []int
}

func (a *alignment) qubits() int { return len(a.sides[0].layout.Initial) }

func align(first, second *ir.Circuit, o Options) (*alignment, error) {
	a := &alignment{}
	for s, c := range []*ir.Circuit{first, second} {
		a.sides[s] = side{Circuit: c, layout: c.Placement()}
	}
	if o.Layout != nil {
		if err := a.useLayout(*o.Layout); err != nil {
			return nil, err
		}
	}
	if o.Outcomes {
		for s, side := range a.sides {
			if !slices.Contains(writtenBits(side.Circuit), true) {
				a.sides[s].Circuit = side.measuredWhole()
			}
		}
	}
	a.matchInputs()
	a.matchBits()
	sizes := [2]int{len(a.sides[0].layout.Initial), len(a.sides[1].layout.Initial)}
	common := min(sizes[0], sizes[1])
	for s := range a.sides {
		l := &a.sides[s].layout
		l.Initial, l.Final = l.Initial[:common], l.Final[:common]
	}
	if s := a.unplaced(sizes); o.Layout == nil && s >= 0 {
		a.inferEnd(s)
	}
	switch {
	case o.Outcomes:
	case a.isInferred:
		a.notes = append(a.notes, "where qubits end is inferred from the final measurements")
	case sizes[0] != sizes[1]:
		a.notes = append(a.notes, fmt.Sprintf("the widths differ: the first %d qubits are matched in order, and the others start in 0 and must end there", common))
	}
	return a, nil
}

func (a *alignment) useLayout(l ir.Layout) error {
	first, second := &a.sides[0], &a.sides[1]
	refuse := func(format string, args ...any) error {
		return &ir.Diagnostic{Code: "layout", Message: fmt.Sprintf(format, args...)}
	}
	if len(l.Initial) != len(first.layout.Initial) && len(l.Initial) == first.NumQubits() {
		first.layout = (&ir.Circuit{PhysicalQubits: first.NumQubits()}).Placement()
	}
	for i, places := range [][]ir.Qubit{l.Initial, l.Final} {
		name, seen := [...]string{"initial_layout", "final_layout"}[i], map[ir.Qubit]bool{}
		if len(places) != len(first.layout.Initial) {
			return refuse("%s has length %d, and the first circuit's width is %d", name, len(places), len(first.layout.Initial))
		}
		for _, q := range places {
			// Physical qubits are not declared, so an idle one may lie beyond the last that is used.
			if q < 0 || int(q) >= second.NumQubits() && (second.PhysicalQubits == 0 || int(q) >= ir.Limits{}.WithDefaults().Qubits) {
				return refuse("%s names qubit %d, and the second circuit's width is %d", name, q, second.NumQubits())
			}
			if seen[q] {
				return refuse("%s names qubit %d twice", name, q)
			}
			if seen[q] = true; int(q) >= second.NumQubits() {
				second.Circuit = second.WithBody(&second.Block)
				second.PhysicalQubits = int(q) + 1
			}
		}
	}
	second.layout = l
	return nil
}

// measuredWhole returns the circuit with its source qubits measured at the end, into a register of their own.
func (s side) measuredWhole() *ir.Circuit {
	c := s.WithBody(&s.Block)
	for i, bit := range c.AddBits(unusedName(c), len(s.layout.Final)) {
		c.AddMeasure(s.layout.Final[i], bit)
	}
	return c
}

func unusedName(c *ir.Circuit) string {
	name := "all qubits"
	for slices.ContainsFunc(c.BitRegisters, func(r ir.Register) bool { return r.Name == name }) {
		name += "'"
	}
	return name
}
