package interval

import (
	"math"

	"github.com/walshc-project/walshc/ir"
)

// Negate returns the phase form of the test, which negates the states in a
// non-empty interval. It has no flag: its work qubits follow the register.
func (v Interval) Negate(maxWork int) *Circuit {
	best := v.formula().negate(maxWork)
	if bitsThatMatter := v.Width - int(v.lowestBit()); bitsThatMatter > 0 && bitsThatMatter <= widestTable+1 {
		table := &Circuit{}
		v.negateByTable(&table.Block, v.lowestBit())
		best = cheaper(best, table)
	}
	return best
}

// negate returns the formula's circuit for a flag that is known to be 1, so
// that the first term is its weight alone and every product is one shorter.
func (f formula) negate(maxWork int) *Circuit {
	c, circuit := f.chain(), &Circuit{}
	alone := c.weights[0]
	c.factors, c.weights, c.width = c.factors[1:], c.weights[1:], c.width-1
	if len(c.factors) > 0 {
		circuit = c.cheapest(f.frame(), maxWork)
	}
	if alone.varies() {
		circuit.Add(ir.Z, f.selector)
		alone ^= onHighSide
	}
	if alone == always {
		circuit.AddPhase(ir.Number(math.Pi))
	}
	return circuit
}
