// Package circuittest makes circuits for tests, and compares them with the
// reference simulator, which shares nothing with the passes or the checker but
// the gate table.
package circuittest

import (
	"math"
	"math/big"
	"math/cmplx"
	"math/rand/v2"

	"github.com/walshc-project/walshc/ir"
)

// Shape says what a random circuit may hold.
type Shape struct {
	Qubits, Gates int
	// Controls is the most controls added to a gate.
	Controls int
	// Inputs adds unbound parameters; Flow adds measurements, resets, barriers and control flow.
	Inputs, Flow bool
}

// Random returns a circuit that is rich in what optimisers look for: repeated
// and inverted gates, swaps, and angles at and near the special ones.
func Random(seed uint64, shape Shape) *ir.Circuit {
	g := &generator{Rand: rand.New(rand.NewPCG(seed, 0)), Shape: shape}
	c := &ir.Circuit{}
	c.AddQubits("q", shape.Qubits)
	if shape.Inputs {
		g.inputs = []ir.Angle{c.AddInput("beta"), c.AddInput("alpha")}
	}
	if shape.Flow {
		g.bits = c.AddBits("c", 3)
	}
	g.fill(&c.Block, shape.Gates, 0, false)
	return c
}

type generator struct {
	*rand.Rand
	Shape
	inputs []ir.Angle
	bits   []ir.Bit
}

func (g *generator) fill(b *ir.Block, gates, depth int, inLoop bool) {
	for b.Len() < gates {
		switch roll := g.IntN(20); {
		case roll < 3 && g.Flow:
			g.classical(b, depth, inLoop)
		case roll < 8 && b.Len() > 0:
			if op := b.At(max(b.Len()-1-g.IntN(4), 0)); op.Gate.IsUnitary() && g.IntN(3) == 0 {
				b.Append(op)
			} else if op.Gate.IsUnitary() {
				b.Append(op.Inverse())
			}
		case roll == 8 && g.Qubits > 1:
			q := g.qubits(2)
			for range 2 + g.IntN(3) {
				b.Add(ir.CX, q...)
				q[0], q[1] = q[1], q[0]
			}
		default:
			g.gate(b)
		}
	}
}

func (g *generator) qubits(n int) []ir.Qubit {
	qubits := make([]ir.Qubit, n)
	for i, q := range g.Perm(g.Qubits)[:n] {
		qubits[i] = ir.Qubit(q)
	}
	return qubits
}

func (g *generator) gate(b *ir.Block) {
	common := []ir.Gate{ir.CX, ir.CX, ir.H, ir.T, ir.RZ, ir.X, ir.Swap, ir.S, ir.CZ}
	op := ir.Op{Gate: common[g.IntN(len(common))]}
	if g.IntN(2) == 0 {
		op.Gate = ir.Gate(g.IntN(int(ir.Unitary) + 1))
	}
	targets, controls := op.Gate.Info().Qubits, 0
	if op.Gate == ir.Unitary {
		targets = 1 + g.IntN(2)
		op = ir.UnitaryOp(RandomUnitary(g.Rand, targets))
	}
	if g.IntN(4) == 0 {
		controls = g.IntN(g.Controls + 1)
	}
	if targets+controls > g.Qubits {
		return
	}
	for range op.Gate.Info().Params {
		op.Params = append(op.Params, g.angle())
	}
	qubits := g.qubits(targets + controls)
	op.Qubits = qubits[:targets]
	for _, q := range qubits[targets:] {
		op = op.Controlled(q, g.IntN(3) == 0)
	}
	b.Append(op)
}

func (g *generator) angle() ir.Angle {
	special := float64(g.IntN(33)-16) * math.Pi / 4
	switch roll := g.IntN(12); {
	case roll < 3 && g.Inputs:
		a := g.inputs[g.IntN(2)]
		if roll == 0 {
			a = ir.Sin.Apply(ir.Product.Apply(a, g.inputs[0]))
		}
		return a.Scale(float64(g.IntN(5)-2) / 2).Add(ir.Number(float64(g.IntN(2)) * special))
	case roll < 7:
		return ir.Number(special)
	case roll == 7:
		return ir.Number(special + math.Pow(10, -float64(4+g.IntN(12))))
	case roll == 8 && !g.Inputs:
		return ir.Number(g.NormFloat64() * 1e9)
	}
	return ir.Number(g.NormFloat64() * 3)
}

func (g *generator) classical(b *ir.Block, depth int, inLoop bool) {
	nested := func(inLoop bool) *ir.Block {
		body := &ir.Block{}
		g.fill(body, g.IntN(6), depth+1, inLoop)
		return body
	}
	bit := g.bits[g.IntN(len(g.bits))]
	switch roll := g.IntN(12); {
	case roll == 0:
		b.Add(ir.Reset, g.qubits(1)...)
	case roll == 1:
		b.Add(ir.Barrier, g.qubits(1+g.IntN(g.Qubits))...)
	case roll == 2:
		b.Append(ir.Op{Gate: ir.Store, Bits: []ir.Bit{bit}, Flow: &ir.Flow{Conds: []*ir.Cond{g.cond(0)}}})
	case roll < 5 && depth < 3:
		b.Append(ir.Op{Gate: ir.If, Flow: &ir.Flow{Conds: []*ir.Cond{g.cond(0)}, Blocks: []*ir.Block{nested(inLoop), nested(inLoop)}[:1+g.IntN(2)]}})
	case roll == 5 && depth < 2:
		blocks := []*ir.Block{nested(inLoop), nested(inLoop), nested(inLoop)}
		b.Append(ir.Op{Gate: ir.Switch, Flow: &ir.Flow{Conds: []*ir.Cond{g.equals(0), g.equals(5)}, Blocks: blocks[:2+g.IntN(2)]}})
	case roll == 6 && depth < 2:
		// The body starts with a coin toss that may leave the loop, so the loop ends.
		body, leave, coin := &ir.Block{}, &ir.Block{}, g.qubits(1)
		leave.Add(ir.Break)
		body.Add(ir.Reset, coin...)
		body.AddRotation(ir.RY, ir.Number(2.9), coin...)
		body.AddMeasure(coin[0], bit)
		body.AddIf(ir.BitIs(bit, true), leave)
		body.AppendBlock(nested(true))
		b.Append(ir.Op{Gate: ir.While, Flow: &ir.Flow{Conds: []*ir.Cond{g.cond(0)}, Blocks: []*ir.Block{body}}})
	case roll == 7 && inLoop && depth > 1:
		b.Add([]ir.Gate{ir.Break, ir.Continue}[g.IntN(2)])
	default:
		b.AddMeasure(g.qubits(1)[0], bit)
	}
}

func (g *generator) equals(value int) *ir.Cond {
	return &ir.Cond{Kind: ir.CondEquals, Bits: g.bits, Value: big.NewInt(int64(value))}
}

func (g *generator) cond(depth int) *ir.Cond {
	switch roll := g.IntN(8); {
	case roll == 0:
		return g.equals(g.IntN(8))
	case roll == 1:
		return &ir.Cond{Kind: ir.CondLess, Bits: g.bits, Value: big.NewInt(int64(g.IntN(9)))}
	case roll == 2 && depth < 2:
		return &ir.Cond{Kind: ir.CondNot, Args: []*ir.Cond{g.cond(depth + 1)}}
	case roll < 5 && depth < 2:
		return &ir.Cond{Kind: ir.CondAnd + ir.CondKind(g.IntN(3)), Args: []*ir.Cond{g.cond(depth + 1), g.cond(depth + 1)}}
	}
	return ir.BitIs(g.bits[g.IntN(len(g.bits))], g.IntN(2) == 0)
}

// RandomUnitary returns a Haar-random matrix on some qubits, by rows.
func RandomUnitary(random *rand.Rand, qubits int) []complex128 {
	side := 1 << qubits
	m := make([]complex128, side*side)
	for i := range side {
		row := m[i*side : (i+1)*side]
		copy(row, RandomState(random, qubits))
		for range 2 { // the second round removes the first's rounding
			for j := range i {
				other := m[j*side : (j+1)*side]
				shared := overlap(other, row)
				for k := range row {
					row[k] -= shared * other[k]
				}
			}
			normalise(row)
		}
	}
	return m
}

// RandomState returns a Haar-random state.
func RandomState(random *rand.Rand, qubits int) []complex128 {
	state := make([]complex128, 1<<qubits)
	for i := range state {
		state[i] = complex(random.NormFloat64(), random.NormFloat64())
	}
	normalise(state)
	return state
}

func overlap(a, b []complex128) (sum complex128) {
	for i := range a {
		sum += cmplx.Conj(a[i]) * b[i]
	}
	return sum
}

func normalise(state []complex128) {
	norm := cmplx.Sqrt(overlap(state, state))
	for i := range state {
		state[i] /= norm
	}
}
