package program

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/walshc-project/walshc/ir"
	"github.com/walshc-project/walshc/sim/internal/memory"
	"github.com/walshc-project/walshc/sim/internal/state"
)

// cleanWithin is the probability with which a qubit outside the layout may end
// as 1. It leaves room for a compile with a loose tolerance.
const cleanWithin = 1e-6

// Statevector returns the final state of a valid, bound circuit, in source
// order. It refuses a circuit that has no single final state.
func Statevector(ctx context.Context, c *ir.Circuit, budget *memory.Budget) ([]complex128, error) {
	f := &fused{}
	k := newCompiler(c, f)
	if err := k.addUnitary(f); err != nil {
		return nil, err
	}
	final := c.Placement().Final
	subject := fmt.Sprintf("a statevector of %d qubits", len(final))
	if log2Bytes := float64(len(final)) + math.Log2(memory.AmplitudeBytes); !budget.Fits(math.Exp2(log2Bytes)) {
		return nil, k.Explain(&memory.TooLarge{Log2Bytes: log2Bytes, Limit: budget.Limit()}, ir.NoPos, subject)
	}
	wires := make([]int, len(final))
	for i, q := range final {
		wires[i] = f.Wire(q)
	}
	m, b, err := k.finish().start(budget)
	if err != nil {
		return nil, err
	}
	for b.next < len(m.instructions) {
		if err := m.advance(ctx, b); err != nil {
			return nil, err
		}
	}
	s := b.state.(amplitudes).State
	if err := k.checkClean(s, f, wires); err != nil {
		return nil, err
	}
	vector, err := s.Vector(ctx, wires)
	return vector, k.Explain(err, ir.NoPos, subject)
}

// addUnitary adds the circuit's gates and phase. Measurements that come last
// and resets that come first are left out.
func (k *compiler) addUnitary(f *fused) error {
	c := k.circuit
	used, measuredAt := map[ir.Qubit]bool{}, map[ir.Qubit]ir.Pos{}
	refuse := func(pos ir.Pos, what string) error {
		return c.Sources.Errorf(pos, "not-unitary", "the circuit has no single final state: %s", what).
			WithHint("its probabilities and shots can still be simulated")
	}
	for op := range unboxed(&c.Block) {
		switch {
		case op.Gate == ir.Measure:
			measuredAt[op.Qubits[0]] = op.Pos
		case op.Gate.IsUnitary():
			for _, q := range op.Qubits {
				if pos, isMeasured := measuredAt[q]; isMeasured && used[q] {
					return refuse(pos, c.QubitName(q)+" is used after it is measured")
				}
				delete(measuredAt, q)
				used[q] = true
			}
			f.Add(op)
		case op.Gate == ir.Reset && used[op.Qubits[0]]:
			return refuse(op.Pos, c.QubitName(op.Qubits[0])+" is reset after use")
		case op.Gate != ir.Barrier && op.Gate != ir.Delay && op.Gate != ir.Reset && op.Gate != ir.Store:
			return refuse(op.Pos, "it has control flow ("+op.Gate.String()+")")
		}
	}
	f.Flush()
	f.AddPhase(unboxedPhase(&c.Block))
	return nil
}

func unboxedPhase(b *ir.Block) ir.Angle {
	total := ir.Block{Phase: b.Phase}
	for i := range b.Len() {
		if g := b.Gate(i); g == ir.Box || g == ir.Verbatim {
			total.AddPhase(unboxedPhase(b.At(i).Flow.Blocks[0]))
		}
	}
	return total.Phase
}

// checkClean holds the circuit to its layout's promise that other qubits end in 0.
func (k *compiler) checkClean(s *state.State, f *fused, wires []int) error {
	for w := range k.wires {
		if !slices.Contains(wires, w) && s.Weights(w)[1] > cleanWithin {
			return k.circuit.Sources.Errorf(ir.NoPos, "layout", "%s is not in the final layout, yet does not end in 0",
				k.circuit.QubitName(f.Holds(w)))
		}
	}
	return nil
}
