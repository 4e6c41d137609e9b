package tile_test

import (
	"context"
	"math"
	"testing"
	"time"

	"github.com/walshc-project/walshc/sim/internal/kernel"
	"github.com/walshc-project/walshc/sim/internal/memory"
	"github.com/walshc-project/walshc/sim/internal/tile"
)

// touchLines reads and writes back every cache line on all cores, and does next to nothing else.
func touchLines(ctx context.Context, amplitudes []complex128) {
	const jobs, perLine = 64, 4
	size := len(amplitudes) / jobs
	kernel.Share(ctx, kernel.Workers(jobs), jobs, func(_, job int) {
		part := amplitudes[job*size:][:size]
		for i := 0; i < len(part); i += perLine {
			part[i] = -part[i]
		}
	})
}

// BenchmarkSweep times one step on 1 GiB of amplitudes, in turn with touchLines, which stands
// for the memory's bandwidth. It reports the best times, and counts bytes both read and written.
func BenchmarkSweep(b *testing.B) {
	const width = 26
	amplitudes := memory.Array(1 << width)[:1<<width]
	memory.Clear(b.Context(), amplitudes)
	for _, c := range []struct {
		name    string
		targets []int
	}{{"low", []int{0}}, {"high", []int{width - 1}}, {"pair", []int{9, width - 2}}} {
		b.Run(c.name, func(b *testing.B) {
			steps := []kernel.Step{randomStep(seeded(0), c.targets, len(c.targets), 0, 0)}
			sweep, touch := math.Inf(1), math.Inf(1)
			for b.Loop() {
				start := time.Now()
				if err := tile.Apply(b.Context(), amplitudes, steps, tile.Same); err != nil {
					b.Fatal(err)
				}
				middle := time.Now()
				touchLines(b.Context(), amplitudes)
				sweep, touch = min(sweep, float64(middle.Sub(start))), min(touch, float64(time.Since(middle)))
			}
			const bytes = 2 * 16 << width
			b.ReportMetric(0, "ns/op")
			b.ReportMetric(bytes/sweep, "GB/s")
			b.ReportMetric(bytes/touch, "peak-GB/s")
			b.ReportMetric(touch/sweep, "of-peak")
		})
	}
}
