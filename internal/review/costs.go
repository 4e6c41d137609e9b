package review

import (
	"fmt"
	"maps"
	"slices"

	"github.com/walshc-project/walshc/ir"
)

// totals are the costs other than the count of one operation, by their JSON keys.
var totals = []struct {
	key, label string
	of         func(*ir.Costs) int
}{
	{"qubits", "qubits", func(c *ir.Costs) int { return c.Qubits }},
	{"used_qubits", "used qubits", func(c *ir.Costs) int { return c.UsedQubits }},
	{"gates", "gates", func(c *ir.Costs) int { return c.Gates }},
	{"two_qubit_gates", "two-qubit gates", func(c *ir.Costs) int { return c.TwoQubitGates }},
	{"wide_gates", "wider gates", func(c *ir.Costs) int { return c.WideGates }},
	{"depth", "depth", func(c *ir.Costs) int { return c.Depth }},
	{"two_qubit_depth", "two-qubit depth", func(c *ir.Costs) int { return c.TwoQubitDepth }},
}

// row is one cost of both circuits. A circuit that is absent costs nothing.
type row struct {
	label string
	a, b  int
}

func (f File) rows() (summary, operations []row) {
	a, b := f.A, f.B
	if a == nil {
		a = &ir.Costs{}
	}
	if b == nil {
		b = &ir.Costs{}
	}
	for _, total := range totals {
		summary = append(summary, row{total.label, total.of(a), total.of(b)})
	}
	names := slices.AppendSeq(slices.Collect(maps.Keys(a.Operations)), maps.Keys(b.Operations))
	slices.Sort(names)
	for _, name := range slices.Compact(names) {
		operations = append(operations, row{name, a.Operations[name], b.Operations[name]})
	}
	return summary, operations
}

func (r row) change() string {
	switch r.a {
	case r.b:
		return "0"
	case 0:
		return fmt.Sprintf("%+d", r.b)
	}
	return fmt.Sprintf("%+d (%+.1f%%)", r.b-r.a, 100*float64(r.b-r.a)/float64(r.a))
}
