package backends

import (
	"slices"

	"github.com/walshc-project/walshc/ir"
)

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
