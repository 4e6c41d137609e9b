package state

import (
	"iter"
	"math"
	"math/rand/v2"

	"github.com/walshc-project/walshc/sim/internal/chance"
	"github.com/walshc-project/walshc/sim/internal/kernel"
)

// Draw shares shots among the outcomes of measuring some wires. Keys are as for
// [State.Marginal], but an outcome may come more than once. It reads the state
// once, to weigh its blocks, and again only the blocks that get a shot.
func (s *State) Draw(_ []int, shots int, random *rand.Rand) (iter.Seq2[Key, int], error) {
	values := s.form.values()
	block := func(b int) []complex128 { return values[b<<blockBits : min((b+1)<<blockBits, len(values))] }
	weights := make([]float64, (len(values)-1)>>blockBits+1)
	inParallel(len(weights), len(values), func(from, to int) {
		for b := from; b < to; b++ {
			weight := 0.0
			for _, a := range block(b) {
				weight += kernel.Norm(a)
			}
			weights[b] = weight
		}
	})
	total := 0.0
	for _, weight := range weights {
		total += weight
	}
	return func(yield func(Key, int) bool) {
		key, norms := NewKey(s.width), make([]float64, len(block(0)))
		for b, share := range chance.Share(random, shots, weights, total) {
			for i, a := range block(b) {
				norms[i] = kernel.Norm(a)
			}
			for i, hits := range chance.Share(random, share, norms[:len(block(b))], weights[b]) {
				if s.form.keyAt(b<<blockBits+i, key); !yield(key, hits) {
					return
				}
			}
		}
	}, nil
}

// Weights returns the probabilities that a wire is 0 and 1.
func (s *State) Weights(wire int) [2]float64 { return s.form.weights(wire) }

// Collapse leaves the state after measuring value on a wire, which had the
// given weight. With reset, the wire then returns to 0.
func (s *State) Collapse(wire, value int, weight float64, reset bool) {
	s.form.project(wire, value)
	if weight != 1 {
		normalise(s.form.values(), weight)
	}
	if reset && value == 1 {
		s.form.flip(wire)
	}
}

func normalise(amplitudes []complex128, weight float64) {
	scale := 1 / math.Sqrt(weight)
	for i, a := range amplitudes {
		amplitudes[i] = complex(scale*real(a), scale*imag(a))
	}
}

// Marginal returns the outcomes of measuring some wires, each once, with their
// probabilities. Only those wires' bits of a key have a meaning, and only until
// the next key. The sequence may be read more than once.
func (s *State) Marginal(wires []int) (iter.Seq2[Key, float64], error) {
	if _, isSparse := s.form.(*sparse); isSparse {
		outcomes := min(float64(s.Size()), math.Ldexp(1, len(wires)))
		if err := s.budget.Claim(outcomes * (indexBytes(s.words()) + 16)); err != nil {
			return nil, err
		}
	}
	return s.form.marginal(wires), nil
}
