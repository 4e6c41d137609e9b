package golden

import (
	"fmt"
	"math"
	"math/big"
	"math/cmplx"
	"testing"

	"github.com/walshc-project/walshc/ir"
	"github.com/walshc-project/walshc/stdlib"
	"github.com/walshc-project/walshc/stdlib/estimate"
)

// ramp returns a state whose amplitudes all differ.
func ramp(length int) []float64 {
	amplitudes := make([]float64, length)
	for i := range amplitudes {
		amplitudes[i] = float64(i+1) / math.Sqrt(float64(length*(length+1)*(2*length+1)/6))
	}
	return amplitudes
}

func preparation(t *testing.T, signal []float64) *ir.Circuit {
	c := &ir.Circuit{}
	succeed(t, stdlib.Prepare(&c.Block, signal, c.AddQubits("data", stdlib.SignalQubits(len(signal)))))
	return c
}

// onRamp runs a circuit on a ramp over its lowest qubits. entry gives the circuit's matrix on those.
func onRamp(t *testing.T, name string, c *ir.Circuit, length int, entry func(row, column int) complex128) example {
	body := preparation(t, ramp(length))
	body.AppendBlock(&c.Block)
	e := example{name, c.WithBody(&body.Block), make([]complex128, 1<<c.NumQubits())}
	for row := range length {
		for column, amplitude := range ramp(length) {
			e.want[row] += entry(row, column) * complex(amplitude, 0)
		}
	}
	return e
}

func oneIf(holds bool) float64 {
	if holds {
		return 1
	}
	return 0
}

// spectrum returns the sequency amplitudes of eight samples of ±1.
func spectrum(samples []float64) (amplitudes [8]float64) {
	for k, row := range sequencyMatrix {
		for j, sample := range samples {
			amplitudes[k] += row[j] * sample / 8
		}
	}
	return amplitudes
}

// generatedExamples are the circuits of gen beyond the paper's detector.
func generatedExamples(t *testing.T) []example {
	signal := []float64{3, -1, 0, 2, -5, 1, 3}
	prepared := example{"prepare", preparation(t, signal), make([]complex128, 8)}
	for i, sample := range signal {
		prepared.want[i] = complex(sample/7, 0)
	}
	examples := []example{prepared, onRamp(t, "qft", must(stdlib.FourierCircuit(4))(t), 16, func(row, column int) complex128 {
		return cmplx.Rect(0.25, 2*math.Pi*float64(row*column)/16)
	})}
	for secret, count := range zeroCrossings {
		e := example{fmt.Sprintf("counter-%03b", secret), must(stdlib.CrossingsCircuit(fmt.Sprintf("%03b", secret)))(t), make([]complex128, 8)}
		e.want[count] = 1
		examples = append(examples, e)
	}
	for _, bound := range []int{0, 11, 16} {
		c := must(stdlib.AtLeastCircuit(4, big.NewInt(int64(bound)), stdlib.AnyWork))(t)
		examples = append(examples, onRamp(t, fmt.Sprint("compare-", bound), c, 32, func(row, column int) complex128 {
			return complex(oneIf(row == column^(16*int(oneIf(column%16 >= bound)))), 0)
		}))
	}
	edge := paperSignals[1].samples
	psi := spectrum(edge)
	for _, band := range paperBands {
		c := must(stdlib.GroverCircuit(&preparation(t, edge).Block, 3, stdlib.NewBand(int64(band[0]), int64(band[1])), stdlib.AnyWork))(t)
		examples = append(examples, onRamp(t, fmt.Sprint("grover-", band[0]), c, 8, func(row, column int) complex128 {
			return complex((2*psi[row]*psi[column]-oneIf(row == column))*(1-2*oneIf(band[0] <= column && column < band[1])), 0)
		}))
	}
	return append(examples, controlledGrover(t, edge))
}

// controlledGrover exposes the step's sign: where the control is 1, the band's
// part of the spectrum grows from sin θ to sin 3θ, and the rest from cos θ to cos 3θ.
func controlledGrover(t *testing.T, samples []float64) example {
	p := must(estimate.BandProblem(&preparation(t, samples).Block, 3, stdlib.NewBand(0, 2), 0, stdlib.Options{}))(t)
	c := &ir.Circuit{QubitRegisters: p.Registers}
	control := c.AddQubits("control", 1)[0]
	c.Add(ir.H, control)
	p.Grover.Start(&c.Block)
	succeed(t, p.Grover.ControlledStep(&c.Block, control))
	e, psi := example{"controlled-grover", c, make([]complex128, 1<<c.NumQubits())}, spectrum(samples)
	energy := psi[0]*psi[0] + psi[1]*psi[1]
	for k, amplitude := range psi {
		e.want[k] = complex(amplitude/math.Sqrt2, 0)
		e.want[1<<control|k] = e.want[k] * complex(1-4*energy+2*oneIf(k < 2), 0)
	}
	return e
}
