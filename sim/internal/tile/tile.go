// Package tile applies many steps to a dense array for each trip through memory.
//
// A stage picks some bits of the index. For each value of the other bits it
// copies a tile of amplitudes into the cache, applies all the steps whose
// targets are among its bits, and copies the tile back. Controls, selectors and
// diagonal steps may use any bit. The plan depends only on the steps and the
// array's length, never on the processor or the threads. Start at [Apply].
package tile

import (
	"context"
	"math/bits"

	"github.com/walshc-project/walshc/sim/internal/kernel"
	"github.com/walshc-project/walshc/sim/internal/simd"
)

// shape is the size of tiles.
type shape struct {
	// bits is the most index bits in a tile.
	bits int
	// runBits low bits are in every tile, so that it is read in runs of whole cache lines.
	runBits int
}

var tuned = shape{bits: 14, runBits: 6}

// leastBits is the narrowest array that has room for lanes beside the targets.
const leastBits = simd.LaneBits + simd.MaxTargets

// Apply applies steps in place, as [kernel.Apply] would one by one. If ctx is
// cancelled it returns soon, and leaves the amplitudes meaningless.
func Apply(ctx context.Context, amplitudes []complex128, steps []kernel.Step, position func(wire int) int) error {
	if len(amplitudes) == 0 || len(amplitudes)%(1<<leastBits) != 0 {
		for i := 0; i < len(steps) && ctx.Err() == nil; i++ {
			kernel.Apply(ctx, amplitudes, &steps[i], position)
		}
		return ctx.Err()
	}
	return tuned.apply(ctx, simd.Best(), amplitudes, steps, position)
}

func (s shape) apply(ctx context.Context, kernels *simd.Set, amplitudes []complex128, steps []kernel.Step, position func(int) int) error {
	width := bits.TrailingZeros(uint(len(amplitudes)))
	s.bits = min(s.bits, width)
	plan := planner{shape: s, width: width, position: position, unseen: steps}
	work := stage{kernels: kernels, position: position, amplitudes: amplitudes}
	for ctx.Err() == nil && plan.refill() {
		if step := plan.takeUntiled(); step != nil {
			kernel.Apply(ctx, amplitudes, step, position)
			continue
		}
		tasks, inside, lanes := plan.takeStage()
		work.prepare(join(tasks, min(joinedBits, width-joinedMargin), position), inside, lanes)
		work.run(ctx)
	}
	return ctx.Err()
}
