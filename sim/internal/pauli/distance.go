package pauli

import (
	"math"
	"slices"

	"github.com/walshc-project/walshc/ir"
)

// ApplyUnbound is [Form.Apply] that also takes rz by an angle that depends on inputs.
// Such rotations merge only with each other, and while one is left, [Form.Leftover] is infinite.
func (f *Form) ApplyUnbound(op ir.Op) error {
	if op.IsNumeric() || op.Gate != ir.RZ || op.Controls > 0 {
		return f.Apply(op)
	}
	q, constant := int(op.Qubits[0]), ir.Number(op.Params[0].Constant())
	f.setAxis(ir.AxisZ, q)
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
	f.rotate(ir.AxisZ, q, constant)
	return nil
}

// Distance bounds how far the product is from a phase, in operator norm. Each basis
// state of the loose qubits may have a phase of its own; with areZero, they start in 0.
func (f *Form) Distance(loose []bool, areZero bool) (lower, upper float64) {
	mask := newString(len(loose)).X
	for q, isLoose := range loose {
		if isLoose {
			toggle(mask, q)
		}
	}
	// isOnly reports whether p is the unit string on q, in X or in Z, times Z on loose qubits.
	isOnly := func(p *String, q int, inX bool) bool {
		for i := range mask {
			x, z := p.X[i], p.Z[i]
			if q>>6 == i && inX {
				x ^= 1 << (q & 63)
			} else if q>>6 == i {
				z ^= 1 << (q & 63)
			}
			if x != 0 || z&^mask[i] != 0 || z != 0 && q >= 0 && !areZero {
				return false
			}
		}
		return true
	}
	sum, most := f.Error, 0.0
	for _, r := range f.rotations {
		if !isOnly(&r.String, -1, false) {
			sum, most = sum+math.Abs(r.angle)/2, max(most, math.Abs(r.angle)/2)
		}
	}
	lower, upper = 2*math.Sin(most/2)-(sum-most), sum
	for q := range loose {
		x, z := &f.xs[q], &f.zs[q]
		if z.Turns != 0 || !isOnly(z, q, false) || !loose[q] && (x.Turns != 0 || !isOnly(x, q, true)) {
			// It takes some Pauli string to another, which is at least √2 away.
			lower, upper = math.Sqrt2/2-sum, 2
		}
	}
	if math.IsInf(sum, 0) || slices.Contains(loose, true) {
		lower = 0
	}
	return max(lower, 0), min(upper, 2)
}
