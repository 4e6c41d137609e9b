package passes

import (
	"math"
	"slices"

	"github.com/walshc-project/walshc/ir"
	"github.com/walshc-project/walshc/ir/witness"
	"github.com/walshc-project/walshc/passes/internal/splitmix"
	"github.com/walshc-project/walshc/passes/internal/synth"
)

// fitTriples writes blocks on three qubits in fewer cx, where a numerical fit finds a way. On a coupled
// device it keeps to the links that a block already uses. It keeps the global phase, and its fences are
// all but cx, cz and one-qubit gates with numbers for parameters.
func fitTriples(r *run) error {
	if r.entangler() == nil {
		return nil
	}
	f := tripleFitter{run: r, shortener: synth.NewShortener(r.Seed), known: map[uint64]*synth.Triple{}}
	f.tries = min(max(mostFitting/(workOfTry*r.countPairs()+1), 2), 12)
	for range fittingRounds {
		if changed, err := r.edit(f.plan); err != nil || !changed {
			return err
		}
	}
	return nil
}

const (
	// mostFitting bounds the work on a circuit, and workOfTry is about what a try at every block takes for each cx.
	mostFitting, workOfTry = 1 << 25, 2000
	fittingRounds          = 4
	// A fit seldom shortens a block of under fewestFitted cx. Above mostFitted it is slow,
	// so such a block is cut short, unless it is longer than any operator needs.
	fewestFitted, mostFitted, longestTriple = 4, 10, 400
)

type tripleFitter struct {
	*run
	shortener *synth.Shortener
	tries     int
	// known holds the outcome for each block so far, by a hash. A clash is caught when the result is measured.
	known   map[uint64]*synth.Triple
	goal    synth.Triple
	written ir.Block
}

func (f *tripleFitter) plan(p *editPlan) error {
	if p.verbatim {
		return nil
	}
	next, taken, seen := f.successors(p.block), make([]bool, p.block.Len()), make([]bool, p.block.Len())
	for start := range int32(p.block.Len()) {
		if len(p.block.Operands(int(start))) != 2 || f.shortener.Work() > mostFitting {
			continue
		}
		t := growTriple(p.block, next, taken, start, longestTriple)
		if t.cost > mostFitted && t.cost <= synth.UniversalCost+2 {
			t = growTriple(p.block, next, taken, start, mostFitted)
		}
		// Two runs have nothing to share, and a part of a block that has failed is no better.
		if t.runs < 3 || t.cost < fewestFitted || !slices.ContainsFunc(t.members, func(i int32) bool { return !seen[i] }) {
			continue
		}
		for _, index := range t.members {
			seen[index] = true
		}
		if f.rewrite(p, &t) {
			for _, index := range t.members {
				taken[index] = true
			}
		}
		if err := f.ctx.Err(); err != nil {
			return err
		}
	}
	return nil
}

// rewrite reports whether it replaced a triple.
func (f *tripleFitter) rewrite(p *editPlan, t *triple) bool {
	var hash uint64
	f.goal.Reset()
	for _, index := range t.members {
		op := p.block.At(int(index))
		f.goal.Apply(op, t.qubits)
		hash = splitmix.Scramble(hash + uint64(op.Gate)<<8 + uint64(slices.Index(t.qubits[:], op.Qubits[0])<<4+slices.Index(t.qubits[:], op.Qubits[len(op.Qubits)-1])))
		for _, angle := range op.Params {
			hash = splitmix.Scramble(hash + math.Float64bits(angle.Constant()))
		}
	}
	shorter, known := f.known[hash]
	if !known {
		if !f.Device.Coupled {
			t.links = [][2]int{{0, 1}, {1, 2}, {0, 2}}
		}
		shorter = f.shortener.Shorten(&f.goal, t.links, max(f.budget.slack, 1e-13), f.tries)
		f.known[hash] = shorter
	}
	if shorter == nil {
		return false
	}
	distance := shorter.Write(&f.written, &f.goal, f.oneQubit, t.qubits, p.block.At(int(t.anchor)).Pos)
	if !f.budget.spend(distance - roundingOf(len(t.members)+f.written.Len())) {
		return false
	}
	p.fresh.AppendBlock(&f.written)
	p.add(witness.Window{Kind: witness.Rewrite}, t.anchor, t.members)
	return true
}
