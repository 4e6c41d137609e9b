// Package machine describes a vendor's device beyond what the passes need to
// know: what it lacks, its limits, and how well a circuit is likely to run on it.
//
// All of it is data. The vendors' packages fill a [Machine] from a device file
// or from a lattice of this package, and nothing here asks for a vendor's name.
//
// Start at [Machine], then rules.go.
package machine

import (
	"math"
	"slices"

	"github.com/walshc-project/walshc/ir"
)

// MostQubits bounds a device, so that a damaged file or a mistyped flag cannot ask for all the memory.
const MostQubits = 100_000

// Machine is a device and the rules of the service in front of it. Its slices are shared: replace them, never change them.
type Machine struct {
	ir.Device
	Rules Rules
	// Backend is what the vendor's service calls the device; empty if that is not known.
	Backend string
	// Fractional are the gates that become native on request, and FractionalDead the links on which they do not work.
	Fractional     []ir.Gate
	FractionalDead []ir.Link
	// Recompiled names the gates that the service takes outside a verbatim box, and compiles itself.
	Recompiled []string
	// AnyLink is the two-qubit gate of a calibrated device that couples every pair.
	AnyLink ir.Quality
	// Tick is the length of the unit dt in seconds, which a calibration does not give; 0 if unknown.
	Tick float64
}

// UpToQuarterTurn is the rule for a gate whose one angle must lie from 0 to π/2.
func UpToQuarterTurn(g ir.Gate) ir.AngleRule { return ir.AngleRule{Gate: g, Max: math.Pi / 2} }

// Connect replaces the device's qubits and links, and so forgets its calibration.
func (m *Machine) Connect(l Lattice) {
	m.Qubits, m.Unusable, m.Coupled, m.Links = l.Qubits, l.Missing, true, l.Links
	m.Calibration, m.FractionalDead, m.Coordinates = nil, nil, nil
}

// Retire takes dead qubits, their links and other dead links out of use.
func (m *Machine) Retire(qubits []ir.Qubit, links []ir.Link) {
	m.Unusable = slices.Compact(slices.Sorted(slices.Values(slices.Concat(m.Unusable, qubits))))
	dead := make(map[ir.Link]bool, len(links))
	for _, link := range links {
		dead[link] = true
	}
	var kept []ir.Link
	var qualities []ir.Quality
	for i, link := range m.Links {
		if dead[link] || !m.Has(link.From) || !m.Has(link.To) {
			continue
		}
		kept = append(kept, link)
		if m.Calibration != nil {
			qualities = append(qualities, m.Calibration.Link[i])
		}
	}
	m.Links = kept
	if m.Calibration != nil {
		calibration := *m.Calibration
		calibration.Link, m.Calibration = qualities, &calibration
	}
}

// Has reports whether the device has a working qubit with that label.
func (m *Machine) Has(q ir.Qubit) bool {
	_, unusable := slices.BinarySearch(m.Unusable, q)
	return m.Qubits == 0 || int(q) < m.Qubits && !unusable
}

// Working lists the labels of the working qubits, in increasing order.
func (m *Machine) Working() []ir.Qubit {
	var working []ir.Qubit
	for q := range ir.Qubit(m.Qubits) {
		if m.Has(q) {
			working = append(working, q)
		}
	}
	return working
}
