package verify

import (
	"errors"
	"slices"

	"github.com/walshc-project/walshc/ir"
)

// Renumbering proves that next is a valid source with its boxes opened and each
// qubit q renamed numbers[q], so that a [Chain] may start from next instead.
// A qubit with a negative number is left out, and only barriers may name it.
// Nil numbers rename nothing.
func Renumbering(source, next *ir.Circuit, numbers []ir.Qubit) error {
	if numbers == nil {
		numbers = unmoved(source.NumQubits())
	}
	kept := slices.DeleteFunc(slices.Clone(numbers), func(q ir.Qubit) bool { return q < 0 })
	slices.Sort(kept)
	if len(numbers) != source.NumQubits() || !slices.Equal(kept, unmoved(next.NumQubits())) {
		return errors.New("the renumbering does not give each qubit a number of its own")
	}
	// A left-out qubit keeps its negative number, which matches nothing in next.
	want := source.WithBody(source.Map(func(op ir.Op) ir.Op {
		if op.Qubits = through(numbers, op.Qubits); op.Gate == ir.Barrier {
			op.Qubits = slices.DeleteFunc(op.Qubits, func(q ir.Qubit) bool { return q < 0 })
		}
		return op
	}))
	want.QubitRegisters, want.PhysicalQubits = nil, len(kept)
	layout := source.Placement()
	want.Layout = &ir.Layout{Initial: through(numbers, layout.Initial), Final: through(numbers, layout.Final)}
	want.Results = slices.Clone(source.Results)
	for i, r := range want.Results {
		want.Results[i].Qubits = through(numbers, r.Qubits)
	}
	if want.Check() != nil || next.Check() != nil || !slices.Equal(next.BitRegisters, source.BitRegisters) {
		return errors.New("the renumbering loses a qubit that is in use, or changes the bits")
	}
	return Start(want, Options{DropsBoxes: true}).Finish(next)
}
