package pauli

import (
	"math"
	"slices"
)

// Len returns how many rotations [Form.Distance] passes, for each qubit.
func (f *Form) Len() int { return len(f.rotations) }

// Distance bounds how far the product is from a phase, in operator norm, on inputs whose zero
// qubits are 0. Each basis state of the measured qubits may have a phase of its own.
func (f *Form) Distance(zero, measured []bool) (lower, upper float64) {
	zeros, diagonal := maskOf(zero), maskOf(measured)
	for i := range diagonal {
		diagonal[i] |= zeros[i]
	}
	sum, most := f.Error, 0.0
	for i := range f.rotations {
		if r := &f.rotations[i]; r.angle != 0 && !r.isZWithin(diagonal) {
			sum, most = sum+math.Abs(r.angle)/2, max(most, math.Abs(r.angle)/2)
		}
	}
	if upper = sum; !slices.Contains(zero, true) && !slices.Contains(measured, true) && !math.IsInf(sum, 0) && f.CliffordIsIdentity() {
		lower = 2*math.Sin(most/2) - (sum - most)
	}
	// A product within d of such phases moves each string that they commute with by at most 2d.
	for q := range zero {
		for _, isX := range []bool{false, true} {
			if isX && has(diagonal, q) {
				continue
			}
			image, letters := &f.zs[q], f.axis.Z
			if isX {
				image, letters = &f.xs[q], f.axis.X
			}
			f.axis.set(image)
			toggle(letters, q)
			isKept := image.Turns == 0 && f.axis.isZWithin(zeros)
			if !isKept {
				upper = 2
			}
			lower = max(lower, f.shift(image, isKept)/2-f.Error)
		}
	}
	return max(lower, 0), min(upper, 2)
}

// shift returns a lower bound on how far the product moves a string, given its image under the Clifford operator.
// Two different strings are at least √2 apart, and only the rotations that do not commute with one move it.
func (f *Form) shift(image *String, isKept bool) float64 {
	sum, most := 0.0, 0.0
	for i := range f.rotations {
		if r := &f.rotations[i]; r.angle != 0 && !r.Commutes(image) {
			if sum, most = sum+math.Abs(r.angle), max(most, math.Abs(r.angle)); sum > 2 {
				return 0
			}
		}
	}
	if !isKept {
		return math.Sqrt2 - sum
	}
	return 2*math.Sin(most/2) - (sum - most)
}

func maskOf(qubits []bool) []uint64 {
	mask := newString(len(qubits)).X
	for q, isIn := range qubits {
		if isIn {
			toggle(mask, q)
		}
	}
	return mask
}

// Leftover returns a bound on how far the rotations are from the identity.
func (f *Form) Leftover() (distance float64) {
	for _, r := range f.rotations {
		distance += math.Abs(r.angle) / 2
	}
	return distance
}

// CliffordIsIdentity reports whether the Clifford operator is only a phase.
func (f *Form) CliffordIsIdentity() bool {
	unit, none := make([]uint64, len(f.axis.X)), make([]uint64, len(f.axis.X))
	for q := range f.xs {
		toggle(unit, q)
		x, z := &f.xs[q], &f.zs[q]
		if x.Turns != 0 || z.Turns != 0 || !slices.Equal(x.X, unit) || !slices.Equal(x.Z, none) || !slices.Equal(z.X, none) || !slices.Equal(z.Z, unit) {
			return false
		}
		toggle(unit, q)
	}
	return true
}
