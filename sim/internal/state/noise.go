package state

import (
	"math"

	"github.com/walshc-project/walshc/sim/internal/kernel"
)

// lossBudget is the 2-norm that a state may lose to pruning over its whole
// history, beyond [kernel.Rounding] for each step.
const lossBudget = 4e-13

// pruner tells rounding residue from amplitudes, and counts what it discards.
type pruner struct {
	lost float64
}

// prune sets residue to zero and returns the number of amplitudes left. Each
// call may spend an eighth of the remaining budget, so many small true
// amplitudes soon stop being mistaken for residue.
func (p *pruner) prune(amplitudes []complex128) (left int) {
	allowed := kernel.Rounding + (lossBudget-p.lost)/8
	cut, small := allowed*allowed, 0.0
	for _, a := range amplitudes {
		if norm := kernel.Norm(a); norm <= cut {
			small += norm
		}
	}
	if small > cut {
		cut /= float64(len(amplitudes))
	}
	dropped := 0.0
	for i, a := range amplitudes {
		if norm := kernel.Norm(a); norm > cut {
			left++
		} else if a != 0 {
			amplitudes[i], dropped = 0, dropped+norm
		}
	}
	p.lost += max(0, math.Sqrt(dropped)-kernel.Rounding)
	return left
}
