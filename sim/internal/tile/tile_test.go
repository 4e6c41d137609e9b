package tile_test

import (
	"context"
	"errors"
	"math"
	"math/cmplx"
	"math/rand/v2"
	"runtime"
	"slices"
	"testing"

	"github.com/walshc-project/walshc/ir"
	"github.com/walshc-project/walshc/sim"
	"github.com/walshc-project/walshc/sim/internal/kernel"
	"github.com/walshc-project/walshc/sim/internal/simd"
	"github.com/walshc-project/walshc/sim/internal/tile"
)

func seeded(seed int) *rand.Rand { return rand.New(rand.NewPCG(uint64(seed), 2)) }

// randomNumbers have the given expected sum of squared magnitudes.
func randomNumbers(r *rand.Rand, count int, weight float64) []complex128 {
	numbers, scale := make([]complex128, count), math.Sqrt(weight/float64(2*count))
	for i := range numbers {
		numbers[i] = complex(scale*r.NormFloat64(), scale*r.NormFloat64())
	}
	return numbers
}

// randomStep takes its targets, then its selectors, then its controls from wires.
func randomStep(r *rand.Rand, wires []int, targets, selectors, controls int) kernel.Step {
	step := kernel.Step{Targets: wires[:targets], Selectors: wires[targets : targets+selectors], Mixes: targets > 0}
	for _, w := range wires[targets+selectors:][:controls] {
		step.Controls = append(step.Controls, kernel.Control{Wire: w, Value: r.IntN(2)})
	}
	side := step.Side()
	for range 1 << selectors { // a random phase for each row and column of a Fourier matrix
		angles := randomNumbers(r, side, 100)
		for entry := range side * side {
			row, column := entry/side, entry%side
			angle := real(angles[row]) + imag(angles[column]) + 2*math.Pi*float64(row*column)/float64(side)
			step.Table = append(step.Table, cmplx.Rect(1/math.Sqrt(float64(side)), angle))
		}
	}
	return step
}

func randomSteps(r *rand.Rand, width, count int) (steps []kernel.Step) {
	for range count {
		wires := r.Perm(width)
		switch r.IntN(12) {
		case 0:
			steps = append(steps, kernel.Swap(wires[0], wires[1]))
		case 1:
			steps = append(steps, randomStep(r, wires, 3, r.IntN(2), r.IntN(2)))
		default:
			steps = append(steps, randomStep(r, wires, r.IntN(3), r.IntN(3)/2+r.IntN(2), r.IntN(3)/2))
		}
	}
	return steps
}

// byReference applies each matrix of each step as a controlled gate.
func byReference(t *testing.T, state []complex128, steps []kernel.Step) []complex128 {
	t.Helper()
	var b ir.Block
	for _, step := range steps {
		entries := step.Side() * step.Side()
		for pick := range 1 << len(step.Selectors) {
			controls, matrix := slices.Clone(step.Controls), step.Table[pick*entries:][:entries]
			for i, w := range step.Selectors {
				controls = append(controls, kernel.Control{Wire: w, Value: pick >> i & 1})
			}
			op := ir.Op{Gate: ir.GPhase, Params: []ir.Angle{ir.Number(cmplx.Phase(matrix[0]))}}
			if entries > 1 {
				op = ir.UnitaryOp(matrix)
			}
			slices.SortFunc(controls, func(a, b kernel.Control) int { return a.Value - b.Value })
			for _, c := range controls {
				op.Qubits, op.Controls, op.NegControls = append(op.Qubits, ir.Qubit(c.Wire)), op.Controls+1, op.NegControls+1-c.Value
			}
			for _, w := range step.Targets {
				op.Qubits = append(op.Qubits, ir.Qubit(w))
			}
			b.Append(op)
		}
	}
	state = slices.Clone(state)
	if err := sim.Reference(&b, state); err != nil {
		t.Fatal(err)
	}
	return state
}

func isClose(a, b []complex128) bool {
	return slices.EqualFunc(a, b, func(x, y complex128) bool { return kernel.Norm(x-y) < 1e-28 })
}

func sameBytes(a, b []complex128) bool {
	return slices.EqualFunc(simd.Floats(a), simd.Floats(b), func(x, y float64) bool { return math.Float64bits(x) == math.Float64bits(y) })
}

// check holds every set of kernels to the reference, and to the same bytes.
func check(t *testing.T, bits, runBits int, state []complex128, steps []kernel.Step) {
	t.Helper()
	want := byReference(t, state, steps)
	var first []complex128
	for _, kernels := range simd.Supported() {
		got := slices.Clone(state)
		if err := tile.ApplyWith(kernels, bits, runBits, got, steps); err != nil || !isClose(got, want) {
			t.Fatalf("%s in tiles of %d bits differs from the reference (error: %v) on %.1000v", kernels.Name, bits, err, steps)
		}
		if first == nil {
			first = got
		} else if !sameBytes(got, first) {
			t.Fatalf("%s gives other bytes than the fastest kernels on %.1000v", kernels.Name, steps)
		}
	}
}

// arrangements lists every ordered choice of some wires.
func arrangements(width, count int) (all [][]int) {
	if count == 0 {
		return [][]int{nil}
	}
	for _, start := range arrangements(width, count-1) {
		for w := range width {
			if !slices.Contains(start, w) {
				all = append(all, append(slices.Clone(start), w))
			}
		}
	}
	return all
}

// Tiles of five bits leave no room to keep a selector or a control out of the lanes, so all kernels run.
func TestEveryKernelOnEveryPosition(t *testing.T) {
	const width = 7
	r := seeded(0)
	state := randomNumbers(r, 1<<width, 1)
	for _, kind := range [][3]int{
		{0, 0, 0}, {0, 1, 0}, {0, 0, 1}, {0, 2, 1}, {0, 3, 1},
		{1, 0, 0}, {1, 1, 0}, {1, 0, 1}, {1, 1, 1}, {1, 2, 1},
		{2, 0, 0}, {2, 1, 0}, {2, 0, 1}, {2, 1, 1}, {3, 0, 0}, {3, 0, 1},
	} {
		for _, wires := range arrangements(width, kind[0]+kind[1]+kind[2]) {
			steps := []kernel.Step{randomStep(r, wires, kind[0], kind[1], kind[2])}
			check(t, 5, 2, state, steps)
			check(t, width, 2, state, steps)
			swept := slices.Clone(state)
			if kernel.Apply(t.Context(), swept, &steps[0], tile.Same); !isClose(swept, byReference(t, state, steps)) {
				t.Fatalf("a plain sweep differs from the reference on %v", steps)
			}
		}
	}
	for _, wires := range arrangements(width, 2) {
		check(t, 5, 2, state, []kernel.Step{kernel.Swap(wires[0], wires[1])})
	}
}

func TestEveryPositionInTilesOfFullSize(t *testing.T) {
	const width = 16
	r := seeded(0)
	var steps []kernel.Step
	for w := range width {
		for targets := range 3 {
			steps = append(steps, randomStep(r, []int{w, (w + 5) % width}, targets, 1-min(targets, 1), 0))
		}
	}
	check(t, 14, 6, randomNumbers(r, 1<<width, 1), steps)
}

func TestManyStepsInTilesOfAnyShape(t *testing.T) {
	for seed := range 150 {
		r := seeded(seed)
		width := 5 + r.IntN(8)
		bits := 5 + r.IntN(width-4)
		check(t, bits, r.IntN(bits-1), randomNumbers(r, (1+2*r.IntN(2))<<width, 1), randomSteps(r, width, r.IntN(30)))
	}
}

func TestStepsBeyondTheHorizonAndWideTables(t *testing.T) {
	r := seeded(0)
	check(t, 6, 2, randomNumbers(r, 1<<8, 1), randomSteps(r, 8, 700))
	for selectors := range 7 {
		check(t, 6, 2, randomNumbers(r, 1<<8, 1), []kernel.Step{randomStep(r, r.Perm(8), 1, selectors, 1)})
	}
}

func TestSameBytesAtAnyThreadCount(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	const width = 17 // so that stages are searched for
	r := seeded(0)
	state, steps := randomNumbers(r, 1<<width, 1), randomSteps(r, width, 100)
	swept := slices.Clone(state)
	for i := range steps {
		kernel.Apply(t.Context(), swept, &steps[i], tile.Same)
	}
	var first []complex128
	for _, threads := range []int{1, 2, 3, 16} {
		runtime.GOMAXPROCS(threads)
		got := slices.Clone(state)
		if err := tile.ApplyWith(simd.Best(), 10, 3, got, steps); err != nil {
			t.Fatal(err)
		}
		if first == nil {
			first = got
		}
		if !isClose(got, swept) || !sameBytes(got, first) {
			t.Errorf("%d threads give another state", threads)
		}
	}
}

func TestJoiningKeepsTheProduct(t *testing.T) {
	for seed := range 200 {
		r := seeded(seed)
		width := 5 + r.IntN(3)
		steps := slices.DeleteFunc(randomSteps(r, width, 20), func(s kernel.Step) bool { return len(s.Targets) > simd.MaxTargets })
		state := randomNumbers(r, 1<<width, 1)
		if !isClose(byReference(t, state, tile.Join(steps)), byReference(t, state, steps)) {
			t.Fatalf("seed %d: the joined steps have another product", seed)
		}
	}
}

func TestJoiningFollowsCost(t *testing.T) {
	r := seeded(0)
	mix := func(wires ...int) kernel.Step { return randomStep(r, wires, len(wires), 0, 0) }
	phases := func(wires ...int) kernel.Step { return randomStep(r, wires, 0, len(wires), 0) }
	rare := func(wires ...int) kernel.Step { return randomStep(r, wires, 1, 0, len(wires)-1) }
	for name, c := range map[string]struct {
		steps  []kernel.Step
		passes int
	}{
		"a run of diagonal gates":         {[]kernel.Step{phases(0, 1), phases(2, 3), phases(1, 4), phases(5, 6), phases(0, 6)}, 1},
		"phases among other gates":        {[]kernel.Step{phases(0, 4), mix(0, 1), phases(1, 5), mix(2, 3), phases(0, 6)}, 2},
		"two one-qubit gates":             {[]kernel.Step{mix(0), mix(2, 3), mix(1)}, 2},
		"gates that cannot meet":          {[]kernel.Step{mix(0, 1), mix(1, 2), mix(0, 1)}, 3},
		"gates on little of the array":    {[]kernel.Step{rare(0, 2, 3), rare(1, 4, 5)}, 2},
		"a swap, which is free":           {[]kernel.Step{mix(0), kernel.Swap(0, 1)}, 2},
		"a table that would grow to 2^10": {[]kernel.Step{phases(0, 1, 2, 3, 4), phases(5, 6, 7, 8, 9)}, 2},
	} {
		if got := len(tile.Join(c.steps)); got != c.passes {
			t.Errorf("%s: %d passes, want %d", name, got, c.passes)
		}
	}
}

func TestManyStepsShareATripThroughMemory(t *testing.T) {
	const width, depth = 24, 12
	r := seeded(0)
	var diagonal, volume []kernel.Step
	for range depth {
		for wires := range slices.Chunk(r.Perm(width), 2) {
			diagonal, volume = append(diagonal, randomStep(r, wires, 0, 2, 0)), append(volume, randomStep(r, wires, 2, 0, 0))
		}
	}
	if got := tile.Stages(width, diagonal); got != 1 {
		t.Errorf("diagonal steps take %d stages, want 1", got)
	}
	if got := tile.Stages(width, volume); got > len(volume)/8 {
		t.Errorf("%d random two-qubit steps take %d stages, want 8 or more in each", len(volume), got)
	}
}

func TestCancelling(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	for _, width := range []int{3, 15} {
		steps := []kernel.Step{kernel.Swap(0, 1)}
		if err := tile.Apply(ctx, make([]complex128, 1<<width), steps, tile.Same); !errors.Is(err, context.Canceled) {
			t.Errorf("at width %d, got %v", width, err)
		}
	}
}
