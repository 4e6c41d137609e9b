package equiv

import (
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/walshc-project/walshc/ir"
	"github.com/walshc-project/walshc/sim"
	"github.com/walshc-project/walshc/sim/equiv/internal/miter"
	"github.com/walshc-project/walshc/sim/internal/memory"
)

const (
	// probabilityError allows for rounding in the simulator, beside so much for each operation.
	probabilityError, errorPerOp = 1e-12, 2e-15
	probes                       = 16
	// Bounding the memory for states bounds the steps too, as each operation passes over them once.
	mostStateBytes, leastStateBytes = 1 << 30, 1 << 20
)

// compareOutcomes compares what is measured from all zeros. That is no further apart than the operations are.
func (c *comparison) compareOutcomes(a *alignment) *Result {
	r := undecided()
	zeros := slices.Repeat([]byte{'0'}, a.qubits())
	b, err := c.variation(a, zeros, nil, simulateSteps)
	if err == nil && c.weigh(r, "outcomes", b) {
		r.Input = string(zeros)
		return r
	}
	if r, _ = c.climb(a); r.Verdict == Undecided && err != nil && !a.hasInputs() {
		r.Notes = append(r.Notes, "the outcomes cannot be listed within the effort")
	}
	return r
}

// compareUnderAnyLayout looks for outcomes that differ when all qubits start alike, which no layout can mend.
func (c *comparison) compareUnderAnyLayout(a *alignment) *Result {
	r, states := undecided(), miter.States
	if !a.isPinned {
		states = "0" // as the spare qubits do
	}
	for _, state := range []byte(states) {
		input := slices.Repeat([]byte{state}, a.qubits())
		b, err := c.variation(a, input, nil, simulateSteps/float64(len(states)))
		if err == nil && b.Lower > c.Tolerance {
			r.Verdict, r.Method, r.Lower, r.Input = Different, "outcomes", b.Lower, string(input)
			break
		}
	}
	return r
}

// probe runs both circuits on product inputs and measures every qubit at the end,
// in changing bases. The distributions are no further apart than the circuits.
func (c *comparison) probe(a *alignment, r *Result) {
	for trial := range probes {
		input := miter.ProductInput(a.qubits(), trial/2, c.random)
		bases := miter.ProductInput(a.qubits(), 2*(trial%2)*(1+trial/4), c.random)
		b, err := c.variation(a, input, bases, simulateSteps/probes)
		if err != nil {
			continue
		}
		if c.weigh(r, "outcomes", miter.Bounds{Lower: b.Lower, Upper: 2}) {
			r.Input, r.Notes = spell(input, len(input)), nil
			return
		}
	}
}

// variation bounds the total variation distance between the circuits' outcomes.
func (c *comparison) variation(a *alignment, input, bases []byte, steps float64) (miter.Bounds, error) {
	gaps, slack := map[string]float64{}, probabilityError
	for s, side := range a.sides {
		circuit, ops := side.prepared(input, bases), 1.0
		for range circuit.Walk() {
			ops++
		}
		bytes := float64(c.Effort) * min(max(memory.AmplitudeBytes*steps/ops, leastStateBytes), mostStateBytes)
		d, err := sim.Probabilities(c.ctx, circuit, sim.Options{MaxBytes: int64(min(bytes, memory.NewBudget(0).Limit()))})
		if err != nil {
			return miter.Bounds{}, err
		}
		joint, err := d.Joint()
		if err != nil {
			return miter.Bounds{}, err
		}
		total := 0.0
		for _, key := range slices.Sorted(maps.Keys(joint)) {
			gaps[side.sharedOutcome(key, a.bits, len(bases))] += float64(1-2*s) * joint[key]
			total += joint[key]
		}
		slack += math.Abs(1-total) + errorPerOp*ops
	}
	distance := 0.0
	for _, key := range slices.Sorted(maps.Keys(gaps)) {
		distance += math.Abs(gaps[key]) / 2
	}
	return miter.Bounds{Lower: max(0, distance-slack), Upper: distance + slack}, nil
}

// preparations make each of miter.States from 0.
var preparations = map[byte][]ir.Gate{'1': {ir.X}, '+': {ir.H}, '-': {ir.X, ir.H}, 'r': {ir.H, ir.S}, 'l': {ir.H, ir.Sdg}}

// prepared returns the circuit started on an input, and ended with a measurement of each
// source qubit in the basis of a state, if bases are given, into bits after its own.
func (s side) prepared(input, bases []byte) *ir.Circuit {
	c := s.WithBody(&ir.Block{})
	c.Layout, c.Results = nil, nil
	for i, state := range input {
		for _, g := range preparations[state] {
			c.Add(g, s.layout.Initial[i])
		}
	}
	c.AppendBlock(&s.Block)
	if len(bases) == 0 {
		return c
	}
	for i, bit := range c.AddBits(unusedName(c), len(bases)) {
		for _, g := range slices.Backward(preparations[bases[i]]) {
			c.Append(ir.Op{Gate: g, Qubits: s.layout.Final[i : i+1]}.Inverse())
		}
		c.AddMeasure(s.layout.Final[i], bit)
	}
	return c
}

// sharedOutcome respells a key of the joint distribution by shared bit numbers, with the extra bits last.
func (s side) sharedOutcome(key string, bits, extra int) string {
	key = strings.ReplaceAll(key, " ", "")
	outcome := slices.Repeat([]byte{'0'}, bits)
	for bit, number := range s.shared {
		if number != unwritten {
			outcome[number] = key[len(key)-1-bit]
		}
	}
	return string(outcome) + key[:extra]
}
