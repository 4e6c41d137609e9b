package program

import (
	"context"
	"iter"
	"math/rand/v2"

	"github.com/walshc-project/walshc/ir"
	"github.com/walshc-project/walshc/sim/internal/fuse"
	"github.com/walshc-project/walshc/sim/internal/memory"
	"github.com/walshc-project/walshc/sim/internal/stabiliser"
	"github.com/walshc-project/walshc/sim/internal/state"
)

// A method of simulation has two halves: a lowering, and the quantum state that
// takes its instructions. The exported calls are those of [fuse.Fuser] and [state.State].
type (
	lowering interface {
		Wire(ir.Qubit) int
		Width() int
		Add(ir.Op)
		Read(wire int)
		Settle(wire int)
		Restore()
		Failed() bool
		// take returns an instruction with the gates emitted since the last call.
		take() instruction
		// zero returns a maker of the first state, for the wires so far.
		zero() func(*memory.Budget) (quantum, error)
	}

	quantum interface {
		Size() int
		Weights(wire int) [2]float64
		Collapse(wire, value int, weight float64, reset bool)
		Draw(wires []int, shots int, random *rand.Rand) (iter.Seq2[state.Key, int], error)
		Fingerprint() float64
		Release()
		// apply returns, with an error, the place of the gate that gave it.
		apply(context.Context, *instruction) (ir.Pos, error)
		marginal(wires []int, bytesEach float64) (iter.Seq2[state.Key, float64], error)
		clone() (quantum, error)
		same(quantum) bool
		method() string
	}
)

// fused and amplitudes run any circuit.
type (
	fused      struct{ fuse.Fuser }
	amplitudes struct{ *state.State }
)

func (*fused) Failed() bool { return false }

func (f *fused) take() instruction { return instruction{steps: fuse.Pairs(f.Take())} }

func (f *fused) zero() func(*memory.Budget) (quantum, error) {
	width := f.Width()
	return func(budget *memory.Budget) (quantum, error) { return amplitudes{state.New(width, budget)}, nil }
}

func (a amplitudes) apply(ctx context.Context, in *instruction) (ir.Pos, error) {
	return a.Apply(ctx, in.steps)
}

func (a amplitudes) marginal(wires []int, _ float64) (iter.Seq2[state.Key, float64], error) {
	return a.Marginal(wires)
}

func (a amplitudes) clone() (quantum, error) {
	other, err := a.Clone()
	return amplitudes{other}, err
}

func (a amplitudes) same(other quantum) bool { return a.Same(other.(amplitudes).State) }

func (a amplitudes) method() string {
	if a.IsDense() {
		return "dense"
	}
	return "sparse"
}

// clifford and tableau run Clifford circuits.
type (
	clifford struct{ *stabiliser.Lowerer }
	tableau  struct{ *stabiliser.Tableau }
)

func (c clifford) take() instruction { return instruction{gates: c.Take()} }

func (c clifford) zero() func(*memory.Budget) (quantum, error) {
	width := c.Width()
	return func(budget *memory.Budget) (quantum, error) {
		t, err := stabiliser.New(width, budget)
		return tableau{t}, err
	}
}

func (t tableau) apply(ctx context.Context, in *instruction) (ir.Pos, error) {
	return ir.NoPos, t.Apply(ctx, in.gates)
}

func (t tableau) marginal(wires []int, bytesEach float64) (iter.Seq2[state.Key, float64], error) {
	return t.Marginal(wires, bytesEach)
}

func (t tableau) clone() (quantum, error) {
	other, err := t.Clone()
	return tableau{other}, err
}

func (t tableau) same(other quantum) bool { return t.Same(other.(tableau).Tableau) }

func (tableau) method() string { return "stabiliser" }
