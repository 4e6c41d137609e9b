package stdlib

import (
	"slices"

	"github.com/walshc-project/walshc/ir"
	"github.com/walshc-project/walshc/stdlib/internal/interval"
)

// reflection appends gates that negate some states, and only where the control is 1 if there is one.
type reflection func(b *ir.Block, control ir.Qubit)

const noControl ir.Qubit = -1

// PhaseOracle appends the band oracle in phase form, which negates the states
// whose data is in the band. It needs no flag, and so fewer gates than [Oracle].
func PhaseOracle(b *ir.Block, band Band, data, work []ir.Qubit) error {
	if _, err := claimRegisters(data, work); err != nil {
		return err
	}
	test, err := Options{}.validate(len(data), band, len(work))
	if err != nil {
		return err
	}
	negation(test, data, work)(b, noControl)
	return nil
}

func negation(test interval.Interval, data, work []ir.Qubit) reflection {
	return func(b *ir.Block, control ir.Qubit) {
		if control == noControl {
			placeOn(b, &test.Negate(len(work)).Block, slices.Concat(data, work))
			return
		}
		b.Add(ir.H, control) // between two H, a flip of the control negates where it is 1
		Qubits{Data: data, Flag: control, Work: work}.place(b, test.Flip(len(work)))
		b.Add(ir.H, control)
	}
}
