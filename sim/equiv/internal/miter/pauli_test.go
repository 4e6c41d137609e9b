package miter

import (
	"fmt"
	"math"
	"math/cmplx"
	"math/rand/v2"
	"testing"

	"github.com/walshc-project/walshc/internal/circuittest"
	"github.com/walshc-project/walshc/ir"
)

func randomQubits(width, count int, random *rand.Rand) (qubits []ir.Qubit) {
	for _, q := range random.Perm(width)[:count] {
		qubits = append(qubits, ir.Qubit(q))
	}
	return qubits
}

// gadgets returns Clifford gates among rotations, whose angles come from draw.
func gadgets(width, gates int, draw func() float64, random *rand.Rand) *ir.Block {
	b := &ir.Block{}
	for range gates {
		g := []ir.Gate{ir.CX, ir.CX, ir.CZ, ir.H, ir.S, ir.RZ, ir.RX, ir.RZZ}[random.IntN(8)]
		op := ir.Op{Gate: g, Qubits: randomQubits(width, g.Info().Qubits, random)}
		if g == ir.RZ || g == ir.RX || g == ir.RZZ {
			op.Params = []ir.Angle{ir.Number(draw())}
		}
		b.Append(op)
	}
	return b
}

// disguised hides a block as resynthesis does: Clifford detours on three qubits
// break up its runs, and each run becomes a matrix between arbitrary one-qubit gates.
func disguised(b *ir.Block, width int, random *rand.Rand) *ir.Block {
	detours := &ir.Block{}
	for _, op := range b.All() {
		if op.Gate != ir.CX {
			detours.Append(op)
			continue
		}
		control, target, via := op.Qubits[0], op.Qubits[1], ir.Qubit(random.IntN(width))
		if via == control || via == target {
			detours.Append(op)
			continue
		}
		for range 2 {
			detours.Add(ir.CX, control, via)
			detours.Add(ir.CX, via, target)
		}
	}
	for q := range ir.Qubit(width) {
		detours.Add(ir.H, q)
	}
	out := &ir.Block{}
	for _, g := range pairOf(detours, detours, width).Fuse().Sides[0].inOrder() {
		out.Append(g.asOp())
	}
	for q := range ir.Qubit(width) {
		turn := ir.Op{Gate: ir.RY, Qubits: []ir.Qubit{q}, Params: []ir.Angle{ir.Number(random.Float64())}}
		out.Append(turn)
		out.Append(turn.Inverse())
		out.Add(ir.H, q)
	}
	return out
}

func eachMeeting(visit func(meeting)) {
	for i := range 8 {
		visit(meeting{first: i & 1, atInputs: i&2 != 0, unwinds: i&4 != 0})
	}
}

// The angles run through every scale, so that some are dropped as noise, some as faint, and some are near either.
func TestEachMeetingEnclosesTheTrueDistance(t *testing.T) {
	const pairs, slack, oracleError = 600, 1e-5, 1e-9
	near, far := 0, 0
	for seed := range uint64(pairs) {
		random, width := rand.New(rand.NewPCG(seed, 3)), 3+int(seed%5/4)
		a := gadgets(width, 14, func() float64 { return 3 * math.Pow(10, -float64(seed/4%2)*7*random.Float64()) }, random)
		if seed%7 == 0 {
			a = &circuittest.Random(seed, circuittest.Shape{Qubits: width, Gates: 8}).Block
		}
		b := disguised(variant(a, change(seed, width, random), random), width, random)
		want := trueDistance(t, columns(t, a, width), columns(t, b, width))
		eachMeeting(func(m meeting) {
			p := pairOf(a, b, width)
			got := p.carry(p.meet(m, slack, 100*slack, &Budget{t.Context(), 1e8}))
			if got.Lower > want+oracleError || got.Upper < want-oracleError {
				t.Fatalf("seed %d: %+v gives %+v, and the distance is %v\n%v\n%v", seed, m, got, want, a, b)
			}
			if got.Upper <= tolerance {
				near++
			} else if got.Lower > tolerance {
				far++
			}
		})
	}
	if near < pairs || far < pairs/4 {
		t.Errorf("only %d are shown near, and %d far", near, far)
	}
}

func TestWideResynthesisIsUnwound(t *testing.T) {
	const width = 70
	for seed := range uint64(10) {
		random := rand.New(rand.NewPCG(seed, 4))
		a := gadgets(width, 1500, func() float64 { return 3 * random.Float64() }, random)
		if got := pairOf(a, disguised(a, width, random), width).Pauli(1e-9, &Budget{t.Context(), 1e8}); got.Upper > 1e-9 {
			t.Errorf("seed %d: got %+v", seed, got)
		}
	}
}

// One side turns a qubit about Y and X. The other has the three Euler angles of that, between gates that spread the qubit.
func TestPartedEulerAnglesAreRejoined(t *testing.T) {
	for seed := range uint64(200) {
		random := rand.New(rand.NewPCG(seed, 5))
		y, x, miss := 6*random.Float64(), 6*random.Float64(), float64(seed%2)*random.Float64()
		a := &circuittest.Parse(t, 3, fmt.Sprintf("ry(%v) 0; rx(%v) 0", y, x)).Block
		column := columns(t, a, 1)[0]
		sum, gap := -cmplx.Phase(column[0]), cmplx.Phase(1i*column[1])
		b := &circuittest.Parse(t, 3, fmt.Sprintf("rz(%v) 0; cx 1 0; rx(%v) 0; cx 0 2; rzz(%v) 1 0; cx 0 2; cx 1 0",
			sum-gap, 2*math.Acos(cmplx.Abs(column[0])), sum+gap+miss)).Block
		p, want := pairOf(a, b, 3), 2*math.Sin(miss/4)
		got := p.carry(p.meet(meeting{unwinds: true}, 1e-12, 0, &Budget{t.Context(), 1e8}))
		if got.Lower > want || got.Upper < want || miss == 0 && got.Upper > 1e-9 {
			t.Errorf("seed %d: got %+v, and the distance is %v", seed, got, want)
		}
	}
}

func TestPauliSeesWhatMeasurementDoesNotHide(t *testing.T) {
	// Wire 0 is spare, 1 is measured and 2 is kept.
	const before = "h 1; cx 1 2; h 1"
	for after, isHidden := range map[string]bool{
		"t 1": true, "cz 0 2": true, "cx 0 1": true, "rz(0.3) 0": true, "swap 0 2; t 0; swap 0 2; tdg 2": true,
		"rx(0.1) 1": false, "rz(0.1) 2": false, "cz 1 2": false, "x 0": false, "cx 1 0": false, "cx 2 1": false,
	} {
		p := pairOf(&circuittest.Parse(t, 3, before).Block, &circuittest.Parse(t, 3, before+"; "+after).Block, 3)
		p.Spare[0], p.Endings[0], p.Endings[1] = true, Vacant, Measured
		if got := p.Pauli(tolerance, &Budget{t.Context(), 1e8}); (got.Upper <= tolerance) != isHidden || (got.Lower > tolerance) == isHidden {
			t.Errorf("%s: got %+v", after, got)
		}
	}
}
