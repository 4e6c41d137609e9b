package stdlib

import (
	"math"

	"github.com/walshc-project/walshc/ir"
)

// Fourier appends the quantum Fourier transform, which takes |x⟩ to the sum
// over y of exp(2πi·xy/N)|y⟩/√N. It ends with the SWAPs that reverse the order.
func Fourier(b *ir.Block, data []ir.Qubit) error {
	if err := checkData(data); err != nil {
		return err
	}
	fourier(b, data, 1)
	return nil
}

// InverseFourier appends the inverse of [Fourier].
func InverseFourier(b *ir.Block, data []ir.Qubit) error {
	if err := checkData(data); err != nil {
		return err
	}
	fourier(b, data, -1) // the matrix is symmetric, so its inverse is its conjugate
	return nil
}

func fourier(b *ir.Block, data []ir.Qubit, sign float64) {
	for high := len(data) - 1; high >= 0; high-- {
		b.Add(ir.H, data[high])
		for low := high - 1; low >= 0; low-- {
			if angle := math.Ldexp(sign*math.Pi, low-high); angle != 0 {
				b.AddRotation(ir.CP, ir.Number(angle), data[low], data[high])
			}
		}
	}
	reverseOrder(b, data)
}
