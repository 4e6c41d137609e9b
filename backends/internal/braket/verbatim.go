package braket

import (
	"slices"

	"github.com/walshc-project/walshc/backends/internal/dialect"
	"github.com/walshc-project/walshc/backends/internal/machine"
	"github.com/walshc-project/walshc/ir"
)

// Verbatim returns the dialect that a QPU runs as it stands: every gate in one
// verbatim box, and then the measurements. Barriers before those stay if the device has them.
func Verbatim(m *machine.Machine) dialect.Dialect {
	var keep func(ir.Qubit) bool
	if !slices.Contains(m.Rules.Lacks, ir.Barrier) {
		keep = m.Has
	}
	d := Dialect()
	d.KeepsBoxes = false
	d.Write = func(c *ir.Circuit) (*dialect.Output, error) {
		p := start(c)
		p.KeepsBarriers = true
		gates, measures := p.Preserved(keep)
		p.Put("#pragma braket verbatim\nbox {\n")
		p.Statements(gates)
		p.Put("}\n")
		p.Circuit = c.WithBody(measures)
		p.Body()
		return p.Finish()
	}
	return d
}
