package program

import (
	"cmp"
	"context"
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/walshc-project/walshc/ir"
	"github.com/walshc-project/walshc/sim/internal/memory"
	"github.com/walshc-project/walshc/sim/internal/state"
)

// Sample draws shots, and passes each outcome's text and count to record. An
// outcome may come more than once.
//
// Shots travel together until a measurement parts them. The smaller party goes
// on first, so at most log2(shots) states wait.
func (p *Program) Sample(ctx context.Context, budget *memory.Budget, shots int, random *rand.Rand, record func([]byte, int) error) error {
	m, first := p.start(budget)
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
		if err := (Ending{p, b}).draw(ctx, random, record); err != nil {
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
	ones := binomial(random, b.shots, weights[1]/(weights[0]+weights[1]))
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

// draw shares the branch's shots among the outcomes of its final state. It lays
// the outcomes end to end on [0, 1), and visits uniform points in increasing
// order, so its time follows the outcomes and not the shots.
func (e Ending) draw(ctx context.Context, random *rand.Rand, record func([]byte, int) error) error {
	outcomes, err := e.Outcomes(e.program.Registers)
	if err != nil {
		return err
	}
	spell, left := e.Speller(e.program.Registers), e.branch.shots
	leastPoint := func(above float64) float64 {
		return above - (1-above)*math.Expm1(-random.ExpFloat64()/float64(left))
	}
	var last state.Key
	point, end := leastPoint(0), 0.0
	for outcome, p := range outcomes {
		last = append(last[:0], outcome...)
		if end += p; end <= point {
			continue
		}
		hits := 1 + binomial(random, left-1, (end-point)/(1-point))
		if err := cmp.Or(ctx.Err(), record(spell(outcome), hits)); err != nil || hits == left {
			return err
		}
		left -= hits
		point = leastPoint(end)
	}
	return record(spell(last), left) // the probabilities fell short of 1 by rounding
}

// binomial counts how many of n uniform points lie below p. It draws the middle
// point, which follows a beta distribution, and goes on with the half that holds p.
func binomial(random *rand.Rand, n int, p float64) (below int) {
	if p <= Negligible {
		return 0
	}
	for n > 16 && p < 1 {
		rank := n/2 + 1
		middle := distuv.Beta{Alpha: float64(rank), Beta: float64(n - rank + 1), Src: random}.Rand()
		if middle < p {
			below, n, p = below+rank, n-rank, (p-middle)/(1-middle)
		} else {
			n, p = rank-1, p/middle
		}
	}
	if p >= 1 {
		return below + n
	}
	for range n {
		if random.Float64() < p {
			below++
		}
	}
	return below
}
