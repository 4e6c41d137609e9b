package stdlib

import "github.com/walshc-project/walshc/ir"

// AnyWork is the cap on work qubits that allows as many as save gates.
const AnyWork = 1<<31 - 1

// TransformCircuit returns [Transform] on a register named data.
func TransformCircuit(qubits int) (*ir.Circuit, error) { return dataCircuit(qubits, Transform) }

// OracleCircuit returns [Oracle] on the registers data, flag and, if it uses
// any, work, which has at most maxWork qubits.
func OracleCircuit(qubits int, band Band, maxWork int, o Options) (*ir.Circuit, error) {
	return o.circuit(oracle, qubits, band, maxWork)
}

// DetectCircuit returns [Detect] on the registers of [OracleCircuit].
func DetectCircuit(qubits int, band Band, maxWork int, o Options) (*ir.Circuit, error) {
	return o.circuit(detect, qubits, band, maxWork)
}

// EnergyCircuit returns [Prepare], then [Detect], then a measurement of the flag
// into the one-bit register in_band. That reads 1 with a probability equal to
// the band's share of the signal's energy. The qubits are as in [OracleCircuit].
func EnergyCircuit(signal []float64, band Band, maxWork int, o Options) (*ir.Circuit, error) {
	if err := checkSignal(signal); err != nil { // first: an empty signal makes most bands look wrong
		return nil, err
	}
	n := SignalQubits(len(signal))
	detector, err := DetectCircuit(n, band, maxWork, o)
	if err != nil {
		return nil, err
	}
	c, q := &ir.Circuit{QubitRegisters: detector.QubitRegisters}, inOrder(n, 0)
	if err := Prepare(&c.Block, signal, q.Data); err != nil {
		return nil, err
	}
	c.AppendBlock(&detector.Block)
	c.AddMeasure(q.Flag, c.AddBits("in_band", 1)[0])
	return c, nil
}

func (o Options) circuit(build builder, qubits int, band Band, maxWork int) (*ir.Circuit, error) {
	test, err := o.validate(qubits, band, maxWork)
	if err != nil {
		return nil, err
	}
	built := build(test, maxWork, o)
	c := &ir.Circuit{Block: built.Block}
	c.AddQubits("data", qubits)
	c.AddQubits("flag", 1)
	if built.Work > 0 {
		c.AddQubits("work", built.Work)
	}
	return c, nil
}
