package circuittest

import (
	"math"
	"math/cmplx"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/walshc-project/walshc/ir"
	"github.com/walshc-project/walshc/sim"
)

// Parse builds a circuit from the notation of [ir.Block.String], without
// blocks: "h 0; ctrl(2) @ rz(0.5) 0 1 2; measure 0 -> 0". A parameter is a
// number or the input "a". It has as many bits as qubits.
func Parse(tb testing.TB, qubits int, text string) *ir.Circuit {
	tb.Helper()
	c := &ir.Circuit{}
	c.AddQubits("q", qubits)
	c.AddBits("c", qubits)
	number := func(word string) float64 {
		value, err := strconv.ParseFloat(strings.TrimSpace(word), 64)
		if err != nil {
			tb.Fatal(err)
		}
		return value
	}
	for statement := range strings.SplitSeq(text, ";") {
		var op ir.Op
		if modifier, rest, ok := strings.Cut(statement, "@"); ok {
			op.Controls, statement = int(number(strings.Trim(modifier, "ctrl() "))), rest
		}
		statement, bit, measures := strings.Cut(statement, "->")
		if measures {
			op.Bits = []ir.Bit{ir.Bit(number(bit))}
		}
		if name, rest, ok := strings.Cut(statement, "("); ok {
			params, operands, _ := strings.Cut(rest, ")")
			for param := range strings.SplitSeq(params, ",") {
				if param != "a" {
					op.Params = append(op.Params, ir.Number(number(param)))
					continue
				}
				c.Inputs, op.Params = []ir.Input{{Name: "a"}}, append(op.Params, ir.Symbol("a"))
			}
			statement = name + operands
		}
		words := strings.Fields(statement)
		op.Gate, _ = ir.GateNamed(words[0])
		for _, word := range words[1:] {
			op.Qubits = append(op.Qubits, ir.Qubit(number(word)))
		}
		c.Append(op)
	}
	if err := c.Check(); err != nil {
		tb.Fatal(err)
	}
	return c
}

// Bound returns c with each input set to a value that depends only on its place in the list.
func Bound(tb testing.TB, c *ir.Circuit) *ir.Circuit {
	tb.Helper()
	values := map[string]float64{}
	for i, input := range c.Inputs {
		values[input.Name] = 0.83 + 1.9*float64(i)
	}
	bound, err := c.Bind(values)
	if err != nil {
		tb.Fatal(err)
	}
	return bound
}

// Distance runs two circuits of gates on one random state, each placed by its
// layout with its other qubits in 0, and returns how far apart they end.
func Distance(tb testing.TB, a, b *ir.Circuit, upToPhase bool) float64 {
	tb.Helper()
	start := RandomState(rand.New(rand.NewPCG(7, 7)), len(a.Placement().Initial))
	left, right := evolve(tb, Bound(tb, a), start), evolve(tb, Bound(tb, b), start)
	factor := complex(1, 0)
	if upToPhase {
		factor = cmplx.Rect(1, cmplx.Phase(overlap(right, left)))
	}
	for i := range left {
		left[i] -= factor * right[i]
	}
	return math.Sqrt(real(overlap(left, left)))
}

func evolve(tb testing.TB, c *ir.Circuit, start []complex128) []complex128 {
	tb.Helper()
	layout := c.Placement()
	spread := func(index int, places []ir.Qubit) (placed int) {
		for i, q := range places {
			placed |= (index >> i & 1) << q
		}
		return placed
	}
	state, end := make([]complex128, 1<<c.NumQubits()), slices.Clone(start)
	for i, amplitude := range start {
		state[spread(i, layout.Initial)] = amplitude
	}
	if err := sim.Reference(&c.Block, state); err != nil {
		tb.Fatal(err)
	}
	for i := range end {
		end[i] = state[spread(i, layout.Final)]
	}
	return end
}
