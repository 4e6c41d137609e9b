package simd

import (
	"fmt"
	"math"
	"testing"
	"time"
)

// BenchmarkMultiply times each shared kernel on a tile, on one core, in turn with a loop of
// nothing but multiply-adds. It reports the best times, which other work on the machine can only spoil.
//
// "of-peak" is the kernel's rate of multiplications over that loop's.
func BenchmarkMultiply(b *testing.B) {
	const tileBits, rounds, perRound = 11, 10_000, 12
	for _, s := range Supported() {
		peak, width := peakAVX2, 4
		switch s.Name {
		case "AVX512":
			peak, width = peakAVX512, 8
		case "portable":
			if len(vectorSets()) == 0 {
				b.Skip("the yardstick needs AVX2")
			}
		}
		for targets, products := range []float64{4, 8, 12} { // for each amplitude
			b.Run(fmt.Sprint(s.Name, "/targets=", targets), func(b *testing.B) {
				tile, table, ahead := make([]float64, Block<<tileBits), make([]float64, 48), NewAhead([]complex128{0}, 0)
				w := mixingWalk(append([]int{3, 7}[:targets], []int{0, 1, 2, 4, 5, 6, 8, 9, 10, 7, 3}[:tileBits-targets]...), targets, func() int { return 0 })
				perAmplitude, perProduct := math.Inf(1), math.Inf(1)
				for b.Loop() {
					start := time.Now()
					s.Shared[targets](tile, table, w, &ahead)
					middle := time.Now()
					peak(rounds)
					perProduct = min(perProduct, float64(time.Since(middle))/float64(rounds*perRound*width))
					perAmplitude = min(perAmplitude, float64(middle.Sub(start))/(Lanes<<tileBits))
				}
				b.ReportMetric(0, "ns/op")
				b.ReportMetric(perAmplitude, "ns/amplitude")
				b.ReportMetric(2/perProduct, "peak-Gflop/s")
				b.ReportMetric(products*perProduct/perAmplitude, "of-peak")
			})
		}
	}
}
