package sim_test

import (
	"math"
	"math/cmplx"
	"math/rand/v2"
	"testing"

	"github.com/walshc-project/walshc/ir"
	"github.com/walshc-project/walshc/sim"
)

const tolerance = 1e-12

func seeded(seed int) *rand.Rand { return rand.New(rand.NewPCG(uint64(seed), 1)) }

func pick[T any](r *rand.Rand, choices ...T) T { return choices[r.IntN(len(choices))] }

func allGates() (gates []ir.Gate) {
	for g := range ir.Gates() {
		if g.IsUnitary() {
			gates = append(gates, g)
		}
	}
	return gates
}

// gateSets lead to states that are dense, sparse, and each in turn.
func gateSets() [][]ir.Gate {
	return [][]ir.Gate{
		allGates(),
		{ir.CX, ir.U},
		{ir.CX, ir.CZ, ir.H, ir.T, ir.X, ir.Swap},
		{ir.CX, ir.CX, ir.CCX, ir.RCCX, ir.CSwap, ir.X, ir.CP, ir.RZZ, ir.RC3X, ir.RY},
		{ir.CX, ir.RZ, ir.SX},
	}
}

// randomGate returns one of the gates, sometimes under further controls, on qubits below width.
func randomGate(r *rand.Rand, width int, gates []ir.Gate) ir.Op {
	op := ir.Op{Gate: pick(r, gates...)}
	for op.Gate.Info().Qubits > width {
		op.Gate = pick(r, gates...)
	}
	targets := op.Gate.Info().Qubits
	if op.Gate == ir.Unitary {
		targets = 1 + r.IntN(min(width, 3))
		op = ir.UnitaryOp(randomUnitary(r, targets))
	}
	for range op.Gate.Info().Params {
		op.Params = append(op.Params, ir.Number(pick(r, 0, math.Pi, math.Pi/2, 7*r.Float64(), -7*r.Float64(), r.Float64())))
	}
	if r.IntN(6) == 0 {
		op.Controls = r.IntN(width - targets + 1)
		op.NegControls = r.IntN(op.Controls + 1)
	}
	for _, q := range r.Perm(width)[:op.Controls+targets] {
		op.Qubits = append(op.Qubits, ir.Qubit(q))
	}
	return op
}

func randomUnitary(r *rand.Rand, width int) []complex128 {
	side := 1 << width
	matrix := make([]complex128, side*side)
	for i := range side {
		matrix[i*side+i] = 1
	}
	if err := sim.Reference(randomBlock(r, width, 4*width, []ir.Gate{ir.U, ir.CX}), matrix); err != nil {
		panic(err)
	}
	return matrix
}

func randomBlock(r *rand.Rand, width, length int, gates []ir.Gate) *ir.Block {
	b := &ir.Block{Phase: ir.Number(r.Float64())}
	for range length {
		b.Append(randomGate(r, width, gates))
	}
	return b
}

func randomState(r *rand.Rand, size int) []complex128 {
	state := make([]complex128, size)
	for i := range state {
		state[i] = complex(r.NormFloat64(), r.NormFloat64()) / complex(math.Sqrt(float64(2*size)), 0)
	}
	return state
}

func circuitOf(width int, b *ir.Block) *ir.Circuit {
	c := &ir.Circuit{}
	c.AddQubits("q", width)
	c.AppendBlock(b)
	return c
}

func must[T any](value T, err error) func(testing.TB) T {
	return func(tb testing.TB) T {
		tb.Helper()
		if err != nil {
			tb.Fatal(err)
		}
		return value
	}
}

func byReference(tb testing.TB, b *ir.Block, state []complex128) []complex128 {
	tb.Helper()
	state = append([]complex128(nil), state...)
	return must(state, sim.Reference(b, state))(tb)
}

func zeroState(width int) []complex128 {
	state := make([]complex128, 1<<width)
	state[0] = 1
	return state
}

func distance(a, b []complex128) float64 {
	if len(a) != len(b) {
		return math.Inf(1)
	}
	total := 0.0
	for i := range a {
		total = math.Hypot(total, cmplx.Abs(a[i]-b[i]))
	}
	return total
}
