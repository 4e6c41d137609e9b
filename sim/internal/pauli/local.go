package pauli

import (
	"math"
	"math/bits"
)

// Local is a string of X, Y and Z on one or two qubits. Each has two bits, X below Z, and both mean Y.
type Local uint8

// Commutes reports whether two strings on the same qubits commute.
func (l Local) Commutes(other Local) bool {
	return bits.OnesCount8(uint8(l&(other>>1)^other&(l>>1))&0b0101)&1 == 0
}

// LocalRotation is exp(-i·Angle/2·Axis).
type LocalRotation struct {
	Axis  Local
	Angle float64
}

// row returns the string that a bit of a [Local] is at the start.
func (f *Form) row(qubits []int, bit int) *String {
	if bit&1 == 0 {
		return &f.xs[qubits[bit>>1]]
	}
	return &f.zs[qubits[bit>>1]]
}

func (f *Form) setLocalAxis(qubits []int, axis Local) {
	clear(f.axis.X)
	clear(f.axis.Z)
	f.axis.Turns = bits.OnesCount8(uint8(axis&(axis>>1)) & 0b0101) // Y = iXZ
	for bit := range 2 * len(qubits) {
		if axis>>bit&1 == 1 {
			f.axis.times(f.row(qubits, bit), 0)
		}
	}
}

// Rotate multiplies a form that does not follow the phase by a rotation on one or two qubits.
func (f *Form) Rotate(qubits []int, by LocalRotation) {
	f.setLocalAxis(qubits, by.Axis)
	count := f.keepRest(by.Angle) & 3
	for bit := range 2 * len(qubits) {
		if count > 0 && !by.Axis.Commutes(1<<bit) {
			if row := f.row(qubits, bit); count == 2 {
				row.Turns ^= 2
			} else {
				row.times(&f.axis, 4-count) // iAP = -iPA
			}
		}
	}
}

// Latest appends the rotations, latest first, that the product can be said to end with on one or two
// qubits. [Form.Rotate] undoes any of them, once those before it that do not commute with it are undone.
func (f *Form) Latest(qubits []int, list []LocalRotation) []LocalRotation {
	// open holds the axes that some rotation has, and that commute with all that must stay.
	var open uint16
	var strings [16]*String
	for axis := Local(1); axis < 1<<(2*len(qubits)); axis++ {
		f.setLocalAxis(qubits, axis)
		f.setKey()
		if at := f.last[string(f.key)]; at > 0 {
			open, strings[axis] = open|1<<axis, &f.rotations[at-1].String
		}
	}
	for i := len(f.rotations) - 1; i >= 0 && open != 0 && len(list) < cap(list); i-- {
		r := &f.rotations[i]
		if f.Steps++; r.angle == 0 {
			continue
		}
		var part Local
		for bit := range 2 * len(qubits) {
			if !r.Commutes(f.row(qubits, bit^1)) {
				part |= 1 << bit
			}
		}
		if open>>part&1 == 1 && r.hasLetters(strings[part]) && !math.IsInf(r.angle, 0) {
			f.setLocalAxis(qubits, part)
			list = append(list, LocalRotation{part, f.axis.sign() * r.angle})
			if r.previous == 0 {
				open &^= 1 << part
			}
			continue
		}
		for rest := open; rest != 0 && part != 0 && math.Abs(r.angle) > f.Faint; rest &= rest - 1 {
			if axis := Local(bits.TrailingZeros16(rest)); !axis.Commutes(part) {
				open &^= 1 << axis
			}
		}
	}
	return list
}
