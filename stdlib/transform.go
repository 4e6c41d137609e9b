package stdlib

import "github.com/walshc-project/walshc/ir"

// Transform appends the sequency-ordered Walsh-Hadamard transform as the paper
// writes it: H on every qubit, a ladder of CX, and SWAPs that reverse the order.
// Afterwards the amplitude of k is that of the Walsh function with k sign changes.
func Transform(b *ir.Block, data []ir.Qubit) error {
	if err := checkData(data); err != nil {
		return err
	}
	transform(b, data)
	return nil
}

// InverseTransform appends the gates of [Transform] in reverse order.
func InverseTransform(b *ir.Block, data []ir.Qubit) error {
	var forward ir.Block
	if err := Transform(&forward, data); err != nil {
		return err
	}
	inverse, err := forward.Inverse()
	if err == nil {
		b.AppendBlock(inverse)
	}
	return err
}

func transform(b *ir.Block, data []ir.Qubit) {
	hadamards(b, data)
	for i := 1; i < len(data); i++ {
		b.Add(ir.CX, data[i-1], data[i])
	}
	reverseOrder(b, data)
}

func hadamards(b *ir.Block, data []ir.Qubit) {
	for _, q := range data {
		b.Add(ir.H, q)
	}
}

func reverseOrder(b *ir.Block, data []ir.Qubit) {
	for i := range len(data) / 2 {
		b.Add(ir.Swap, data[i], data[len(data)-1-i])
	}
}
