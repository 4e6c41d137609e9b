// Package prepare finds cheap circuits that take all zeros to a given state.
//
// It builds one in each of several ways, every one suited to some structure,
// and keeps that with the fewest two-qubit gates. The loss that a circuit
// reports is computed, not estimated, and its global phase is right.
//
// Start at [Cheapest].
package prepare

import (
	"cmp"
	"math"
	"math/bits"
	"math/cmplx"
	"slices"

	"github.com/walshc-project/walshc/ir"
)

// Rounding is the loss that counts as none: a distance of 1e-12.
const Rounding = 1e-24

// Circuit prepares a state on the qubits from 0.
type Circuit struct {
	ir.Block
	// Loss is 1 less the fidelity: the squared sine of the angle to the state asked for.
	Loss float64
	// cost counts the two-qubit gates.
	cost int
}

// Cheapest prepares a unit vector of 2^n amplitudes, with a loss of at most budget or [Rounding].
func Cheapest(state []complex128, budget float64) *Circuit {
	values, phase, isReal := withoutPhase(state)
	var best *Circuit
	if isReal {
		best = cheapestReal(values, Rounding)
		if budget > Rounding {
			best = cheaper(best, cheapestReal(values, budget))
		}
		best.AddPhase(ir.Number(phase))
		return best
	}
	best = cheapestComplex(state, Rounding)
	if budget > Rounding {
		best = cheaper(best, cheapestComplex(state, budget))
	}
	return best
}

func cheapestReal(state []float64, budget float64) *Circuit {
	best := inEitherBasis(state, budget, exactTree)
	if budget > Rounding {
		best = cheaper(best, prunedTree(state, budget))
	}
	for bond := 1; bond <= widestBond; bond *= 2 {
		best = cheaper(best, chain(state, bond, budget, best.cost))
	}
	return best
}

func cheapestComplex(state []complex128, budget float64) *Circuit {
	best := inEitherBasis(state, budget, func(part []complex128) *Circuit {
		return cheaper(withPhases(part, exactTree(moduli(part))), unitaryTree(part))
	})
	return cheaper(best, withPhases(state, cheapestReal(moduli(state), budget)))
}

type amplitude interface{ float64 | complex128 }

// inEitherBasis prepares the largest samples, or else the largest Walsh terms and then transforms them.
func inEitherBasis[T amplitude](state []T, budget float64, exact func([]T) *Circuit) *Circuit {
	build := func(vector []T) *Circuit {
		part, loss := largest(vector, budget)
		c := exact(part)
		c.Loss = loss
		return c
	}
	spectrum := slices.Clone(state)
	for span := 1; span < len(spectrum); span *= 2 {
		for i := range spectrum {
			if i&span == 0 {
				spectrum[i], spectrum[i+span] = (spectrum[i]+spectrum[i+span])*(1/math.Sqrt2), (spectrum[i]-spectrum[i+span])*(1/math.Sqrt2)
			}
		}
	}
	transformed := build(spectrum)
	for q := range width(len(state)) {
		transformed.Add(ir.H, ir.Qubit(q))
	}
	return cheaper(build(state), transformed)
}

// largest zeroes the smallest amplitudes while their energy, which it returns, is within the budget.
func largest[T amplitude](state []T, budget float64) (part []T, loss float64) {
	energies := make([]float64, len(state))
	var small []int
	for i, a := range state {
		switch a := any(a).(type) {
		case float64:
			energies[i] = a * a
		case complex128:
			energies[i] = real(a)*real(a) + imag(a)*imag(a)
		}
		if energies[i] <= budget {
			small = append(small, i)
		}
	}
	slices.SortStableFunc(small, func(i, j int) int { return cmp.Compare(energies[i], energies[j]) })
	part = slices.Clone(state)
	for _, i := range small[:min(len(small), len(state)-1)] {
		if loss+energies[i] > budget {
			break
		}
		part[i], loss = 0, loss+energies[i]
	}
	return part, loss
}

// cheaper prefers a on a tie; b may be nil.
func cheaper(a, b *Circuit) *Circuit {
	if b != nil && b.cost < a.cost {
		return b
	}
	return a
}

// withoutPhase reports whether the state is a real vector times one phase, and returns both.
func withoutPhase(state []complex128) (values []float64, phase float64, isReal bool) {
	turn := complex(1, 0)
	if slices.ContainsFunc(state, func(a complex128) bool { return imag(a) != 0 }) {
		phase = cmplx.Phase(slices.MaxFunc(state, func(a, b complex128) int { return cmp.Compare(cmplx.Abs(a), cmplx.Abs(b)) }))
		turn = cmplx.Rect(1, -phase)
	}
	values = make([]float64, len(state))
	leftOver := 0.0
	for i, a := range state {
		a *= turn
		values[i], leftOver = real(a), leftOver+imag(a)*imag(a)
	}
	return values, phase, leftOver <= Rounding
}

func moduli(state []complex128) []float64 {
	values := make([]float64, len(state))
	for i, a := range state {
		values[i] = cmplx.Abs(a)
	}
	return values
}

// width returns the qubits that hold so many amplitudes, a power of two.
func width(amplitudes int) int { return bits.TrailingZeros(uint(amplitudes)) }
