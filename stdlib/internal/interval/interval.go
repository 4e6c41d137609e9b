// Package interval builds, in as few CX as it can, the circuit that flips a flag
// where a register holds a number in a constant interval.
//
// Every circuit is exact on every state of the register and the flag, global
// phase included, and returns its work qubits to 0. Allowing another work qubit
// never adds a CX.
//
// Start at formula.go, which writes the test as a sum of ever longer products.
// chain.go turns such a sum into gates, and borrow.go does so without work qubits.
package interval

import (
	"math"
	"math/big"

	"github.com/walshc-project/walshc/ir"
)

// Interval is [From, To) in a register of Width qubits: 0 <= From <= To <= 2^Width.
type Interval struct {
	From, To *big.Int
	Width    int
}

// Circuit is gates on the register (qubits 0 to Width-1, least significant
// first), the flag (qubit Width) and Work qubits after that. That of
// [Interval.Negate] has no flag, and is the only one with a Phase.
type Circuit struct {
	ir.Block
	Work int
}

// Flip returns the test, on at most maxWork work qubits.
func (v Interval) Flip(maxWork int) *Circuit {
	if v.From.Cmp(v.To) == 0 {
		return &Circuit{}
	}
	best := v.formula().cheapest(maxWork)
	if v.fitsTable() {
		best = cheaper(best, v.tabulate())
	}
	return best
}

// denseTrials is the number of work qubits up to which every count is tried. Past
// it each saves about one CX, and trying only its multiples keeps the search short.
const denseTrials = 64

// cheapest returns the formula's circuit.
func (f formula) cheapest(maxWork int) *Circuit {
	if len(f.steps) <= 2 {
		return f.parity()
	}
	frame := &ir.Block{}
	frame.Add(ir.H, f.flag()) // turns a flip of the flag into a change of sign
	frame.AppendBlock(f.frame())
	return f.chain().cheapest(frame, maxWork)
}

// cheapest puts the chain inside a frame, and tries the numbers of work qubits that could help.
func (c chain) cheapest(frame *ir.Block, maxWork int) *Circuit {
	circuit := &Circuit{}
	fewest, useful := math.MaxInt, c.usefulWork()
	for work := range min(maxWork, useful) + 1 {
		if work > denseTrials && work%denseTrials != 0 && work != useful {
			continue
		}
		c.negate(&circuit.Block, work)
		if count := circuit.countCX(); count < fewest {
			fewest, circuit.Work = count, work
		}
		circuit.Clear()
	}
	around(&circuit.Block, frame, func() { c.negate(&circuit.Block, circuit.Work) })
	return circuit
}

// cheaper returns the circuit with fewer CX, then with fewer work qubits, then a.
func cheaper(a, b *Circuit) *Circuit {
	if saved := a.countCX() - b.countCX(); saved > 0 || saved == 0 && b.Work < a.Work {
		return b
	}
	return a
}

// countCX returns the number of CX that the gates used here come to.
func (c *Circuit) countCX() int {
	count := 0
	for i := range c.Len() {
		switch gate, controls := c.Gate(i), len(c.Operands(i))-1; {
		case controls <= 1:
			count += controls
		case gate == ir.RCCX:
			count += 3
		case gate == ir.X: // an estimate from 4 controls on: such a gate has no qubit to borrow
			count += 4*controls*controls - 22
		default:
			count += 6
		}
	}
	return count
}

// around appends outer, then what inner appends, then the inverse of outer.
// If outer only permutes basis states and inner only changes phases, outer's
// own phases cancel, so relative-phase Toffolis do for it.
func around(b, outer *ir.Block, inner func()) {
	b.AppendBlock(outer)
	inner()
	for i := outer.Len() - 1; i >= 0; i-- {
		b.Append(outer.At(i).Inverse())
	}
}
