package ir

import "slices"

// Device is a compile's target as data: passes ask it what is native, and
// never know a vendor's name.
type Device struct {
	Name string
	// Gates are the native unitary gates.
	Gates []Gate
	// Controllable are the gates that may take any number of controls, and
	// NegControls says whether those may be negative.
	Controllable []Gate
	NegControls  bool
	// MeasureLast asks for every final measurement to follow all the gates.
	MeasureLast bool
	// Qubits is the number of qubits; 0 means any number.
	Qubits int
	// Links are the pairs that a two-qubit gate may act on, in operand order.
	// None means any pair.
	Links []Link
}

// Link is a directed coupling between two qubits of a device.
type Link struct{ From, To Qubit }

// IsNative reports whether d takes the unitary op's gate, wherever it is placed.
func (d *Device) IsNative(op Op) bool {
	if op = op.Named(); op.Controls == 0 && slices.Contains(d.Gates, op.Gate) {
		return true
	}
	op = op.Base()
	return op.Controls > 0 && (op.NegControls == 0 || d.NegControls) && slices.Contains(d.Controllable, op.Gate)
}

// Check returns an error for each gate of c that d would refuse, up to the first hundred.
func (d *Device) Check(c *Circuit) Diagnostics {
	const most = 100
	if d.Qubits > 0 && c.NumQubits() > d.Qubits {
		return Diagnostics{c.Sources.Errorf(NoPos, "too-wide", "the circuit has %d qubits, and %s has %d", c.NumQubits(), d.Name, d.Qubits)}
	}
	links := make(map[Link]bool, len(d.Links))
	for _, link := range d.Links {
		links[link] = true
	}
	var refused Diagnostics
	for op := range c.Walk() {
		switch {
		case len(refused) == most:
			return refused
		case !op.Gate.IsUnitary():
		case !d.IsNative(op):
			refused = append(refused, c.Sources.Errorf(op.Pos, "not-native", "%s is not a gate of %s", op.Name(), d.Name))
		case len(links) > 0 && len(op.Qubits) > 1 && (len(op.Qubits) > 2 || !links[Link{op.Qubits[0], op.Qubits[1]}]):
			refused = append(refused, c.Sources.Errorf(op.Pos, "not-coupled", "%s has no link for %s from %s to %s",
				d.Name, op.Name(), c.QubitName(op.Qubits[0]), c.QubitName(op.Qubits[len(op.Qubits)-1])))
		}
	}
	return refused
}
