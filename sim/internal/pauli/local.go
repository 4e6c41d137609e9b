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

// Frame is one or two qubits at the end of a product, held as each one's X and Z taken back to the start.
type Frame struct {
	rows   [4]*String
	qubits int
	// isSpread says that the qubit is no wire, but a pair of strings on several.
	isSpread bool
}

// Qubits returns how many qubits the frame has.
func (fr *Frame) Qubits() int { return fr.qubits }

// FrameOn returns the frame of one or two of the form's qubits.
func (f *Form) FrameOn(qubits []int) (fr Frame) {
	for i, q := range qubits {
		fr.rows[2*i], fr.rows[2*i+1], fr.qubits = &f.xs[q], &f.zs[q], i+1
	}
	return fr
}

// LastFrame returns the one qubit whose X is the last rotation's string, and whose Z is that of the
// latest that does not commute with it. It holds until the form is multiplied in another frame.
func (f *Form) LastFrame() (fr Frame, ok bool) {
	last := len(f.rotations) - 1
	for i := last - 1; i >= 0; i-- {
		if f.Steps++; f.rotations[i].angle != 0 && !f.rotations[i].Commutes(&f.rotations[last].String) {
			x, z := newString(len(f.xs)), newString(len(f.xs))
			x.set(&f.rotations[last].String)
			z.set(&f.rotations[i].String)
			return Frame{rows: [4]*String{&x, &z}, qubits: 1, isSpread: true}, true
		}
	}
	return fr, false
}

func (f *Form) setLocalAxis(fr *Frame, axis Local) {
	clear(f.axis.X)
	clear(f.axis.Z)
	f.axis.Turns = bits.OnesCount8(uint8(axis&(axis>>1)) & 0b0101) // Y = iXZ
	for bit, row := range fr.rows[:2*fr.qubits] {
		if axis>>bit&1 == 1 {
			f.axis.times(row, 0)
		}
	}
}

// Rotate multiplies a form that does not follow the phase by a rotation in a frame.
func (f *Form) Rotate(fr *Frame, by LocalRotation) {
	f.setLocalAxis(fr, by.Axis)
	count := f.keepRest(by.Angle) & 3
	turn := func(row *String) {
		switch {
		case count == 0 || row.Commutes(&f.axis):
		case count == 2:
			row.Turns ^= 2
		default:
			row.times(&f.axis, 4-count) // iAP = -iPA
		}
	}
	for _, row := range fr.rows[:2*fr.qubits] {
		turn(row)
	}
	for q := 0; fr.isSpread && q < len(f.xs); q++ {
		f.Steps++
		turn(&f.xs[q])
		turn(&f.zs[q])
	}
}

// Latest appends the rotations, latest first, that the product can be said to end with in a frame,
// while the list has room. [Form.Rotate] undoes any of them, once those before it that do not commute with it are undone.
func (f *Form) Latest(fr *Frame, list []LocalRotation) []LocalRotation {
	// open holds the axes that some rotation has, and that commute with all that must stay.
	var open uint16
	var strings [16]*String
	for axis := Local(1); axis < 1<<(2*fr.qubits); axis++ {
		f.setLocalAxis(fr, axis)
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
		for bit := range 2 * fr.qubits {
			if !r.Commutes(fr.rows[bit^1]) {
				part |= 1 << bit
			}
		}
		if open>>part&1 == 1 && r.hasLetters(strings[part]) && !math.IsInf(r.angle, 0) {
			f.setLocalAxis(fr, part)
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
