package sim

import (
	"context"
	"errors"
	"math"
	"sync"

	"github.com/walshc-project/walshc/ir"
	"github.com/walshc-project/walshc/sim/internal/memory"
	"github.com/walshc-project/walshc/sim/internal/program"
)

// Distribution is the exact probabilities of a circuit's outcomes. Those of
// 1e-24 or less, which rounding alone can produce, are left out.
//
// The outcomes are the values of the bit registers. For a circuit that measures
// nothing they are those of the qubit registers, as if all were measured, in
// source order. Its maps are shared among callers, who must not change them.
type Distribution struct {
	method    string
	registers map[string]map[string]float64
	joint     func() (map[string]float64, error)
}

// Probabilities returns the exact distribution of a circuit's outcomes from all
// zeros, across mid-circuit measurements, resets and control flow.
func Probabilities(ctx context.Context, c *ir.Circuit, o Options) (*Distribution, error) {
	if err := checkRunnable(c); err != nil {
		return nil, err
	}
	var p *program.Program
	var budget *memory.Budget
	var endings []program.Ending
	err := byBestMethod(c, exactSlack, func(candidate *program.Program) (err error) {
		p, budget = candidate, memory.NewBudget(o.MaxBytes)
		endings, err = p.Explore(ctx, budget)
		return err
	})
	if err != nil {
		return nil, err
	}
	d := &Distribution{method: p.Method, registers: map[string]map[string]float64{}}
	for i, r := range p.Registers {
		if d.registers[r.Name], err = tabulate(ctx, endings, p.Registers[i:i+1], budget); err != nil {
			return nil, explainListing(p, err, "every outcome of "+r.Name)
		}
	}
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	if len(p.Registers) == 1 {
		only := d.registers[p.Registers[0].Name]
		d.joint = func() (map[string]float64, error) { return only, nil }
		return d, nil
	}
	d.joint = sync.OnceValues(func() (map[string]float64, error) {
		joint, err := tabulate(context.WithoutCancel(ctx), endings, p.Registers, budget)
		return joint, explainListing(p, err, "every joint outcome")
	})
	return d, nil
}

// Method names how the largest state was held: "stabiliser" for a Clifford
// circuit's tableau, "sparse" for a list of the non-zero amplitudes, or "dense"
// for an array. More methods may be added.
func (d *Distribution) Method() string { return d.method }

// Registers returns, for each register by name, the probability of each of its
// values. A value is a bit string with the highest index on the left.
func (d *Distribution) Registers() map[string]map[string]float64 { return d.registers }

// Joint returns the probability of each value of all the registers together.
// A key lists them last-declared first, with a space between. The table is
// built on first use, and the error says if it does not fit in memory.
func (d *Distribution) Joint() (map[string]float64, error) { return d.joint() }

func explainListing(p *program.Program, err error, what string) error {
	err = p.Explain(err, ir.NoPos, "listing "+what)
	if d, isDiagnostic := errors.AsType[*ir.Diagnostic](err); isDiagnostic {
		return d.WithHint("sample shots instead")
	}
	return err
}

// entryBytes is what an entry of a table of outcomes takes, with room for its
// reader to sort and print it.
func entryBytes(keyLength int) float64 { return float64(160 + 3*keyLength) }

func tabulate(ctx context.Context, endings []program.Ending, registers []program.Register, budget *memory.Budget) (map[string]float64, error) {
	bits := 0
	for _, r := range registers {
		bits += len(r.Bits)
	}
	// Counting first refuses a huge table before any of it is built.
	entries, bytesEach := 0.0, entryBytes(bits+len(registers))
	for _, e := range endings {
		outcomes, err := e.Outcomes(registers, bytesEach)
		if err != nil {
			return nil, err
		}
		for range outcomes {
			entries++
		}
	}
	entries = min(entries, math.Ldexp(1, bits))
	bytes := entries * bytesEach
	if err := budget.Claim(bytes); err != nil {
		return nil, err
	}
	budget.Hold(bytes)

	table := make(map[string]float64, int(entries)/max(1, len(endings)))
	for _, e := range endings {
		outcomes, err := e.Outcomes(registers, bytesEach)
		if err != nil {
			return nil, err
		}
		spell := e.Speller(registers)
		for outcome, probability := range outcomes {
			if err := ctx.Err(); err != nil {
				return nil, err
			}
			key := string(spell(outcome))
			table[key] = min(1, table[key]+probability)
		}
	}
	return table, nil
}
