package band

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/walshc-project/walshc/backends"
	"github.com/walshc-project/walshc/internal/signal"
	"github.com/walshc-project/walshc/passes"
	"github.com/walshc-project/walshc/stdlib"
)

// definedEnergy projects the signal onto each Hadamard row whose count of sign changes is in the band.
func definedEnergy(samples []float64, from, to int) float64 {
	var inBand, total float64
	for row := range samples {
		projection, changes, last := 0.0, 0, 1.0
		for i, sample := range samples {
			sign := 1.0
			for common := row & i; common != 0; common &= common - 1 {
				sign = -sign
			}
			if sign != last {
				changes++
			}
			projection, last = projection+sign*sample, sign
		}
		total += projection * projection
		if from <= changes && changes < to {
			inBand += projection * projection
		}
	}
	return inBand / total
}

func TestRandomSignalsAgreeWithTheDefinition(t *testing.T) {
	random, formats := rand.New(rand.NewPCG(1, 1)), backends.Formats()
	for trial := range 60 {
		samples := make([]float64, 2<<random.IntN(6))
		for i := range samples {
			samples[i] = random.NormFloat64()
		}
		from := random.IntN(len(samples))
		to := from + 1 + random.IntN(len(samples)-from)
		o := Options{MaxWork: random.IntN(5), Compile: backends.Options{Format: formats[trial%len(formats)]}}
		got, _, err := exact(t.Context(), stateOf(t, samples), between(from, to), o)
		if want := definedEnergy(samples, from, to); err != nil || math.Abs(got-want) > 1e-9 {
			t.Errorf("trial %d, band %d:%d of %d: got %v, %v, want %v", trial, from, to, len(samples), got, err, want)
		}
	}
}

func stateOf(tb testing.TB, samples []float64) *State {
	tb.Helper()
	state, _, err := Prepare(&signal.Signal{Samples: samples}, 1)
	if err != nil {
		tb.Fatal(err)
	}
	return state
}

func between(from, to int) Region { return Region{Band: stdlib.NewBand(int64(from), int64(to))} }

func BenchmarkExact(b *testing.B) {
	for _, size := range []int{1 << 10, 1 << 14} {
		b.Run(fmt.Sprint(size), func(b *testing.B) {
			random, input := rand.New(rand.NewPCG(0, 0)), &signal.Signal{Samples: make([]float64, size)}
			for i := range input.Samples {
				input.Samples[i] = random.NormFloat64()
			}
			o := Options{MaxWork: stdlib.AnyWork, Compile: backends.Options{Level: passes.O1}}
			for b.Loop() {
				state, _, err := Prepare(input, 1)
				if err == nil {
					_, _, err = Measure(b.Context(), state, Region{Band: stdlib.NewBand(37, 201)}, o)
				}
				if err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
