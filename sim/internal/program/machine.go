package program

import (
	"context"
	"errors"
	"slices"

	"github.com/walshc-project/walshc/ir"
	"github.com/walshc-project/walshc/sim/internal/memory"
	"github.com/walshc-project/walshc/sim/internal/state"
)

// branch is one history of measurements.
type branch struct {
	state quantum
	bits  state.Key
	next  int // the instruction to run
	// A branch has a probability when all are explored, and shots when they are sampled.
	probability float64
	shots       int
}

// machine runs instructions on branches, in an order that its caller chooses.
type machine struct {
	*Program
	budget *memory.Budget
	guard  guard
	// largest is the size of the largest state so far, which names the method.
	largest int
}

func (p *Program) start(budget *memory.Budget) (*machine, *branch, error) {
	m := &machine{Program: p, budget: budget, guard: guard{watches: make([]watch, len(p.loops))}}
	zero, err := p.zero(budget)
	if err != nil {
		return nil, nil, p.Explain(err, ir.NoPos, "the state")
	}
	m.noteMethod(zero)
	budget.Hold(m.branchBytes())
	return m, &branch{state: zero, bits: state.NewKey(p.bits), probability: 1}, nil
}

func (m *machine) noteMethod(q quantum) {
	if q.Size() > m.largest {
		m.largest, m.Method = q.Size(), q.method()
	}
}

// branchBytes is what a branch takes beside its amplitudes.
func (m *machine) branchBytes() float64 { return float64(512 + m.bits/8 + m.wires/8) }

func (m *machine) release(b *branch) {
	b.state.Release()
	m.budget.Hold(-m.branchBytes())
}

// advance runs one instruction that does not split a branch.
func (m *machine) advance(ctx context.Context, b *branch) error {
	in := &m.instructions[b.next]
	b.next++
	isSet := func(bit ir.Bit) bool { return b.bits.Bit(int(bit)) == 1 }
	switch in.opcode {
	case applySteps:
		if pos, err := b.state.apply(ctx, in); err != nil {
			return m.Explain(err, pos, "the state")
		}
		m.noteMethod(b.state)
	case store:
		value := 0
		if in.cond.Holds(isSet) {
			value = 1
		}
		b.bits.Set(in.bit, value)
	case jump, repeatLoop:
		b.next = in.next
	case jumpUnless:
		if !in.cond.Holds(isSet) {
			b.next = in.next
		}
	}
	return nil
}

// observe runs a measurement or a reset, whose outcomes have these weights. It
// returns a branch for each wanted outcome, one of which is b itself.
func (m *machine) observe(b *branch, weights [2]float64, wanted [2]bool) (after [2]*branch, err error) {
	in := &m.instructions[b.next]
	b.next++
	switch {
	case wanted[0] && wanted[1]:
		other := *b
		if other.state, err = b.state.clone(); err != nil {
			return after, m.Explain(err, in.pos, "keeping a state for each outcome")
		}
		other.bits = slices.Clone(b.bits)
		m.budget.Hold(m.branchBytes())
		after = [2]*branch{b, &other}
	case wanted[0]:
		after[0] = b
	case wanted[1]:
		after[1] = b
	default:
		m.release(b)
	}
	for value, outcome := range after {
		if outcome == nil {
			continue
		}
		outcome.state.Collapse(in.wire, value, weights[value], in.opcode == reset)
		if in.bit != noBit {
			outcome.bits.Set(in.bit, value)
		}
	}
	return after, nil
}

func (in *instruction) splits() bool { return in.opcode == measure || in.opcode == reset }

// CodeTooLarge marks the diagnostic for what does not fit in memory.
const CodeTooLarge = "too-large"

// Explain turns a refusal of memory into a diagnostic about subject. Other errors pass.
func (p *Program) Explain(err error, pos ir.Pos, subject string) error {
	refusal, isRefusal := errors.AsType[*memory.TooLarge](err)
	if !isRefusal {
		return err
	}
	return p.circuit.Sources.Errorf(pos, CodeTooLarge, "too large to simulate: %s %v", subject, refusal)
}
