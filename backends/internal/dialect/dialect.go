// Package dialect says what a writer for one output format promises, and holds
// the parts that the writers share: names, the header, notes and conditions.
//
// A writer is one to one. Its text reads back to the same gates, measurements,
// numbering and layout. It may restate control flow in any equivalent form, and
// leave out only what its [Dialect] says. It refuses anything else that the
// format cannot say.
//
// Start at [Dialect], then [Writer].
package dialect

import "github.com/walshc-project/walshc/ir"

// Dialect is an output format: what it can say, and how to write it.
type Dialect struct {
	Name string
	// Gates, Controllable and NegControls are all that Write takes, as in [ir.Device].
	Gates, Controllable []ir.Gate
	NegControls         bool
	// Portable is the default basis: gates that every reader of the format takes without a definition.
	Portable []ir.Gate
	// What is not kept is left out of the text. A box's contents always stay.
	KeepsPhase, KeepsBarriers, KeepsBoxes bool
	// MeasureLast says that the format's machines want final measurements after all gates.
	MeasureLast bool
	// Write takes a circuit that passes [ir.Circuit.Check]. Its error is an
	// [*ir.Diagnostic] for the first thing that the format cannot say.
	Write func(c *ir.Circuit) (*Output, error)
}

// Output is a written circuit.
type Output struct {
	Text []byte
	// Bits says where each of the circuit's bit registers is in the text.
	Bits []ir.BitPlace
	// Inputs maps each input that was renamed to its new name.
	Inputs map[string]string
	Notes  ir.Diagnostics
}

// GateNames holds a format's name for each unitary gate that it has.
type GateNames [ir.Unitary + 1]string

// Gates lists the gates that have a name, in the table's order.
func (n *GateNames) Gates() []ir.Gate {
	var gates []ir.Gate
	for g, name := range n {
		if name != "" {
			gates = append(gates, ir.Gate(g))
		}
	}
	return gates
}
