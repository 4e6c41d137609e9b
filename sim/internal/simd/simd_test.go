package simd

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

func randomFloats(r *rand.Rand, count int) []float64 {
	floats := make([]float64, count)
	for i := range floats {
		floats[i] = r.NormFloat64()
	}
	return floats
}

func sameBytes(a, b []float64) bool {
	return slices.EqualFunc(a, b, func(x, y float64) bool { return math.Float64bits(x) == math.Float64bits(y) })
}

// mixingWalk goes through a tile whose first bits are the targets. Each of the rest has a stride in the table.
func mixingWalk(order []int, targets int, tableStride func() int) *Walk {
	w := &Walk{}
	for i, bit := range order[:targets] {
		for row := range 1 << i {
			w.Offsets[1<<i+row] = w.Offsets[row] + Block<<bit
		}
	}
	for _, bit := range order[targets:] {
		w.AddBit(Block<<bit, tableStride())
	}
	return w
}

// Package tile holds the portable kernels against the reference simulator.
func TestEverySetGivesThePortableBytes(t *testing.T) {
	const tileBits = 4
	portable := portableSet()
	for _, s := range append(vectorSets(), emulatedSet(t, "AVX2"), emulatedSet(t, "AVX512")) {
		for seed := range uint64(100) {
			r := rand.New(rand.NewPCG(seed, 0))
			ours, theirs := slices.Concat(s.Shared[:], s.PerLane[:]), slices.Concat(portable.Shared[:], portable.PerLane[:])
			for i := range ours {
				targets := i % (MaxTargets + 1)
				w := mixingWalk(r.Perm(tileBits)[:targets+r.IntN(tileBits-targets+1)], targets, func() int { return r.IntN(Block) })
				got, table := randomFloats(r, Block<<tileBits), randomFloats(r, (16+tileBits)*Block)
				want, ahead := slices.Clone(got), NewAhead(make([]complex128, 64), r.IntN(64))
				ours[i](got, table, w, &ahead)
				if theirs[i](want, table, w, &ahead); !sameBytes(got, want) {
					t.Fatalf("%s, seed %d: kernel %d differs", s.Name, seed, i)
				}
			}
		}
	}
}

func TestAheadVisitsEachLineOnce(t *testing.T) {
	for _, s := range append(vectorSets(), emulatedSet(t, "AVX512")) {
		ahead := NewAhead(make([]complex128, 64), 0b100111)
		for _, want := range []int{4 * 16, 32 * 16, 36 * 16, 0, 0} {
			if s.Shared[0](make([]float64, Block), []float64{1, 0}, &Walk{}, &ahead); ahead.next != want {
				t.Fatalf("%s: the next line is at byte %d, want %d", s.Name, ahead.next, want)
			}
		}
	}
}

func TestTheFastestSetPassesItsTrial(t *testing.T) {
	if got, want := Best().Name, Supported()[0].Name; got != want {
		t.Errorf("the kernels in use are %s, not %s", got, want)
	}
}

func TestTrialPassesOverASetWithAnyWrongKernel(t *testing.T) {
	check := func(faulty *Set, what string, targets int) {
		if sound := portableSet(); firstSound([]*Set{faulty, sound, portableSet()}) != sound {
			t.Errorf("a wrong %s kernel with %d targets goes unseen", what, targets)
		}
	}
	for lane := range Block {
		spoil := func(multiply Multiply) Multiply {
			return func(tile, table []float64, w *Walk, ahead *Ahead) {
				multiply(tile, table, w, ahead)
				tile[lane] += 1e-6 * (1 + math.Abs(tile[lane]))
			}
		}
		for targets := range MaxTargets + 1 {
			shared, perLane := portableSet(), portableSet()
			shared.Shared[targets], perLane.PerLane[targets] = spoil(shared.Shared[targets]), spoil(perLane.PerLane[targets])
			check(shared, "shared", targets)
			check(perLane, "per-lane", targets)
		}
	}
	noGather, noScatter := portableSet(), portableSet()
	noGather.Gather, noScatter.Scatter = scatter, gather
	check(noGather, "gather", 0)
	check(noScatter, "scatter", 0)
}
