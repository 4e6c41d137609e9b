package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"runtime/debug"
	"slices"

	"github.com/walshc-project/walshc/backends"
	"github.com/walshc-project/walshc/internal/circuittest"
	"github.com/walshc-project/walshc/ir"
)

// trial is one program's way from a seed to a judged output.
type trial struct {
	seed        uint64
	draw        *rand.Rand
	destination string
	options     backends.Options
	kind        kind
	// source is the circuit as it was drawn, which never went through a reader.
	source   *ir.Circuit
	text     string
	output   *backends.Output
	refusals []string
}

func newTrial(seed uint64) *trial {
	draw := rand.New(rand.NewPCG(seed, 1))
	d := optionsOf(seed, draw)
	return &trial{seed: seed, draw: draw, destination: d.name, options: d.options, kind: kind(draw.IntN(int(kinds)))}
}

func (t *trial) run(ctx context.Context) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("panic: %v\n%s", cause, debug.Stack())
		}
	}()
	if err := t.compile(ctx); err != nil {
		return err
	}
	return t.judge(t.output.Text)
}

// compile takes a simpler kind of program when the destination refuses one.
func (t *trial) compile(ctx context.Context) (err error) {
	for ; ; t.kind = max(t.kind, 1) - 1 {
		if t.source, t.text, err = randomProgram(ctx, t.draw, t.kind); err != nil {
			return err
		}
		c, err := backends.Read("source", []byte(t.text), ir.ReadOptions{})
		if err != nil {
			return err
		}
		t.output, err = backends.Compile(ctx, c, t.options)
		refusal, refused := errors.AsType[*ir.Diagnostic](err)
		if !refused || !t.mayRefuse(refusal.Code) {
			return err
		}
		t.refusals = append(t.refusals, refusal.Code)
	}
}

// mayRefuse admits only what a target or format lacks: any other refusal would hide a fault in a pass.
func (t *trial) mayRefuse(code string) bool {
	return code == "gate-cap" || t.kind > 0 && (code == "device-lacks" || code == "format-limit")
}

// judge holds a text against the source, with the inputs at random values.
func (t *trial) judge(text []byte) error {
	report := t.output.Report
	if report.Verification.Status != "verified" {
		return fmt.Errorf("the output is %s", report.Verification.Status)
	}
	output, err := backends.Read("output", text, ir.ReadOptions{})
	if err != nil {
		return err
	}
	values, renamed := map[string]float64{}, map[string]float64{}
	for _, input := range t.source.Inputs {
		name, value := cmp.Or(report.RenamedInputs[input.Name], input.Name), 3*t.draw.NormFloat64()
		if values[input.Name] = value; slices.ContainsFunc(output.Inputs, func(i ir.Input) bool { return i.Name == name }) {
			renamed[name] = value
		}
	}
	start := circuittest.RandomState(t.draw, t.source.NumQubits())
	want, err := boundEnding(t.source, values, start, allBits(t.source))
	if err != nil {
		return err
	}
	got, err := boundEnding(output, renamed, start, placedBits(output, report.Registers))
	if err != nil {
		return err
	}
	// A density matrix moves by at most twice what its state does.
	const rounding = 1e-11
	distance, allowed := gap(want, got)/2, min(report.Verification.ErrorBound, t.options.Tolerance)+rounding
	if report.KeepsPhase && t.kind&withFlow == 0 && t.source.NumBits() == 0 && distance <= allowed {
		distance = gapWithPhase(want, got)
	}
	if !(distance <= allowed) {
		return fmt.Errorf("the output is %g from the source, and may be %g", distance, allowed)
	}
	return nil
}

func boundEnding(c *ir.Circuit, values map[string]float64, start []complex128, bits []ir.Bit) (mixture, error) {
	bound, err := c.Bind(values)
	if err != nil {
		return nil, err
	}
	return ending(bound, start, bits)
}

func allBits(c *ir.Circuit) []ir.Bit {
	bits := make([]ir.Bit, c.NumBits())
	for i := range bits {
		bits[i] = ir.Bit(i)
	}
	return bits
}

// placedBits returns where a report says that each bit of the source is in the output.
func placedBits(output *ir.Circuit, places []ir.BitPlace) (bits []ir.Bit) {
	starts, next := map[string]int{}, 0
	for _, register := range output.BitRegisters {
		starts[register.Name] = next
		next += register.Size
	}
	for _, place := range places {
		for i := range place.Size {
			bits = append(bits, ir.Bit(starts[place.Register]+place.Offset+i))
		}
	}
	return bits
}
