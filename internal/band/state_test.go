package band

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/walshc-project/walshc/internal/signal"
	"github.com/walshc-project/walshc/stdlib"
)

func TestApproximateIntervalsHoldTheTrueEnergy(t *testing.T) {
	random, moved := rand.New(rand.NewPCG(5, 5)), 0
	for trial := range uint64(150) {
		samples := noise(trial, 32)
		for i := range samples[1:] {
			samples[i+1] += samples[i]
		}
		from := random.IntN(8)
		to := from + 1 + random.IntN(32-from)
		got := measureText(t, &signal.Signal{Samples: samples}, between(from, to).String(), []float64{0.999, 0.97, 0.7}[trial%3], Options{MaxWork: 1})
		want := definedEnergy(samples, from, to)
		if want < got.Interval[0]-1e-12 || want > got.Interval[1]+1e-12 {
			t.Errorf("trial %d: %+v misses %v", trial, got, want)
		}
		if math.Abs(got.Value-want) > 1e-3 {
			moved++
		}
	}
	if moved < 50 {
		t.Errorf("only %d energies moved, so the widening was hardly tried", moved)
	}
}

// Dropping the smaller of two Walsh terms moves the energy by the whole angle between the states.
func TestWideningIsNoWiderThanItMustBe(t *testing.T) {
	s := &signal.Signal{Samples: []float64{11, 9, 9, 11}}
	got := measureText(t, s, "2:3", 0.98, Options{})
	if want := 1.0 / 101; got.Value > 1e-12 || got.Interval[1] < want || got.Interval[1] > want+1e-4 {
		t.Errorf("got %+v, want 0 and an interval up to %v", got, want)
	}
}

func TestComplexEnergyIsThatOfBothParts(t *testing.T) {
	re, im := noise(6, 16), noise(7, 16)
	var a, b float64
	for i := range re {
		a, b = a+re[i]*re[i], b+im[i]*im[i]
	}
	got := measureText(t, &signal.Signal{Samples: re, Imaginary: im}, "3:11", 1, Options{MaxWork: stdlib.AnyWork})
	if want := (a*definedEnergy(re, 3, 11) + b*definedEnergy(im, 3, 11)) / (a + b); math.Abs(got.Value-want) > 1e-9 {
		t.Errorf("got %v, want %v", got.Value, want)
	}
}

func TestSpectrum(t *testing.T) {
	down, across := noise(8, 4), noise(9, 8)
	state, _, err := Prepare(outerProduct(down, across), 1)
	if err != nil {
		t.Fatal(err)
	}
	shares, err := state.Spectrum(t.Context())
	if err != nil || len(shares) != 32 {
		t.Fatal(len(shares), err)
	}
	for i, got := range shares {
		if want := definedEnergy(down, i/8, i/8+1) * definedEnergy(across, i%8, i%8+1); math.Abs(got-want) > 1e-9 {
			t.Errorf("row %d, column %d: got %v, want %v", i/8, i%8, got, want)
		}
	}
}
