package pauli

import (
	"encoding/binary"
	"math/bits"
	"slices"
)

// String is i^Turns · X^x · Z^z, with one bit a qubit in each of X and Z.
type String struct {
	X, Z  []uint64
	Turns int
}

func newString(width int) String {
	words := (width + 63) / 64
	storage := make([]uint64, 2*words)
	return String{X: storage[:words:words], Z: storage[words:]}
}

func has(set []uint64, q int) bool { return set[q>>6]>>(q&63)&1 == 1 }

func toggle(set []uint64, q int) { set[q>>6] ^= 1 << (q & 63) }

func shared(a, b []uint64) (count int) {
	for i := range a {
		count += bits.OnesCount64(a[i] & b[i])
	}
	return count
}

func (p *String) set(other *String) {
	copy(p.X, other.X)
	copy(p.Z, other.Z)
	p.Turns = other.Turns
}

func (p *String) hasLetters(other *String) bool {
	return slices.Equal(p.X, other.X) && slices.Equal(p.Z, other.Z)
}

// isZWithin reports whether the string has only Z, and only on qubits of the mask.
func (p *String) isZWithin(mask []uint64) bool {
	for i := range mask {
		if p.X[i] != 0 || p.Z[i]&^mask[i] != 0 {
			return false
		}
	}
	return true
}

func (p *String) appendKey(key []byte) []byte {
	for i := range p.X {
		key = binary.LittleEndian.AppendUint64(binary.LittleEndian.AppendUint64(key, p.X[i]), p.Z[i])
	}
	return key
}

// times multiplies p on the right by other, and by i^turns.
func (p *String) times(other *String, turns int) {
	p.Turns = (p.Turns + other.Turns + turns + 2*shared(p.Z, other.X)) & 3
	for i := range p.X {
		p.X[i] ^= other.X[i]
		p.Z[i] ^= other.Z[i]
	}
}

// Commutes reports whether two strings commute.
func (p *String) Commutes(other *String) bool {
	var odd uint64
	for i := range p.X {
		odd ^= p.X[i]&other.Z[i] ^ p.Z[i]&other.X[i]
	}
	return bits.OnesCount64(odd)&1 == 0
}

// sign returns the sign of a Hermitian string, written with X, Y and Z.
func (p *String) sign() float64 {
	if (p.Turns-shared(p.X, p.Z))&3 == 0 {
		return 1
	}
	return -1
}
