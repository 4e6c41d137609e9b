package program

import (
	"cmp"
	"context"
	"slices"

	"github.com/walshc-project/walshc/sim/internal/chance"
	"github.com/walshc-project/walshc/sim/internal/memory"
	"github.com/walshc-project/walshc/sim/internal/state"
)

// maxBranches bounds the distinct histories that are followed at once.
const maxBranches = 1 << 17

// queue is the branches that wait at one instruction.
type queue struct {
	branches []*branch
	// merged is how many there were after the last merge. Merging again only at
	// twice that keeps its cost in proportion, and still bounds a loop's exits.
	merged int
}

// Explore follows every history that is not negligible, and returns their ends.
//
// It always runs the earliest instruction at which branches wait. So all that
// can meet at an instruction do, and those that have become equal merge.
func (p *Program) Explore(ctx context.Context, budget *memory.Budget) ([]Ending, error) {
	m, first, err := p.start(budget)
	if err != nil {
		return nil, err
	}
	queues := make([]queue, len(p.instructions)+1)
	queues[0].branches = []*branch{first}
	var spare []*branch
	for at := 0; at < len(p.instructions); at++ {
		in, branches := &p.instructions[at], queues[at].branches
		if len(branches) == 0 {
			continue
		}
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		if m.mayHaveMet(at) {
			branches = m.merge(branches)
		}
		queues[at] = queue{}
		if len(branches) > maxBranches {
			return nil, m.tooManyBranches(at)
		}
		if err := m.watch(in, exactPatience, branches...); err != nil {
			return nil, err
		}
		for _, b := range branches {
			after, err := m.exploreOne(ctx, b)
			if err != nil {
				return nil, err
			}
			for _, b := range after {
				if b == nil {
					continue
				}
				q := &queues[b.next]
				if q.branches == nil {
					q.branches, spare = spare, nil
				}
				if q.branches = append(q.branches, b); b.next > at+1 && len(q.branches) > 2*q.merged+16 {
					q.branches = m.merge(q.branches)
					q.merged = len(q.branches)
				}
			}
		}
		if spare = branches[:0]; in.opcode == repeatLoop {
			at = in.next - 1
		}
	}
	var endings []Ending
	for _, b := range queues[len(p.instructions)].branches {
		endings = append(endings, Ending{m.Program, b})
	}
	return endings, nil
}

// mayHaveMet is false after gates, which keep distinct states distinct, unless a jump leads here too.
func (m *machine) mayHaveMet(at int) bool {
	return m.instructions[at].isLanding || at > 0 && (m.instructions[at-1].splits() || m.instructions[at-1].opcode == store)
}

func (m *machine) tooManyBranches(at int) error {
	for at > 0 && !m.instructions[at-1].splits() {
		at--
	}
	return m.circuit.Sources.Errorf(m.instructions[max(at-1, 0)].pos, "too-many-branches",
		"exact probabilities need more than %d branches of mid-circuit outcomes", maxBranches).WithHint("sample shots instead")
}

func (m *machine) exploreOne(ctx context.Context, b *branch) ([2]*branch, error) {
	in := &m.instructions[b.next]
	if !in.splits() {
		return [2]*branch{b}, m.advance(ctx, b)
	}
	weights := b.state.Weights(in.wire)
	var probabilities [2]float64
	var wanted [2]bool
	for value, weight := range weights {
		probabilities[value] = b.probability * (weight / (weights[0] + weights[1]))
		wanted[value] = probabilities[value] > chance.Negligible
	}
	after, err := m.observe(b, weights, wanted)
	for value, outcome := range after {
		if outcome != nil {
			outcome.probability = probabilities[value]
		}
	}
	return after, cmp.Or(err, ctx.Err())
}

// merge joins branches that have the same bits and the same state.
func (m *machine) merge(branches []*branch) []*branch {
	slices.SortStableFunc(branches, func(a, b *branch) int { return slices.Compare(a.bits, b.bits) })
	kept := branches[:0]
	for start, end := 0, 0; start < len(branches); start = end {
		for end < len(branches) && slices.Equal(branches[start].bits, branches[end].bits) {
			end++
		}
		if end == start+1 {
			kept = append(kept, branches[start])
		} else {
			kept = m.appendDistinct(kept, branches[start:end])
		}
	}
	return kept
}

// appendDistinct merges branches that have the same bits. kept may overlap them.
func (m *machine) appendDistinct(kept, branches []*branch) []*branch {
	type marked struct {
		*branch
		fingerprint float64
	}
	sorted := make([]marked, len(branches))
	for i, b := range branches {
		sorted[i] = marked{b, b.state.Fingerprint()}
	}
	slices.SortStableFunc(sorted, func(a, b marked) int { return cmp.Compare(a.fingerprint, b.fingerprint) })
	// A fixed number of comparisons keeps a crowd of nearly equal states from costing its square.
	const compared = 8
	distinct := sorted[:0]
	for _, b := range sorted {
		recent := distinct[max(0, len(distinct)-compared):]
		twin := slices.IndexFunc(recent, func(other marked) bool {
			return b.fingerprint-other.fingerprint <= 4*state.SameWithin && b.state.same(other.state)
		})
		if twin < 0 {
			distinct, kept = append(distinct, b), append(kept, b.branch)
			continue
		}
		// The likelier state has been scaled up less, and so has its rounding.
		survivor := recent[twin].branch
		if b.probability > survivor.probability {
			survivor.state, b.state = b.state, survivor.state
		}
		survivor.probability += b.probability
		m.release(b.branch)
	}
	return kept
}
