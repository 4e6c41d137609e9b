package backends

import (
	"slices"

	"github.com/walshc-project/walshc/backends/internal/braket"
	"github.com/walshc-project/walshc/backends/internal/openqasm"
	"github.com/walshc-project/walshc/ir"
	"github.com/walshc-project/walshc/sim/verify"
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

// startingLayout returns the layout that the options ask for, if any.
func (job *compilation) startingLayout() ([]ir.Qubit, error) {
	switch {
	case !job.TrivialLayout && job.InitialLayout == nil:
		return nil, nil
	case job.device.Qubits == 0:
		return nil, optionErrorf("layout", "%s has no physical qubits to lay a circuit out on", job.device.Name).
			WithHint("choose a device with --target or --coupling")
	case !job.TrivialLayout && len(job.InitialLayout) == len(job.source.Placement().Initial):
		return job.withNeighbours(job.InitialLayout, job.source.NumQubits()), nil
	case !job.TrivialLayout:
		return job.InitialLayout, nil
	case job.source.PhysicalQubits > 0:
		job.note("the circuit is on physical qubits, so the trivial layout leaves each on its own label")
		return nil, nil
	}
	if working := job.device.Working(); len(working) >= job.source.NumQubits() {
		return working[:job.source.NumQubits()], nil
	}
	return nil, nil // The passes refuse a circuit that is too wide.
}

// withNeighbours extends a layout to a width with the nearest free qubits. They
// take the spare qubits that an earlier output of ours was routed through.
func (job *compilation) withNeighbours(layout []ir.Qubit, width int) []ir.Qubit {
	if len(layout) >= width || job.source.PhysicalQubits > 0 {
		return layout
	}
	neighbours := map[ir.Qubit][]ir.Qubit{}
	for _, link := range job.device.Links {
		neighbours[link.From] = append(neighbours[link.From], link.To)
		neighbours[link.To] = append(neighbours[link.To], link.From)
	}
	layout = slices.Clone(layout)
	add := func(candidates []ir.Qubit) {
		for _, q := range candidates {
			if len(layout) < width && !slices.Contains(layout, q) {
				layout = append(layout, q)
			}
		}
	}
	for i := 0; i < len(layout); i++ {
		add(neighbours[layout[i]])
	}
	add(job.device.Working())
	return layout
}

// adopt frees an earlier output of ours from what was only for its own device:
// the verbatim box around its gates, and its physical qubits if this device lacks any of them.
func (job *compilation) adopt() error {
	c := job.source
	if c.PhysicalQubits == 0 && job.device.Qubits > 0 && c.Layout != nil && len(c.Layout.Initial) < c.NumQubits() {
		// OpenQASM 2 can only declare a device's qubits, all of them, as a register.
		c = c.WithBody(&c.Block)
		c.PhysicalQubits, c.QubitRegisters = c.NumQubits(), nil
	}
	if c.PhysicalQubits == 0 || job.keepsGates && job.device.Qubits == 0 || !isOurOutput(c) {
		return nil
	}
	original := job.source
	var numbers []ir.Qubit
	if job.source = unboxed(c); job.device.Qubits > 0 {
		job.source, numbers = job.refit(job.source)
	}
	if job.faults.adoption != nil {
		job.source = job.faults.adoption(job.source)
	}
	if job.Verify == VerifyOff || job.source == original {
		return nil
	}
	return failed(verify.Renumbering(original, job.source, numbers))
}

func isOurOutput(c *ir.Circuit) bool {
	return slices.ContainsFunc([]language{qasmLanguage, quilLanguage}, func(l language) bool {
		header, _ := c.WithBody(&ir.Block{}).ReadHeader(l.comment, false, ir.Limits{})
		return header != nil
	})
}

// unboxed opens a verbatim box that only measurements follow.
func unboxed(c *ir.Circuit) *ir.Circuit {
	if c.Len() == 0 || c.Gate(0) != ir.Verbatim {
		return c
	}
	gates := c.At(0).Flow.Blocks[0]
	body := &ir.Block{Phase: c.Phase}
	body.Grow(gates.Len() + c.Len())
	body.AppendBlock(gates)
	for i := 1; i < c.Len(); i++ {
		if c.Gate(i) != ir.Measure {
			return c
		}
		body.Append(c.At(i))
	}
	return c.WithBody(body)
}

// refit narrows c to the qubits that matter. They keep their labels if the device has them all.
// It also returns each qubit's new number, or nil if none has changed.
func (job *compilation) refit(c *ir.Circuit) (*ir.Circuit, []ir.Qubit) {
	used := touchedQubits(c, c.PhysicalQubits)
	mark := func(qubits []ir.Qubit) {
		for _, q := range qubits {
			used[q] = true
		}
	}
	for _, r := range c.Results {
		mark(r.Qubits)
	}
	layout, fits := c.Placement(), true
	for q, isUsed := range used {
		fits = fits && (!isUsed || job.device.Has(ir.Qubit(q)))
	}
	mark(layout.Initial)
	mark(layout.Final)
	fits = fits && !slices.Contains(used[min(len(used), job.device.Qubits):], true)
	if !fits {
		job.note("the source is on another device's qubits, so it is laid out anew")
	}
	stays := fits && job.InitialLayout == nil && !job.TrivialLayout
	if stays && c.PhysicalQubits <= job.device.Qubits {
		return c, nil
	}
	numbers, width := slices.Repeat([]ir.Qubit{-1}, len(used)), 0
	number := func(q ir.Qubit) {
		if numbers[q] < 0 {
			numbers[q] = ir.Qubit(width)
			width++
		}
	}
	if !stays { // An initial layout lists the first source's qubits, in its order.
		for _, q := range layout.Initial {
			number(q)
		}
	}
	for q, isUsed := range used {
		if isUsed || stays && q < job.device.Qubits {
			number(ir.Qubit(q))
		}
	}
	narrow := renumbered(c, numbers)
	if narrow.PhysicalQubits = width; !stays {
		narrow.PhysicalQubits, narrow.QubitRegisters = 0, []ir.Register{{Name: "q", Size: width}}
	}
	return narrow, numbers
}

// renumbered gives each qubit its new number. Those that have a negative one may appear only in barriers.
func renumbered(c *ir.Circuit, numbers []ir.Qubit) *ir.Circuit {
	through := func(qubits []ir.Qubit) (moved []ir.Qubit) {
		for _, q := range qubits {
			if numbers[q] >= 0 {
				moved = append(moved, numbers[q])
			}
		}
		return moved
	}
	other := c.WithBody(c.Map(func(op ir.Op) ir.Op {
		op.Qubits = through(op.Qubits)
		return op
	}))
	layout := c.Placement()
	other.Layout, other.Results = &ir.Layout{Initial: through(layout.Initial), Final: through(layout.Final)}, slices.Clone(c.Results)
	for i, r := range other.Results {
		other.Results[i].Qubits = through(r.Qubits)
	}
	return other
}
