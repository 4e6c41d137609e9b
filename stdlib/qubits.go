package stdlib

import (
	"fmt"
	"slices"

	"github.com/walshc-project/walshc/ir"
	"github.com/walshc-project/walshc/stdlib/internal/interval"
)

// MaxQubits is the widest data register that a builder takes.
const MaxQubits = 4096

// Qubits are the operands of a comparator, an oracle or the detector. All must differ.
type Qubits struct {
	// Data holds the number tested, least significant bit first.
	Data []ir.Qubit
	// Flag is flipped where the test holds. It may be in any state.
	Flag ir.Qubit
	// Work qubits must be 0, and end as 0. A builder takes from the front those
	// that save gates; there may be none.
	Work []ir.Qubit
}

// inOrder numbers the data, the flag and the work from 0, as an [interval.Circuit] does.
func inOrder(data, work int) Qubits {
	all := make([]ir.Qubit, data+1+work)
	for i := range all {
		all[i] = ir.Qubit(i)
	}
	return Qubits{Data: all[:data], Flag: all[data], Work: all[data+1:]}
}

// place appends c to b, moved onto q.
func (q Qubits) place(b *ir.Block, c *interval.Circuit) {
	placeOn(b, &c.Block, slices.Concat(q.Data, []ir.Qubit{q.Flag}, q.Work))
}

// placeOn appends c to b, with its qubit i moved to moved[i].
func placeOn(b, c *ir.Block, moved []ir.Qubit) {
	b.AddPhase(c.Phase)
	var operands []ir.Qubit
	for _, op := range c.All() {
		operands = operands[:0]
		for _, operand := range op.Qubits {
			operands = append(operands, moved[operand])
		}
		op.Qubits = operands
		b.Append(op)
	}
}

func (q Qubits) check() error {
	if err := checkWidth(len(q.Data)); err != nil {
		return err
	}
	taken := roles{}
	if err := taken.claim("data", q.Data...); err != nil {
		return err
	}
	if err := taken.claim("flag", q.Flag); err != nil {
		return err
	}
	return taken.claim("work", q.Work...)
}

func checkData(data []ir.Qubit) error {
	if err := checkWidth(len(data)); err != nil {
		return err
	}
	return roles{}.claim("data", data...)
}

func checkWidth(qubits int) error {
	if qubits < 1 || qubits > MaxQubits {
		return refuse("qubit-count", "the data takes 1 to %d qubits, got %d", MaxQubits, qubits)
	}
	return nil
}

// refuse returns an error without a place: a builder's arguments come from no file.
func refuse(code, format string, args ...any) *ir.Diagnostic {
	return &ir.Diagnostic{Code: code, Message: fmt.Sprintf(format, args...)}
}
