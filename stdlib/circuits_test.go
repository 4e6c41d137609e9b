package stdlib_test

import (
	"fmt"
	"math"
	"math/cmplx"
	"math/rand/v2"
	"testing"

	"github.com/walshc-project/walshc/ir"
	"github.com/walshc-project/walshc/stdlib"
)

func TestRegisters(t *testing.T) {
	band := stdlib.NewBand(37, 201)
	for want, c := range map[string]*ir.Circuit{
		"data[4]":               must(stdlib.TransformCircuit(4)),
		"data[8]flag[1]":        must(stdlib.OracleCircuit(8, band, 0, cheapest)),
		"data[8]flag[1]work[1]": must(stdlib.DetectCircuit(8, band, 1, cheapest)),
		"data[3]flag[1]":        must(stdlib.DetectCircuit(3, stdlib.NewBand(4, 8), stdlib.AnyWork, cheapest)),
		"data[8]flag[1]work[2]": must(stdlib.OracleCircuit(8, band, 2, literal)),
		"data[1]flag[1]":        must(stdlib.EnergyCircuit([]float64{5}, stdlib.NewBand(0, 1), stdlib.AnyWork, cheapest)),
	} {
		got := ""
		for _, r := range c.QubitRegisters {
			got += fmt.Sprintf("%s[%d]", r.Name, r.Size)
		}
		if got != want {
			t.Errorf("the registers are %s, want %s", got, want)
		}
	}
}

func TestEveryDeclaredWorkQubitIsUsed(t *testing.T) {
	random := rand.New(rand.NewPCG(11, 0))
	for range 100 {
		n := 1 + random.IntN(20)
		band := randomBand(random, n)
		for _, o := range []stdlib.Options{cheapest, literal} {
			c := must(stdlib.DetectCircuit(n, band, stdlib.AnyWork, o))
			if used := c.Costs().UsedQubits; used != c.NumQubits() {
				t.Fatalf("band %v on %d qubits, %+v: %d of %d qubits are used", band, n, o, used, c.NumQubits())
			}
		}
	}
}

func TestEnergyCircuitMeasuresTheBandsShare(t *testing.T) {
	const n = 4
	signal := randomSignal(rand.New(rand.NewPCG(12, 0)), 13)
	spectrum := transformed(walshFunctions(n), normalised(signal, n))
	for from, to := range allBands(n) {
		c := must(stdlib.EnergyCircuit(signal, stdlib.NewBand(int64(from), int64(to)), stdlib.AnyWork, cheapest))
		if last := c.At(c.Len() - 1).String(); c.Check() != nil || c.NumBits() != 1 || last != "measure 4 -> 0" {
			t.Fatalf("the circuit has %d bits, ends in %q and checks as %v", c.NumBits(), last, c.Check())
		}
		var gates ir.Block
		for i := range c.Len() - 1 {
			gates.Append(c.At(i))
		}
		got, want := 0.0, 0.0
		for i, amplitude := range evolved(t, &gates, normalised([]float64{1}, c.NumQubits())) {
			got += float64(i>>n&1) * math.Pow(cmplx.Abs(amplitude), 2)
		}
		for _, amplitude := range spectrum[from:to] {
			want += math.Pow(cmplx.Abs(amplitude), 2)
		}
		if math.Abs(got-want) > tolerance {
			t.Errorf("band %d:%d has energy %v, want %v", from, to, got, want)
		}
	}
}

func TestCircuitsRefuseBadArguments(t *testing.T) {
	band := stdlib.NewBand(2, 5)
	errorOf := func(_ any, err error) error { return err }
	for i, row := range []struct {
		err  error
		code string
	}{
		{errorOf(stdlib.TransformCircuit(0)), "qubit-count"},
		{errorOf(stdlib.OracleCircuit(-1, band, 0, cheapest)), "qubit-count"},
		{errorOf(stdlib.DetectCircuit(math.MaxInt, band, 0, cheapest)), "qubit-count"},
		{errorOf(stdlib.DetectCircuit(3, band, -1, cheapest)), "work-count"},
		{errorOf(stdlib.WorkQubits(2, band, 0, cheapest)), "band-range"},
		{errorOf(stdlib.EnergyCircuit(nil, band, 0, cheapest)), "signal-empty"},
		{errorOf(stdlib.EnergyCircuit([]float64{1, 2, 3}, band, 0, cheapest)), "band-range"},
	} {
		if codeOf(row.err) != row.code {
			t.Errorf("row %d gives %v, want %s", i, row.err, row.code)
		}
	}
}
