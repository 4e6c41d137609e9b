package band

import (
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/walshc-project/walshc/backends"
	"github.com/walshc-project/walshc/internal/shareddata"
	"github.com/walshc-project/walshc/internal/signal"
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
		got, _, err := Exact(t.Context(), samples, stdlib.NewBand(int64(from), int64(to)), o)
		if want := definedEnergy(samples, from, to); err != nil || math.Abs(got-want) > 1e-9 {
			t.Errorf("trial %d, band %d:%d of %d: got %v, %v, want %v", trial, from, to, len(samples), got, err, want)
		}
	}
}

func readShared(tb testing.TB, name string) []byte {
	data, err := os.ReadFile(filepath.Join(shareddata.Dir(tb), "signals", name))
	if err != nil {
		tb.Fatal(err)
	}
	return data
}

func electrocardiogram(tb testing.TB) []float64 {
	s, err := signal.Read("ecg1024.txt", readShared(tb, "ecg1024.txt"))
	if err != nil {
		tb.Fatal(err)
	}
	return s.Samples
}

func TestElectrocardiogramAgreesWithNumPy(t *testing.T) {
	samples, rows := electrocardiogram(t), 0
	for line := range strings.Lines(string(readShared(t, "expected.tsv"))) {
		fields := strings.Fields(line)
		if len(fields) != 4 || fields[0] != "ecg1024.txt" {
			continue
		}
		rows++
		b, errBand := stdlib.ParseBand(fields[2])
		want, errEnergy := strconv.ParseFloat(fields[3], 64)
		if errBand != nil || errEnergy != nil {
			t.Fatalf("cannot read the row %q", line)
		}
		for _, literal := range []bool{false, true} {
			got, _, err := Exact(t.Context(), samples, b, Options{MaxWork: stdlib.AnyWork, Oracle: stdlib.Options{Literal: literal}})
			if err != nil || math.Abs(got-want) > 1e-9 {
				t.Errorf("band %v, literal %v: got %v, %v, want %v", b, literal, got, err, want)
			}
		}
	}
	if rows == 0 {
		t.Error("expected.tsv has no row for the signal")
	}
}

func BenchmarkElectrocardiogram(b *testing.B) {
	samples := electrocardiogram(b)
	for b.Loop() {
		if _, _, err := Exact(b.Context(), samples, stdlib.NewBand(37, 201), Options{MaxWork: stdlib.AnyWork}); err != nil {
			b.Fatal(err)
		}
	}
}
