package ir

import (
	"fmt"
	"slices"
	"strings"
)

// Qubit indexes a circuit's qubits: its registers in declaration order, or a
// device's own labels.
type Qubit int32

// Bit indexes a circuit's classical bits: its registers in declaration order.
type Bit int32

// TimeUnit is the unit of a duration.
type TimeUnit uint8

// The units of OpenQASM 3. A tick is the device's own sample time, dt.
const (
	Nanoseconds TimeUnit = iota
	Microseconds
	Milliseconds
	Seconds
	Ticks
)

// String returns the unit as OpenQASM 3 spells it.
func (u TimeUnit) String() string { return [...]string{"ns", "us", "ms", "s", "dt"}[min(u, Ticks)] }

// Op is one operation. Those that a [Block] hands out share its storage:
// copy a slice before changing it.
type Op struct {
	Gate Gate
	// Unit is the unit of Params[0] for Delay, and for a Box that has a duration.
	Unit TimeUnit
	Pos  Pos
	// Controls counts the leading qubits that control a unitary gate, beyond the
	// gate's own operands. The first NegControls of them must be 0, the rest 1.
	Controls, NegControls int
	// Qubits are the operands. For an operation with blocks, [Block.Append]
	// sets them to all that the blocks touch, in increasing order.
	Qubits []Qubit
	Params []Angle
	// Bits holds the bit that a Measure writes, if any. For a Store, Bits[0] is
	// the bit written. [Block.Append] adds all that a Flow reads or writes.
	Bits []Bit
	// Flow is set for Store, If, Switch, While, Box and Verbatim.
	Flow *Flow
}

// Base returns op with every control counted in Controls: ccx becomes x with two.
// Equal operations have equal bases, up to the order of their controls.
func (op Op) Base() Op {
	if row := &table[op.Gate]; row.controls > 0 {
		op.Gate, op.Controls = row.base, op.Controls+row.controls
	} else if op.Gate == GPhase && op.Controls > op.NegControls {
		op.Gate, op.Controls = P, op.Controls-1
	}
	return op
}

// Named undoes [Op.Base] where the table has a name for the whole operation:
// x with two controls becomes ccx, and x with three stays as it is.
func (op Op) Named() Op {
	if op.Controls == 0 {
		return op
	}
	op = op.Base()
	if op.Controls == 0 || op.NegControls > 0 {
		return op
	}
	for g := CX; g < GPhase; g++ {
		if row := &table[g]; row.controls == op.Controls && row.base == op.Gate {
			op.Gate, op.Controls = g, 0
			break
		}
	}
	return op
}

// Controlled returns the unitary op under one more control, which must be 1,
// or 0 if negative is set.
func (op Op) Controlled(control Qubit, negative bool) Op {
	at := op.NegControls
	if negative {
		at = 0
		op.NegControls++
	}
	op.Controls++
	op.Qubits = slices.Concat(op.Qubits[:at], []Qubit{control}, op.Qubits[at:])
	return op.Named()
}

// Inverse returns the operation that undoes the unitary op, global phase included.
func (op Op) Inverse() Op {
	op = op.Base()
	row := &table[op.Gate]
	op.Gate = row.inverse
	if row.inverseParams != nil {
		op.Params = row.inverseParams(op.Params)
	} else if len(op.Params) > 0 {
		op.Params = negateAll(op.Params)
	}
	return op.Named()
}

// Axis returns the axis that op has on its i-th qubit, for all values of its parameters.
func (op Op) Axis(i int) Axis {
	if i < op.Controls {
		return AxisZ
	}
	if axes := table[op.Gate].axes; i-op.Controls < len(axes) {
		return Axis(axes[i-op.Controls])
	}
	return NoAxis
}

// IsNumeric reports whether op's own parameters are all numbers.
func (op Op) IsNumeric() bool {
	for _, a := range op.Params {
		if !a.IsNumber() {
			return false
		}
	}
	return true
}

// Jumps reports whether op can leave its block early: it is a Break or a
// Continue, or holds one that belongs to a loop around op.
func (op Op) Jumps() bool {
	return op.Gate == Break || op.Gate == Continue || op.Flow != nil && op.Flow.jumps
}

// Name returns the gate's name with its modifiers, as in "ctrl(3) @ x".
func (op Op) Name() string {
	return modifier("negctrl", op.NegControls) + modifier("ctrl", op.Controls-op.NegControls) + op.Gate.String()
}

func modifier(name string, count int) string {
	switch count {
	case 0:
		return ""
	case 1:
		return name + " @ "
	}
	return fmt.Sprintf("%s(%d) @ ", name, count)
}

// String describes op on one line, for messages and tests, as in "cp(0.5) 0 1".
func (op Op) String() string {
	var text strings.Builder
	text.WriteString(op.Name())
	if len(op.Params) > 0 && op.Gate != Unitary {
		angles := make([]string, len(op.Params))
		for i, a := range op.Params {
			angles[i] = a.String()
		}
		fmt.Fprintf(&text, "(%s)", strings.Join(angles, ", "))
	}
	for _, q := range op.Qubits {
		fmt.Fprintf(&text, " %d", q)
	}
	if len(op.Bits) > 0 && (op.Gate == Measure || op.Gate == Store) {
		fmt.Fprintf(&text, " -> %d", op.Bits[0])
	}
	return text.String()
}
