package simd

import "golang.org/x/sys/cpu"

func vectorSets() (sets []*Set) {
	if !cpu.X86.HasAVX2 || !cpu.X86.HasFMA || !cpu.X86.HasBMI1 {
		return nil
	}
	if cpu.X86.HasAVX512F {
		// Moving a tile waits on memory, so wider registers would not help it.
		sets = append(sets, &Set{
			Name: "AVX512", Gather: gatherAVX2, Scatter: scatterAVX2,
			Shared:  [...]Multiply{shared0AVX512, shared1AVX512, shared2AVX512},
			PerLane: [...]Multiply{perLane0AVX512, perLane1AVX512, perLane2AVX512},
		})
	}
	return append(sets, &Set{
		Name: "AVX2", Gather: gatherAVX2, Scatter: scatterAVX2,
		Shared:  [...]Multiply{shared0AVX2, shared1AVX2, shared2AVX2},
		PerLane: [...]Multiply{perLane0AVX2, perLane1AVX2, perLane2AVX2},
	})
}

func gatherAVX2(tile, other []float64, w *Walk)
func scatterAVX2(tile, other []float64, w *Walk)
func shared0AVX2(tile, other []float64, w *Walk, ahead *Ahead)
func shared1AVX2(tile, other []float64, w *Walk, ahead *Ahead)
func shared2AVX2(tile, other []float64, w *Walk, ahead *Ahead)
func perLane0AVX2(tile, other []float64, w *Walk, ahead *Ahead)
func perLane1AVX2(tile, other []float64, w *Walk, ahead *Ahead)
func perLane2AVX2(tile, other []float64, w *Walk, ahead *Ahead)
func shared0AVX512(tile, other []float64, w *Walk, ahead *Ahead)
func shared1AVX512(tile, other []float64, w *Walk, ahead *Ahead)
func shared2AVX512(tile, other []float64, w *Walk, ahead *Ahead)
func perLane0AVX512(tile, other []float64, w *Walk, ahead *Ahead)
func perLane1AVX512(tile, other []float64, w *Walk, ahead *Ahead)
func perLane2AVX512(tile, other []float64, w *Walk, ahead *Ahead)

// The benchmarks' yardstick: rounds of 12 independent multiply-adds on registers.

func peakAVX2(rounds int)
func peakAVX512(rounds int)
