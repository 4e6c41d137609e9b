package golden

import (
	"math"
	"math/bits"
	"math/cmplx"
)

// state is a statevector without its zeros.
type state struct {
	qubits int
	// amplitudes are in increasing order of index.
	amplitudes []amplitude
}

type amplitude struct {
	index int
	value complex128
}

func sparse(vector []complex128) state {
	s := state{qubits: bits.Len(uint(len(vector))) - 1}
	for index, value := range vector {
		if value != 0 {
			s.amplitudes = append(s.amplitudes, amplitude{index, value})
		}
	}
	return s
}

// distance returns the least 2-norm of vector - exp(i·phi)·s over all phi, for
// equal widths. It sums the differences themselves: sqrt(2 - 2|overlap|) would
// cancel to nothing below 1e-8.
func (s state) distance(vector []complex128) float64 {
	phase, rest, sum := s.nearestPhase(vector), s.amplitudes, 0.0
	for index, difference := range vector {
		if len(rest) > 0 && rest[0].index == index {
			difference -= phase * rest[0].value
			rest = rest[1:]
		}
		sum += squaredSize(difference)
	}
	return math.Sqrt(sum)
}

// nearestPhase returns the phase of the overlap of s and vector. A long sum of
// like terms drifts, so a second one, over the small remainders, corrects it.
func (s state) nearestPhase(vector []complex128) complex128 {
	var overlap, remainder complex128
	for _, a := range s.amplitudes {
		overlap += cmplx.Conj(a.value) * vector[a.index]
	}
	phase, norm := cmplx.Rect(1, cmplx.Phase(overlap)), 0.0
	for _, a := range s.amplitudes {
		remainder += cmplx.Conj(a.value) * (vector[a.index] - phase*a.value)
		norm += squaredSize(a.value)
	}
	return cmplx.Rect(1, cmplx.Phase(phase*complex(norm, 0)+remainder))
}

// normalizingPhase returns the factor that makes the first of the large amplitudes positive.
func (s state) normalizingPhase() complex128 {
	// A share that no common state has, so that noise does not decide which is first.
	const share = 0.0937
	largest := 0.0
	for _, a := range s.amplitudes {
		largest = max(largest, squaredSize(a.value))
	}
	for _, a := range s.amplitudes {
		if squaredSize(a.value) >= share*largest {
			return cmplx.Conj(a.value) / complex(cmplx.Abs(a.value), 0)
		}
	}
	return 1
}

func squaredSize(z complex128) float64 { return real(z)*real(z) + imag(z)*imag(z) }
