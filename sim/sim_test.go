package sim_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/cmplx"
	"strings"
	"testing"

	"github.com/walshc-project/walshc/ir"
	"github.com/walshc-project/walshc/sim"
)

func TestStatevectorMatchesReference(t *testing.T) {
	for seed := range 1200 {
		r := seeded(seed)
		width := 1 + r.IntN(10)
		b := &ir.Block{}
		for range 1 + r.IntN(3) {
			part := randomBlock(r, 1+r.IntN(width), r.IntN(30), pick(r, gateSets()...))
			if b.AppendBlock(part); r.IntN(3) == 0 { // so that a dense state thins out again
				b.Append(randomGate(r, width, allGates()))
				b.AppendBlock(must(part.Inverse())(t))
			}
		}
		got := must(sim.Statevector(t.Context(), circuitOf(width, b), sim.Options{}))(t)
		if d := distance(got, byReference(t, b, zeroState(width))); !(d < tolerance) {
			t.Fatalf("seed %d: off by %g after %v", seed, d, b)
		}
	}
}

func TestLayoutIsUndone(t *testing.T) {
	for seed := range 100 {
		r := seeded(seed)
		const width, device = 6, 150
		b, labels := randomBlock(r, width, 40, allGates()), r.Perm(device)
		c := &ir.Circuit{PhysicalQubits: device, Layout: &ir.Layout{}}
		for _, label := range labels[:width] {
			c.Layout.Initial = append(c.Layout.Initial, ir.Qubit(label))
		}
		place := append([]ir.Qubit(nil), c.Layout.Initial...)
		c.Phase = b.Phase
		for i, op := range b.All() {
			moved, free := r.IntN(width), ir.Qubit(labels[width+i])
			c.Add(ir.CX, place[moved], free)
			c.Add(ir.CX, free, place[moved])
			place[moved] = free
			source := op.Qubits
			op.Qubits = nil
			for _, q := range source {
				op.Qubits = append(op.Qubits, place[q])
			}
			c.Append(op)
		}
		c.Layout.Final = place
		want, probabilities := byReference(t, b, zeroState(width)), map[string]float64{}
		if d := distance(must(sim.Statevector(t.Context(), c, sim.Options{}))(t), want); !(d < tolerance) {
			t.Fatalf("seed %d: off by %g", seed, d)
		}
		for i, a := range want {
			probabilities[bitString(i, width)] = math.Pow(cmplx.Abs(a), 2)
		}
		checkTable(t, must(sim.Probabilities(t.Context(), c, sim.Options{}))(t).Registers()["q"], probabilities)
	}
}

func TestStatevectorSkipsWhatLeavesTheStateAlone(t *testing.T) {
	box := blockOf(gate(ir.X, 1), measure(1, 0))
	box.Phase = ir.Number(math.Pi / 2)
	c := circuitOf(2, blockOf(gate(ir.Reset, 0), gate(ir.H, 0), measure(0, 0), gate(ir.Barrier, 0, 1),
		ir.Op{Gate: ir.Box, Flow: &ir.Flow{Blocks: []*ir.Block{box}}}))
	c.AddBits("c", 1)
	c.AddInput("unused")
	got := must(sim.Statevector(t.Context(), c, sim.Options{}))(t)
	if want := []complex128{0, 0, 1i / math.Sqrt2, 1i / math.Sqrt2}; distance(got, want) > tolerance {
		t.Errorf("got %v, want %v", got, want)
	}
}

func checkRefusal(t *testing.T, err error, code, words string) (line int) {
	t.Helper()
	var d *ir.Diagnostic
	if !errors.As(err, &d) || d.Code != code || !strings.Contains(d.Message, words) {
		t.Fatalf("got %v, want a diagnostic [%s] that says %q", err, code, words)
	}
	return d.Line
}

func TestStatevectorRefusals(t *testing.T) {
	for words, op := range map[string]ir.Op{
		"q[0] is used after it is measured": measure(0, 0),
		"q[0] is reset":                     gate(ir.Reset, 0),
		"control flow (if)":                 flow(ir.If, ir.BitIs(0, true), gate(ir.X, 0)),
	} {
		c := circuitOf(1, blockOf(gate(ir.H, 0), op, gate(ir.H, 0)))
		c.AddBits("c", 1)
		_, err := sim.Statevector(t.Context(), c, sim.Options{})
		checkRefusal(t, err, "not-unitary", words)
	}
	c := circuitOf(2, blockOf(gate(ir.H, 1)))
	c.Layout = &ir.Layout{Initial: []ir.Qubit{0}, Final: []ir.Qubit{0}}
	_, err := sim.Statevector(t.Context(), c, sim.Options{})
	checkRefusal(t, err, "layout", "q[1]")
}

// errorsOf runs a circuit through each entry point.
func errorsOf(ctx context.Context, c *ir.Circuit, o sim.Options) []error {
	_, stateErr := sim.Statevector(ctx, c, o)
	_, exactErr := sim.Probabilities(ctx, c, o)
	_, shotsErr := sim.Sample(ctx, c, 10, o)
	return []error{stateErr, exactErr, shotsErr}
}

func TestBadCircuitsAreRefused(t *testing.T) {
	c := circuitOf(1, &ir.Block{})
	c.AddRotation(ir.RX, c.AddInput("alpha"), 0)
	c.AddPhase(c.AddInput("beta"))
	for _, err := range errorsOf(t.Context(), c, sim.Options{}) {
		checkRefusal(t, err, "unbound-input", "alpha, beta")
	}
	for _, err := range errorsOf(t.Context(), circuitOf(2, blockOf(gate(ir.CX, 1, 1))), sim.Options{}) {
		checkRefusal(t, err, "invalid-operation", "twice")
	}
	_, err := sim.Sample(t.Context(), &ir.Circuit{}, 0, sim.Options{})
	checkRefusal(t, err, "shots", "got 0")
}

func TestEmptyCircuitRuns(t *testing.T) {
	if err := errors.Join(errorsOf(t.Context(), &ir.Circuit{}, sim.Options{})...); err != nil {
		t.Error(err)
	}
}

func TestCancelledContextStopsEveryCall(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	c := circuitOf(1, blockOf(gate(ir.H, 0)))
	for _, err := range append(errorsOf(ctx, c, sim.Options{}), sim.Evolve(ctx, &c.Block, zeroState(1))) {
		if !errors.Is(err, context.Canceled) {
			t.Errorf("got %v", err)
		}
	}
}

// brickwork entangles every qubit with its neighbours, in layers of general two-qubit gates.
func brickwork(width, layers int) *ir.Circuit {
	r, b := seeded(width), &ir.Block{}
	for layer := range layers {
		for q := ir.Qubit(layer % 2); int(q)+1 < width; q += 2 {
			for range 3 {
				for _, on := range []ir.Qubit{q, q + 1} {
					b.AddRotation(ir.RZ, ir.Number(3*r.Float64()), on)
					b.AddRotation(ir.RY, ir.Number(0.5+r.Float64()), on)
				}
				b.Add(ir.CX, q, q+1)
			}
		}
	}
	return circuitOf(width, b)
}

func TestTooLargeIsRefusedWithItsSize(t *testing.T) {
	for _, o := range []sim.Options{{}, {MaxBytes: 1 << 20}} {
		for _, err := range errorsOf(t.Context(), brickwork(50, 4), o) {
			checkRefusal(t, err, "too-large", "16 PiB")
		}
	}
}

func TestLargeStateNeedsLittleMoreThanItself(t *testing.T) {
	const width = 23
	b := &ir.Block{}
	for q := range ir.Qubit(width) {
		b.Add(ir.H, q)
	}
	state := must(sim.Statevector(t.Context(), circuitOf(width, b), sim.Options{MaxBytes: 21 << width}))(t)
	if got, want := state[len(state)-1], math.Pow(2, -width/2.0); cmplx.Abs(got-complex(want, 0)) > tolerance {
		t.Errorf("the last amplitude is %v, want %v", got, want)
	}
}

// Each tiny rotation is below what one step may prune, and together they are not.
func TestPruningIsBounded(t *testing.T) {
	b := &ir.Block{}
	for range 4000 {
		b.AddRotation(ir.RY, ir.Number(2e-14), 0)
		b.Append(ir.Op{Gate: ir.X, Controls: 4, Qubits: []ir.Qubit{0, 1, 2, 3, 4}}) // keeps the rotations apart
	}
	if got := must(sim.Statevector(t.Context(), circuitOf(5, b), sim.Options{}))(t)[1]; cmplx.Abs(got-4e-11) > tolerance {
		t.Errorf("the amplitude is %v, want 4e-11", got)
	}
}

func BenchmarkDense(b *testing.B) {
	for _, width := range []int{8, 20, 24} {
		b.Run(fmt.Sprint(width), func(b *testing.B) {
			c := brickwork(width, 12)
			for b.Loop() {
				must(sim.Statevector(b.Context(), c, sim.Options{}))(b)
			}
			b.ReportMetric(float64(c.Len()*b.N)/b.Elapsed().Seconds(), "gates/s")
		})
	}
}
