package stdlib

import (
	"github.com/walshc-project/walshc/ir"
)

// roles says what each qubit is used as.
type roles map[ir.Qubit]string

func (r roles) claim(role string, qubits ...ir.Qubit) error {
	for _, q := range qubits {
		if q < 0 {
			return refuse("index-range", "%s qubit %d is negative", role, q)
		}
		if earlier, isTaken := r[q]; isTaken {
			return refuse("repeated-operand", "qubit %d is given twice: as %s and as %s", q, earlier, role)
		}
		r[q] = role
	}
	return nil
}

func claimRegisters(data, work []ir.Qubit) (roles, error) {
	if err := checkWidth(len(data)); err != nil {
		return nil, err
	}
	taken := roles{}
	if err := taken.claim("data", data...); err != nil {
		return nil, err
	}
	return taken, taken.claim("work", work...)
}

// note gives a role to the block's qubits that have none.
func (r roles) note(role string, b *ir.Block) {
	for i := range b.Len() {
		for _, q := range b.Operands(i) {
			if _, isTaken := r[q]; !isTaken {
				r[q] = role
			}
		}
	}
}

// checkFree is claim without the claim.
func (r roles) checkFree(role string, q ir.Qubit) error {
	only := roles{}
	if earlier, isTaken := r[q]; isTaken {
		only[q] = earlier
	}
	return only.claim(role, q)
}
