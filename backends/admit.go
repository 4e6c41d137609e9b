package backends

import (
	"github.com/walshc-project/walshc/backends/internal/braket"
	"github.com/walshc-project/walshc/backends/internal/openqasm"
	"github.com/walshc-project/walshc/ir"
)

// admit refuses, before any work, a source that the destination can never run.
func (job *compilation) admit() error {
	c := job.source
	if refused := job.device.Refusals(c); len(refused) > 0 {
		return refused
	}
	if job.format.isJob() && len(c.Inputs) > 0 {
		return c.Sources.Errorf(c.Inputs[0].Pos, "job", "a job needs a value for the input %s", c.Inputs[0].Name).
			WithHint("give it with --set %s=VALUE", c.Inputs[0].Name)
	}
	if job.target.isIBM() {
		return openqasm.CheckIBMConditions(c)
	}
	return nil
}

// withinCaps holds a compiled circuit and its text to the device's limits, which only now can be judged.
func (job *compilation) withinCaps(compiled *ir.Circuit, text []byte) error {
	if over := job.device.Oversize(compiled, job.format.isJob()); over != nil && over.Severity == ir.Error {
		return over
	} else if over != nil {
		job.notes = append(job.notes, over)
	}
	if over := job.overlong(compiled, job.format.program(), text); over != nil {
		return over
	}
	return nil
}

func (d *destination) overlong(c *ir.Circuit, language Format, text []byte) *ir.Diagnostic {
	if !d.target.isBraket() || language != Braket {
		return nil
	}
	return d.device.Overlong(c.Sources, len(braket.Action(string(text))))
}
