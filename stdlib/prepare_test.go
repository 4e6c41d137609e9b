package stdlib_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/walshc-project/walshc/ir"
	"github.com/walshc-project/walshc/stdlib"
)

func normalised(signal []float64, n int) []complex128 {
	energy := 0.0
	for _, sample := range signal {
		energy += sample * sample
	}
	state := make([]complex128, 1<<n)
	for i, sample := range signal {
		state[i] = complex(sample/math.Sqrt(energy), 0)
	}
	return state
}

// checkPrepared holds the signal's circuit against shape, a multiple of the
// signal that is safe to square, and returns the number of CX.
func checkPrepared(t *testing.T, signal, shape []float64, n int) int {
	t.Helper()
	var b ir.Block
	original := slices.Clone(signal)
	if err := stdlib.Prepare(&b, signal, span(0, n)); err != nil {
		t.Fatal(err)
	}
	if got := evolved(t, &b, normalised([]float64{1}, n)); !isClose(got, normalised(shape, n)) {
		t.Fatalf("%v is prepared as %v", signal, got)
	}
	if !slices.Equal(signal, original) {
		t.Fatalf("%v was changed to %v", original, signal)
	}
	count := countCX(&b)
	if count > 1<<n-n-1 {
		t.Fatalf("%v takes %d CX, over 2^n - n - 1", signal, count)
	}
	return count
}

func randomSignal(random *rand.Rand, samples int) []float64 {
	signal := make([]float64, samples)
	for i := range signal {
		signal[i] = random.NormFloat64()
	}
	return signal
}

func TestPrepareRandomSignals(t *testing.T) {
	random := rand.New(rand.NewPCG(9, 0))
	for n := 1; n <= 9; n++ {
		for _, samples := range []int{1 << n, 1<<n - 1, 1 + random.IntN(1<<n)} {
			signal := randomSignal(random, samples)
			checkPrepared(t, signal, signal, n)
		}
	}
}

func TestPrepareEveryPatternOfSignsAndZeros(t *testing.T) {
	const patterns = 6561 // 3^8
	for pattern := 1; pattern < patterns; pattern++ {
		signal := make([]float64, 8)
		for i, digits := 0, pattern; digits > 0; i, digits = i+1, digits/3 {
			signal[i] = []float64{0, 1, -1}[digits%3]
		}
		checkPrepared(t, signal, signal, 3)
	}
}

func TestPrepareAtTheEndsOfFloat64(t *testing.T) {
	shape := []float64{3, -4, 1, 4, -2, 0, 4, -1}
	for _, scale := range []float64{math.MaxFloat64 / 4, 1e300, 1e-170, 1e-320, math.SmallestNonzeroFloat64} {
		signal := make([]float64, len(shape))
		for i, sample := range shape {
			signal[i] = sample * scale
		}
		checkPrepared(t, signal, shape, 3)
	}
	checkPrepared(t, []float64{1e-320, -1e308, -1e-320, math.Copysign(0, -1)}, []float64{0, -1}, 2)
	checkPrepared(t, []float64{-7}, []float64{-1}, 1)
}

func TestPrepareSkipsQubitsThatNoAngleDependsOn(t *testing.T) {
	for _, pair := range [][]float64{{2, 2}, {1, -1}} {
		signal := slices.Repeat(pair, 32)
		if count := checkPrepared(t, signal, signal, 6); count != 0 {
			t.Errorf("%v repeated takes %d CX, want none", pair, count)
		}
	}
}

func BenchmarkPrepare(b *testing.B) {
	signal := randomSignal(rand.New(rand.NewPCG(10, 0)), 1<<16)
	for b.Loop() {
		if err := stdlib.Prepare(&ir.Block{}, signal, span(0, 16)); err != nil {
			b.Fatal(err)
		}
	}
}
