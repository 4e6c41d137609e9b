// Package simd holds the innermost loops of the dense simulator, in AVX-512,
// AVX2 and plain Go. All three round alike, so they give the same bytes.
//
// The loops work on a tile: a list of blocks, each the real parts of [Lanes]
// amplitudes and then their imaginary parts. A gate's targets pick blocks and
// never lanes, so no arithmetic crosses a register. Start at [Best].
package simd

import (
	"math"
	"slices"
	"sync"
	"unsafe"
)

//go:generate go run -C generate . -out ../kernels_amd64.s

const (
	// LaneBits is the number of index bits that a block spans.
	LaneBits = 3
	// Lanes is the number of amplitudes in a block.
	Lanes = 1 << LaneBits
	// Block is the number of floats in a block.
	Block = 2 * Lanes
	// MaxTargets is the width of the largest matrix that has a kernel.
	MaxTargets = 2

	maxWalkBits = 15
)

// Walk is the path of a kernel through a tile and another array, in floats.
// It visits every combination of some bits, each with a stride in both.
// The generator knows its layout.
type Walk struct {
	// Offsets lead from a place to the blocks that a matrix mixes, or to the
	// amplitudes of the other array that fill a block.
	Offsets [Lanes]int
	bits    int
	// Visit n is reached from the one before by the jumps at n's lowest set bit.
	tileJumps, otherJumps [maxWalkBits + 1]int
}

// AddBit doubles a walk. The bit added first changes fastest.
func (w *Walk) AddBit(tileStride, otherStride int) {
	// The slot after the last bit holds the way back to the start.
	n := w.bits
	w.tileJumps[n+1], w.otherJumps[n+1] = w.tileJumps[n]-tileStride, w.otherJumps[n]-otherStride
	w.tileJumps[n] += tileStride
	w.otherJumps[n] += otherStride
	w.bits++
}

// Ahead is memory that will soon be needed. A [Multiply] asks for one more
// cache line of it at each visit, so that waiting for it overlaps the
// arithmetic. The generator knows its layout.
type Ahead struct {
	first *complex128
	// The offsets of the lines, in bytes, are the subsets of mask.
	mask, next int
}

// NewAhead returns the amplitudes whose indexes have only bits of mask: with 0, next to nothing.
func NewAhead(amplitudes []complex128, mask int) Ahead {
	const amplitudeBytes, lineBytes = 16, 64
	return Ahead{first: &amplitudes[0], mask: mask * amplitudeBytes &^ (lineBytes - 1)}
}

// Move is a loop that copies a tile. No loop need check that its walk stays within the arrays.
type Move func(tile, state []float64, w *Walk)

// Multiply is a loop that applies matrices to a tile.
type Multiply func(tile, table []float64, w *Walk, ahead *Ahead)

// Set is all the kernels for one kind of processor.
type Set struct {
	Name string
	// Gather fills a tile from an array of complex numbers, and Scatter writes it back.
	Gather, Scatter Move
	// Shared and PerLane multiply by matrices from the other array, and are indexed by
	// the number of targets. An entry is as [AppendShared] gives it, or a block with one for each lane.
	Shared, PerLane [MaxTargets + 1]Multiply
}

// SharedFloats is the size of an entry for [Set.Shared], by the number of targets.
var SharedFloats = [MaxTargets + 1]int{2, 2, 3}

// AppendShared appends entries in the form that [Set.Shared] takes.
//
// The widest kernel is bound by its multiplications, so it uses three for each entry
// and not four: with k = b(x-y), (a+ib)(x+iy) is k + (a-b)x + i(k + (a+b)y).
func AppendShared(floats []float64, entries []complex128, targets int) []float64 {
	if targets < MaxTargets {
		return append(floats, Floats(entries)...)
	}
	for _, m := range entries {
		floats = append(floats, imag(m), real(m)-imag(m), real(m)+imag(m))
	}
	return floats
}

// Floats returns the same memory as pairs of floats.
func Floats(numbers []complex128) []float64 {
	return unsafe.Slice((*float64)(unsafe.Pointer(unsafe.SliceData(numbers))), 2*len(numbers))
}

// Supported lists the sets that this processor can run, the fastest first and the portable one last.
func Supported() []*Set { return append(vectorSets(), portableSet()) }

// Best returns the fastest set that agrees with the portable one on a short trial.
var Best = sync.OnceValue(func() *Set { return firstSound(Supported()) })

func firstSound(sets []*Set) *Set {
	portable := sets[len(sets)-1]
	want := portable.trial()
	for _, s := range sets[:len(sets)-1] {
		if slices.Equal(s.trial(), want) {
			return s
		}
	}
	return portable
}

// trial passes arbitrary numbers through every kernel.
func (s *Set) trial() []float64 {
	const side = 1 << MaxTargets
	numbers := make([]float64, (2*side+side*side+1)*Block)
	for i := range numbers {
		numbers[i] = math.Sqrt(float64(i)) * float64(i%3-1)
	}
	tile, table := numbers[:2*side*Block], numbers[2*side*Block:]
	mix := Walk{Offsets: [Lanes]int{0, Block, 2 * Block, 3 * Block}}
	mix.AddBit(side*Block, Block)
	move := Walk{Offsets: [Lanes]int{0, 2, 8, 10, 32, 34, 40, 42}}
	move.AddBit(Block, 4)
	s.Gather(tile, table, &move)
	ahead := NewAhead([]complex128{0}, 0)
	for _, multiply := range slices.Concat(s.Shared[:], s.PerLane[:]) {
		multiply(tile, table, &mix, &ahead)
	}
	s.Scatter(tile, table, &move)
	return numbers
}
