package stdlib

import (
	"math"
	"slices"

	"github.com/walshc-project/walshc/ir"
	"github.com/walshc-project/walshc/stdlib/internal/interval"
)

// Grover is the operator Q = (2|ψ⟩⟨ψ| - 1)·S, where a preparation makes |ψ⟩
// from all zeros and S negates the good states. If those have the probability
// sin²θ in |ψ⟩, they have sin²((2k+1)θ) after k steps. The sign is exact: on
// |ψ⟩ the eigenvalues are exp(±2iθ), which a control can see.
type Grover struct {
	prepare, unprepare *ir.Block
	data, work         []ir.Qubit
	oracle             reflection
	// taken are the qubits that cannot be a control.
	taken roles
}

// NewGrover returns the operator for any preparation and any oracle in phase
// form, such as a Z on a flag that the preparation sets. The step reflects
// about zero on data alone, so the blocks must return every other qubit to 0.
// Work qubits start and end at 0, and make that reflection cheaper.
func NewGrover(prepare, oracle *ir.Block, data, work []ir.Qubit) (*Grover, error) {
	if _, err := oracle.Inverse(); err != nil {
		return nil, refuse("not-unitary", "the oracle must hold only gates: %v", err)
	}
	g, err := newGrover(prepare, data, work)
	if err != nil {
		return nil, err
	}
	g.taken.note("an operand of the oracle", oracle)
	oracle = oracle.Map(func(op ir.Op) ir.Op { return op })
	g.oracle = func(b *ir.Block, control ir.Qubit) { appendUnder(b, oracle, control) }
	return g, nil
}

// NewBandGrover returns the operator whose preparation is prepare and then
// [Transform], and whose oracle is [PhaseOracle].
func NewBandGrover(prepare *ir.Block, band Band, data, work []ir.Qubit) (*Grover, error) {
	var transformed ir.Block
	transformed.AppendBlock(prepare)
	if err := Transform(&transformed, data); err != nil {
		return nil, err
	}
	test, err := Options{}.validate(len(data), band, len(work))
	if err != nil {
		return nil, err
	}
	g, err := newGrover(&transformed, data, work)
	if err != nil {
		return nil, err
	}
	g.oracle = negation(test, g.data, g.work)
	return g, nil
}

func newGrover(prepare *ir.Block, data, work []ir.Qubit) (*Grover, error) {
	taken, err := claimRegisters(data, work)
	if err != nil {
		return nil, err
	}
	unprepare, err := prepare.Inverse()
	if err != nil {
		return nil, refuse("not-unitary", "the preparation must hold only gates: %v", err)
	}
	taken.note("an operand of the preparation", prepare)
	g := &Grover{prepare: &ir.Block{}, unprepare: unprepare, data: slices.Clone(data), work: slices.Clone(work), taken: taken}
	g.prepare.AppendBlock(prepare)
	return g, nil
}

// Start appends the preparation of |ψ⟩.
func (g *Grover) Start(b *ir.Block) { b.AppendBlock(g.prepare) }

// Step appends Q.
func (g *Grover) Step(b *ir.Block) { g.step(b, noControl) }

// ControlledStep appends Q where control is 1. Only the two reflections take
// the control: without them the preparation and its inverse cancel.
func (g *Grover) ControlledStep(b *ir.Block, control ir.Qubit) error {
	if err := g.taken.checkFree("control", control); err != nil {
		return err
	}
	g.step(b, control)
	return nil
}

func (g *Grover) step(b *ir.Block, control ir.Qubit) {
	zero := NewBand(0, 1)
	g.oracle(b, control)
	b.AppendBlock(g.unprepare)
	negation(interval.Interval{From: zero.From, To: zero.To, Width: len(g.data)}, g.data, g.work)(b, control)
	appendUnder(b, &ir.Block{Phase: ir.Number(math.Pi)}, control)
	b.AppendBlock(g.prepare)
}

// appendUnder appends gates, each under the control if there is one, which turns their phase into a gate.
func appendUnder(b, gates *ir.Block, control ir.Qubit) {
	if control == noControl {
		b.AppendBlock(gates)
		return
	}
	if !gates.Phase.IsZero() {
		b.AddRotation(ir.P, gates.Phase, control)
	}
	for _, op := range gates.All() {
		if op.Gate.IsUnitary() {
			op = op.Controlled(control, false)
		}
		b.Append(op)
	}
}
