package stdlib

import (
	"math"
	"math/bits"
	"slices"

	"github.com/walshc-project/walshc/ir"
)

// Prepare appends gates that take data from all zeros to the signal divided by
// its norm, signs included, in at most 2^n - n - 1 CX on n qubits. A signal of
// fewer than 2^n samples is padded with zeros.
func Prepare(b *ir.Block, signal []float64, data []ir.Qubit) error {
	if err := checkSignal(signal); err != nil {
		return err
	}
	if err := checkData(data); err != nil {
		return err
	}
	n := SignalQubits(len(signal))
	if n > len(data) {
		return refuse("signal-length", "a signal of %d samples needs %d qubits, got %d", len(signal), n, len(data))
	}
	// Qubit k splits each amplitude of the qubits above it in two. The angles
	// come from merging pairs, bottom up; the gates run top down.
	amplitudes := rescale(signal, 1<<n)
	angles := make([][]float64, n)
	for k := range n {
		angles[k], amplitudes = mergePairs(amplitudes)
	}
	for k := n - 1; k >= 0; k-- {
		multiplexRY(b, angles[k], data[k+1:n], data[k])
	}
	return nil
}

// SignalQubits returns the fewest qubits, at least one, that hold so many samples.
func SignalQubits(samples int) int { return bits.Len(uint(max(samples, 2) - 1)) }

func checkSignal(signal []float64) error {
	if len(signal) == 0 {
		return refuse("signal-empty", "the signal is empty")
	}
	for i, sample := range signal {
		if math.IsNaN(sample) || math.IsInf(sample, 0) {
			return refuse("signal-not-finite", "sample %d, counted from 0, is %v", i, sample)
		}
	}
	if !slices.ContainsFunc(signal, func(sample float64) bool { return sample != 0 }) {
		return refuse("signal-zero", "the signal is all zero, so it has no energy to share out")
	}
	return nil
}

// rescale pads the signal and brings its peak near 1 by a power of two, which
// is exact, so that norms neither overflow nor lose digits as subnormals.
func rescale(signal []float64, length int) []float64 {
	_, exponent := math.Frexp(max(slices.Max(signal), -slices.Min(signal)))
	scaled := make([]float64, length)
	for i, sample := range signal {
		if sample != 0 { // -0 would turn an angle of 0 into a whole turn
			scaled[i] = math.Ldexp(sample, -exponent)
		}
	}
	return scaled
}

// mergePairs returns each pair's norm, and the RY angle that splits it into the pair.
func mergePairs(amplitudes []float64) (angles, norms []float64) {
	angles, norms = make([]float64, len(amplitudes)/2), make([]float64, len(amplitudes)/2)
	for i := range norms {
		low, high := amplitudes[2*i], amplitudes[2*i+1]
		angles[i], norms[i] = 2*math.Atan2(high, low), math.Hypot(low, high)
	}
	return angles, norms
}

// multiplexRY turns target from 0 by angles[i] where the controls hold i
// (Möttönen et al., quant-ph/0407010). It overwrites angles.
func multiplexRY(b *ir.Block, angles []float64, controls []ir.Qubit, target ir.Qubit) {
	angles, controls = dropIdleControls(angles, controls)
	// Without its closing CX the Gray-code walk leaves the target flipped where
	// the top control is 1, so aim there at the flipped state.
	for i := max(len(angles)/2, 1); i < len(angles); i++ {
		angles[i] = math.Pi - angles[i]
	}
	averageByParity(angles)
	for step := range uint(len(angles)) {
		if step > 0 {
			b.Add(ir.CX, controls[bits.TrailingZeros(step)], target)
		}
		if angle := angles[step^step>>1]; angle != 0 {
			b.AddRotation(ir.RY, ir.Number(angle), target)
		}
	}
}

// dropIdleControls leaves out each control on which no angle depends, halving the gates.
func dropIdleControls(angles []float64, controls []ir.Qubit) ([]float64, []ir.Qubit) {
	for k := len(controls) - 1; k >= 0; k-- {
		var whereClear, whereSet []float64
		for run := range slices.Chunk(angles, 2<<k) {
			whereClear, whereSet = append(whereClear, run[:1<<k]...), append(whereSet, run[1<<k:]...)
		}
		if slices.Equal(whereClear, whereSet) {
			angles, controls = whereClear, slices.Concat(controls[:k], controls[k+1:])
		}
	}
	return angles, controls
}

// averageByParity replaces values[s] by the mean over i of (-1)^(s·i) values[i].
func averageByParity(values []float64) {
	for span := 1; span < len(values); span *= 2 {
		for i := range values {
			if i&span == 0 {
				values[i], values[i+span] = (values[i]+values[i+span])/2, (values[i]-values[i+span])/2
			}
		}
	}
}
