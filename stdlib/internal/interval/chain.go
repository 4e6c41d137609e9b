package interval

import (
	"slices"

	"github.com/walshc-project/walshc/ir"
)

// chain is the sum modulo 2, over i, of weights[i]·factors[0]···factors[i].
// The last weight is always. Its circuit negates the states where the sum is 1,
// at 6 CX for each factor after the second, and a little more for each weight
// that varies.
type chain struct {
	factors []ir.Qubit
	weights []bySide
	width   int
	// The selector qubit is 1 on the side selectorHolds.
	selector      ir.Qubit
	selectorHolds bySide
}

// negate appends the chain's circuit on so many work qubits.
func (c chain) negate(b *ir.Block, work int) {
	if work == 0 {
		c.negateBorrowing(b)
		return
	}
	qubits := make([]ir.Qubit, work)
	for i := range qubits {
		qubits[i] = ir.Qubit(c.width + 1 + i)
	}
	c.descend(b, c.factors[0], 1, nil, qubits)
}

// usefulWork returns the number of work qubits beyond which no CX is saved.
// After the first, they only make the weights that vary cheaper.
func (c chain) usefulWork() int {
	work := 0
	for next := 1; len(c.factors)-next > 2; next += c.stride(next) {
		if work > 0 && !slices.ContainsFunc(c.weights[next:], bySide.varies) {
			break
		}
		work++
	}
	return work
}

// stride returns how many factors, from next on, one work qubit takes in.
func (c chain) stride(next int) int {
	if len(c.factors)-next > 3 && !c.weights[next].varies() {
		return 2
	}
	return 1
}

// descend negates by the terms from next-1 on, given the product of the factors
// before next in head. The qubits in ones are 1 wherever head is.
func (c chain) descend(b *ir.Block, head ir.Qubit, next int, ones, work []ir.Qubit) {
	c.weigh(b, c.weights[next-1], head, ir.Z, ir.CZ)
	if len(work) == 0 {
		c.finish(b, head, next, ones)
		return
	}
	c.extend(b, head, next, work[0], func(taken []ir.Qubit) {
		c.descend(b, work[0], next+len(taken)-1, append(ones, taken...), work[1:])
	})
}

// extend adds to target the product of head and one stride of factors, which it
// passes to inner, and takes it away again.
func (c chain) extend(b *ir.Block, head ir.Qubit, next int, target ir.Qubit, inner func(taken []ir.Qubit)) {
	taken := slices.Concat([]ir.Qubit{head}, c.factors[next:next+c.stride(next)])
	do, undo := ir.RCCX, ir.RCCX
	if len(taken) == 3 {
		do, undo = ir.RC3X, ir.RC3Xdg
		// The square of rc3x is cz on its first two qubits: the skipped term, for nothing.
		if c.weights[next] == always {
			undo = ir.RC3X
		}
	}
	operands := slices.Concat(taken, []ir.Qubit{target})
	b.Add(do, operands...)
	inner(taken)
	b.Add(undo, operands...)
}

// finish negates by the terms from next on without work qubits. They all vanish
// unless head is 1, so the qubits in ones serve as scratch: what is computed in
// them elsewhere is garbage, but is never looked at (Khattar and Gidney's
// conditionally clean qubits, arXiv:2407.17966).
func (c chain) finish(b *ir.Block, head ir.Qubit, next int, ones []ir.Qubit) {
	switch len(c.factors) - next {
	case 0:
	case 1:
		b.Add(ir.CZ, head, c.factors[next])
	default:
		e := evaluator{chain: c, ones: slices.Clone(ones)}
		rest := e.evaluate(next + 1)
		around(b, &e.gates, func() { negateProduct(b, c.factors[next], rest, head) })
	}
}

// weigh adds weight to q, given X and CX, or negates by weight·q, given Z and CZ.
func (c chain) weigh(b *ir.Block, weight bySide, q ir.Qubit, plain, controlled ir.Gate) {
	if weight.varies() {
		b.Add(controlled, c.selector, q)
		weight ^= c.selectorHolds
	}
	if weight == always {
		b.Add(plain, q)
	}
}

// negateProduct negates the states in which all the qubits are 1.
func negateProduct(b *ir.Block, qubits ...ir.Qubit) {
	last := len(qubits) - 1
	b.Add(ir.H, qubits[last])
	b.Append(ir.Op{Gate: ir.X, Controls: last, Qubits: qubits}.Named())
	b.Add(ir.H, qubits[last])
}

// evaluator computes the tail of a chain into one qubit by Horner's rule,
// leaving garbage and phases that the inverse of its gates takes away.
type evaluator struct {
	chain
	gates ir.Block
	// ones are scratch qubits, 1 wherever the value being computed matters.
	// Two are enough for any length.
	ones []ir.Qubit
}

// evaluate returns a qubit that holds weights[i-1] + factors[i]·(weights[i] + factors[i+1]·(...)).
func (e *evaluator) evaluate(i int) ir.Qubit {
	left := len(e.factors) - i
	if left == 1 {
		e.weigh(&e.gates, e.weights[i-1], e.factors[i], ir.X, ir.CX)
		return e.factors[i]
	}
	// A lone factor uses up a scratch qubit and a pair does not, but a pair
	// costs more where the weight inside it varies.
	var product, sum ir.Qubit
	stride := 1
	if len(e.ones) >= left-1 || len(e.ones) > 2 && e.weights[i].varies() {
		product, sum = e.factors[i], e.takeZero()
	} else {
		product, sum = e.pair(i)
		stride = 2
	}
	e.weigh(&e.gates, e.weights[i-1], sum, ir.X, ir.CX) // now: later the selector may be scratch
	e.gates.Add(ir.RCCX, product, e.evaluate(i+stride), sum)
	return sum
}

// pair returns qubits that hold factors[i]·factors[i+1] and weights[i]·factors[i].
// What follows matters only where the product is 1, so the factors become scratch.
func (e *evaluator) pair(i int) (product, sum ir.Qubit) {
	first, second, weight := e.factors[i], e.factors[i+1], e.weights[i]
	product = e.takeZero()
	e.gates.Add(ir.RCCX, first, second, product)
	if weight == always {
		e.ones = append(e.ones, second)
		return product, first
	}
	sum = e.takeZero()
	if weight.varies() {
		var turn ir.Block
		e.weigh(&turn, weight^e.selectorHolds, e.selector, ir.X, ir.CX)
		around(&e.gates, &turn, func() { e.gates.Add(ir.RCCX, e.selector, first, sum) })
	}
	e.ones = append(e.ones, first, second)
	return product, sum
}

func (e *evaluator) takeZero() ir.Qubit {
	q := e.ones[len(e.ones)-1]
	e.ones = e.ones[:len(e.ones)-1]
	e.gates.Add(ir.X, q)
	return q
}
