// Package passes rewrites an [ir.Circuit] until a device can run it.
//
// Every pass keeps the circuit's operation on every input state, global phase
// included, up to the layout that it records. None moves a gate across a
// barrier on that gate's qubits, and each leaves a witness for the checker.
// The same circuit and options give the same output.
//
// Most users want backends.Compile, which also writes and checks the result.
// Start at table.go, which lists the passes and why they run in that order.
package passes

import (
	"context"
	"fmt"
	"maps"
	"slices"

	"github.com/walshc-project/walshc/ir"
	"github.com/walshc-project/walshc/ir/witness"
	"github.com/walshc-project/walshc/passes/internal/crew"
	"github.com/walshc-project/walshc/passes/internal/route"
	"github.com/walshc-project/walshc/passes/internal/synth"
)

// DefaultTolerance is the error budget of a compile that asks for no approximation.
const DefaultTolerance = 1e-9

// Options say what to compile for.
type Options struct {
	Device ir.Device
	Level  Level
	// Prefer says which cost comes first; empty means [PreferGates].
	Prefer Preference
	// KeepOrder ends the circuit with each qubit where it began.
	KeepOrder bool
	// Tolerance is the whole circuit's error budget in operator norm; 0 means [DefaultTolerance].
	Tolerance float64
	// InitialLayout, if set, is the device qubit on which each source qubit starts.
	InitialLayout []ir.Qubit
	// Seed chooses the random trials, and Threads caps the cores that run them; 0 means all.
	Seed    uint64
	Threads int
	// Progress, if set, is told now and then which pass is running, and what share of it is done.
	Progress func(pass string, done float64)
	// Observe, if set, is given each step that changed the circuit. An error from it ends the run.
	Observe func(witness.Step) error
}

// Run applies the level's passes to a valid circuit, which it leaves unchanged.
// A circuit that the device's gates cannot express gives an [*ir.Diagnostic].
func Run(ctx context.Context, c *ir.Circuit, o Options) (*ir.Circuit, error) {
	if o.Level = o.Level.orDefault(); !o.Level.isValid() {
		return nil, noSuchLevel(int(o.Level))
	}
	if !o.Prefer.isValid() {
		return nil, fmt.Errorf("there is no preference %q", o.Prefer)
	}
	r := &run{Options: o, ctx: ctx, crew: crew.New(o.Threads), circuit: c}
	if o.Device.Qubits > 0 {
		r.mapping.lattice = route.NewLattice(&o.Device)
	}
	return r.compile()
}

// run is the state of one way through the pipeline.
type run struct {
	Options
	ctx     context.Context
	crew    *crew.Crew
	circuit *ir.Circuit
	budget  budget
	// basis is what the passes work in, and final the device's own.
	basis
	final    basis
	twoQubit *synth.TwoQubit
	mapping  mapping
	// wires is scratch space, one entry a qubit, all zero between uses.
	wires []int32
	pass  string
	steps int
	// finishing says that the stage must leave two-qubit gates alone.
	finishing bool
	// hasNetwork says that the circuit has a parity network, and networked that such networks
	// can hold most of its two-qubit gates, which leaves little for other optional stages.
	hasNetwork, networked bool
	// windows counts the pieces of every witness so far, as a measure of change.
	windows int
	// settled holds, for each pass, how many steps had been made when it last found nothing to do.
	settled map[string]int
}

// equip gives a run its own copy of all that passes change in place, so that it can go on beside the run that it came from.
func (r *run) equip() {
	r.final = newBasis(&r.Device)
	r.basis = r.final.working()
	r.twoQubit = synth.NewTwoQubit(r.oneQubit, r.pairGate())
	r.wires = make([]int32, r.circuit.NumQubits())
	settled := map[string]int{}
	maps.Copy(settled, r.settled)
	r.settled = settled
}

func (r *run) stages(stages []stage) error {
	for _, s := range stages {
		if err := r.stage(s); err != nil {
			return err
		}
	}
	return nil
}

func (r *run) stage(s stage) error {
	if r.Level < s.from {
		return nil
	}
	r.finishing = s.finishing
	for range s.rounds[r.Level.Number()] {
		before, windows := r.steps, r.windows
		for _, p := range s.passes {
			if at, ok := r.settled[p.Name]; ok && at == r.steps {
				continue
			}
			r.pass = p.Name
			start := r.steps
			if err := p.run(r); err != nil {
				return err
			}
			if r.steps == start || p.thorough {
				r.settled[p.Name] = r.steps
			}
		}
		if r.steps == before || r.Level < O3 && r.hasDwindled(r.windows-windows) {
			break
		}
	}
	return nil
}

// option runs an optional stage, unless its first pass changes nothing.
func (r *run) option(s stage) (changed bool, err error) {
	steps := r.steps
	if err := r.stage(stage{passes: s.passes[:1], from: s.from, rounds: oneRound}); err != nil || r.steps == steps {
		return false, err
	}
	s.passes = s.passes[1:]
	return true, r.stage(s)
}

// hasDwindled reports whether a round changed so little of a long circuit that the next, which costs as much, is not worth it.
func (r *run) hasDwindled(windows int) bool {
	const long, share = 10_000, 64
	return r.circuit.Len() > long && windows*share < r.circuit.Len()
}

// edit applies a planner to the circuit as one witnessed step, and reports whether it changed anything.
func (r *run) edit(p planner) (bool, error) { return r.editBy(editor{planner: p}) }

func (r *run) editBy(e editor) (bool, error) {
	if err := r.ctx.Err(); err != nil {
		return false, err
	}
	e.width = r.circuit.NumQubits()
	body, proof, err := e.block(&r.circuit.Block, scope{top: true})
	if err != nil || proof == nil {
		return false, err
	}
	layout := r.circuit.Layout
	if e.place != nil {
		moved := r.circuit.Placement()
		moved.Final = slices.Clone(moved.Final)
		for i, q := range moved.Final {
			moved.Final[i] = e.place[q]
		}
		layout = &moved
	}
	r.circuit = r.circuit.WithBody(body)
	r.circuit.Layout = layout
	r.windows += len(proof.Windows) + len(proof.Cancelled)
	r.steps++
	if r.Observe != nil {
		err = r.Observe(witness.Step{Pass: r.pass, Body: body, Proof: proof})
	}
	return true, err
}

func (r *run) editAll(planners ...planner) error {
	for _, p := range planners {
		if _, err := r.edit(p); err != nil {
			return err
		}
	}
	return nil
}

// attempt makes some edits on a copy of the run, and takes them only if they turn out worth keeping.
func (r *run) attempt(edits func(trial *run) (keep bool, err error)) error {
	var steps []witness.Step
	trial := *r
	if r.Observe != nil {
		trial.Observe = func(step witness.Step) error {
			steps = append(steps, step)
			return nil
		}
	}
	if keep, err := edits(&trial); err != nil || !keep {
		return err
	}
	for _, step := range steps {
		r.steps++
		if err := r.Observe(step); err != nil {
			return err
		}
	}
	trial.Observe = r.Observe
	*r = trial
	return nil
}

// once makes a pass of a planner that runs one time.
func once(plan func(*run, *editPlan) error) func(*run) error {
	return func(r *run) error {
		_, err := r.edit(func(p *editPlan) error { return plan(r, p) })
		return err
	}
}

// longCircuit is the length from which compiling twice must promise a large gain.
const longCircuit = 50_000

// countPairs returns the number of operations on two qubits.
func (r *run) countPairs() (count int) {
	for op := range r.circuit.Walk() {
		if len(op.Qubits) == 2 {
			count++
		}
	}
	return count
}
