package tile

import (
	"context"

	"github.com/walshc-project/walshc/sim/internal/kernel"
	"github.com/walshc-project/walshc/sim/internal/simd"
)

// ApplyWith is Apply with given kernels, and tiles small enough that a small array has many.
func ApplyWith(kernels *simd.Set, bits, runBits int, amplitudes []complex128, steps []kernel.Step) error {
	return shape{bits, runBits}.apply(context.Background(), kernels, amplitudes, steps, Same)
}

// Join returns the steps after joining.
func Join(steps []kernel.Step) (joined []kernel.Step) {
	tasks := make([]task, len(steps))
	for i := range steps {
		tasks[i] = newTask(&steps[i], Same)
	}
	for _, t := range join(tasks, joinedBits, Same) {
		joined = append(joined, *t.Step)
	}
	return joined
}

// Stages counts the trips through an array that Apply would make.
func Stages(width int, steps []kernel.Step) (stages int) {
	for plan := (planner{shape: tuned, width: width, position: Same, unseen: steps}); plan.refill(); stages++ {
		if plan.takeUntiled() == nil {
			plan.takeStage()
		}
	}
	return stages
}

// Same puts each wire at the bit of that number.
func Same(wire int) int { return wire }
