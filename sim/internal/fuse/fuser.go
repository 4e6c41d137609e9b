// Package fuse turns gates into fewer and larger [kernel.Step] values with the
// same product, global phase included.
//
// The gates that change one qubit, under whatever controls, become one
// multiplexed step. So the 2^k rotations and CX that prepare a qubit of a
// signal cost one sweep, and a compiled Toffoli is again a permutation, which
// never puts its target in superposition. Start at [Fuser]; [Pairs] is a second
// stage for gates that alternate between two qubits.
package fuse

import (
	"math/cmplx"
	"slices"

	"github.com/walshc-project/walshc/ir"
	"github.com/walshc-project/walshc/sim/internal/kernel"
)

// tabledControls is the most controls that a gate may have and still join a run.
const tabledControls = 3

// Fuser takes gates and gives steps. The zero value is ready to use.
//
// It holds gates back. At any time the gates given so far equal the steps
// emitted, then every wire's open run, then every wire's pending matrix. Open
// runs commute with one another: a wire that selects in one is changed by none.
type Fuser struct {
	wireOf     []int32 // by qubit: one more than the wire that holds it now
	wires      []wire
	busy       []int // the wires that may hold something back
	moved      []int // the wires that a swap has relabelled
	lastTarget int
	steps      []kernel.Step
	phase      ir.Block // only its Phase is used
	buffer     []complex128
}

type wire struct {
	home, holds ir.Qubit // the qubit that it was made for, and the one on it now
	run         []piece
	pending     matrix
	reads       []int // the wires that select in run
	readers     []int // the wires in whose runs this one may select
	isBusy      bool
	pos         ir.Pos
}

// Wire returns the wire that holds a qubit now. A qubit gets one on first use.
func (f *Fuser) Wire(q ir.Qubit) int {
	if missing := int(q) + 1 - len(f.wireOf); missing > 0 {
		f.wireOf = append(f.wireOf, make([]int32, missing)...)
	}
	if f.wireOf[q] == 0 {
		f.wires = append(f.wires, wire{home: q, holds: q, pending: identity})
		f.wireOf[q] = int32(len(f.wires))
	}
	return int(f.wireOf[q]) - 1
}

// Width returns the number of wires.
func (f *Fuser) Width() int { return len(f.wires) }

// Home returns the qubit that a wire holds after [Fuser.Restore].
func (f *Fuser) Home(w int) int { return int(f.wires[w].home) }

// Holds returns the qubit that a wire holds now.
func (f *Fuser) Holds(w int) ir.Qubit { return f.wires[w].holds }

// Take returns the steps emitted since the last call.
func (f *Fuser) Take() []kernel.Step {
	steps := f.steps
	f.steps = nil
	return steps
}

// Add takes a unitary operation whose parameters are numbers.
func (f *Fuser) Add(op ir.Op) {
	base := op.Base()
	targets := len(base.Qubits) - base.Controls
	switch {
	case base.Gate == ir.Swap && base.Controls == 0:
		f.relabel(f.Wire(op.Qubits[0]), f.Wire(op.Qubits[1]))
	case len(op.Qubits) == 1 && targets == 1:
		w := f.Wire(op.Qubits[0])
		f.buffer = base.TargetMatrix(f.buffer)
		f.wires[w].pending = (*matrix)(f.buffer).times(&f.wires[w].pending)
		f.touch(w, op.Pos)
	case targets == 1 && base.Controls <= tabledControls:
		f.addControlled(base)
	case targets <= 1 || base.Gate == ir.Unitary:
		f.addWhole(base)
	default:
		var body ir.Block
		op.Expand(&body)
		f.phase.AddPhase(body.Phase)
		for _, part := range body.All() {
			f.Add(part)
		}
	}
}

func (f *Fuser) touch(w int, pos ir.Pos) {
	f.wires[w].pos = pos
	if !f.wires[w].isBusy {
		f.wires[w].isBusy, f.busy = true, append(f.busy, w)
	}
}

func (f *Fuser) addControlled(op ir.Op) {
	wires := make([]int, len(op.Qubits))
	for i, q := range op.Qubits {
		wires[i] = f.Wire(q)
	}
	f.buffer = op.TargetMatrix(f.buffer)
	m, last := matrix(f.buffer), op.Controls
	// A controlled phase is symmetric, so either qubit can be the target.
	if m[0] == 1 && m.isDiagonal() && op.NegControls < last && f.claim(wires[last-1]) > f.claim(wires[last]) {
		wires[last-1], wires[last] = wires[last], wires[last-1]
	}
	p := piece{selectors: wires[:last:last], table: make([]matrix, 1<<last), gates: 1}
	for i := range p.table {
		p.table[i] = identity
	}
	p.table[len(p.table)-1<<op.NegControls] = m
	target := wires[last]
	for _, w := range p.selectors {
		f.Read(w)
	}
	for i := range p.table {
		p.table[i] = p.table[i].times(&f.wires[target].pending)
	}
	f.wires[target].pending = identity
	f.touch(target, op.Pos)
	f.push(target, p)
	f.lastTarget = target
}

// claim ranks a wire as the target of a symmetric gate. One that is part way
// through a superposition should go on with its run.
func (f *Fuser) claim(w int) int {
	switch {
	case !f.wires[w].mixes():
		return 0
	case w == f.lastTarget:
		return 2
	}
	return 1
}

// addWhole emits an operation as a step of its own.
func (f *Fuser) addWhole(op ir.Op) {
	step := kernel.Step{Table: op.TargetMatrix(nil), Pos: op.Pos}
	for i, q := range op.Qubits {
		w := f.Wire(q)
		if i >= op.Controls {
			f.Settle(w)
			step.Targets = append(step.Targets, w)
			continue
		}
		f.Read(w)
		control := kernel.Control{Wire: w}
		if i >= op.NegControls {
			control.Value = 1
		}
		step.Controls = append(step.Controls, control)
	}
	f.emit(step)
}

// Read emits whatever does not commute with measuring a wire.
func (f *Fuser) Read(w int) {
	if !f.wires[w].pending.isDiagonal() || !f.wires[w].runIsDiagonal() {
		f.Settle(w)
	}
}

// Settle emits all that is held back on a wire, so that anything may follow on it.
func (f *Fuser) Settle(w int) {
	f.closeReaders(w)
	f.close(w, false)
}

// Flush emits all that is held back.
func (f *Fuser) Flush() {
	for _, w := range f.busy {
		f.Settle(w)
	}
	for _, w := range f.busy {
		f.wires[w].isBusy = false
	}
	f.busy = f.busy[:0]
}

// Restore flushes, and then returns every qubit to its own wire.
func (f *Fuser) Restore() {
	f.Flush()
	for _, w := range f.moved {
		if other := f.Wire(f.wires[w].home); other != w {
			f.steps = append(f.steps, kernel.Swap(w, other))
			f.exchange(w, other)
		}
	}
	f.moved = f.moved[:0]
}

// AddPhase emits the global phase: the given one and that of the gates so far.
func (f *Fuser) AddPhase(phase ir.Angle) {
	factor := cmplx.Rect(1, phase.Constant()) * cmplx.Rect(1, f.phase.Phase.Constant())
	f.phase.Clear()
	f.emit(kernel.Step{Table: []complex128{factor}})
}

func (f *Fuser) relabel(a, b int) {
	f.exchange(a, b)
	f.moved = append(f.moved, a, b)
}

func (f *Fuser) exchange(a, b int) {
	p, q := f.wires[a].holds, f.wires[b].holds
	f.wires[a].holds, f.wires[b].holds = q, p
	f.wireOf[p], f.wireOf[q] = f.wireOf[q], f.wireOf[p]
}

// emit puts a step in its cheapest form and appends it, unless it does nothing.
func (f *Fuser) emit(step kernel.Step) {
	step.Classify()
	if len(step.Targets) == 1 && !step.Mixes {
		step = asPhases(step)
	}
	for i := len(step.Selectors) - 1; i >= 0; i-- {
		for value := range 2 {
			if isIdle(&step, 1<<i, value<<i) {
				step.Controls = append(step.Controls, kernel.Control{Wire: step.Selectors[i], Value: 1 - value})
				step = step.Given(i, 1-value)
				break
			}
		}
	}
	if !isIdle(&step, 0, 0) {
		f.steps = append(f.steps, step)
	}
}

// asPhases restates a step that permutes one target without a target, if it never flips it.
func asPhases(step kernel.Step) kernel.Step {
	matrices := len(step.Table) / 4
	for i := range matrices {
		if step.Table[4*i] == 0 {
			return step
		}
	}
	phases := make([]complex128, 2*matrices)
	for i := range matrices {
		phases[i], phases[matrices+i] = step.Table[4*i], step.Table[4*i+3]
	}
	step.Selectors, step.Targets, step.Table = slices.Concat(step.Selectors, step.Targets), nil, phases
	return step
}

// isIdle reports whether every matrix whose index has these bits under mask is exactly the identity.
func isIdle(step *kernel.Step, mask, bits int) bool {
	side := step.Side()
	for index := range 1 << len(step.Selectors) {
		if index&mask != bits {
			continue
		}
		for row := range side {
			for column, entry := range step.Table[(index*side+row)*side:][:side] {
				if row == column && entry != 1 || row != column && entry != 0 {
					return false
				}
			}
		}
	}
	return true
}
