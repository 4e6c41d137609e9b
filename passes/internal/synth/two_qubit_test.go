package synth

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/walshc-project/walshc/internal/circuittest"
	"github.com/walshc-project/walshc/ir"
)

const quarter = math.Pi / 4

var bothQubits = [2]ir.Qubit{0, 1}

// canonical returns exp(i·(x·XX + y·YY + z·ZZ)) between one-qubit gates, random or Clifford.
func canonical(random *rand.Rand, point [3]float64) (*ir.Circuit, *Matrix4) {
	c := &ir.Circuit{}
	c.AddQubits("q", 2)
	clifford := random.IntN(2) == 0
	locals := func() {
		for _, q := range bothQubits {
			if clifford {
				c.Add([]ir.Gate{ir.I, ir.H, ir.S, ir.SX, ir.Y}[random.IntN(5)], q)
			} else {
				c.Append(ir.UnitaryOp(circuittest.RandomUnitary(random, 1), q))
			}
		}
	}
	locals()
	for i, g := range []ir.Gate{ir.RXX, ir.RYY, ir.RZZ} {
		c.AddRotation(g, ir.Number(-2*point[i]), 0, 1)
	}
	locals()
	var product Product
	product.Reset(0)
	for _, op := range c.All() {
		product.Apply(op)
	}
	return c, product.Matrix()
}

// chamber lists corners, edges and faces of the Weyl chamber, with the cx that
// each takes (Vatan and Williams, arXiv:quant-ph/0308006) and its non-zero coordinates.
var chamber = []struct {
	point     [3]float64
	cx, turns int
}{
	{[3]float64{}, 0, 0}, {[3]float64{2 * quarter, 0, 4 * quarter}, 0, 0},
	{[3]float64{quarter}, 1, 1}, {[3]float64{0, -quarter}, 1, 1}, {[3]float64{0, 0, 0.3}, 2, 1}, {[3]float64{quarter / 2}, 2, 1},
	{[3]float64{quarter, quarter}, 2, 2}, {[3]float64{0.3, 0.3}, 2, 2}, {[3]float64{quarter, 0, 0.3}, 2, 2}, {[3]float64{quarter, quarter / 2}, 2, 2},
	{[3]float64{quarter, quarter, quarter}, 3, 3}, {[3]float64{quarter, quarter, -0.3}, 3, 3}, {[3]float64{quarter, 0.3, 0.3}, 3, 3},
	{[3]float64{0.3, 0.3, 0.3}, 3, 3}, {[3]float64{quarter / 2, quarter / 2, -quarter / 2}, 3, 3}, {[3]float64{0.1, -1.2, 2.9}, 3, 3},
}

func synthesisers() []*TwoQubit {
	oneQubit := NewOneQubit([]ir.Gate{ir.RZ, ir.SX, ir.X})
	return []*TwoQubit{NewTwoQubit(oneQubit, ir.CX), NewTwoQubit(oneQubit, ir.RZZ), NewTwoQubit(oneQubit, ir.RXX)}
}

func holdWrite(t *testing.T, s *TwoQubit, c *ir.Circuit, m *Matrix4, d KAK, count int) {
	t.Helper()
	var written ir.Block
	measured := s.Write(&written, m, &d, count, bothQubits, ir.NoPos)
	out := c.WithBody(&written)
	actual, allowed := circuittest.Distance(t, c, out, false), s.Error(&d, count)+1e-14
	if actual > allowed || measured > 1.5*allowed || actual > measured+2e-15 || out.Costs().TwoQubitGates != count {
		t.Fatalf("%v in %d %v: off by %g, measured %g, allowed %g: %v", &c.Block, count, s.gate, actual, measured, allowed, &written)
	}
}

func TestChamberTakesTheFewestGates(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for _, s := range synthesisers() {
		for _, test := range chamber {
			want := test.turns
			if s.gate == ir.CX {
				want = test.cx
			}
			for range 20 {
				c, m := canonical(random, test.point)
				d := Decompose(m)
				if fewest, _ := s.Fewest(m, 0); fewest != want || s.Error(&d, want) > 4e-15 || want > 0 && s.Error(&d, want-1) < 0.01 {
					t.Fatalf("%v in %v: %d gates and coordinates %v, want %d", test.point, s.gate, fewest, d.coordinates, want)
				}
				holdWrite(t, s, c, m, d, want)
			}
		}
	}
}

func TestNearlyDegenerateOperatorsStayAtRounding(t *testing.T) {
	random, all := rand.New(rand.NewPCG(2, 2)), synthesisers()
	for _, test := range chamber {
		for digits := 3; digits <= 16; digits++ {
			for trial := range 12 {
				point := test.point
				for i := range point {
					point[i] += float64(random.IntN(3)-1) * math.Pow(10, -float64(digits+random.IntN(2)*random.IntN(6)))
				}
				c, m := canonical(random, point)
				s, d := all[trial%3], Decompose(m)
				for count := range 4 {
					if fewest, _ := s.Fewest(m, s.Error(&d, count)); fewest > count {
						t.Fatalf("%v: the bound %d rules out %d gates", point, fewest, count)
					}
				}
				holdWrite(t, s, c, m, d, 3)
				if count := random.IntN(3); s.Error(&d, count) < 0.01 {
					holdWrite(t, s, c, m, d, count)
				}
				c.Add(ir.Swap, 0, 1)
				holdWrite(t, s, c, new(m.Mirrored()), d.Mirrored(), 3)
			}
		}
	}
}

func TestRandomOperators(t *testing.T) {
	random, all := rand.New(rand.NewPCG(3, 3)), synthesisers()
	for trial := range 1500 {
		c, m := &ir.Circuit{}, Matrix4(circuittest.RandomUnitary(random, 2))
		c.Append(ir.UnitaryOp(m[:], c.AddQubits("q", 2)...))
		holdWrite(t, all[trial%3], c, &m, Decompose(&m), 3)
	}
}

func BenchmarkTwoQubit(b *testing.B) {
	m, s := Matrix4(circuittest.RandomUnitary(rand.New(rand.NewPCG(4, 4)), 2)), synthesisers()[0]
	d, written := Decompose(&m), &ir.Block{}
	for _, step := range []struct {
		name string
		run  func()
	}{
		{"fewest", func() { s.Fewest(&m, 0) }},
		{"decompose", func() { Decompose(&m) }},
		{"write", func() { s.Write(written, &m, &d, 3, bothQubits, ir.NoPos) }},
	} {
		b.Run(step.name, func(b *testing.B) {
			for b.Loop() {
				step.run()
			}
		})
	}
}
