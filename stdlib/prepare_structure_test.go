package stdlib_test

import (
	"math"
	"math/bits"
	"math/cmplx"
	"math/rand/v2"
	"testing"

	"github.com/walshc-project/walshc/ir"
	"github.com/walshc-project/walshc/sim"
	"github.com/walshc-project/walshc/stdlib"
)

func sampled(n int, f func(i int) complex128) []complex128 {
	amplitudes := make([]complex128, 1<<n)
	for i := range amplitudes {
		amplitudes[i] = f(i)
	}
	return amplitudes
}

// prepareState simulates the circuit, holds it to the fidelity that it claims, and returns its two-qubit gates.
func prepareState(t *testing.T, amplitudes []complex128, fidelity float64) int {
	t.Helper()
	var c ir.Circuit
	infidelity, err := stdlib.PrepareState(&c.Block, amplitudes, c.AddQubits("data", stdlib.SignalQubits(len(amplitudes))), fidelity)
	if err != nil {
		t.Fatal(err)
	}
	made, err := sim.Statevector(t.Context(), &c, sim.Options{})
	if err != nil {
		t.Fatal(err)
	}
	var overlap complex128
	var norm, distance float64
	for _, a := range amplitudes {
		norm = math.Hypot(norm, cmplx.Abs(a))
	}
	for i, a := range amplitudes {
		a /= complex(norm, 0)
		overlap, distance = overlap+cmplx.Conj(a)*made[i], math.Hypot(distance, cmplx.Abs(a-made[i]))
	}
	if infidelity > 1-fidelity || cmplx.Abs(overlap-complex(math.Sqrt(1-infidelity), 0)) > 1e-10 || infidelity == 0 && distance > 1e-10 {
		t.Fatalf("asked for fidelity %v: claims %v, has overlap %v and distance %v", fidelity, 1-infidelity, overlap, distance)
	}
	return c.Costs().TwoQubitGates
}

func TestPrepareFindsStructure(t *testing.T) {
	const n = 12 // an arbitrary state takes 4,083
	walsh := func(row, i int) complex128 { return complex(float64(1-2*(bits.OnesCount(uint(row&i))%2)), 0) }
	among := func(samples map[int]complex128) func(int) complex128 {
		return func(i int) complex128 { return samples[i] }
	}
	steps := func(edges ...int) func(int) complex128 {
		return func(i int) (level complex128) {
			for k, edge := range edges {
				if i >= edge {
					level = complex(math.Cos(float64(2*k)), 0)
				}
			}
			return level
		}
	}
	product := func(factor func(k float64) complex128) func(int) complex128 {
		return func(i int) complex128 {
			a := complex(1, 0)
			for k := range n {
				if i>>k&1 == 1 {
					a *= factor(float64(k))
				}
			}
			return a
		}
	}
	for _, test := range []struct {
		name   string
		sample func(int) complex128
		most   int
	}{
		{"constant", steps(0), 0},
		{"one sample", among(map[int]complex128{2741: -3}), 0},
		{"one Walsh term", func(i int) complex128 { return walsh(1234, i) }, 0},
		{"product", product(func(k float64) complex128 { return complex(2*math.Cos(k), 0) }), 0},
		{"complex product", product(func(k float64) complex128 { return cmplx.Rect(1+k/9, k*k) }), 0},
		{"complex tone", func(i int) complex128 { return cmplx.Rect(1, 0.37*float64(i)) }, 0},
		{"cat", among(map[int]complex128{0: 1, 1<<n - 1: 1}), n - 1},
		{"five samples", among(map[int]complex128{7: 1, 900: -2, 1717: 3, 3000: 0.5, 4001: -1}), 5 * n},
		{"three complex samples", among(map[int]complex128{7: 1i, 900: -2, 4001: 1 + 1i}), 3 * n},
		{"three Walsh terms", func(i int) complex128 { return walsh(5, i) - 0.3*walsh(3001, i) + 2*walsh(777, i) }, 3 * n},
		{"one edge", steps(1365), 5 * n},
		{"two pieces", steps(0, 2741), 5 * n},
		{"four pieces", steps(0, 777, 1365, 3001), 40 * n},
		{"sinusoid", func(i int) complex128 { return complex(math.Sin(0.37*float64(i)), 0) }, 5 * n},
	} {
		count := prepareState(t, sampled(n, test.sample), 1)
		if t.Logf("%s: %d", test.name, count); count > test.most {
			t.Errorf("%s takes %d two-qubit gates, want at most %d", test.name, count, test.most)
		}
	}
}

func TestPrepareStateKeepsItsFidelityAndItsBound(t *testing.T) {
	random := rand.New(rand.NewPCG(11, 0))
	for trial := range 400 {
		n, level := 1+random.IntN(8), complex(1, 0)
		changes, zeros := math.Pow(random.Float64(), 3), float64(random.IntN(3))*0.45
		amplitudes := sampled(n, func(i int) complex128 {
			if random.Float64() < changes {
				level = complex(random.NormFloat64(), float64(trial%2)*random.NormFloat64())
			}
			if i > 0 && random.Float64() < zeros {
				return 0
			}
			return level
		})
		exact := prepareState(t, amplitudes, 1)
		rough := prepareState(t, amplitudes, []float64{0.999, 0.95, 0.6, 1e-300}[trial/2%4])
		if rough > exact || exact > 1<<n-n-1 {
			t.Errorf("trial %d on %d qubits takes %d gates, and %d approximately", trial, n, exact, rough)
		}
	}
}

func TestFidelityTradesNoiseForGates(t *testing.T) {
	random := rand.New(rand.NewPCG(12, 0))
	noisy := sampled(10, func(i int) complex128 { return complex(math.Sin(float64(i)/50)+0.02*random.NormFloat64(), 0) })
	if exact, rough := prepareState(t, noisy, 1), prepareState(t, noisy, 0.99); rough > exact/10 {
		t.Errorf("fidelity 0.99 takes %d gates, and 1 takes %d", rough, exact)
	}
	for _, fidelity := range []float64{0, -1, 1.01, math.NaN()} {
		checkRefused(t, "PrepareState", "fidelity", func(b *ir.Block) error {
			_, err := stdlib.PrepareState(b, noisy, span(0, 10), fidelity)
			return err
		})
	}
}
