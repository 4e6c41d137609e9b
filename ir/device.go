package ir

import "slices"

// Device is a compile's target as data: passes ask it what is native, and
// never know a vendor's name. The zero value of each field imposes nothing,
// except that Gates lists all that is native.
type Device struct {
	Name string
	// Gates are the native unitary gates, and Angles restrict their parameters.
	Gates  []Gate
	Angles []AngleRule
	// Controllable are the gates that may take any number of controls, and
	// NegControls says whether those may be negative.
	Controllable []Gate
	NegControls  bool
	// MeasureLast asks for every final measurement to follow all the gates.
	MeasureLast bool
	// NoBarriers says that barriers bind the passes and are then left out.
	NoBarriers bool

	// Qubits is one more than the highest label of a device with physical
	// qubits; 0 means that a circuit keeps its own, any number of them.
	Qubits int
	// Unusable are the labels below Qubits that are missing or dead.
	Unusable []Qubit
	// Coupled says that a two-qubit gate needs one of Links, in operand order.
	// A pair that works both ways is listed twice, and a dead one not at all.
	Coupled bool
	Links   []Link
	// Coordinates are each qubit's column and row in the vendor's picture; nil where the device's file has none.
	Coordinates [][2]int
	// Calibration is nil where the device's errors are unknown.
	Calibration *Calibration
}

// Link is a directed coupling between two qubits of a device.
type Link struct{ From, To Qubit }

// AngleRule restricts one parameter of a native gate: to exactly one of Values
// if there are any, and otherwise to the range from Min to Max. An unbound
// parameter never satisfies a rule.
type AngleRule struct {
	Gate     Gate
	Param    int
	Min, Max float64
	Values   []float64
}

// allows reports whether the rule admits an angle.
func (r AngleRule) allows(a Angle) bool {
	if len(r.Values) > 0 {
		return a.IsNumber() && slices.Contains(r.Values, a.constant)
	}
	return a.IsNumber() && r.Min <= a.constant && a.constant <= r.Max
}

// Calibration is how well a device's parts worked when they were last measured.
type Calibration struct {
	// Gate and Readout are by qubit: a physical one-qubit gate, and a measurement.
	Gate, Readout []Quality
	// Link is the native two-qubit gate on each of [Device.Links], in order.
	Link []Quality
	// Free are the gates that are a change of frame, with no error and no duration.
	Free []Gate
	// Tick is the length of the unit dt in seconds; 0 if unknown.
	Tick float64
}

// Quality is an operation's chance of error, and its duration in seconds. Either is 0 if unknown.
type Quality struct{ Error, Seconds float64 }

// HasGate reports whether d has the unitary op's gate, whatever its angles and wherever it is placed.
func (d *Device) HasGate(op Op) bool {
	if op.Controls > 0 {
		op = op.Named()
	}
	if op.Controls == 0 && slices.Contains(d.Gates, op.Gate) {
		return true
	}
	op = op.Base()
	return op.Controls > 0 && (op.NegControls == 0 || d.NegControls) && slices.Contains(d.Controllable, op.Gate)
}

// IsNative reports whether d takes the unitary op's gate with its angles, wherever it is placed.
func (d *Device) IsNative(op Op) bool {
	if !d.HasGate(op) {
		return false
	}
	op = op.Named()
	for _, rule := range d.Angles {
		if rule.Gate == op.Gate && rule.Param < len(op.Params) && !rule.allows(op.Params[rule.Param]) {
			return false
		}
	}
	return true
}
