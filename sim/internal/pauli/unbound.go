package pauli

import (
	"math"

	"github.com/walshc-project/walshc/ir"
)

// ApplyUnbound is [Form.Apply] that also takes rx, ry and rz by an angle that depends on inputs.
// Such rotations merge only with each other, and while one is left, [Form.Leftover] is infinite.
func (f *Form) ApplyUnbound(op ir.Op) error {
	if op.IsNumeric() || op.Gate < ir.RX || op.Gate > ir.RZ || op.Controls > 0 {
		return f.Apply(op)
	}
	q, constant := int(op.Qubits[0]), ir.Number(op.Params[0].Constant())
	f.setAxis(op.Axis(0), q)
	f.setKey()
	f.key = append(f.key, '?')
	angle := op.Params[0].Sub(constant).Scale(f.axis.sign())
	if at := f.last[string(f.key)]; at > 0 && f.reaches(at) {
		f.remove(at)
		angle = angle.Add(f.unbound[at-1])
	}
	if !angle.IsZero() {
		if f.unbound == nil {
			f.unbound = map[int]ir.Angle{}
		}
		f.unbound[len(f.rotations)] = angle
		f.push(math.Inf(1))
	}
	f.rotate(op.Axis(0), q, constant)
	return nil
}
