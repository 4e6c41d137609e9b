// Package backends turns circuits into text that a machine takes, and text into circuits.
//
// [Compile] is the library's one call: it runs the passes, writes the result,
// reads that text back and proves that it does what the source does. If the
// proof fails, it returns no text. [Read] is the way in from any language.
//
// Start at compile.go; check.go has the steps of the check.
package backends

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/walshc-project/walshc/ir"
	"github.com/walshc-project/walshc/ir/witness"
	"github.com/walshc-project/walshc/passes"
)

// ErrCheckFailed is wrapped by the error of a compile whose output failed its
// check. That is a fault in walshc, never in the input.
var ErrCheckFailed = errors.New("the output failed its check")

// Verify says how much to check.
type Verify string

const (
	// VerifyAuto replays every pass's witness, and also simulates where that is cheap. It is the default.
	VerifyAuto Verify = "auto"
	// VerifyFull also simulates whenever the state fits in memory.
	VerifyFull Verify = "full"
	// VerifyOff reads the text back, and proves nothing about it.
	VerifyOff Verify = "off"
)

// Options say what to compile for. The zero value is the generic target at [passes.O2], checked.
type Options struct {
	// Target names one of [Targets]; empty means "generic".
	Target string
	// Device, if set, is the target instead, such as one from [ReadTarget].
	Device *Target
	// Coupling replaces the target's qubits and links: "line:N", "ring:N",
	// "grid:RxC", or links such as "0-1,1-2,3>2", where > is one-way.
	Coupling string
	// Fractional adds IBM's rx and rzz to the native gates.
	Fractional bool
	// InitialLayout, if set, is the device qubit on which each source qubit starts.
	// TrivialLayout starts them on the working qubits in order instead.
	InitialLayout []ir.Qubit
	TrivialLayout bool
	// Shots and Backend go into a job body. 0 shots means 1,000, and Backend,
	// IBM's name for a device or Braket's ARN, is by default the target's own.
	Shots   int
	Backend string
	// Format is the language to write; empty means the target's own.
	Format Format
	Level  passes.Level
	// Prefer says which cost comes first; empty means [passes.PreferGates].
	Prefer passes.Preference
	// Basis names the gates to use instead of the target's. The one name "keep"
	// means every gate that the format has.
	Basis []string
	// KeepOrder ends the circuit with each qubit where it began.
	KeepOrder bool
	// Tolerance is the whole circuit's error budget in operator norm; 0 means 1e-9.
	Tolerance float64
	// Seed chooses every random draw. The same input, options and seed give the same bytes.
	Seed uint64
	// Threads caps the cores used; 0 means all. It never changes the output.
	Threads int
	Verify  Verify
	// Progress, if set, is told now and then which step is running, and what share of it is done.
	Progress func(step string, done float64)
}

// Output is a compiled and checked circuit.
type Output struct {
	Text []byte
	// Circuit is what Text reads back as.
	Circuit *ir.Circuit
	Report  Report
	// Notes are what the user should know about Text, such as a renamed register.
	Notes ir.Diagnostics
}

// Compile optimises c, writes it for the target and checks the text. It leaves c unchanged.
// An error either wraps [ErrCheckFailed], is the context's, or is an
// [*ir.Diagnostic] about the circuit or the options.
func Compile(ctx context.Context, c *ir.Circuit, o Options) (*Output, error) {
	if err := o.setDefaults(); err != nil {
		return nil, err
	}
	to, err := destinationOf(o)
	if err != nil {
		return nil, err
	}
	if err := c.Check(); err != nil {
		return nil, err
	}
	job := &compilation{Options: o, destination: to, source: c}
	job.faults, _ = ctx.Value(faultsKey{}).(faults)
	return job.run(ctx)
}

// Write returns c in a format, checked, with no optimisation and no gate lowered that the format has.
func Write(ctx context.Context, c *ir.Circuit, f Format) ([]byte, error) {
	out, err := Compile(ctx, c, Options{Format: f, Level: passes.O0, Basis: []string{"keep"}})
	if err != nil {
		return nil, err
	}
	return out.Text, nil
}

func (o *Options) setDefaults() error {
	o.Tolerance, o.Verify = cmp.Or(o.Tolerance, passes.DefaultTolerance), cmp.Or(o.Verify, VerifyAuto)
	if !(o.Tolerance > 0) || math.IsInf(o.Tolerance, 0) {
		return &ir.Diagnostic{Code: "tolerance", Message: fmt.Sprintf("the tolerance must be a positive number, not %v", o.Tolerance)}
	}
	if o.Prefer = cmp.Or(o.Prefer, passes.PreferGates); o.Prefer != passes.PreferGates && o.Prefer != passes.PreferDepth {
		return unknownName("preference", string(o.Prefer), []string{string(passes.PreferGates), string(passes.PreferDepth)})
	}
	if o.Verify != VerifyAuto && o.Verify != VerifyFull && o.Verify != VerifyOff {
		return unknownName("check", string(o.Verify), []string{string(VerifyAuto), string(VerifyFull), string(VerifyOff)})
	}
	return nil
}

// faults lets the tests break a pass or a writer on purpose, to show that the check can fail.
type faults struct {
	adoption func(*ir.Circuit) *ir.Circuit
	pass     func(*witness.Step)
	writer   func(*ir.Circuit) *ir.Circuit
	text     func([]byte) []byte
}

type faultsKey struct{}

type compilation struct {
	Options
	*destination
	source *ir.Circuit
	faults faults
	notes  ir.Diagnostics
	// identities counts the gates that keepIdleQubits has added.
	identities int
}

func (job *compilation) run(ctx context.Context) (*Output, error) {
	if err := job.adopt(); err != nil {
		return nil, err
	}
	job.nameProbabilityTargets()
	if err := job.admit(); err != nil {
		return nil, err
	}
	layout, err := job.startingLayout()
	if err != nil {
		return nil, err
	}
	check := job.startCheck()
	out, err := job.produce(ctx, layout, check)
	if failure := check.end(); failure != nil {
		return nil, failure
	}
	return out, err
}

func (job *compilation) produce(ctx context.Context, layout []ir.Qubit, check *check) (*Output, error) {
	compiled, err := passes.Run(ctx, job.source, passes.Options{
		Device: job.device.Device, Level: job.Level, Prefer: job.Prefer, KeepOrder: job.KeepOrder, Tolerance: job.Tolerance, Observe: check.follow,
		InitialLayout: layout, Seed: job.Seed, Threads: job.Threads, Progress: job.Progress,
	})
	if err != nil {
		return nil, err
	}
	if compiled, err = job.keepIdleQubits(compiled); err != nil {
		return nil, err
	}
	if job.faults.writer != nil {
		compiled = job.faults.writer(compiled)
	}
	job.begin("write")
	written, err := job.dialect.Write(compiled)
	if err != nil {
		return nil, err
	}
	if err := job.withinCaps(compiled, written.Text); err != nil {
		return nil, err
	}
	written.Text = job.enclose(written.Text)
	if job.faults.text != nil {
		written.Text = job.faults.text(written.Text)
	}
	job.begin("check")
	readBack, verification, err := check.finish(ctx, written)
	if err != nil {
		return nil, err
	}
	report := job.report(written, readBack)
	report.Verification = verification
	if job.device.Calibration != nil {
		report.Estimate = &Estimate{}
		report.Estimate.Success, report.Estimate.Seconds = job.device.Estimate(compiled)
	}
	job.addNotes(compiled, &report)
	return &Output{Text: written.Text, Circuit: readBack, Report: report, Notes: append(written.Notes, job.notes...)}, nil
}

func (job *compilation) begin(step string) {
	if job.Progress != nil {
		job.Progress(step, 0)
	}
}
