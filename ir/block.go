package ir

import (
	"errors"
	"iter"
	"slices"
	"strings"
)

// Block is a sequence of operations in time order. The zero value is empty and
// ready to use. Appending never fails: [Circuit.Check] says what is wrong.
type Block struct {
	// Phase is the block's global phase: it multiplies the state by exp(i·Phase).
	Phase Angle

	records []record
	qubits  []Qubit
	params  []Angle
	bits    []Bit
	flows   []Flow
	jumps   bool
}

// record is an Op without pointers. Its operands end at the given offsets into
// the block's slices, and start where the previous record's end.
type record struct {
	gate                  Gate
	unit                  TimeUnit
	pos                   Pos
	controls, negControls int32
	qubits, params, bits  uint32
	flow                  uint32 // one more than its index; 0 for none
}

// Len returns the number of operations, not counting those in nested blocks.
func (b *Block) Len() int { return len(b.records) }

// Gate returns At(i).Gate, faster.
func (b *Block) Gate(i int) Gate { return b.records[i].gate }

// Operands returns At(i).Qubits, faster.
func (b *Block) Operands(i int) []Qubit {
	start, end := uint32(0), b.records[i].qubits
	if i > 0 {
		start = b.records[i-1].qubits
	}
	return b.qubits[start:end:end]
}

// At returns the i-th operation.
func (b *Block) At(i int) (op Op) {
	r := &b.records[i]
	var qubits, params, bits uint32
	if i > 0 {
		previous := &b.records[i-1]
		qubits, params, bits = previous.qubits, previous.params, previous.bits
	}
	op.Gate, op.Unit, op.Pos = r.gate, r.unit, r.pos
	op.Controls, op.NegControls = int(r.controls), int(r.negControls)
	op.Qubits = b.qubits[qubits:r.qubits:r.qubits]
	if params < r.params {
		op.Params = b.params[params:r.params:r.params]
	}
	if bits < r.bits {
		op.Bits = b.bits[bits:r.bits:r.bits]
	}
	if r.flow > 0 {
		op.Flow = &b.flows[r.flow-1]
	}
	return op
}

// All yields each operation with its index. It does not enter nested blocks.
func (b *Block) All() iter.Seq2[int, Op] {
	return func(yield func(int, Op) bool) {
		for i := range b.records {
			if !yield(i, b.At(i)) {
				return
			}
		}
	}
}

// Walk yields every operation at every depth, each before those that it holds.
func (b *Block) Walk() iter.Seq[Op] {
	return func(yield func(Op) bool) { b.walk(yield) }
}

func (b *Block) walk(yield func(Op) bool) bool {
	for _, op := range b.All() {
		if !yield(op) {
			return false
		}
		if op.Flow == nil {
			continue
		}
		for _, nested := range op.Flow.Blocks {
			if !nested.walk(yield) {
				return false
			}
		}
	}
	return true
}

// Grow makes room for about n more gates.
func (b *Block) Grow(n int) {
	b.records = slices.Grow(b.records, n)
	b.qubits = slices.Grow(b.qubits, n+n/2)
	b.params = slices.Grow(b.params, n/2)
}

// Clear empties b and keeps its storage, which the Ops that it handed out still point to.
func (b *Block) Clear() {
	*b = Block{records: b.records[:0], qubits: b.qubits[:0], params: b.params[:0], bits: b.bits[:0], flows: b.flows[:0]}
}

// Append adds op to the end, copying its slices. A GPhase without controls is
// added to b.Phase instead.
func (b *Block) Append(op Op) {
	if op.Gate == GPhase && len(op.Qubits) == 0 && len(op.Params) == 1 {
		b.AddPhase(op.Params[0])
		return
	}
	r := record{gate: op.Gate, unit: op.Unit, pos: op.Pos, controls: int32(op.Controls), negControls: int32(op.NegControls)}
	if op.Flow != nil {
		b.appendFlow(op)
		r.flow = uint32(len(b.flows))
	} else {
		for _, q := range op.Qubits { // a loop beats memmove on one or two values
			b.qubits = append(b.qubits, q)
		}
		if len(op.Bits) > 0 {
			b.bits = append(b.bits, op.Bits...)
		}
		b.jumps = b.jumps || op.Gate == Break || op.Gate == Continue
	}
	if len(op.Params) > 0 {
		b.params = append(b.params, op.Params...)
	}
	r.qubits, r.params, r.bits = uint32(len(b.qubits)), uint32(len(b.params)), uint32(len(b.bits))
	b.records = append(b.records, r)
}

func (b *Block) appendFlow(op Op) {
	flow := *op.Flow
	qubits, bits, jumps := flow.survey()
	if op.Gate == Store && len(op.Bits) > 0 {
		written := op.Bits[0]
		b.bits = append(b.bits, written)
		bits = slices.DeleteFunc(bits, func(read Bit) bool { return read == written })
	}
	flow.jumps = jumps && op.Gate != While
	b.jumps = b.jumps || flow.jumps
	b.qubits, b.bits, b.flows = append(b.qubits, qubits...), append(b.bits, bits...), append(b.flows, flow)
}

// AddPhase adds to the global phase, keeping it within a turn so that a long sum stays accurate.
func (b *Block) AddPhase(phase Angle) { b.Phase = b.Phase.Wrap().Add(phase.Wrap()).Wrap() }

// Add appends a gate that has no parameters.
func (b *Block) Add(g Gate, qubits ...Qubit) { b.Append(Op{Gate: g, Qubits: qubits}) }

// AddRotation appends a gate that has one parameter.
func (b *Block) AddRotation(g Gate, angle Angle, qubits ...Qubit) {
	b.Append(Op{Gate: g, Qubits: qubits, Params: []Angle{angle}})
}

// AddMeasure appends a measurement of qubit into bit.
func (b *Block) AddMeasure(qubit Qubit, bit Bit) {
	b.Append(Op{Gate: Measure, Qubits: []Qubit{qubit}, Bits: []Bit{bit}})
}

// AppendBlock appends all of other, with its phase.
func (b *Block) AppendBlock(other *Block) {
	b.AddPhase(other.Phase)
	for _, op := range other.All() {
		b.Append(op)
	}
}

// Inverse returns the block that undoes b, which may hold only gates and barriers.
func (b *Block) Inverse() (*Block, error) {
	inverse := &Block{Phase: neg(b.Phase)}
	inverse.Grow(b.Len())
	for i := b.Len() - 1; i >= 0; i-- {
		op := b.At(i)
		if op.Gate.IsUnitary() {
			op = op.Inverse()
		} else if op.Gate != Barrier {
			return nil, errors.New(op.Gate.String() + " has no inverse")
		}
		inverse.Append(op)
	}
	return inverse, nil
}

// Map returns a copy of b with f applied to every operation at every depth.
// Each block's phase is offered as a GPhase operation. f must not change the
// slices that it is given, and may return the same scratch slices each time.
func (b *Block) Map(f func(Op) Op) *Block {
	mapped := &Block{Phase: f(Op{Gate: GPhase, Params: []Angle{b.Phase}}).Params[0]}
	mapped.Grow(b.Len())
	for _, op := range b.All() {
		if op.Flow != nil {
			flow := Flow{Conds: op.Flow.Conds}
			for _, nested := range op.Flow.Blocks {
				flow.Blocks = append(flow.Blocks, nested.Map(f))
			}
			op.Flow = &flow
		}
		mapped.Append(f(op))
	}
	return mapped
}

// String lists the operations as [Op.String] does, for messages and tests.
// It leaves out the phase and the conditions.
func (b *Block) String() string {
	parts := make([]string, b.Len())
	for i, op := range b.All() {
		parts[i] = op.String()
		if op.Flow != nil {
			for _, nested := range op.Flow.Blocks {
				parts[i] += " { " + nested.String() + " }"
			}
		}
	}
	return strings.Join(parts, "; ")
}
