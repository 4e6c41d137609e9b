package stdlib

import (
	"math"
	"math/bits"
	"math/cmplx"
	"slices"

	"github.com/walshc-project/walshc/ir"
	"github.com/walshc-project/walshc/stdlib/internal/prepare"
)

// Prepare appends gates that take data from all zeros to the signal divided by
// its norm, signs included, in at most 2^n - n - 1 CX on n qubits. A signal of
// fewer than 2^n samples is padded with zeros. It takes far fewer for a product
// state, or a signal with few non-zero samples, Walsh terms or constant pieces.
func Prepare(b *ir.Block, signal []float64, data []ir.Qubit) error {
	_, err := PrepareState(b, asComplex(signal), data, 1)
	return err
}

// PrepareState is [Prepare] for complex amplitudes, within the same bound on
// two-qubit gates. With a fidelity below 1 it may save gates by preparing another
// state, whose squared overlap with the one asked for is at least that. It
// returns the infidelity: 1 less that overlap, and 0 if the state is exact.
func PrepareState(b *ir.Block, amplitudes []complex128, data []ir.Qubit, fidelity float64) (infidelity float64, err error) {
	if err := checkAmplitudes(amplitudes); err != nil {
		return 0, err
	}
	if err := checkData(data); err != nil {
		return 0, err
	}
	n := SignalQubits(len(amplitudes))
	if n > len(data) {
		return 0, refuse("signal-length", "a signal of %d samples needs %d qubits, got %d", len(amplitudes), n, len(data))
	}
	if !(fidelity > 0 && fidelity <= 1) {
		return 0, refuse("fidelity", "the fidelity must be above 0 and at most 1, got %v", fidelity)
	}
	// The margin keeps rounding from spending the last of the state.
	const mostLost = 1 - 1e-6
	c := prepare.Cheapest(normalise(amplitudes, 1<<n), min(1-fidelity, mostLost))
	b.Grow(c.Len())
	placeOn(b, &c.Block, data)
	if c.Loss <= prepare.Rounding {
		return 0, nil
	}
	return c.Loss, nil
}

// SignalQubits returns the fewest qubits, at least one, that hold so many samples.
func SignalQubits(samples int) int { return bits.Len(uint(max(samples, 2) - 1)) }

func asComplex(signal []float64) []complex128 {
	amplitudes := make([]complex128, len(signal))
	for i, sample := range signal {
		amplitudes[i] = complex(sample, 0)
	}
	return amplitudes
}

func checkSignal(signal []float64) error { return checkAmplitudes(asComplex(signal)) }

func checkAmplitudes(amplitudes []complex128) error {
	if len(amplitudes) == 0 {
		return refuse("signal-empty", "the signal is empty")
	}
	if i := slices.IndexFunc(amplitudes, func(a complex128) bool { return cmplx.IsNaN(a) || cmplx.IsInf(a) }); i >= 0 {
		return refuse("signal-not-finite", "sample %d, counted from 0, is not finite", i)
	}
	if !slices.ContainsFunc(amplitudes, func(a complex128) bool { return a != 0 }) {
		return refuse("signal-zero", "the signal is all zero, so it has no energy to share out")
	}
	return nil
}

// normalise pads the amplitudes and divides them by their norm. It first brings
// their peak near 1 by a power of two, which is exact, so that the norm neither
// overflows nor loses digits as a subnormal.
func normalise(amplitudes []complex128, length int) []complex128 {
	var peak, energy float64
	for _, a := range amplitudes {
		peak = max(peak, math.Abs(real(a)), math.Abs(imag(a)))
	}
	_, exponent := math.Frexp(peak)
	state := make([]complex128, length)
	for i, a := range amplitudes {
		re, im := math.Ldexp(real(a), -exponent), math.Ldexp(imag(a), -exponent)
		state[i], energy = complex(re, im), energy+re*re+im*im
	}
	for i, a := range state {
		state[i] = a * complex(1/math.Sqrt(energy), 0)
	}
	return state
}
