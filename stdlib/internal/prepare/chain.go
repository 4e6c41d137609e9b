package prepare

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/walshc-project/walshc/ir"
)

// widestBond is the highest rank that a chain carries. Each qubit then costs up to 1,280 CX.
const widestBond = 16

// link is a multiplexed RY of a chain, on a target among the qubits from first up.
type link struct {
	multiplexer
	first, target int
}

// chain prepares a real state as a matrix product state, at a cost linear in the
// qubits. That suits states of low rank across every cut: a signal of k constant
// pieces has a rank of at most k, and a sinusoid of 2.
//
// It works backwards, clearing one qubit after another with gates on the next
// few, and leaves the rest to a tree wherever that is cheapest. It returns nil
// unless that takes fewer than limit CX.
func chain(state []float64, bond int, budget float64, limit int) *Circuit {
	var best *Circuit
	var links []link
	cost, loss, n := 0, 0.0, width(len(state))
	for first := 0; len(state) > 2; first++ {
		basis, dropped := leadingVectors(state, bond, (budget-loss)/float64(n-first))
		if loss += dropped; basis == nil || loss > budget {
			break
		}
		state = slices.Clone(state)
		for _, l := range gatherBasis(basis) {
			l.apply(state)
			l.first, l.target = first, first+l.target
			links, cost = append(links, l), cost+l.cost()
		}
		if cost >= limit {
			break
		}
		state = keepRows(state, len(basis), len(basis[0]))
		// The tree lies within what is kept, so the two fidelities multiply.
		if rest, pruning := accurateTree(state).pruned(state, (budget-loss)/(1-loss)); cost+rest.cost() < limit {
			best = &Circuit{Loss: min(loss+(1-loss)*pruning, budget)}
			best.plant(rest, first+1)
			for _, l := range slices.Backward(links) {
				best.undo(l)
			}
			limit = best.cost
		}
	}
	return best
}

// leadingVectors returns at most bond orthonormal vectors on the lowest qubits
// that span the state but for the energy dropped. It takes as few qubits as
// leave the lowest one spare, and more vectors only to stay within allowance.
func leadingVectors(state []float64, bond int, allowance float64) (basis [][]float64, dropped float64) {
	for size := 2; size <= min(2*bond, len(state)); size *= 2 {
		var svd mat.SVD
		if !svd.Factorize(mat.NewDense(len(state)/size, size, state), mat.SVDThinV) {
			return nil, 0
		}
		values := svd.Values(nil)
		rank := len(values)
		for dropped = 0; rank > 1 && (rank > size/2 || dropped+values[rank-1]*values[rank-1] <= allowance); rank-- {
			dropped += values[rank-1] * values[rank-1]
		}
		if dropped > allowance && size < min(2*bond, len(state)) {
			continue
		}
		var vectors mat.Dense
		svd.VTo(&vectors)
		for j := range rank {
			basis = append(basis, mat.Col(nil, j, &vectors))
		}
		break
	}
	return basis, dropped
}

// gatherBasis returns the rotations that take vector j to plus or minus basis
// state 2j, one qubit at a time, without moving those already there (after Iten
// et al., arXiv:1501.06911). It overwrites the vectors.
func gatherBasis(basis [][]float64) []link {
	const noise = 1e-15
	var links []link
	size := len(basis[0])
	for j, vector := range basis {
		isTaken := func(index int) bool { return index%2 == 0 && index/2 < j }
		home, settled := 2*j, 0
		// Qubit 0 comes last, as the highest bit in the order in which the states are taken.
		for step := range width(size) {
			target := (step + 1) % width(size)
			angles := make([]float64, size/2)
			for i := range angles {
				low, high := pairAt(i, target)
				switch {
				case isTaken(low) || isTaken(high):
				case (low^home)&settled != 0 || math.Hypot(vector[low], vector[high]) < noise:
					angles[i] = free()
				case home>>target&1 == 0:
					angles[i] = -2 * math.Atan(vector[high]/vector[low])
				default:
					angles[i] = 2 * math.Atan(vector[low]/vector[high])
				}
			}
			l := link{multiplexer: fit(angles), target: target}
			for _, later := range basis[j:] {
				l.apply(later)
			}
			links, settled = append(links, l), settled|1<<target
		}
	}
	return links
}

// pairAt returns the two indexes that differ in the target bit and otherwise read i.
func pairAt(i, target int) (low, high int) {
	low = i>>target<<(target+1) | i&(1<<target-1)
	return low, low | 1<<target
}

// apply turns the lowest qubits of a state.
func (l link) apply(state []float64) {
	for i, angle := range l.angles() {
		sin, cos := math.Sincos(angle / 2)
		for low, high := pairAt(i, l.target); low < len(state); low, high = low+2*len(l.terms), high+2*len(l.terms) {
			state[low], state[high] = cos*state[low]-sin*state[high], sin*state[low]+cos*state[high]
		}
	}
}

// keepRows drops qubit 0, and all that lies outside the first rank even states of each block of size.
func keepRows(state []float64, rank, size int) []float64 {
	kept := make([]float64, len(state)/2)
	for i := range kept {
		if i%(size/2) < rank {
			kept[i] = state[2*i]
		}
	}
	return kept
}

func (c *Circuit) undo(l link) {
	inverse := multiplexer{terms: make([]float64, len(l.terms))}
	for parity, term := range l.terms {
		inverse.terms[parity] = -term
	}
	c.rotate(ir.RY, inverse, l.first, l.target)
}
