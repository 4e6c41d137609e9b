package stdlib_test

import (
	"math"
	"math/cmplx"
	"math/rand/v2"
	"testing"

	"github.com/walshc-project/walshc/ir"
	"github.com/walshc-project/walshc/sim"
	"github.com/walshc-project/walshc/stdlib"
)

// spread returns a state in which the lowest qubits hold seeded amplitudes and the others 0.
func spread(filled, width int) []complex128 {
	random, state := rand.New(rand.NewPCG(1, 2)), make([]complex128, 1<<width)
	for i := range 1 << filled {
		state[i] = complex(random.NormFloat64(), random.NormFloat64())
	}
	return state
}

func expectImage(t *testing.T, b *ir.Block, state, want []complex128, about ...any) {
	t.Helper()
	if err := sim.Evolve(t.Context(), b, state); err != nil {
		t.Fatal(about, err)
	}
	for i := range want {
		if cmplx.Abs(state[i]-want[i]) > 1e-11 {
			t.Fatalf("%v: amplitude %d is %v, want %v", about, i, state[i], want[i])
		}
	}
}

func TestPhaseOracleNegatesTheBand(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for trial := range 450 {
		var c ir.Circuit
		n := 1 + trial%9
		data, work := c.AddQubits("data", n), c.AddQubits("work", random.IntN(4))
		to := 1 + random.Int64N(1<<n)
		from := random.Int64N(to)
		if err := stdlib.PhaseOracle(&c.Block, stdlib.NewBand(from, to), data, work); err != nil {
			t.Fatal(err)
		}
		want := spread(n, c.NumQubits())
		for x := from; x < to; x++ {
			want[x] = -want[x]
		}
		expectImage(t, &c.Block, spread(n, c.NumQubits()), want, n, from, to, len(work))
	}
}

func TestGroverStepIsItsDefinitionWithAndWithoutAControl(t *testing.T) {
	const n, from, to = 4, 3, 10
	for works := range 3 {
		var c ir.Circuit
		data, control, work := c.AddQubits("data", n), c.AddQubits("control", 1)[0], c.AddQubits("work", works)
		prepare := &ir.Block{Phase: ir.Number(0.3)}
		for i, q := range data {
			prepare.AddRotation(ir.RX, ir.Number(float64(i+1)), q)
			prepare.Add(ir.CX, q, data[(i+1)%n])
		}
		oracle := &ir.Block{Phase: ir.Number(math.Pi)} // negates everything, and then all but the band
		for _, outside := range []stdlib.Band{stdlib.NewBand(0, from), stdlib.NewBand(to, 1<<n)} {
			if err := stdlib.PhaseOracle(oracle, outside, data, work); err != nil {
				t.Fatal(err)
			}
		}
		general, err1 := stdlib.NewGrover(prepare, oracle, data, work)
		banded, err2 := stdlib.NewBandGrover(prepare, stdlib.NewBand(from, to), data, work)
		if err1 != nil || err2 != nil {
			t.Fatal(err1, err2)
		}
		for _, g := range []*stdlib.Grover{general, banded} {
			var start, plain, controlled ir.Block
			g.Start(&start)
			g.Step(&plain)
			if err := g.ControlledStep(&controlled, control); err != nil {
				t.Fatal(err)
			}
			psi := make([]complex128, 1<<c.NumQubits())
			psi[0] = 1
			expectImage(t, &start, psi, nil)
			define := func(v []complex128) {
				var overlap complex128
				for x := range v {
					if from <= x && x < to {
						v[x] = -v[x]
					}
					overlap += cmplx.Conj(psi[x]) * v[x]
				}
				for x := range v {
					v[x] = 2*overlap*psi[x] - v[x]
				}
			}
			want := spread(n+1, c.NumQubits())
			define(want[1<<n : 2<<n])
			expectImage(t, &controlled, spread(n+1, c.NumQubits()), want, "controlled", works)
			define(want[:1<<n])
			expectImage(t, &plain, spread(n+1, c.NumQubits()), want, "plain", works)
			if g.ControlledStep(&controlled, data[1]) == nil {
				t.Error("a data qubit was taken as the control")
			}
		}
	}
}

func TestGroverRefusesAMeasurement(t *testing.T) {
	var measured ir.Block
	measured.AddMeasure(0, 0)
	for _, blocks := range [][2]*ir.Block{{&measured, {}}, {{}, &measured}} {
		if _, err := stdlib.NewGrover(blocks[0], blocks[1], []ir.Qubit{0}, nil); err == nil {
			t.Error("no error")
		}
	}
}

func TestInverseFourierUndoesFourier(t *testing.T) {
	var c ir.Circuit
	data := c.AddQubits("data", 5)
	if stdlib.Fourier(&c.Block, data) != nil || stdlib.InverseFourier(&c.Block, data) != nil {
		t.Fatal("refused")
	}
	expectImage(t, &c.Block, spread(5, 5), spread(5, 5))
}
