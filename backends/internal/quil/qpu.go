package quil

import (
	"github.com/walshc-project/walshc/backends/internal/dialect"
	"github.com/walshc-project/walshc/ir"
)

// ForQPU returns the Quil that a Rigetti QPU runs as it stands: the gates in a
// block that quilc leaves alone, and then the measurements.
func ForQPU() dialect.Dialect {
	d := Dialect()
	d.Write = func(c *ir.Circuit) (*dialect.Output, error) {
		p := start(c)
		gates, measures := p.Preserved(nil)
		p.Put("PRAGMA PRESERVE_BLOCK\n")
		p.block(gates)
		p.Put("PRAGMA END_PRESERVE_BLOCK\n")
		p.block(measures)
		return p.Finish()
	}
	return d
}
