package stdlib

import "github.com/walshc-project/walshc/ir"

// AnyWork, as a cap on work qubits, allows as many as save gates.
const AnyWork = 1<<31 - 1

// TransformCircuit returns [Transform] on a register named data.
func TransformCircuit(qubits int) (*ir.Circuit, error) {
	if err := checkWidth(qubits); err != nil {
		return nil, err
	}
	c := &ir.Circuit{}
	transform(&c.Block, c.AddQubits("data", qubits))
	return c, nil
}

// OracleCircuit returns [Oracle] on the registers data, flag and, if it uses
// any, work, which has at most maxWork qubits.
func OracleCircuit(qubits int, band Band, maxWork int, o Options) (*ir.Circuit, error) {
	c, q, err := declare(qubits, band, maxWork, o)
	if err != nil {
		return nil, err
	}
	if err := Oracle(&c.Block, band, q, o); err != nil {
		return nil, err
	}
	return c, nil
}

// DetectCircuit returns [Detect] on the registers of [OracleCircuit].
func DetectCircuit(qubits int, band Band, maxWork int, o Options) (*ir.Circuit, error) {
	c, q, err := declare(qubits, band, maxWork, o)
	if err != nil {
		return nil, err
	}
	if err := Detect(&c.Block, band, q, o); err != nil {
		return nil, err
	}
	return c, nil
}

// EnergyCircuit returns [Prepare], then [Detect], then a measurement of the flag
// into the one-bit register in_band. That reads 1 with a probability equal to
// the band's share of the signal's energy. The qubits are as in [OracleCircuit].
func EnergyCircuit(signal []float64, band Band, maxWork int, o Options) (*ir.Circuit, error) {
	if err := checkSignal(signal); err != nil { // first: an empty signal makes most bands look wrong
		return nil, err
	}
	c, q, err := declare(SignalQubits(len(signal)), band, maxWork, o)
	if err != nil {
		return nil, err
	}
	if err := Prepare(&c.Block, signal, q.Data); err != nil {
		return nil, err
	}
	if err := Detect(&c.Block, band, q, o); err != nil {
		return nil, err
	}
	c.AddMeasure(q.Flag, c.AddBits("in_band", 1)[0])
	return c, nil
}

// declare returns an empty circuit with the registers that the band's oracle uses.
func declare(qubits int, band Band, maxWork int, o Options) (*ir.Circuit, Qubits, error) {
	work, err := WorkQubits(qubits, band, maxWork, o)
	if err != nil {
		return nil, Qubits{}, err
	}
	c := &ir.Circuit{}
	q := Qubits{Data: c.AddQubits("data", qubits), Flag: c.AddQubits("flag", 1)[0]}
	if work > 0 {
		q.Work = c.AddQubits("work", work)
	}
	return c, q, nil
}
