// Package sim simulates an [ir.Circuit]: its final state, the exact
// probabilities of its outcomes, or seeded shots.
//
// It chooses the method. A Clifford circuit's outcomes come from a stabiliser
// tableau, at any width. Otherwise time and memory follow the number of non-zero
// amplitudes, so idle qubits and work qubits that hold a function of others cost
// nothing. What does not fit in memory is refused with an [*ir.Diagnostic].
// The same circuit and options give the same bytes at any thread count. Qubit 0
// is the least significant bit of an index, and the rightmost of a bit string.
//
// Start at [Probabilities]. [Reference] is the plain simulator that the others
// are tested against; docs/simulation.md gives their method, accuracy and limits.
package sim

import (
	"context"
	"slices"
	"strings"

	"github.com/walshc-project/walshc/ir"
	"github.com/walshc-project/walshc/sim/internal/memory"
	"github.com/walshc-project/walshc/sim/internal/program"
)

// Options adjust a simulation. The zero value gives the defaults.
type Options struct {
	// Seed chooses the shots that [Sample] draws.
	Seed uint64
	// MaxBytes bounds the memory for states and results. With 0 it is three
	// quarters of what the machine, or the process's container, has available.
	MaxBytes int64
}

// Statevector returns the state that a circuit makes from all zeros, global
// phase included. If the circuit has a layout, the state is that of the
// source's qubits, in their order. Final measurements are ignored; a circuit
// with control flow, or that resets or measures a qubit mid-way, is refused.
func Statevector(ctx context.Context, c *ir.Circuit, o Options) ([]complex128, error) {
	if err := checkRunnable(c); err != nil {
		return nil, err
	}
	return program.Statevector(ctx, c, memory.NewBudget(o.MaxBytes))
}

// checkRunnable refuses a circuit that is invalid, or that uses an unbound input.
func checkRunnable(c *ir.Circuit) error {
	if err := c.Check(); err != nil || len(c.Inputs) == 0 {
		return err
	}
	used := map[string]bool{}
	noteInputs(used, c.Phase)
	for op := range c.Walk() {
		noteInputs(used, op.Params...)
		if op.Flow != nil {
			for _, b := range op.Flow.Blocks {
				noteInputs(used, b.Phase)
			}
		}
	}
	unbound := slices.DeleteFunc(slices.Clone(c.Inputs), func(input ir.Input) bool { return !used[input.Name] })
	if len(unbound) == 0 {
		return nil
	}
	names := make([]string, len(unbound))
	for i, input := range unbound {
		names[i] = input.Name
	}
	return c.Sources.Errorf(unbound[0].Pos, "unbound-input", "cannot simulate with unbound inputs: %s", strings.Join(names, ", ")).
		WithHint("give each a value, as in --set %s=0.5", names[0])
}

func noteInputs(used map[string]bool, angles ...ir.Angle) {
	for _, a := range angles {
		for _, term := range a.Terms() {
			used[term.Input] = true
			noteInputs(used, term.Args...)
		}
	}
}
