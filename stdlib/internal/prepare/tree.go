package prepare

import (
	"math"
	"slices"

	"github.com/walshc-project/walshc/ir"
)

// tree prepares a real state from the top qubit down: qubit k splits each
// amplitude of the qubits above it in two. It takes at most 2^n - n - 1 CX.
type tree []multiplexer

// growTree finds the angles by merging pairs, bottom up. An empty pair gets the angle idle.
func growTree(state []float64, idle float64) tree {
	var t tree
	for len(state) > 1 {
		angles, norms := make([]float64, len(state)/2), make([]float64, len(state)/2)
		for i := range norms {
			low, high := state[2*i], state[2*i+1]
			if norms[i] = math.Hypot(low, high); norms[i] == 0 {
				angles[i] = idle
				continue
			}
			// A sign passed upwards gives proportional pairs the same angle, so that a product state needs no CX.
			if len(norms) > 1 && (low < 0 || low == 0 && high < 0) {
				low, high, norms[i] = -low, -high, -norms[i]
			}
			angles[i] = 2 * math.Atan2(high, low)
		}
		t, state = append(t, fitFromZero(angles)), norms
	}
	return t
}

// accurateTree gives up the free angles if their sums have grown enough to lose digits.
func accurateTree(state []float64) tree {
	if t := growTree(state, free()); !slices.Contains(state, 0) || t.loss(state) <= Rounding {
		return t
	}
	return growTree(state, 0)
}

func exactTree(state []float64) *Circuit {
	c := &Circuit{}
	c.plant(accurateTree(state), 0)
	return c
}

// pruned drops the small terms of every multiplexer, which suits smooth signals.
// It returns the cheapest tree found within the budget, and its loss.
func (t tree) pruned(state []float64, budget float64) (best tree, loss float64) {
	const halvings = 10
	if best = t; budget <= Rounding {
		return t, 0
	}
	// The walk's open end saves one CX, but a smooth angle has fewer terms without it.
	closed := make(tree, len(t))
	for k, m := range t {
		closed[k] = fit(m.angles())
	}
	for low, high, i := math.Log(1e-9), math.Log(math.Pi), 0; i < halvings; i++ {
		middle, trial := (low+high)/2, make(tree, len(t))
		for k := range t {
			trial[k] = t[k].without(math.Exp(middle))
			if other := closed[k].without(math.Exp(middle)); other.cost() < trial[k].cost() {
				trial[k] = other
			}
		}
		if trialLoss := trial.loss(state); trialLoss > budget {
			high = middle
		} else if low = middle; trial.cost() < best.cost() {
			best, loss = trial, trialLoss
		}
	}
	return best, loss
}

func prunedTree(state []float64, budget float64) *Circuit {
	t, loss := accurateTree(state).pruned(state, budget)
	c := &Circuit{Loss: loss}
	c.plant(t, 0)
	return c
}

// loss returns the squared sine of the angle between the tree's state and another, or 1 if that is obtuse.
func (t tree) loss(state []float64) float64 {
	made := []float64{1}
	for _, m := range slices.Backward(t) {
		split := make([]float64, 2*len(made))
		for i, angle := range m.angles() {
			sin, cos := math.Sincos(angle / 2)
			split[2*i], split[2*i+1] = made[i]*cos, made[i]*sin
		}
		made = split
	}
	var overlap, energy, loss float64
	for i, a := range state {
		overlap, energy = overlap+a*made[i], energy+a*a
	}
	if overlap <= 0 {
		return 1
	}
	// Summing what is left over keeps the digits that 1 - overlap² would lose.
	for i, a := range state {
		rest := a - overlap*made[i]
		loss += rest * rest
	}
	return loss / energy
}

func (t tree) cost() (cost int) {
	for _, m := range t {
		cost += m.cost()
	}
	return cost
}

// plant appends the tree on the qubits from first up.
func (c *Circuit) plant(t tree, first int) {
	for k, m := range slices.Backward(t) {
		c.rotate(ir.RY, m, first+k, first+k)
	}
}
