package sim

import (
	"context"
	"encoding/binary"
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/walshc-project/walshc/ir"
	"github.com/walshc-project/walshc/sim/internal/memory"
	"github.com/walshc-project/walshc/sim/internal/program"
)

// eagerBytes bounds the second attempt at a circuit whose final state is too
// large. That one may run the circuit once for each shot, so it must stay small.
const eagerBytes = 256 << 20

// Counts is how often each outcome came up. Outcomes are named as in a
// [Distribution], and its maps too are shared.
type Counts struct {
	method string
	names  []string // of the registers, in the order of a joint key
	joint  map[string]int
}

// Sample runs a circuit from all zeros a number of times. The same seed gives
// the same counts. Measurements that come last are drawn from one final state,
// and mid-circuit ones are followed only where some shot goes, so Sample also
// takes circuits that branch too much for [Probabilities].
func Sample(ctx context.Context, c *ir.Circuit, shots int, o Options) (*Counts, error) {
	if shots < 1 {
		return nil, c.Sources.Errorf(ir.NoPos, "shots", "the number of shots must be at least 1, got %d", shots)
	}
	if err := checkRunnable(c); err != nil {
		return nil, err
	}
	var counts *Counts
	err := byBestMethod(c, sampledSlack, func(p *program.Program) (err error) {
		counts, err = count(ctx, p, shots, o.Seed, memory.NewBudget(o.MaxBytes))
		return err
	})
	if !isTooLarge(err) {
		return counts, err
	}
	// Measuring each qubit where the circuit does can keep the state small.
	budget := memory.NewBudget(int64(min(memory.NewBudget(o.MaxBytes).Limit(), eagerBytes)))
	counts, eagerErr := count(ctx, program.Compile(c, false), shots, o.Seed, budget)
	if isTooLarge(eagerErr) {
		return nil, err
	}
	return counts, eagerErr
}

func count(ctx context.Context, p *program.Program, shots int, seed uint64, budget *memory.Budget) (*Counts, error) {
	counts := &Counts{joint: map[string]int{}}
	for _, r := range slices.Backward(p.Registers) {
		counts.names = append(counts.names, r.Name)
	}
	// ChaCha8 gives unrelated streams even for seeds that differ by one.
	var key [32]byte
	binary.LittleEndian.PutUint64(key[:], seed)
	err := p.Sample(ctx, budget, shots, rand.New(rand.NewChaCha8(key)), func(outcome []byte, hits int) error {
		if _, isKnown := counts.joint[string(outcome)]; !isKnown {
			bytes := entryBytes(len(outcome))
			if err := budget.Claim(bytes); err != nil {
				return err
			}
			budget.Hold(bytes)
		}
		counts.joint[string(outcome)] += hits
		return nil
	})
	if err != nil {
		return nil, err
	}
	counts.method = p.Method
	return counts, nil
}

// Method is as [Distribution.Method].
func (c *Counts) Method() string { return c.method }

// Joint returns the count of each value of all the registers together.
func (c *Counts) Joint() map[string]int { return c.joint }

// Registers returns, for each register by name, the count of each of its values.
func (c *Counts) Registers() map[string]map[string]int {
	registers := make(map[string]map[string]int, len(c.names))
	for _, name := range c.names {
		registers[name] = map[string]int{}
	}
	for outcome, hits := range c.joint {
		for i, value := range strings.Fields(outcome) {
			registers[c.names[i]][value] += hits
		}
	}
	return registers
}
