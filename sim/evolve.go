package sim

import (
	"context"
	"fmt"

	"github.com/walshc-project/walshc/ir"
	"github.com/walshc-project/walshc/sim/internal/fuse"
	"github.com/walshc-project/walshc/sim/internal/tile"
)

const (
	// gatesPerBatch bounds the memory that fused steps take in [Evolve].
	gatesPerBatch = 1 << 12
	// pairedAmplitudes is the least state on which building 4x4 matrices pays.
	pairedAmplitudes = 1 << 8
)

// Evolve applies a block of gates to a dense state, in place, global phase
// included. It is the fast form of [Reference], and takes and refuses the same
// blocks. A refused block leaves the state as it was; a cancelled call does not.
func Evolve(ctx context.Context, b *ir.Block, state []complex128) error {
	if err := checkEvolvable(b, len(state)); err != nil {
		return err
	}
	var fuser fuse.Fuser
	apply := func() error {
		steps := fuser.Take()
		if len(state) >= pairedAmplitudes {
			steps = fuse.Pairs(steps)
		}
		return tile.Apply(ctx, state, steps, fuser.Home)
	}
	for i, op := range b.All() {
		if op.Gate.IsUnitary() {
			fuser.Add(op)
		}
		if (i+1)%gatesPerBatch == 0 {
			if err := apply(); err != nil {
				return err
			}
		}
	}
	fuser.Restore()
	fuser.AddPhase(b.Phase)
	return apply()
}

func checkEvolvable(b *ir.Block, amplitudes int) error {
	if !b.Phase.IsNumber() {
		return fmt.Errorf("the global phase %v is unbound", b.Phase)
	}
	for _, op := range b.All() {
		if op.Gate == ir.Barrier || op.Gate == ir.Delay {
			continue
		}
		if !op.Gate.IsUnitary() || !op.IsNumeric() {
			return fmt.Errorf("%v is not a gate with bound parameters", op)
		}
		for _, q := range op.Qubits {
			if q < 0 || q > 62 || uint64(amplitudes)&(2<<q-1) != 0 {
				return fmt.Errorf("a state of %d amplitudes has no qubit %d", amplitudes, q)
			}
		}
	}
	return nil
}
