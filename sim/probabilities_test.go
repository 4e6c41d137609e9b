package sim_test

import (
	"fmt"
	"math"
	"math/big"
	"strings"
	"testing"

	"github.com/walshc-project/walshc/ir"
	"github.com/walshc-project/walshc/sim"
)

func jointOf(t *testing.T, c *ir.Circuit) map[string]float64 {
	t.Helper()
	return must(must(sim.Probabilities(t.Context(), c, sim.Options{}))(t).Joint())(t)
}

func measured(width, bits int, ops ...ir.Op) *ir.Circuit {
	c := circuitOf(width, blockOf(ops...))
	c.AddBits("c", bits)
	return c
}

func TestUnmeasuredCircuitReportsItsQubitRegisters(t *testing.T) {
	var c ir.Circuit
	a, b := c.AddQubits("a", 3), c.AddQubits("b", 2)
	c.AddBits("unused", 1)
	c.Add(ir.X, a[0])
	c.Add(ir.H, b[1])
	checkTable(t, jointOf(t, &c), map[string]float64{"00 001": 0.5, "10 001": 0.5})
}

func TestWideGHZ(t *testing.T) {
	for _, width := range []int{63, 64, 65, 127, 5000} {
		for _, ones := range []float64{0.5, 0.3} { // Clifford, and not
			c := circuitOf(width, blockOf(ry(2*math.Asin(math.Sqrt(ones)), 0)))
			for q := range ir.Qubit(width - 1) {
				c.Add(ir.CX, q, q+1)
			}
			checkTable(t, jointOf(t, c), map[string]float64{strings.Repeat("0", width): 1 - ones, strings.Repeat("1", width): ones})
		}
	}
}

// lowered returns b in cx, rz and ry, whose products leave rounding residue.
func lowered(b *ir.Block) *ir.Block {
	low := &ir.Block{Phase: b.Phase}
	for _, op := range b.All() {
		if body := (&ir.Block{}); op.Expand(body) {
			low.AppendBlock(lowered(body))
		} else {
			low.Append(op)
		}
	}
	return low
}

func TestLongReversibleCircuitStaysSmall(t *testing.T) {
	const width = 150
	r, b := seeded(0), &ir.Block{}
	inputs := [2]*big.Int{new(big.Int), big.NewInt(1)}
	b.Add(ir.H, 0)
	for range 10_000 {
		op := randomGate(r, width, []ir.Gate{ir.X, ir.CX, ir.CCX, ir.RCCX})
		op.Qubits, op.Controls, op.NegControls = op.Qubits[op.Controls:], 0, 0
		b.Append(op)
		for _, x := range inputs {
			flip, target := uint(1), int(op.Qubits[len(op.Qubits)-1])
			for _, q := range op.Qubits[:len(op.Qubits)-1] {
				flip &= x.Bit(int(q))
			}
			x.SetBit(x, target, x.Bit(target)^flip)
		}
	}
	d := must(sim.Probabilities(t.Context(), circuitOf(width, lowered(b)), sim.Options{MaxBytes: 1 << 20}))(t)
	checkTable(t, must(d.Joint())(t), map[string]float64{fmt.Sprintf("%0*b", width, inputs[0]): 0.5, fmt.Sprintf("%0*b", width, inputs[1]): 0.5})
}

func TestTinyAmplitudeSurvives(t *testing.T) {
	tiny, toffoli := ry(2e-10, 0), blockOf(gate(ir.X, 1), gate(ir.CCX, 0, 1, 2))
	for _, between := range [][]ir.Op{nil, {measure(0, 1), gate(ir.X, 0), gate(ir.X, 0), store(1, ir.Always(false))}} {
		c := measured(3, 2, append([]ir.Op{tiny}, between...)...)
		c.AppendBlock(lowered(toffoli))
		c.AddMeasure(2, 0)
		if got := jointOf(t, c); len(got) != 2 || math.Abs(got["01"]/1e-20-1) > 1e-4 {
			t.Errorf("got %v, want 01 with 1e-20", got)
		}
	}
}

func TestRegistersAreCheapWhenTheJointIsNot(t *testing.T) {
	c := circuitOf(16, &ir.Block{})
	for q := range ir.Qubit(16) {
		c.Add(ir.H, q)
		c.AddMeasure(q, c.AddBits(fmt.Sprint("c", q), 1)[0])
	}
	d := must(sim.Probabilities(t.Context(), c, sim.Options{MaxBytes: 4 << 20}))(t)
	checkTable(t, d.Registers()["c7"], map[string]float64{"0": 0.5, "1": 0.5})
	_, err := d.Joint()
	checkRefusal(t, err, "too-large", "joint")
}

func TestRepeatUntilSuccessConverges(t *testing.T) {
	for _, success := range []float64{0.5, 0.01} {
		// Qubit 1 flips in every round, so it tells whether their number is odd.
		round := []ir.Op{gate(ir.Reset, 0), ry(2*math.Asin(math.Sqrt(success)), 0), gate(ir.X, 1), measure(0, 0)}
		c, odd := measured(2, 2, flow(ir.While, ir.BitIs(0, false), round...), measure(1, 1)), 1/(2-success)
		want := map[string]float64{"11": odd, "01": 1 - odd}
		checkTable(t, jointOf(t, c), want)
		checkCounts(t, must(sim.Sample(t.Context(), c, 10_000, sim.Options{}))(t).Joint(), 10_000, want)
	}
}

func TestEqualBranchesMerge(t *testing.T) {
	// 100 teleportations have 4^100 histories, and one state.
	c := measured(3, 3, ry(1, 1), gate(ir.Swap, 0, 1))
	for range 100 {
		c.AppendBlock(blockOf(gate(ir.H, 1), gate(ir.CX, 1, 2), gate(ir.CX, 0, 1), gate(ir.H, 0), measure(0, 0), measure(1, 1),
			flow(ir.If, ir.BitIs(1, true), gate(ir.X, 2)), flow(ir.If, ir.BitIs(0, true), gate(ir.Z, 2)),
			gate(ir.Reset, 0), gate(ir.Reset, 1), gate(ir.Swap, 0, 2)))
	}
	c.AppendBlock(blockOf(ry(-1, 0), measure(0, 2)))
	checkTable(t, jointOf(t, c), map[string]float64{"000": 0.25, "001": 0.25, "010": 0.25, "011": 0.25})
}

func TestCertainMeasurementsDoNotBranch(t *testing.T) {
	const bits = 300
	notClifford := []ir.Op{ry(1, 2), gate(ir.CZ, 2, 1)}
	c, all := measured(3, bits, notClifford...), &ir.Cond{Kind: ir.CondEquals, Value: new(big.Int)}
	for bit := range ir.Bit(bits) {
		c.AppendBlock(lowered(blockOf(gate(ir.H, 0), gate(ir.Z, 0), gate(ir.H, 0), measure(0, bit))))
		all.Bits = append(all.Bits, bit)
		all.Value.SetBit(all.Value, int(bit), uint(1-bit%2))
	}
	c.AppendBlock(blockOf(flow(ir.If, all, gate(ir.X, 1)), measure(1, bits-1)))
	checkTable(t, jointOf(t, c), map[string]float64{"11" + strings.Repeat("01", bits/2-1): 1})
}

func TestEndlessLoopsAreRefusedWithTheirPlace(t *testing.T) {
	untilOne := ir.BitIs(0, false)
	large := brickwork(16, 2)
	large.AddQubits("idle", 1)
	large.AddBits("c", 1)
	for words, test := range map[string]struct {
		c    *ir.Circuit
		body []ir.Op
	}{
		"never ends":           {measured(1, 2), []ir.Op{gate(ir.H, 0), measure(0, 1)}},
		"has not ended":        {measured(1, 1), []ir.Op{flow(ir.While, ir.Always(true), gate(ir.Break)), store(0, ir.Always(false))}},
		"does not seem to end": {large, []ir.Op{gate(ir.CZ, 3, 12), measure(16, 0)}},
	} {
		test.c.Sources = &ir.Sources{}
		loop := flow(ir.While, untilOne, test.body...)
		loop.Pos = must(test.c.Sources.Add("loop.qasm", []byte("\nwhile")))(t).Start + 1
		test.c.AppendBlock(blockOf(loop, measure(0, 0)))
		for _, err := range errorsOf(t.Context(), test.c, sim.Options{})[1:] {
			if checkRefusal(t, err, "endless-loop", words) != 2 {
				t.Errorf("%v is not on line 2", err)
			}
		}
	}
}
