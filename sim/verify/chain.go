// Package verify checks a compile: that the text written does what the source did.
//
// It follows the passes step by step, trusting nothing that they claim. A
// witness only says where to look; the checker then commutes, multiplies and
// compares for itself. It shares the gate table with the passes and nothing
// else, so a bug in a pass cannot vouch for itself.
//
// backends.Compile runs it on every output. Start at [Chain];
// docs/verification.md says what a verified compile proves.
package verify

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/walshc-project/walshc/ir"
	"github.com/walshc-project/walshc/ir/witness"
)

// Options say what the output may leave out or get wrong.
type Options struct {
	// Tolerance bounds the total error in operator norm, rounding aside.
	Tolerance float64
	// DropsPhase, DropsBarriers and DropsBoxes are for formats that cannot say those.
	DropsPhase, DropsBarriers, DropsBoxes bool
}

// Chain holds a circuit that is proven to do what the source does, and moves it on one step at a time.
type Chain struct {
	options Options
	source  *ir.Circuit
	current *ir.Block
	// start and place map each of the source's qubits to where it begins and ends
	// in current. After those come the idle qubits that a device has added.
	start, place []ir.Qubit
	// bound is the sum of all errors, and excess the part that rounding cannot explain.
	bound, excess float64

	windows windowChecker
	lanes   []lane // scratch for the order checks: the qubits, then the bits
}

// Start returns the chain that holds a valid source circuit.
func Start(source *ir.Circuit, o Options) *Chain {
	return &Chain{
		options: o, source: source, current: &source.Block,
		start: unmoved(source.NumQubits()), place: unmoved(source.NumQubits()),
		lanes: make([]lane, source.NumQubits()+source.NumBits()),
	}
}

func unmoved(width int) []ir.Qubit {
	place := make([]ir.Qubit, width)
	for q := range place {
		place[q] = ir.Qubit(q)
	}
	return place
}

// ErrorBound returns a bound on the distance, in operator norm, from the source to the circuit held.
func (c *Chain) ErrorBound() float64 { return c.bound }

// Follow proves that a step's result does what the circuit held does, and then holds that.
func (c *Chain) Follow(step witness.Step) error {
	if err := c.follow(step); err != nil {
		return fmt.Errorf("after the pass %s: %w", step.Pass, err)
	}
	return nil
}

func (c *Chain) follow(step witness.Step) error {
	if step.Body == nil {
		return errors.New("there is no circuit")
	}
	r := replay{Chain: c}
	if step.Placement != nil {
		if err := c.widen(step.Placement); err != nil {
			return err
		}
		r.moved = slices.Clone(step.Placement)
	}
	next := c.source.WithBody(step.Body)
	next.QubitRegisters, next.PhysicalQubits = nil, len(c.place)
	if err := next.Check(); err != nil {
		// Not wrapped: this is no diagnostic about the user's input.
		return errors.New("the circuit is invalid: " + err.Error())
	}
	if err := r.block(c.current, step.Body, step.Proof, nil, true); err != nil {
		return err
	}
	if r.moved != nil {
		for q, at := range c.place {
			c.place[q] = r.moved[at]
		}
	}
	c.current = step.Body
	return nil
}

// widen adds a device's idle qubits, and moves where every qubit begins.
func (c *Chain) widen(placement []ir.Qubit) error {
	width := len(placement)
	if width < len(c.place) || !slices.Equal(slices.Sorted(slices.Values(placement)), unmoved(width)) {
		return errors.New("the placement does not give each qubit a place of its own")
	}
	added := unmoved(width)[len(c.place):]
	c.start, c.place = append(c.start, added...), append(c.place, added...)
	c.lanes = make([]lane, width+c.source.NumBits())
	for q, at := range c.start {
		c.start[q] = placement[at]
	}
	return nil
}

// charge adds one rewrite's error to the totals.
func (c *Chain) charge(distance, rounding float64) error {
	c.bound += distance
	c.excess += max(distance-rounding, 0)
	if c.excess > c.options.Tolerance || math.IsNaN(distance) {
		return fmt.Errorf("an error of %.3g takes the total past the tolerance of %g", distance, c.options.Tolerance)
	}
	return nil
}

// Finish proves that a circuit read back from text is the circuit held, with the
// right layout. Its inputs must already have the source's names, and its bits the
// source's numbers.
func (c *Chain) Finish(output *ir.Circuit) error {
	source := c.source
	if output.NumQubits() != len(c.place) || output.NumBits() != source.NumBits() {
		return fmt.Errorf("the text has %d qubits and %d bits, not %d and %d", output.NumQubits(), output.NumBits(), len(c.place), source.NumBits())
	}
	if !slices.EqualFunc(output.Inputs, source.Inputs, func(a, b ir.Input) bool { return a.Name == b.Name }) {
		return errors.New("the text does not declare the source's inputs, in their order")
	}
	want, got := source.Placement(), output.Placement()
	if !slices.Equal(got.Initial, through(c.start, want.Initial)) || !slices.Equal(got.Final, through(c.place, want.Final)) {
		return errors.New("the text's layout is not where the qubits are")
	}
	if !slices.EqualFunc(output.Results, source.Results, c.sameResult) {
		return errors.New("the text does not ask for the source's results")
	}
	if !c.options.DropsPhase {
		var phase phaseSum
		phase.add(c.current.Phase, 1)
		phase.add(output.Phase, -1)
		if err := c.charge(phase.residue()); err != nil {
			return fmt.Errorf("the text's global phase is wrong: %w", err)
		}
	}
	return c.sameProgram(c.current, &output.Block)
}

func through(places, qubits []ir.Qubit) []ir.Qubit {
	placed := make([]ir.Qubit, len(qubits))
	for i, q := range qubits {
		placed[i] = places[q]
	}
	return placed
}

// sameResult holds that a result follows its qubits. One that names none reads them all, so none may have moved.
func (c *Chain) sameResult(output, source ir.ResultPragma) bool {
	return slices.Equal(output.Text, source.Text) && slices.Equal(output.Qubits, through(c.place, source.Qubits)) &&
		(len(source.Qubits) > 0 || slices.IsSorted(c.place))
}
