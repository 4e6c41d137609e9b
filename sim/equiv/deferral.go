package equiv

import (
	"errors"
	"slices"

	"github.com/walshc-project/walshc/ir"
	"github.com/walshc-project/walshc/sim/equiv/internal/miter"
)

var errLoop = errors.New("a loop repeats as often as its measurements say, so the circuit is no fixed operation")

// deferral rewrites a circuit as gates alone, by the principle of deferred
// measurement: a measured value lives on a wire, conditions become controls, and
// a reset exchanges its qubit for a fresh one.
type deferral struct {
	side
	// The gates go to one side of the builder's pair.
	builder *miter.Builder
	index   int
	emitted int
	width   int
	scratch []ir.Qubit
	// wires holds each qubit's wire. The source qubits start on the first wires.
	wires map[ir.Qubit]ir.Qubit
	// holders holds the wire of each bit that has been written, by shared number.
	holders map[int]ir.Qubit
	// lent holds, for a qubit's wire that is also the record of its measurement, the bit, or unwritten.
	lent      map[ir.Qubit]int
	discarded []ir.Qubit
	// starts holds the qubit that each wire starts as, unless it is a fresh one.
	starts map[ir.Qubit]ir.Qubit
}

// literal is a control: a wire and the value that it must have.
type literal struct {
	wire  ir.Qubit
	isSet bool
}

func newDeferral(s side, builder *miter.Builder, index int) *deferral {
	d := &deferral{
		side: s, builder: builder, index: index,
		wires: map[ir.Qubit]ir.Qubit{}, holders: map[int]ir.Qubit{}, lent: map[ir.Qubit]int{}, starts: map[ir.Qubit]ir.Qubit{},
	}
	builder.Sides[index].Gates = make([]miter.Gate, 0, s.Len())
	for _, q := range s.layout.Initial {
		d.wire(q)
	}
	return d
}

func (d *deferral) fresh() ir.Qubit {
	d.width++
	return ir.Qubit(d.width - 1)
}

func (d *deferral) wire(q ir.Qubit) ir.Qubit {
	w, known := d.wires[q]
	if !known {
		w = d.fresh()
		d.wires[q], d.starts[w] = w, q
	}
	return w
}

func (d *deferral) emit(op ir.Op, when []literal) {
	for _, l := range when {
		op = op.Controlled(l.wire, !l.isSet)
	}
	d.builder.Add(d.index, op)
	d.emitted++
}

func (d *deferral) copyTo(from, to ir.Qubit, when []literal) {
	d.emit(ir.Op{Gate: ir.CX, Qubits: []ir.Qubit{from, to}}, when)
}

// reclaim moves the record of a measurement off a qubit's wire, if it is there.
func (d *deferral) reclaim(w ir.Qubit) {
	if bit, isLent := d.lent[w]; isLent {
		record := d.fresh()
		d.copyTo(w, record, nil)
		d.keep(record, bit)
		delete(d.lent, w)
	}
}

func (d *deferral) keep(record ir.Qubit, bit int) {
	if bit == unwritten {
		d.discarded = append(d.discarded, record)
	} else {
		d.holders[bit] = record
	}
}

// overwrite forgets a bit's value. The wire that had it is as good as discarded.
func (d *deferral) overwrite(bit int) {
	if old, held := d.holders[bit]; held {
		if _, isLent := d.lent[old]; isLent {
			d.lent[old] = unwritten
		} else {
			d.discarded = append(d.discarded, old)
		}
		delete(d.holders, bit)
	}
}

// rewrite gives a bit a fresh wire, which holds 0 where the condition is met and the old value elsewhere.
func (d *deferral) rewrite(bit int, when []literal) ir.Qubit {
	record := d.fresh()
	if old, held := d.holders[bit]; held && len(when) > 0 {
		d.copyTo(old, record, nil)
		if at := slices.IndexFunc(when, func(l literal) bool { return l.wire == old }); at < 0 {
			d.copyTo(old, record, when)
		} else if when[at].isSet {
			d.emit(ir.Op{Gate: ir.X, Qubits: []ir.Qubit{record}}, when)
		}
	}
	d.overwrite(bit)
	d.keep(record, bit)
	return record
}

func (d *deferral) block(b *ir.Block, when []literal) error {
	for _, op := range b.All() {
		var err error
		switch op.Gate {
		case ir.Barrier, ir.Delay:
		case ir.Measure:
			d.measure(op, when)
		case ir.Reset:
			d.reset(op.Qubits[0], when)
		case ir.Box, ir.Verbatim:
			err = d.block(op.Flow.Blocks[0], when)
		case ir.If, ir.Switch, ir.Store:
			err = d.branch(op, when)
		case ir.While, ir.Break, ir.Continue:
			err = errLoop
		default:
			d.gate(op, when)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (d *deferral) gate(op ir.Op, when []literal) {
	if op.Gate == ir.Swap && op.Controls == 0 && len(when) == 0 && len(d.lent) > 0 {
		a, b := op.Qubits[0], op.Qubits[1]
		first, second := d.wire(a), d.wire(b)
		d.wires[a], d.wires[b] = second, first
		return
	}
	wires := d.scratch[:0]
	for i, q := range op.Qubits {
		if wires = append(wires, d.wire(q)); len(d.lent) > 0 && op.Axis(i) != ir.AxisZ {
			d.reclaim(wires[i])
		}
	}
	op.Qubits, d.scratch = wires, wires
	d.emit(op, when)
}

func (d *deferral) measure(op ir.Op, when []literal) {
	w, bit := d.wire(op.Qubits[0]), unwritten
	if len(op.Bits) > 0 {
		bit = d.shared[op.Bits[0]]
	}
	if len(when) > 0 {
		d.copyTo(w, d.rewrite(bit, when), when)
		return
	}
	d.overwrite(bit)
	if earlier, isLent := d.lent[w]; isLent && earlier != unwritten {
		d.reclaim(w)
	}
	if d.lent[w] = bit; bit != unwritten {
		d.holders[bit] = w
	}
}

func (d *deferral) reset(q ir.Qubit, when []literal) {
	w, zero := d.wire(q), d.fresh()
	if len(when) > 0 {
		d.emit(ir.Op{Gate: ir.Swap, Qubits: []ir.Qubit{w, zero}}, when)
		d.discarded = append(d.discarded, zero)
		return
	}
	bit, isLent := d.lent[w]
	if !isLent {
		bit = unwritten
	}
	delete(d.lent, w)
	d.keep(w, bit)
	d.wires[q] = zero
}
