package state

import (
	"iter"
	"slices"

	"github.com/walshc-project/walshc/sim/internal/kernel"
	"github.com/walshc-project/walshc/sim/internal/memory"
)

// sparse lists the basis states whose amplitudes are not zero, in no special order.
type sparse struct {
	keys       keyList
	amplitudes []complex128
}

func sparseBytes(words, count int) float64 {
	return float64(count) * float64(8*words+memory.AmplitudeBytes)
}

func newSparse(words, room int) *sparse {
	return &sparse{keyList{words, make([]uint64, 0, words*room)}, make([]complex128, 0, room)}
}

func basisState(key Key) *sparse {
	s := newSparse(len(key), 1)
	s.add(key, 1)
	return s
}

func (s *sparse) add(key Key, amplitude complex128) {
	s.keys.data, s.amplitudes = append(s.keys.data, key...), append(s.amplitudes, amplitude)
}

func (s *sparse) values() []complex128 { return s.amplitudes }

func (s *sparse) bytes() float64 { return sparseBytes(s.keys.words, cap(s.amplitudes)) }

func (s *sparse) all() iter.Seq2[Key, complex128] {
	return func(yield func(Key, complex128) bool) {
		for i, a := range s.amplitudes {
			if !yield(s.keys.at(i), a) {
				return
			}
		}
	}
}

func (s *sparse) keyAt(i int, key Key) { copy(key, s.keys.at(i)) }

func (s *sparse) clone() form {
	return &sparse{keyList{s.keys.words, slices.Clone(s.keys.data)}, slices.Clone(s.amplitudes)}
}

func (s *sparse) varying() []int {
	differs, first := make(Key, s.keys.words), s.keys.at(0)
	for key := range s.all() {
		for i, word := range key {
			differs[i] |= word ^ first[i]
		}
	}
	return differs.Ones()
}

func (s *sparse) weights(wire int) [2]float64 {
	var sums [2]sum
	for key, a := range s.all() {
		sums[key.Bit(wire)].add(kernel.Norm(a))
	}
	return [2]float64{sums[0].total, sums[1].total}
}

func (s *sparse) project(wire, value int) {
	kept := sparse{keyList{s.keys.words, s.keys.data[:0]}, s.amplitudes[:0]}
	for key, a := range s.all() {
		if key.Bit(wire) == value {
			kept.add(key, a)
		}
	}
	*s = kept
}

func (s *sparse) flip(wire int) {
	for key := range s.all() {
		key.Set(wire, 1-key.Bit(wire))
	}
}

func (s *sparse) marginal(wires []int) iter.Seq2[Key, float64] {
	mask, masked := make(Key, s.keys.words), make(Key, s.keys.words)
	for _, w := range wires {
		mask.Set(w, 1)
	}
	most := min(len(s.amplitudes), 1<<min(len(wires), 30))
	index, sums := newKeyIndex(len(mask), most), make([]sum, most)
	for key, a := range s.all() {
		for i, word := range key {
			masked[i] = word & mask[i]
		}
		sums[index.number(masked)].add(kernel.Norm(a))
	}
	return func(yield func(Key, float64) bool) {
		for i := range index.len() {
			if !yield(index.at(i), sums[i].total) {
				return
			}
		}
	}
}

// matrixAt returns the matrix that a step applies to a basis state, or nil if a control fails.
func matrixAt(step *kernel.Step, key Key) []complex128 {
	for _, c := range step.Controls {
		if key.Bit(c.Wire) != c.Value {
			return nil
		}
	}
	return step.Table[key.gather(step.Selectors)<<(2*len(step.Targets)):]
}

// permute applies a step that does not mix.
func (s *sparse) permute(step *kernel.Step) {
	side := step.Side()
	for i := range s.amplitudes {
		key := s.keys.at(i)
		matrix := matrixAt(step, key)
		if matrix == nil {
			continue
		}
		row, column := 0, key.gather(step.Targets)
		for matrix[row*side+column] == 0 {
			row++
		}
		key.scatter(step.Targets, row)
		s.amplitudes[i] *= matrix[row*side+column]
	}
}

// mixBytes is the most that mix allocates.
func (s *sparse) mixBytes(step *kernel.Step) float64 {
	words, side := s.keys.words, step.Side()
	return float64(len(s.amplitudes)) * (indexBytes(words) + float64(side*memory.AmplitudeBytes) + sparseBytes(words, side))
}

// mix applies any step, to each group of basis states that differ only in its targets.
func (s *sparse) mix(step *kernel.Step, p *pruner) {
	words, side := s.keys.words, step.Side()
	groups, scratch := newKeyIndex(words, len(s.amplitudes)), make(Key, words)
	vectors := make([]complex128, side*len(s.amplitudes))
	for key, a := range s.all() {
		copy(scratch, key)
		scratch.scatter(step.Targets, 0)
		vectors[side*groups.number(scratch)+key.gather(step.Targets)] = a
	}
	vectors, before := vectors[:side*groups.len()], make([]complex128, side)
	for g := range groups.len() {
		if matrix := matrixAt(step, groups.at(g)); matrix != nil {
			copy(before, vectors[g*side:])
			for row := range side {
				vectors[g*side+row] = kernel.Dot(matrix[row*side:], before)
			}
		}
	}
	*s = *newSparse(words, p.prune(vectors))
	for i, a := range vectors {
		if a != 0 {
			key := groups.at(i >> len(step.Targets))
			key.scatter(step.Targets, i)
			s.add(key, a)
		}
	}
}
