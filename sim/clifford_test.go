package sim_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/walshc-project/walshc/ir"
	"github.com/walshc-project/walshc/sim"
)

// isClifford holds an operation against the definition: G·P·G† is a Pauli string, for each X and Z.
// A Pauli string takes the basis states, and their Hadamard transforms, to one another.
func isClifford(tb testing.TB, op ir.Op, width int) bool {
	hadamards := &ir.Block{}
	for q := range ir.Qubit(width) {
		hadamards.Add(ir.H, q)
	}
	for _, q := range op.Qubits {
		for _, pauli := range []ir.Gate{ir.X, ir.Z} {
			for _, basis := range []*ir.Block{{}, hadamards} {
				b := &ir.Block{}
				for _, part := range []*ir.Block{basis, blockOf(op.Inverse(), gate(pauli, q), op), basis} {
					b.AppendBlock(part)
				}
				var shifts []int
				for from := range 1 << width {
					state := make([]complex128, 1<<width)
					state[from] = 1
					to := slices.IndexFunc(byReference(tb, b, state), func(a complex128) bool { return math.Hypot(real(a), imag(a)) > 1-tolerance })
					if shifts = append(shifts, to^from); to < 0 || shifts[0] != to^from {
						return false
					}
				}
			}
		}
	}
	return true
}

// quarterTurnGate returns any gate of the table, at multiples of π/2. Not all are Clifford.
func quarterTurnGate(r *rand.Rand, width int) ir.Op {
	op := randomGate(r, width, allGates())
	if op.Gate == ir.Unitary {
		matrix := []complex128{0: 1, 5: 1, 10: 1, 15: 1}
		if err := sim.Reference(cliffordBlock(r, 2, 8), matrix); err != nil {
			panic(err)
		}
		return ir.UnitaryOp(matrix, 1, 0)
	}
	for i := range op.Params {
		op.Params[i] = ir.Number(float64(r.IntN(9)-4) * math.Pi / 2)
	}
	return op
}

func TestEveryCliffordGateOfTheTableRunsOnTheTableau(t *testing.T) {
	const width = 3
	seen := map[ir.Gate]bool{}
	for seed := range 1500 {
		r := seeded(seed)
		op, b := quarterTurnGate(r, width), cliffordBlock(r, width, 12)
		b.Append(op)
		for q := range ir.Qubit(width) { // no turn about one axis passes both
			b.AppendBlock(blockOf(gate(ir.ISwap, q, (q+1)%width), gate(ir.H, q), gate(ir.ISwap, q, (q+1)%width)))
		}
		b.AppendBlock(cliffordBlock(r, width, 12))
		c := measured(width, width)
		c.AppendBlock(b)
		c.AppendBlock(blockOf(measure(0, 0), measure(1, 1), measure(2, 2)))
		d := must(sim.Probabilities(t.Context(), c, sim.Options{}))(t)
		checkTable(t, must(d.Joint())(t), jointByReference(t, c))
		want := isClifford(t, op, width)
		if seen[op.Gate] = seen[op.Gate] || want; want != (d.Method() == "stabiliser") {
			t.Fatalf("%v ran as %s", op, d.Method())
		}
	}
	for _, g := range []ir.Gate{ir.U, ir.ECR, ir.RZZ, ir.MS, ir.CP, ir.Unitary} {
		if !seen[g] {
			t.Errorf("no Clifford %v was tried", g)
		}
	}
}

func cliffordGate(r *rand.Rand, width int) ir.Op {
	op := gate(pick(r, ir.H, ir.H, ir.H, ir.S, ir.SX, ir.Y, ir.Sdg, ir.CX, ir.CX, ir.CZ, ir.CY, ir.ECR, ir.ISwap, ir.Swap))
	first := r.IntN(width)
	op.Qubits = []ir.Qubit{ir.Qubit(first), ir.Qubit((first + 1 + r.IntN(width-1)) % width)}[:op.Gate.Info().Qubits]
	return op
}

func cliffordBlock(r *rand.Rand, width, length int) *ir.Block {
	b := &ir.Block{}
	for range length {
		b.Append(cliffordGate(r, width))
	}
	return b
}

func TestDynamicCliffordCircuitsMatchReference(t *testing.T) {
	for seed := range 600 {
		c := dynamicCircuitOf(seed, cliffordGate)
		d, want := must(sim.Probabilities(t.Context(), c, sim.Options{}))(t), jointByReference(t, c)
		checkTable(t, must(d.Joint())(t), want)
		shots := pick(seeded(seed), 1, 1000, 1_000_000_000)
		counts := must(sim.Sample(t.Context(), c, shots, sim.Options{Seed: uint64(seed)}))(t)
		checkCounts(t, counts.Joint(), shots, want)
		if d.Method() != "stabiliser" || counts.Method() != "stabiliser" {
			t.Fatalf("seed %d ran as %s and %s", seed, d.Method(), counts.Method())
		}
	}
}

// A turn that is not Clifford may wait behind gates that commute with it, until it is undone or measured away.
func TestTurnsThatCancelOrAreNotSeenLeaveACircuitClifford(t *testing.T) {
	turn := func(g ir.Gate, angle float64, q ir.Qubit) ir.Op {
		return ir.Op{Gate: g, Qubits: []ir.Qubit{q}, Params: []ir.Angle{ir.Number(angle)}}
	}
	for seed := range 100 {
		r, c := seeded(seed), measured(3, 3)
		angle, quarters := 7*r.Float64(), float64(r.IntN(4))*math.Pi/2
		c.AppendBlock(cliffordBlock(r, 3, 10))
		c.AppendBlock(blockOf(turn(ir.RZ, angle, 0), turn(ir.RX, angle, 1), turn(ir.RY, angle, 2), gate(ir.CX, 0, 1), gate(ir.CY, 0, 2),
			turn(ir.RZ, quarters-angle, 0), turn(ir.RX, quarters-angle, 1), turn(ir.RY, quarters-angle, 2)))
		c.AppendBlock(cliffordBlock(r, 3, 10))
		c.AppendBlock(blockOf(gate(ir.T, 0), measure(0, 0), gate(ir.H, 0), gate(ir.CX, 0, 1), ry(angle, 0), gate(ir.Reset, 0),
			gate(ir.CX, 1, 0), gate(ir.T, 0), measure(0, 1), measure(2, 2)))
		d := must(sim.Probabilities(t.Context(), c, sim.Options{}))(t)
		if checkTable(t, must(d.Joint())(t), jointByReference(t, c)); d.Method() != "stabiliser" {
			t.Fatalf("seed %d ran as %s", seed, d.Method())
		}
	}
}

func TestNearlyCliffordIsNotTakenForClifford(t *testing.T) {
	c := measured(2, 1)
	for range 1000 { // each alone is within the slack
		c.AppendBlock(blockOf(ry(1e-13, 0), gate(ir.CZ, 0, 1)))
	}
	c.AddMeasure(0, 0)
	if got := jointOf(t, c)["1"]; math.Abs(got/25e-22-1) > 0.05 {
		t.Errorf("the probability is %g, want 2.5e-21", got)
	}
}

// scrambledPairs holds Bell pairs on qubits i and i+half, and applies a random Clifford gate to one
// side and its complex conjugate to the other. That leaves them as they were, so the sides agree.
func scrambledPairs(half, gates int) *ir.Circuit {
	r, c := seeded(half), measured(2*half, 2*half)
	for q := range ir.Qubit(half) {
		c.AppendBlock(blockOf(gate(ir.H, q), gate(ir.CX, q, q+ir.Qubit(half))))
	}
	for range gates {
		a := ir.Qubit(r.IntN(half))
		b, far := (a+1+ir.Qubit(r.IntN(half-1)))%ir.Qubit(half), ir.Qubit(half)
		c.AppendBlock(pick(r, blockOf(gate(ir.H, a), gate(ir.H, a+far)), blockOf(gate(ir.S, a), gate(ir.Sdg, a+far)),
			blockOf(gate(ir.CX, a, b), gate(ir.CX, a+far, b+far))))
	}
	return c
}

func TestWideCliffordShotsKeepTheirCorrelations(t *testing.T) {
	const half, shots = 100, 200
	for _, midway := range []bool{false, true} {
		c := scrambledPairs(half, 4000)
		for q := range ir.Qubit(2 * half) {
			if c.AddMeasure(q, ir.Bit(q)); midway {
				c.AppendBlock(blockOf(gate(ir.Reset, q), gate(ir.H, q)))
			}
		}
		counts, ones := must(sim.Sample(t.Context(), c, shots, sim.Options{}))(t).Joint(), make([]int, half)
		for outcome := range counts {
			if outcome[:half] != outcome[half:] {
				t.Fatalf("the sides differ in %s", outcome)
			}
			for i := range ones {
				ones[i] += int(outcome[i] - '0')
			}
		}
		if len(counts) != shots || slices.Min(ones) < 65 || slices.Max(ones) > 135 {
			t.Errorf("%d distinct outcomes, in which the bits are 1 this often: %v", len(counts), ones)
		}
	}
}

func TestWideCliffordIsListedWhereItsOutcomesAreFew(t *testing.T) {
	const half = 600
	c := scrambledPairs(half, 10_000)
	few := c.WithBody(&ir.Block{})
	few.AppendBlock(&c.Block)
	few.AppendBlock(blockOf(measure(7, 0), measure(half+7, 1)))
	zeros := strings.Repeat("0", 2*half-2)
	checkTable(t, jointOf(t, few), map[string]float64{zeros + "00": 0.5, zeros + "11": 0.5})

	_, err := sim.Probabilities(t.Context(), c, sim.Options{})
	checkRefusal(t, err, "too-large", "every outcome of q needs at least 2^612 bytes")
}

// Each round leaves the same state by other gates, and there are 2^200 histories.
func TestEqualTableausMerge(t *testing.T) {
	c := measured(3, 3, gate(ir.H, 0), gate(ir.S, 0))
	for range 100 {
		c.AppendBlock(blockOf(gate(ir.H, 1), gate(ir.CX, 1, 2), gate(ir.CX, 0, 1), gate(ir.H, 0), measure(0, 0), measure(1, 1),
			flow(ir.If, ir.BitIs(1, true), gate(ir.X, 2)), flow(ir.If, ir.BitIs(0, true), gate(ir.Z, 2)),
			gate(ir.Reset, 0), gate(ir.Reset, 1), gate(ir.Swap, 0, 2)))
	}
	c.AppendBlock(blockOf(gate(ir.S, 0), gate(ir.H, 0), measure(0, 2)))
	checkTable(t, jointOf(t, c), map[string]float64{"100": 0.25, "101": 0.25, "110": 0.25, "111": 0.25})
}

func TestMethodFollowsTheCircuit(t *testing.T) {
	chain := func(first ir.Op) *ir.Circuit {
		c := circuitOf(2000, blockOf(first))
		for q := range ir.Qubit(1999) {
			c.Add(ir.CX, q, q+1)
		}
		return c
	}
	for _, test := range []struct {
		c        *ir.Circuit
		maxBytes int64
		want     string
	}{
		{chain(gate(ir.H, 0)), 0, "stabiliser"},
		{chain(gate(ir.H, 0)), 1 << 20, "sparse"}, // the tableau takes 2 MB
		{chain(ry(1, 0)), 0, "sparse"},
		{brickwork(8, 3), 0, "dense"},
	} {
		if got := must(sim.Sample(t.Context(), test.c, 10, sim.Options{MaxBytes: test.maxBytes}))(t).Method(); got != test.want {
			t.Errorf("ran as %s, want %s", got, test.want)
		}
	}
}

func BenchmarkCliffordShots(b *testing.B) {
	for _, width := range []int{100, 1000} {
		b.Run(fmt.Sprint(width), func(b *testing.B) {
			c := circuitOf(width, cliffordBlock(seeded(0), width, 100*width))
			for b.Loop() {
				must(sim.Sample(b.Context(), c, 1000, sim.Options{}))(b)
			}
		})
	}
}
