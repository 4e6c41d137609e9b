package miter

import (
	"math"
	"math/cmplx"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/walshc-project/walshc/internal/circuittest"
	"github.com/walshc-project/walshc/ir"
	"github.com/walshc-project/walshc/sim"
)

const tolerance = 1e-2

// columns returns a block's matrix by the reference simulator.
func columns(t *testing.T, b *ir.Block, width int) [][]complex128 {
	t.Helper()
	m := make([][]complex128, 1<<width)
	for i := range m {
		m[i] = make([]complex128, 1<<width)
		m[i][i] = 1
		if err := sim.Reference(b, m[i]); err != nil {
			t.Fatal(err)
		}
	}
	return m
}

// trueDistance is 2·sin(arc/4), for the shortest arc that holds the eigenvalues of a†b.
// gonum has no complex eigensolver, so they come from a real symmetric matrix with the same eigenvectors.
func trueDistance(t *testing.T, a, b [][]complex128) float64 {
	t.Helper()
	n := len(a)
	w := func(r, c int) complex128 { return dot(a[r], b[c]) * cmplx.Rect(1, 1-cmplx.Phase(dot(a[0], b[0]))) }
	symmetric := mat.NewSymDense(2*n, nil)
	for r := range n {
		for c := range n {
			h := w(r, c) + cmplx.Conj(w(c, r))
			symmetric.SetSym(r, c, real(h))
			symmetric.SetSym(n+r, n+c, real(h))
			symmetric.SetSym(n+r, c, imag(h))
		}
	}
	var eigen mat.EigenSym
	var vectors mat.Dense
	if !eigen.Factorize(symmetric, true) {
		t.Fatal("no eigenvectors")
	}
	eigen.VectorsTo(&vectors)
	var phases []float64
	for k := range 2 * n {
		av, bv := make([]complex128, n), make([]complex128, n)
		for c := range n {
			for r := range n {
				v := complex(vectors.At(c, k), vectors.At(n+c, k))
				av[r], bv[r] = av[r]+a[c][r]*v, bv[r]+b[c][r]*v
			}
		}
		phases = append(phases, cmplx.Phase(dot(av, bv)))
	}
	slices.Sort(phases)
	gap := phases[0] + 2*math.Pi - phases[len(phases)-1]
	for i := 1; i < len(phases); i++ {
		gap = max(gap, phases[i]-phases[i-1])
	}
	return 2 * math.Sin((2*math.Pi-gap)/4)
}

// variant restates some of a block's gates by their definitions, and puts extra in at one place.
func variant(b *ir.Block, extra []ir.Op, random *rand.Rand) *ir.Block {
	out, place := &ir.Block{}, random.IntN(b.Len()+1)
	for i := range b.Len() + 1 {
		for j := 0; i == place && j < len(extra); j++ {
			out.Append(extra[j])
		}
		if i < b.Len() && (random.IntN(3) > 0 || !b.At(i).Expand(out)) {
			out.Append(b.At(i))
		}
	}
	return out
}

// change returns nothing, any gate, or a rotation that moves the circuit just more or less than the tolerance.
func change(seed uint64, width int, random *rand.Rand) []ir.Op {
	qubits := []ir.Qubit{}
	for _, q := range random.Perm(width) {
		qubits = append(qubits, ir.Qubit(q))
	}
	angle := []ir.Angle{ir.Number(4 * math.Asin(tolerance*[]float64{0.999, 1.001}[seed%2]/2))}
	switch seed % 4 {
	case 0, 1:
		return [][]ir.Op{
			{{Gate: ir.RY, Qubits: qubits[:1], Params: angle}},
			{{Gate: ir.RZZ, Qubits: qubits[:2], Params: angle}},
			{{Gate: ir.P, Controls: width - 1, Qubits: qubits, Params: angle}},
		}[random.IntN(3)]
	case 2:
		for _, op := range circuittest.Random(^seed, circuittest.Shape{Qubits: width, Gates: 2, Controls: 1}).All() {
			return []ir.Op{op}
		}
	}
	return nil
}

func pairOf(a, b *ir.Block, width int) *Pair {
	p := &Pair{Spare: make([]bool, width), Endings: make([]Ending, width)}
	builder := &Builder{Pair: p}
	for s, block := range []*ir.Block{a, b} {
		p.Sides[s].End = identityOrder(width)
		for _, op := range block.All() {
			builder.Add(s, op)
		}
	}
	return p
}

var methods = []struct {
	name  string
	bound func(p *Pair, random *rand.Rand, budget *Budget) Bounds
}{
	{"cancel", func(p *Pair, _ *rand.Rand, b *Budget) Bounds { return p.Cancel().CancelEnd().Dense(tolerance, b) }},
	{"relabel", func(p *Pair, _ *rand.Rand, b *Budget) Bounds { return p.Relabel().Dense(tolerance, b) }},
	{"walk", func(p *Pair, random *rand.Rand, b *Budget) Bounds {
		stride := Stride{Widest: 2 + random.IntN(2), Slack: tolerance * random.Float64()}
		return p.Fuse().Walk(stride, b).WalkEnd(stride, b).Dense(tolerance, b)
	}},
	{"dense", func(p *Pair, _ *rand.Rand, b *Budget) Bounds { return p.Dense(tolerance, b) }},
	{"pauli", func(p *Pair, _ *rand.Rand, b *Budget) Bounds { return p.Pauli(tolerance, b) }},
	{"one meeting", func(p *Pair, random *rand.Rand, b *Budget) Bounds {
		m := meeting{first: random.IntN(2), atInputs: random.IntN(2) == 0, unwinds: random.IntN(4) > 0}
		return p.carry(p.meet(m, 1e-6, tolerance*random.Float64(), b))
	}},
	{"simulation", func(p *Pair, random *rand.Rand, b *Budget) Bounds { return p.Simulate(tolerance, random, b) }},
	{"search", func(p *Pair, random *rand.Rand, b *Budget) Bounds {
		b.Steps = 4e4
		return p.Search(tolerance, random, b)
	}},
}

func TestEachMethodEnclosesTheTrueDistance(t *testing.T) {
	const pairs, oracleError = 2000, 1e-9
	decided := map[string]int{}
	for seed := range uint64(pairs) {
		random, width := rand.New(rand.NewPCG(seed, 1)), []int{2, 3, 3, 3, 4}[seed%5]
		a := &circuittest.Random(seed, circuittest.Shape{Qubits: width, Gates: 8, Controls: int(seed / 4 % 3 / 2)}).Block
		b := variant(a, change(seed, width, random), random)
		want := trueDistance(t, columns(t, a, width), columns(t, b, width))
		for _, method := range methods {
			got := method.bound(pairOf(a, b, width), random, &Budget{t.Context(), 1e8})
			if got.Lower > want+oracleError || got.Upper < want-oracleError {
				t.Fatalf("seed %d: %s gives %+v, and the distance is %v\n%v\n%v", seed, method.name, got, want, a, b)
			}
			if got.Lower > tolerance || got.Upper <= tolerance {
				decided[method.name]++
			}
		}
	}
	for _, method := range methods {
		if decided[method.name] < pairs/10 {
			t.Errorf("%s decides only %d of %d pairs", method.name, decided[method.name], pairs)
		}
	}
	if decided["dense"] != pairs {
		t.Errorf("dense matrices decide only %d of %d pairs", decided["dense"], pairs)
	}
}

// Wire 0 is spare and the last is measured. What only they hide must never count as a
// difference, and no bound may be below the gap on a basis state.
func TestEachMethodRespectsSparesAndMeasurement(t *testing.T) {
	const width, measured = 3, 4
	for seed := range uint64(800) {
		random := rand.New(rand.NewPCG(seed, 2))
		a := &circuittest.Random(seed, circuittest.Shape{Qubits: width, Gates: 8}).Block
		if seed/4%2 == 1 {
			a = circuittest.Random(seed, circuittest.Shape{Qubits: width - 1, Gates: 4}).Map(func(op ir.Op) ir.Op {
				op.Qubits = slices.Clone(op.Qubits)
				for i := range op.Qubits {
					op.Qubits[i]++ // off the spare
				}
				return op
			})
		}
		b, extra := &ir.Block{}, change(seed, width, random)
		b.Add([]ir.Gate{ir.CX, ir.CH, ir.CZ}[seed%3], 0, 1)
		b.AppendBlock(variant(a, extra, random))
		b.AddRotation(ir.RZ, ir.Number(random.Float64()), width-1)
		least, ma, mb := 0.0, columns(t, a, width), columns(t, b, width)
		for i := 0; i < len(ma); i += 2 {
			fidelity := cmplx.Abs(dot(ma[i][:measured], mb[i][:measured])) + cmplx.Abs(dot(ma[i][measured:], mb[i][measured:]))
			least = max(least, math.Sqrt(max(0, 2-2*fidelity-1e-12)))
		}
		most := trueDistance(t, columns(t, variant(&ir.Block{}, extra, random), width), columns(t, &ir.Block{}, width)) + 1e-9
		for _, method := range methods {
			p := pairOf(a, b, width)
			p.Spare[0], p.Endings[width-1] = true, Measured
			if got := method.bound(p, random, &Budget{t.Context(), 1e8}); got.Lower > most || got.Upper < least {
				t.Fatalf("seed %d: %s gives %+v, and the distance is from %v to %v\n%v\n%v", seed, method.name, got, least, most, a, b)
			}
		}
	}
}

// A random state sees a phase on one basis state of 2^18 at 1/256 of its size, well within the tolerance.
func TestRandomStatesDoNotMissOneBasisState(t *testing.T) {
	const width = 18
	var flip ir.Block
	op := ir.Op{Gate: ir.Z, Controls: width - 1}
	for q := range ir.Qubit(width) {
		op.Qubits = append(op.Qubits, q)
	}
	flip.Append(op)
	got := pairOf(&ir.Block{}, &flip, width).Simulate(tolerance, rand.New(rand.NewPCG(0, 0)), &Budget{t.Context(), 1e10})
	if got.Lower <= tolerance || got.Lower > math.Sqrt2 || got.Upper < math.Sqrt2 {
		t.Errorf("got %+v, and the distance is √2", got)
	}
}

func TestNoStepsGiveNoBounds(t *testing.T) {
	a, b := circuittest.Parse(t, 2, "h 0; cx 0 1"), circuittest.Parse(t, 2, "h 1; cx 1 0")
	for _, method := range methods[:len(methods)-1] {
		if got := method.bound(pairOf(&a.Block, &b.Block, 2), rand.New(rand.NewPCG(0, 0)), &Budget{t.Context(), 0}); got != Unknown() {
			t.Errorf("%s gives %+v", method.name, got)
		}
	}
}
