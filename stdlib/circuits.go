package stdlib

import (
	"math/big"
	"strings"

	"github.com/walshc-project/walshc/ir"
	"github.com/walshc-project/walshc/stdlib/internal/interval"
)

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

// CrossingsCircuit returns the paper's zero-crossing counter on a register
// named data. From all zeros it leaves there the number of sign changes of
// (-1)^(secret·x) as x counts up. The secret is written highest bit first.
func CrossingsCircuit(secret string) (*ir.Circuit, error) {
	if secret == "" || strings.Trim(secret, "01") != "" {
		return nil, refuse("secret-syntax", "the secret %q is not a string of bits", secret).WithHint("write 0s and 1s, highest bit first, as in 101")
	}
	return dataCircuit(len(secret), func(b *ir.Block, data []ir.Qubit) error {
		hadamards(b, data)
		for i, q := range data {
			if secret[len(secret)-1-i] == '1' {
				b.Add(ir.Z, q)
			}
		}
		return Transform(b, data)
	})
}

// FourierCircuit returns [Fourier] on a register named data.
func FourierCircuit(qubits int) (*ir.Circuit, error) { return dataCircuit(qubits, Fourier) }

func dataCircuit(qubits int, build func(*ir.Block, []ir.Qubit) error) (*ir.Circuit, error) {
	if err := checkWidth(qubits); err != nil {
		return nil, err
	}
	c := &ir.Circuit{}
	return c, build(&c.Block, c.AddQubits("data", qubits))
}

// AtLeastCircuit returns [AtLeast] on the registers of [OracleCircuit].
func AtLeastCircuit(qubits int, bound *big.Int, maxWork int) (*ir.Circuit, error) {
	if err := checkWidth(qubits); err != nil {
		return nil, err
	}
	if err := checkBound(bound, qubits); err != nil {
		return nil, err
	}
	fromBound := func(test interval.Interval, maxWork int, _ Options) *interval.Circuit {
		test.From = bound
		return test.Flip(maxWork)
	}
	return Options{}.circuit(fromBound, qubits, Band{new(big.Int), powerOfTwo(qubits)}, maxWork)
}

// GroverCircuit returns one step of [NewBandGrover] on the registers data and,
// if it uses any, work. The preparation acts on the qubits from 0 up.
func GroverCircuit(prepare *ir.Block, qubits int, band Band, maxWork int) (*ir.Circuit, error) {
	if _, err := (Options{}).validate(qubits, band, maxWork); err != nil {
		return nil, err
	}
	c := &ir.Circuit{}
	data := c.AddQubits("data", qubits)
	if err := c.WithBody(prepare).Check(); err != nil {
		return nil, err
	}
	g, err := NewBandGrover(prepare, band, data, c.WithBody(prepare).AddQubits("work", min(maxWork, qubits)))
	if err != nil {
		return nil, err
	}
	g.Step(&c.Block)
	work := 0
	for i := range c.Len() {
		for _, q := range c.Operands(i) {
			work = max(work, int(q)+1-qubits)
		}
	}
	if work > 0 {
		c.AddQubits("work", work)
	}
	return c, nil
}
