package program

import "github.com/walshc-project/walshc/ir"

const (
	// maxLoopOperations bounds the steps and instructions run inside loops,
	// over all branches, or for one history when sampling.
	maxLoopOperations = 10_000_000
	// maxStalledWork bounds the amplitudes that a loop may update without
	// progress, so that an endless loop on a large state also ends in seconds.
	maxStalledWork = 1 << 28
	// The rounds without progress that a loop is allowed in any case. A sampled
	// history can be unlucky, where the exact one always loses some probability.
	exactPatience, sampledPatience = 16, 1000
)

// guard stops loops that do not end, by counting and never by a clock.
type guard struct {
	watches    []watch // by loop
	operations int
	work       float64
}

// watch follows a loop since it was last entered. Progress is that probability
// leaves the loop, or that the bits take a value that they have not had.
type watch struct {
	rounds, roundsAtProgress int
	workAtProgress           float64
	probability              float64
	seen                     map[uint64]struct{}
}

// watch accounts for an instruction that some branches are about to run.
func (m *machine) watch(in *instruction, patience int, branches ...*branch) error {
	if in.loop == 0 {
		return nil
	}
	g, w := &m.guard, &m.guard.watches[in.loop]
	operations := max(1, len(in.steps)+len(in.gates))
	for _, b := range branches {
		g.operations += operations
		if in.opcode == applySteps || in.splits() {
			g.work += float64(operations) * float64(b.state.Size())
		}
	}
	if in.opcode == enterLoop {
		*w = watch{workAtProgress: g.work, probability: 1}
	}
	if in.opcode != repeatLoop {
		return nil
	}
	if w.rounds++; w.progresses(branches) {
		w.roundsAtProgress, w.workAtProgress = w.rounds, g.work
	}
	switch stalled := w.rounds - w.roundsAtProgress; {
	case m.loops[in.loop].isClosed:
		return m.endless(in.loop, "this loop never ends: nothing in it changes its condition")
	case stalled > patience && g.work-w.workAtProgress > maxStalledWork:
		return m.endless(in.loop, "this loop does not seem to end: it is no nearer after %d rounds", stalled)
	case g.operations > maxLoopOperations:
		longest := in.loop
		for around := in.loop; around != 0; around = m.loops[around].parent {
			if g.watches[around].rounds > g.watches[longest].rounds {
				longest = around
			}
		}
		return m.endless(longest, "this loop has not ended after %d rounds; the limit is %d operations in loops",
			g.watches[longest].rounds, maxLoopOperations)
	}
	return nil
}

func (m *machine) endless(loop int, format string, args ...any) *ir.Diagnostic {
	return m.circuit.Sources.Errorf(m.loops[loop].pos, "endless-loop", format, args...)
}

func (w *watch) progresses(branches []*branch) bool {
	const remembered, rounding = 1 << 16, 1e-12
	if w.seen == nil {
		w.seen = map[uint64]struct{}{}
	}
	known, probability := len(w.seen), 0.0
	for _, b := range branches {
		probability += b.probability
		if len(w.seen) < remembered {
			w.seen[b.bits.Hash()] = struct{}{}
		}
	}
	hasShrunk := probability < w.probability*(1-rounding)
	w.probability = probability
	return hasShrunk || len(w.seen) > known
}

// forget starts the count again, for another history.
func (g *guard) forget() {
	clear(g.watches)
	g.operations, g.work = 0, 0
}
