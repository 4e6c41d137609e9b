package stdlib_test

import (
	"fmt"
	"iter"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/walshc-project/walshc/ir"
	"github.com/walshc-project/walshc/stdlib"
)

var (
	cheapest = stdlib.Options{}
	literal  = stdlib.Options{Literal: true}
)

func allBands(n int) iter.Seq2[int, int] {
	return func(yield func(int, int) bool) {
		for to := 1; to <= 1<<n; to++ {
			for from := range to {
				if !yield(from, to) {
					return
				}
			}
		}
	}
}

// workCaps yields each cap on work qubits that could give the band a different circuit.
func workCaps(n int, band stdlib.Band, o stdlib.Options) []int {
	var caps []int
	for work := range must(stdlib.WorkQubits(n, band, stdlib.AnyWork, o)) + 1 {
		if !o.Literal || work >= 2 {
			caps = append(caps, work)
		}
	}
	return caps
}

// flagged is the oracle by its definition: qubit n flips where from <= x < to.
func flagged(state []complex128, n, from, to int) []complex128 {
	result := make([]complex128, len(state))
	for i, amplitude := range state {
		if x := i % (1 << n); from <= x && x < to {
			i ^= 1 << n
		}
		result[i] = amplitude
	}
	return result
}

func checkDensely(t *testing.T, random *rand.Rand, walsh [][]float64, n, from, to int, o stdlib.Options) {
	t.Helper()
	band := stdlib.NewBand(int64(from), int64(to))
	for _, work := range workCaps(n, band, o) {
		oracle, detector := must(stdlib.OracleCircuit(n, band, work, o)), must(stdlib.DetectCircuit(n, band, work, o))
		state := randomState(random, n+1, n+1+work)
		if !isClose(evolved(t, &oracle.Block, state), flagged(state, n, from, to)) {
			t.Fatalf("oracle for %v on %d qubits, %d work, %+v is wrong: %v", band, n, work, o, oracle)
		}
		if !isClose(evolved(t, &detector.Block, state), flagged(transformed(walsh, state), n, from, to)) {
			t.Fatalf("detector for %v on %d qubits, %d work, %+v is wrong: %v", band, n, work, o, detector)
		}
		for _, c := range []*ir.Circuit{oracle, detector} {
			if err := c.Check(); err != nil {
				t.Fatal(err)
			}
		}
	}
}

func TestEverySmallBand(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 0))
	for n := 1; n <= 5; n++ {
		walsh := walshFunctions(n)
		for from, to := range allBands(n) {
			checkDensely(t, random, walsh, n, from, to, cheapest)
			checkDensely(t, random, walsh, n, from, to, literal)
		}
	}
}

func TestRandomBandsOnEveryInput(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 0))
	for n := 6; n <= 9; n++ {
		walsh := walshFunctions(n)
		for range 4096 >> n {
			band := randomBand(random, n)
			checkDensely(t, random, walsh, n, int(band.From.Int64()), int(band.To.Int64()), cheapest)
		}
	}
}

func TestAtLeastEverySmallBound(t *testing.T) {
	random := rand.New(rand.NewPCG(4, 0))
	for n := 1; n <= 7; n++ {
		for bound := range 1<<n + 1 {
			for work := range 2 {
				var b ir.Block
				q := stdlib.Qubits{Data: span(0, n), Flag: ir.Qubit(n), Work: span(n+1, work)}
				if err := stdlib.AtLeast(&b, big.NewInt(int64(bound)), q); err != nil {
					t.Fatal(err)
				}
				state := randomState(random, n+1, n+1+work)
				if !isClose(evolved(t, &b, state), flagged(state, n, bound, 1<<n)) {
					t.Fatalf("x >= %d on %d qubits, %d work is wrong: %v", bound, n, work, &b)
				}
				if got := countCX(&b); work > 0 && got > max(6*n-6, 1) {
					t.Errorf("x >= %d on %d qubits takes %d CX, over 6n - 6", bound, n, got)
				}
			}
		}
	}
}

// withRandomLowBits returns x with its lowest bits drawn afresh.
func withRandomLowBits(random *rand.Rand, x *big.Int, bits int) *big.Int {
	x = new(big.Int).Set(x)
	for i := range bits {
		x.SetBit(x, i, random.UintN(2))
	}
	return x
}

// randomBand often shares high bits between the bounds, or clears a bound's low bits.
func randomBand(random *rand.Rand, n int) stdlib.Band {
	sometimes := func() int { return random.IntN(n) * (random.IntN(3) / 2) }
	for {
		from := withRandomLowBits(random, new(big.Int), n)
		to := withRandomLowBits(random, from, n-sometimes())
		for _, bound := range []*big.Int{from, to} {
			cleared := uint(sometimes())
			bound.Rsh(bound, cleared).Lsh(bound, cleared)
		}
		if from.Cmp(to) < 0 {
			return stdlib.Band{From: from, To: to}
		}
	}
}

// probes returns numbers at each bound, and that follow it for a random stretch:
// a uniformly random one would be decided by its top few bits.
func probes(random *rand.Rand, band stdlib.Band, n int) []*big.Int {
	var xs []*big.Int
	for _, bound := range []*big.Int{band.From, band.To} {
		xs = append(xs, bound, new(big.Int).Sub(bound, big.NewInt(1)))
		for range 4 {
			xs = append(xs, withRandomLowBits(random, bound, random.IntN(n+1)))
		}
	}
	return slices.DeleteFunc(xs, func(x *big.Int) bool { return x.Sign() < 0 || x.BitLen() > n })
}

func wideBands(random *rand.Rand, n int) []stdlib.Band {
	one, end := big.NewInt(1), new(big.Int).Lsh(big.NewInt(1), uint(n))
	some, last := randomBand(random, n), new(big.Int).Sub(end, one)
	return []stdlib.Band{
		some, randomBand(random, n), randomBand(random, n), randomBand(random, n),
		{From: new(big.Int), To: end},
		{From: new(big.Int), To: some.To},
		{From: some.From, To: end},
		{From: some.From, To: new(big.Int).Add(some.From, one)},
		{From: last, To: end},
		{From: one, To: last},
	}
}

func TestWideBands(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 0))
	for _, n := range []int{16, 33, 64, 100} {
		for _, band := range wideBands(random, n) {
			for _, work := range []int{0, 1, 2 + random.IntN(n/4), stdlib.AnyWork} {
				checkSparsely(t, random, n, band, must(stdlib.OracleCircuit(n, band, work, cheapest)))
				checkSparsely(t, random, n, band, onSpectrum(must(stdlib.DetectCircuit(n, band, work, cheapest)), n))
			}
			checkSparsely(t, random, n, band, must(stdlib.OracleCircuit(n, band, 2+random.IntN(2), literal)))
		}
	}
}

// onSpectrum returns the inverse transform followed by the detector, which is
// the oracle, less the two layers of H that cancel where they meet.
func onSpectrum(detector *ir.Circuit, n int) *ir.Circuit {
	var both, joined ir.Block
	if err := stdlib.InverseTransform(&both, span(0, n)); err != nil {
		panic(err)
	}
	meet := both.Len()
	both.AppendBlock(&detector.Block)
	for i, op := range both.All() {
		mirror := 2*meet - 1 - i
		if i < meet-n || i >= meet+n || op.Gate != ir.H || both.At(mirror).String() != op.String() {
			joined.Append(op)
		}
	}
	return detector.WithBody(&joined)
}

func checkSparsely(t *testing.T, random *rand.Rand, n int, band stdlib.Band, oracle *ir.Circuit) {
	t.Helper()
	if err := oracle.Check(); err != nil {
		t.Fatal(err)
	}
	for _, x := range probes(random, band, n) {
		flag, inside := random.IntN(2) == 1, band.From.Cmp(x) <= 0 && x.Cmp(band.To) < 0
		got, peak := basisState(x, n, flag, oracle.NumQubits()).run(&oracle.Block)
		if !got.equals(basisState(x, n, flag != inside, oracle.NumQubits())) {
			t.Fatalf("band %v on registers %v is wrong for %v with flag %v", band, oracle.QubitRegisters, x, flag)
		}
		if peak > 4 {
			t.Fatalf("band %v spreads a basis state over %d, too many for a sparse simulator", band, peak)
		}
	}
}

func TestDetectOnTheCallersQubits(t *testing.T) {
	band := stdlib.NewBand(3, 14)
	q := stdlib.Qubits{Data: []ir.Qubit{6, 0, 4, 2}, Flag: 1, Work: []ir.Qubit{8, 7, 9}}
	for _, o := range []stdlib.Options{cheapest, literal} {
		var whole, parts ir.Block
		whole.Add(ir.CX, 3, 0)
		parts.Add(ir.CX, 3, 0)
		for _, err := range []error{stdlib.Detect(&whole, band, q, o), stdlib.Transform(&parts, q.Data), stdlib.Oracle(&parts, band, q, o)} {
			if err != nil {
				t.Fatal(err)
			}
		}
		state := randomState(rand.New(rand.NewPCG(6, 0)), 7, 10)
		if !isClose(evolved(t, &whole, state), evolved(t, &parts, state)) {
			t.Errorf("%+v: Detect differs from Transform then Oracle", o)
		}
	}
	var b ir.Block
	if err := stdlib.Oracle(&b, band, q, cheapest); err != nil {
		t.Fatal(err)
	}
	state, want := make([]complex128, 1<<10), make([]complex128, 1<<10)
	const thirteen = 1<<6 | 1<<4 | 1<<2
	state[thirteen], want[thirteen|1<<1] = 1, 1
	if !isClose(evolved(t, &b, state), want) {
		t.Error("13 is not flagged")
	}
}

func TestMoreWorkNeverCostsMore(t *testing.T) {
	random := rand.New(rand.NewPCG(7, 0))
	for range 150 {
		n := 2 + random.IntN(30)
		band := randomBand(random, n)
		for _, build := range []func(int, stdlib.Band, int, stdlib.Options) (*ir.Circuit, error){stdlib.OracleCircuit, stdlib.DetectCircuit} {
			previous := 4*n*n + 40*n
			for _, work := range workCaps(n, band, cheapest) {
				c := must(build(n, band, work, cheapest))
				count := countCX(&c.Block)
				if count > previous || c.NumQubits() > n+1+work || work > 0 && count > 16*n {
					t.Fatalf("band %v on %d qubits, %d work: %d CX on %d qubits, after %d", band, n, work, count, c.NumQubits(), previous)
				}
				previous = count
			}
			if unlimited := countCX(&must(build(n, band, stdlib.AnyWork, cheapest)).Block); unlimited != previous {
				t.Fatalf("band %v on %d qubits: %d CX with what WorkQubits asks for, %d with more", band, n, previous, unlimited)
			}
		}
	}
}

func TestDetectorAgainstQiskit(t *testing.T) {
	// The CX of the paper's circuit under Qiskit 2.6.3: IntegerComparator, level 2.
	for _, row := range []struct {
		qubits int
		band   string
		qiskit int
	}{{3, "2:5", 82}, {8, "37:201", 327}, {10, "101:613", 425}, {16, "12345:54321", 719}, {32, "123456789:3987654321", 1503}} {
		band, report := must(stdlib.ParseBand(row.band)), ""
		for _, work := range workCaps(row.qubits, band, cheapest) {
			report += fmt.Sprintf(" %d:%d", work, countCX(&must(stdlib.DetectCircuit(row.qubits, band, work, cheapest)).Block))
		}
		t.Logf("%s, work:CX%s", row.band, report)
		if got := countCX(&must(stdlib.DetectCircuit(row.qubits, band, stdlib.AnyWork, cheapest)).Block); 100*got > 18*row.qiskit {
			t.Errorf("%s takes %d CX, over 0.18 of Qiskit's %d", row.band, got, row.qiskit)
		}
	}
}

func BenchmarkDetectCircuit(b *testing.B) {
	for _, n := range []int{10, 100, stdlib.MaxQubits} {
		random := rand.New(rand.NewPCG(8, 0))
		from := withRandomLowBits(random, new(big.Int), n-1)
		band := stdlib.Band{From: from, To: withRandomLowBits(random, new(big.Int).SetBit(from, n-1, 1), n-1)}
		b.Run(fmt.Sprint(n), func(b *testing.B) {
			for b.Loop() {
				must(stdlib.DetectCircuit(n, band, stdlib.AnyWork, cheapest))
			}
		})
	}
}
