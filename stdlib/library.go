package stdlib

import (
	"math/big"
	"strings"

	"github.com/walshc-project/walshc/ir"
	"github.com/walshc-project/walshc/stdlib/internal/interval"
)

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

func checkBound(bound *big.Int, qubits int) error {
	if end := powerOfTwo(qubits); bound == nil || bound.Sign() < 0 || bound.Cmp(end) > 0 {
		return refuse("bound-range", "the bound must be 0 to %v, got %v", end, bound)
	}
	return nil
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
