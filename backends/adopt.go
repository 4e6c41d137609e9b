package backends

import (
	"slices"

	"github.com/walshc-project/walshc/ir"
	"github.com/walshc-project/walshc/sim/verify"
)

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
