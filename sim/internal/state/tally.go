package state

import (
	"context"
	"iter"
	"math/bits"
	"slices"

	"github.com/walshc-project/walshc/sim/internal/kernel"
)

// Sums are taken over blocks and tasks of fixed sizes and joined in order, so
// they do not depend on the number of threads.
const (
	blockBits     = 10
	blocksPerTask = 64
	tasksPerBatch = 256
	// threadAmplitudes is the least work that repays starting a goroutine.
	threadAmplitudes = 1 << 16
)

// inParallel divides items, which have some amplitudes in all, among the cores.
func inParallel(items, amplitudes int, work func(from, to int)) {
	workers := kernel.Workers(min(items, amplitudes/threadAmplitudes))
	if workers == 1 {
		work(0, items)
		return
	}
	kernel.Share(context.Background(), workers, workers, func(_, part int) { work(items*part/workers, items*(part+1)/workers) })
}

// tally adds up an array's probabilities by the values of some bits of the index.
// A task adds some blocks that agree in those bits.
type tally struct {
	amplitudes     []complex128
	listed, others int   // masks, above the block
	outcomeAt      []int // by place in a block
	outcomes       int   // within a block
	blocks, tasks  int   // in a task, and for one value of listed
}

func newTally(amplitudes []complex128, mask int) *tally {
	size := min(len(amplitudes), 1<<blockBits)
	above := (len(amplitudes) - 1) &^ (size - 1)
	t := &tally{amplitudes: amplitudes, listed: above & mask, others: above &^ mask, outcomeAt: make([]int, 1, size), outcomes: 1}
	for bit := 1; bit < size; bit *= 2 {
		step := 0
		if mask&bit != 0 {
			step, t.outcomes = t.outcomes, 2*t.outcomes
		}
		for _, outcome := range t.outcomeAt {
			t.outcomeAt = append(t.outcomeAt, outcome+step)
		}
	}
	alike := 1 << bits.OnesCount(uint(t.others))
	t.blocks = min(alike, blocksPerTask)
	t.tasks = alike / t.blocks
	return t
}

// all yields the totals of the outcomes in increasing order, some at a time.
func (t *tally) all() iter.Seq[[]sum] {
	return func(yield func([]sum) bool) {
		tasks := t.tasks << bits.OnesCount(uint(t.listed))
		batch := min(tasks, tasksPerBatch)
		parts, totals := make([]sum, batch*t.outcomes), make([]sum, t.outcomes)
		for first := 0; first < tasks; first += batch {
			inParallel(batch, batch*t.blocks*len(t.outcomeAt), func(from, to int) {
				for i := from; i < to; i++ {
					t.run(first+i, parts[i*t.outcomes:][:t.outcomes])
				}
			})
			for i := range batch {
				for outcome := range totals {
					totals[outcome].add(parts[i*t.outcomes+outcome].total)
				}
				if (first+i+1)%t.tasks == 0 {
					if !yield(totals) {
						return
					}
					clear(totals)
				}
			}
		}
	}
}

func (t *tally) run(task int, totals []sum) {
	var byPlace [1 << blockBits]float64
	norms := byPlace[:len(t.outcomeAt)]
	fixed, rest := deposit(task/t.tasks, t.listed), deposit(task%t.tasks*t.blocks, t.others)
	for range t.blocks {
		for i, a := range t.amplitudes[fixed|rest:][:len(norms)] {
			norms[i] += kernel.Norm(a)
		}
		rest = (rest - t.others) & t.others // the next number that has only those bits
	}
	clear(totals)
	for i, norm := range norms {
		totals[t.outcomeAt[i]].add(norm)
	}
}

// deposit spreads the low bits of a number over those of a mask.
func deposit(number, mask int) (spread int) {
	for ; number != 0; number, mask = number>>1, mask&(mask-1) {
		spread |= number & 1 * (mask & -mask)
	}
	return spread
}

// sum adds with Kahan's compensation, which 2^30 terms need to keep twelve digits.
type sum struct {
	total, excess float64
}

func (s *sum) add(term float64) {
	term -= s.excess
	total := s.total + term
	s.total, s.excess = total, total-s.total-term
}

func (d *dense) weights(wire int) (weights [2]float64) {
	position := d.position(wire)
	switch {
	case position < 0:
		weights[d.definite.Bit(wire)] = 1
	case len(d.amplitudes) > 1<<blockBits:
		for key, weight := range d.marginal([]int{wire}) {
			weights[key.Bit(wire)] = weight
		}
	default:
		for i, a := range d.amplitudes {
			weights[i>>position&1] += kernel.Norm(a)
		}
	}
	return weights
}

func (d *dense) marginal(wires []int) iter.Seq2[Key, float64] {
	var listed []int
	mask := 0
	for position, w := range d.wires {
		if slices.Contains(wires, w) {
			listed, mask = append(listed, w), mask|1<<position
		}
	}
	return func(yield func(Key, float64) bool) {
		key, outcome := slices.Clone(d.definite), 0
		for totals := range newTally(d.amplitudes, mask).all() {
			for _, total := range totals {
				key.scatter(listed[:min(len(listed), bits.TrailingZeros(uint(outcome))+1)], outcome)
				if outcome++; !yield(key, total.total) {
					return
				}
			}
		}
	}
}
