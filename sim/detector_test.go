package sim_test

import (
	"fmt"
	"math"
	"math/bits"
	"slices"
	"testing"

	"github.com/walshc-project/walshc/ir"
	"github.com/walshc-project/walshc/passes"
	"github.com/walshc-project/walshc/sim"
	"github.com/walshc-project/walshc/stdlib"
)

// bandEnergy follows the definition: Walsh function k has k sign changes, and
// is the row of the Hadamard matrix at the bit-reversed Gray code of k.
func bandEnergy(signal []float64, from, to int) (share float64) {
	spectrum, total := slices.Clone(signal), 0.0
	for stride := 1; stride < len(signal); stride *= 2 {
		for i := range spectrum {
			if i&stride == 0 {
				spectrum[i], spectrum[i+stride] = spectrum[i]+spectrum[i+stride], spectrum[i]-spectrum[i+stride]
			}
		}
	}
	for k := range spectrum {
		energy := math.Pow(spectrum[bits.Reverse(uint(k^k>>1))>>bits.LeadingZeros(uint(len(signal)-1))], 2)
		if total += energy; from <= k && k < to {
			share += energy
		}
	}
	return share / total
}

// compiledDetector returns the circuit for one band of a random signal, and the band's energy.
func compiledDetector(tb testing.TB, qubits int, o stdlib.Options, basis ...ir.Gate) (*ir.Circuit, float64) {
	r, signal := seeded(qubits), make([]float64, 1<<qubits)
	for i := range signal {
		signal[i] = r.NormFloat64()
	}
	from, to := len(signal)/5|1, len(signal)*5/7|1
	c := must(stdlib.EnergyCircuit(signal, stdlib.NewBand(int64(from), int64(to)), stdlib.AnyWork, o))(tb)
	return must(passes.Run(tb.Context(), c, passes.Options{Device: ir.Device{Gates: basis}}))(tb), bandEnergy(signal, from, to)
}

func TestDetectorMemoryFollowsTheSignal(t *testing.T) {
	const qubits = 11
	for _, basis := range [][]ir.Gate{{ir.U, ir.CX}, {ir.RZ, ir.SX, ir.X, ir.CX}, {ir.RZ, ir.SX, ir.X, ir.CZ}, {ir.RZ, ir.SX, ir.X, ir.ECR}} {
		for _, literal := range []bool{false, true} {
			t.Run(fmt.Sprintf("%v literal=%v", basis[len(basis)-2:], literal), func(t *testing.T) {
				c, want := compiledDetector(t, qubits, stdlib.Options{Literal: literal}, basis...)
				d := must(sim.Probabilities(t.Context(), c, sim.Options{MaxBytes: 512 << qubits}))(t)
				checkTable(t, must(d.Joint())(t), map[string]float64{"1": want, "0": 1 - want})
			})
		}
	}
}

func BenchmarkDetector(b *testing.B) {
	for _, qubits := range []int{10, 16} {
		b.Run(fmt.Sprint(qubits), func(b *testing.B) {
			c, _ := compiledDetector(b, qubits, stdlib.Options{}, ir.RZ, ir.SX, ir.X, ir.CX)
			for b.Loop() {
				must(sim.Probabilities(b.Context(), c, sim.Options{}))(b)
			}
		})
	}
}
