package program

import (
	"cmp"
	"context"
	"math/rand/v2"

	"github.com/walshc-project/walshc/ir"
	"github.com/walshc-project/walshc/sim/internal/chance"
	"github.com/walshc-project/walshc/sim/internal/memory"
)

// Sample draws shots, and passes each outcome's text and count to record. An
// outcome may come more than once.
//
// Shots travel together until a measurement parts them. The smaller party goes
// on first, so at most log2(shots) states wait.
func (p *Program) Sample(ctx context.Context, budget *memory.Budget, shots int, random *rand.Rand, record func([]byte, int) error) error {
	m, first, err := p.start(budget)
	if err != nil {
		return err
	}
	wires := p.finalWires(p.Registers)
	first.shots = shots
	for waiting := []*branch{first}; len(waiting) > 0; {
		b := waiting[len(waiting)-1]
		waiting = waiting[:len(waiting)-1]
		m.guard.forget()
		for b.next < len(p.instructions) {
			after, err := m.sampleOne(ctx, b, random)
			if err != nil {
				return err
			}
			if b = after[0]; after[1] != nil {
				waiting = append(waiting, after[1])
			}
		}
		if err := (Ending{p, b}).draw(ctx, wires, random, record); err != nil {
			return p.Explain(err, ir.NoPos, "counting the outcomes")
		}
		m.release(b)
	}
	return nil
}

// sampleOne runs one instruction. It returns the branch to go on with, and any that must wait.
func (m *machine) sampleOne(ctx context.Context, b *branch, random *rand.Rand) (after [2]*branch, err error) {
	in := &m.instructions[b.next]
	if err := cmp.Or(ctx.Err(), m.watch(in, sampledPatience, b)); err != nil {
		return after, err
	}
	if !in.splits() {
		return [2]*branch{b}, m.advance(ctx, b)
	}
	weights := b.state.Weights(in.wire)
	ones := chance.Binomial(random, b.shots, weights[1]/(weights[0]+weights[1]))
	shots := [2]int{b.shots - ones, ones}
	after, err = m.observe(b, weights, [2]bool{shots[0] > 0, shots[1] > 0})
	for value, outcome := range after {
		if outcome != nil {
			outcome.shots = shots[value]
		}
	}
	if shots[0] == 0 || shots[1] > 0 && shots[1] < shots[0] {
		after[0], after[1] = after[1], after[0]
	}
	return after, err
}

// draw shares the branch's shots among the outcomes of its final state.
func (e Ending) draw(ctx context.Context, wires []int, random *rand.Rand, record func([]byte, int) error) error {
	spell := e.Speller(e.program.Registers)
	if len(wires) == 0 {
		return record(spell(nil), e.branch.shots)
	}
	outcomes, err := e.branch.state.Draw(wires, e.branch.shots, random)
	if err != nil {
		return err
	}
	for outcome, hits := range outcomes {
		if err := cmp.Or(ctx.Err(), record(spell(outcome), hits)); err != nil {
			return err
		}
	}
	return nil
}
