package program

import (
	"iter"
	"slices"

	"github.com/walshc-project/walshc/sim/internal/chance"
	"github.com/walshc-project/walshc/sim/internal/state"
)

// Ending is a branch at the end of the program, before the postponed measurements.
type Ending struct {
	program *Program
	branch  *branch
}

// finalWires lists the wires whose postponed measurements write to the registers.
func (p *Program) finalWires(registers []Register) (wires []int) {
	for _, r := range registers {
		for _, bit := range r.Bits {
			if wire, isPostponed := p.finalWire[bit]; isPostponed {
				wires = append(wires, wire)
			}
		}
	}
	return wires
}

// Outcomes returns the results of those postponed measurements that write to
// the registers, each once, with its probability over the whole program. It
// leaves out the negligible ones. Each will take bytesEach to keep.
func (e Ending) Outcomes(registers []Register, bytesEach float64) (iter.Seq2[state.Key, float64], error) {
	wires := e.program.finalWires(registers)
	if len(wires) == 0 {
		return func(yield func(state.Key, float64) bool) { yield(nil, e.branch.probability) }, nil
	}
	marginal, err := e.branch.state.marginal(wires, bytesEach)
	return func(yield func(state.Key, float64) bool) {
		for outcome, p := range marginal {
			if p *= e.branch.probability; p > chance.Negligible && !yield(outcome, p) {
				return
			}
		}
	}, err
}

// Speller returns a function that writes the registers' values after an outcome:
// the last register first, the highest bit first, with a space between registers.
// The text is valid until the next call.
func (e Ending) Speller(registers []Register) func(outcome state.Key) []byte {
	type blank struct{ at, wire int }
	var text []byte
	var blanks []blank
	for i, r := range slices.Backward(registers) {
		for _, bit := range slices.Backward(r.Bits) {
			if wire, isPostponed := e.program.finalWire[bit]; isPostponed {
				blanks = append(blanks, blank{len(text), wire})
			}
			text = append(text, '0'+byte(e.branch.bits.Bit(bit)))
		}
		if i > 0 {
			text = append(text, ' ')
		}
	}
	return func(outcome state.Key) []byte {
		for _, b := range blanks {
			text[b.at] = '0' + byte(outcome.Bit(b.wire))
		}
		return text
	}
}
