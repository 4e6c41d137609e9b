package backends

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"runtime"
	"slices"
	"unsafe"

	"github.com/walshc-project/walshc/backends/internal/dialect"
	"github.com/walshc-project/walshc/ir"
	"github.com/walshc-project/walshc/ir/witness"
	"github.com/walshc-project/walshc/sim/verify"
)

const (
	// cheapUpdates is the amplitude updates that take under a millisecond, and
	// updatesPerGate those that take a small part of compiling one gate.
	cheapUpdates   = 400_000
	updatesPerGate = 128
)

// check is the proof of one compile. Without a chain it only reads the text back.
type check struct {
	*compilation
	chain *verify.Chain
	steps *follower
}

func (job *compilation) startCheck() *check {
	k := &check{compilation: job}
	if job.Verify != VerifyOff {
		k.chain = verify.Start(job.source, verify.Options{
			Tolerance:  job.Tolerance,
			DropsPhase: !job.dialect.KeepsPhase, DropsBarriers: !job.dialect.KeepsBarriers, DropsBoxes: !job.dialect.KeepsBoxes,
		})
		cores := runtime.GOMAXPROCS(0)
		k.steps = newFollower(k.chain.Follow, cores > 1 && (job.Threads == 0 || job.Threads >= cores))
	}
	return k
}

// end returns the failure of a step, if there is one: it explains whatever else went wrong.
func (k *check) end() error {
	if k.chain == nil {
		return nil
	}
	return failed(k.steps.stop())
}

// failed keeps only the cause's words, so that nobody takes it for a diagnostic about the input.
func failed(cause error) error {
	if cause == nil || errors.Is(cause, context.Canceled) || errors.Is(cause, context.DeadlineExceeded) {
		return cause
	}
	return fmt.Errorf("%w: %s", ErrCheckFailed, cause.Error())
}

func (k *check) follow(step witness.Step) error {
	if k.faults.pass != nil {
		k.faults.pass(&step)
	}
	if k.chain == nil {
		return nil
	}
	return failed(k.steps.follow(step))
}

func (k *check) finish(ctx context.Context, written *dialect.Output) (*ir.Circuit, Verification, error) {
	// The text is ours, so the limits that guard against a hostile file do not apply.
	const most = math.MaxInt32
	limits := ir.Limits{Qubits: most, Gates: most, LoopSteps: most, Nesting: 100_000}
	p, err := k.reopen(written.Text)
	if err != nil {
		return nil, Verification{}, failed(err)
	}
	readBack, err := k.format.language().read(p.name, p.text, ir.ReadOptions{Limits: limits})
	if err != nil {
		return nil, Verification{}, failed(fmt.Errorf("the text does not read back: %w", err))
	}
	if k.chain == nil {
		return readBack, Verification{Status: "skipped", Methods: []string{}}, nil
	}
	methods, err := k.prove(ctx, written, p.text, readBack, limits)
	if err != nil {
		return nil, Verification{}, failed(err)
	}
	return readBack, Verification{Status: "verified", Methods: methods, ErrorBound: k.chain.ErrorBound()}, nil
}

// reopen takes the program back out of its job body, if the format has one.
func (k *check) reopen(text []byte) (program, error) {
	p, err := open("the output", text)
	if err == nil && k.format.isJob() &&
		(p.format != k.format || p.job.Backend != k.device.Backend || p.job.Shots != cmp.Or(k.Shots, defaultShots) || len(p.job.Inputs) > 0) {
		err = errors.New("the job body is not the one that was asked for")
	}
	return p, err
}

func (k *check) prove(ctx context.Context, written *dialect.Output, text []byte, readBack *ir.Circuit, limits ir.Limits) ([]string, error) {
	readBack, err := k.withoutIdentities(readBack)
	if err != nil {
		return nil, err
	}
	view := unsafe.String(unsafe.SliceData(text), len(text)) // A copy would set the peak of a long compile.
	if refused := k.refusals(readBack, k.format.program(), view); len(refused) > 0 {
		return nil, refused[0]
	}
	header, err := readBack.ReadHeader(k.format.language().comment, false, limits)
	if err != nil || header == nil || header.PhaseDropped == k.dialect.KeepsPhase {
		return nil, errors.New("the text's header is missing or wrong")
	}
	if err := checkRegisters(k.source, readBack, written.Bits, header.Bits); err != nil {
		return nil, err
	}
	if k.KeepOrder && readBack.Layout.IsPermuted() {
		return nil, errors.New("the qubits do not end where they began")
	}
	output := withSourceInputs(readBack, written.Inputs)
	if !k.dialect.KeepsBoxes {
		output = unboxed(output) // A straight line is quicker to compare, and can be simulated.
	}
	if err := k.steps.wait(); err != nil {
		return nil, err
	}
	if err := k.chain.Finish(output); err != nil {
		return nil, err
	}
	if simulation := k.simulation(output); simulation != nil {
		return []string{"witness", "statevector"}, simulation.Run(ctx, k.Seed)
	}
	return []string{"witness"}, nil
}

// simulation returns the whole-state check if it should run.
func (k *check) simulation(output *ir.Circuit) *verify.Simulation {
	budget := math.Inf(1)
	if k.Verify != VerifyFull {
		budget = max(cheapUpdates, updatesPerGate*float64(k.source.Len()+output.Len()))
	}
	simulation, reason := k.chain.Simulation(output, budget)
	if simulation == nil && k.Verify == VerifyFull {
		k.note("the output is verified by its witnesses alone, as " + reason)
	}
	return simulation
}

// checkRegisters holds the map of classical registers, in the report and in the header, against the text.
func checkRegisters(source, text *ir.Circuit, reported, inHeader []ir.BitPlace) error {
	wrong := errors.New("the text's classical registers are not where the report or the header says")
	if len(reported) != len(source.BitRegisters) {
		return wrong
	}
	type extent struct{ first, size int }
	extents, next := map[string]extent{}, 0
	for _, r := range text.BitRegisters {
		extents[r.Name], next = extent{next, r.Size}, next+r.Size
	}
	next = 0
	for i, r := range source.BitRegisters {
		place := reported[i]
		holder, declared := extents[place.Register]
		if !declared || place.Name != r.Name || place.Size != r.Size || holder.first+place.Offset != next || place.Offset+r.Size > holder.size {
			return wrong
		}
		next += r.Size
	}
	moved := slices.ContainsFunc(reported, func(p ir.BitPlace) bool { return p.Name != p.Register })
	if (moved || len(inHeader) > 0) && !slices.Equal(reported, inHeader) {
		return wrong
	}
	return nil
}

// withSourceInputs undoes the renaming of inputs.
func withSourceInputs(text *ir.Circuit, renamed map[string]string) *ir.Circuit {
	if len(renamed) == 0 {
		return text
	}
	original, symbols := map[string]string{}, map[string]ir.Angle{}
	for name, inText := range renamed {
		original[inText], symbols[inText] = name, ir.Symbol(name)
	}
	output := text.WithBody(text.Map(func(op ir.Op) ir.Op {
		op.Params = slices.Clone(op.Params)
		for i, a := range op.Params {
			op.Params[i] = a.Substitute(symbols)
		}
		return op
	}))
	output.Inputs = slices.Clone(text.Inputs)
	for i, input := range output.Inputs {
		if name, ok := original[input.Name]; ok {
			output.Inputs[i].Name = name
		}
	}
	return output
}
