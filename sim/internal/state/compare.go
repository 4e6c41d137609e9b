package state

import (
	"math/cmplx"

	"github.com/walshc-project/walshc/sim/internal/kernel"
	"github.com/walshc-project/walshc/sim/internal/memory"
)

// SameWithin is the 2-norm within which two states count as one.
const SameWithin = 1e-13

// Fingerprint returns the size of the state's overlap with a fixed pseudo-random
// vector. States that are the same have fingerprints within a few [SameWithin].
func (s *State) Fingerprint() float64 {
	var overlap complex128
	for key, a := range s.form.all() {
		hash := key.Hash()
		overlap += a * complex(float64(int32(hash))/(1<<31), float64(int32(hash>>32))/(1<<31))
	}
	return cmplx.Abs(overlap)
}

// Same reports whether two states differ only by a global phase and rounding.
// It answers no if there is not the memory to tell.
func (s *State) Same(other *State) bool {
	most := s.Size() + other.Size()
	if s.budget.Claim(float64(most)*(indexBytes(s.words())+2*memory.AmplitudeBytes)) != nil {
		return false
	}
	index, pairs := newKeyIndex(s.words(), most), make([][2]complex128, most)
	for side, state := range []*State{s, other} {
		for key, a := range state.form.all() {
			pairs[index.number(key)][side] = a
		}
	}
	var overlap complex128
	for _, pair := range pairs {
		overlap += pair[0] * cmplx.Conj(pair[1])
	}
	phase, distance := cmplx.Rect(1, cmplx.Phase(overlap)), 0.0
	for _, pair := range pairs {
		distance += kernel.Norm(pair[0] - phase*pair[1])
	}
	return distance <= SameWithin*SameWithin
}
