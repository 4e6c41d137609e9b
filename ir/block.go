package ir

import (
	"errors"
	"iter"
	"slices"
	"sort"
	"strings"
)

// Block is a sequence of operations in time order. The zero value is empty and
// ready to use. Appending never fails: [Circuit.Check] says what is wrong.
type Block struct {
	// Phase is the block's global phase: it multiplies the state by exp(i·Phase).
	Phase Angle

	records []record
	details []detail
	qubits  []Qubit
	params  []Angle
	bits    []Bit
	jumps   bool
}

// record is what every operation has, without pointers. Its operands end at the
// given offsets into the block's slices, and start where the previous record's end.
type record struct {
	gate      Gate
	unit      TimeUnit
	hasDetail bool
	pos       Pos
	ends
}

// detail is what only a few operations have, so that a plain gate does not pay for it.
type detail struct {
	op                    int32
	controls, negControls int32
	bits                  uint32 // an end, as in record
	flow                  *Flow
}

// Len returns the number of operations, not counting those in nested blocks.
func (b *Block) Len() int { return len(b.records) }

// Gate returns At(i).Gate, faster.
func (b *Block) Gate(i int) Gate { return b.records[i].gate }

// ends are offsets into a block's slices.
type ends struct{ qubits, params uint32 }

// before returns where the operands of the i-th operation start.
func (b *Block) before(i int) ends {
	if i == 0 {
		return ends{}
	}
	return b.records[i-1].ends
}

// Operands returns At(i).Qubits, faster.
func (b *Block) Operands(i int) []Qubit {
	start, end := b.before(i).qubits, b.records[i].qubits
	return b.qubits[start:end:end]
}

// At returns the i-th operation.
func (b *Block) At(i int) (op Op) {
	r, start := &b.records[i], b.before(i)
	op.Gate, op.Unit, op.Pos = r.gate, r.unit, r.pos
	op.Qubits = b.qubits[start.qubits:r.qubits:r.qubits]
	if start.params < r.params {
		op.Params = b.params[start.params:r.params:r.params]
	}
	if r.hasDetail {
		b.addDetail(&op, i)
	}
	return op
}

func (b *Block) addDetail(op *Op, i int) {
	at := sort.Search(len(b.details), func(k int) bool { return int(b.details[k].op) >= i })
	d, start := &b.details[at], uint32(0)
	if at > 0 {
		start = b.details[at-1].bits
	}
	op.Controls, op.NegControls, op.Flow = int(d.controls), int(d.negControls), d.flow
	if start < d.bits {
		op.Bits = b.bits[start:d.bits:d.bits]
	}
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
	for i := range b.records {
		op := b.At(i)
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
	*b = Block{records: b.records[:0], qubits: b.qubits[:0], params: b.params[:0], bits: b.bits[:0], details: b.details[:0]}
}

// Append adds op to the end, copying its slices. A GPhase without controls is
// added to b.Phase instead.
func (b *Block) Append(op Op) {
	if op.Gate == GPhase && len(op.Qubits) == 0 && len(op.Params) == 1 {
		b.AddPhase(op.Params[0])
		return
	}
	r := record{gate: op.Gate, unit: op.Unit, pos: op.Pos}
	var flow *Flow
	if op.Flow != nil {
		flow = b.appendFlow(op)
	} else {
		b.qubits = appendFew(b.qubits, op.Qubits)
		b.jumps = b.jumps || op.Gate == Break || op.Gate == Continue
		if len(op.Bits) > 0 {
			b.bits = append(b.bits, op.Bits...)
		}
	}
	b.params = appendFew(b.params, op.Params)
	if r.hasDetail = flow != nil || op.Controls != 0 || op.NegControls != 0 || len(op.Bits) > 0; r.hasDetail {
		b.details = append(b.details, detail{int32(len(b.records)), int32(op.Controls), int32(op.NegControls), uint32(len(b.bits)), flow})
	}
	r.qubits, r.params = uint32(len(b.qubits)), uint32(len(b.params))
	b.records = append(b.records, r)
}

// appendFew is append for the few elements of a gate, which a call to copy would outweigh.
func appendFew[T any](dst, few []T) []T {
	switch len(few) {
	case 0:
		return dst
	case 1:
		return append(dst, few[0])
	case 2:
		return append(dst, few[0], few[1])
	}
	return append(dst, few...)
}

// appendFlow stores the qubits and bits that op's flow touches, and returns the block's own copy of it.
func (b *Block) appendFlow(op Op) *Flow {
	flow := *op.Flow
	qubits, bits, jumps := flow.survey()
	if op.Gate == Store && len(op.Bits) > 0 {
		written := op.Bits[0]
		b.bits = append(b.bits, written)
		bits = slices.DeleteFunc(bits, func(read Bit) bool { return read == written })
	}
	flow.jumps = jumps && op.Gate != While
	b.jumps = b.jumps || flow.jumps
	b.qubits, b.bits = append(b.qubits, qubits...), append(b.bits, bits...)
	return &flow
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

// AddIf appends an operation that runs then where cond holds. Neither may change afterwards.
func (b *Block) AddIf(cond *Cond, then *Block) {
	b.Append(Op{Gate: If, Flow: &Flow{Conds: []*Cond{cond}, Blocks: []*Block{then}}})
}

// AppendBlock appends all of other, with its phase.
func (b *Block) AppendBlock(other *Block) {
	b.AddPhase(other.Phase)
	b.AppendRange(other, 0, other.Len())
}

// AppendRange appends the operations of other whose indexes are in [from, to).
func (b *Block) AppendRange(other *Block, from, to int) {
	for i := from; i < to; i++ {
		if r := &other.records[i]; r.hasDetail || !r.gate.IsUnitary() {
			b.appendGates(other, from, i)
			b.Append(other.At(i))
			from = i + 1
		}
	}
	b.appendGates(other, from, to)
}

// appendGates copies a range of gates that have no details.
func (b *Block) appendGates(other *Block, from, to int) {
	if from >= to {
		return
	}
	first, last := other.before(from), other.records[to-1]
	qubits, params := uint32(len(b.qubits))-first.qubits, uint32(len(b.params))-first.params
	for _, r := range other.records[from:to] {
		r.qubits, r.params = r.qubits+qubits, r.params+params
		b.records = append(b.records, r)
	}
	b.qubits = append(b.qubits, other.qubits[first.qubits:last.qubits]...)
	if first.params < last.params {
		b.params = append(b.params, other.params[first.params:last.params]...)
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
