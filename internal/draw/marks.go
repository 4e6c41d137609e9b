package draw

import (
	"fmt"

	"github.com/walshc-project/walshc/ir"
)

// shape is how an operation shows on one wire. The first three are boxes with a label.
type shape int

const (
	gateBox shape = iota
	// actionBox is for what acts on a qubit and is not unitary.
	actionBox
	classicalBox
	control
	negativeControl
	flip
	exchange
	barrier
	shapes
)

type mark struct {
	shape shape
	label string
	// row is set by the grid.
	row int
}

func (m mark) isBox() bool { return m.shape <= classicalBox }

func (w *wording) box(s shape, label string) mark {
	return mark{shape: s, label: w.fit(label, w.labelRoom)}
}

// classicalMark is for an operation that has no qubits.
func (w *wording) classicalMark(op ir.Op) mark {
	if op.Gate == ir.Store {
		return w.box(classicalBox, w.bits(op.Bits[:1])+" = "+w.condition(op.Flow.Conds[0]))
	}
	return w.box(classicalBox, w.call(op))
}

// markOn returns what op, which is in its base form, shows on its i-th qubit.
func (w *wording) markOn(op ir.Op, i int) mark {
	targets := len(op.Qubits) - op.Controls
	switch {
	case targets == 0 && i == op.Controls-1:
		return w.box(gateBox, "negctrl @ "+w.call(op)) // a phase, which has no wire of its own
	case i < op.NegControls:
		return mark{shape: negativeControl}
	case i < op.Controls, op.Gate == ir.Z && op.Controls > 0:
		return mark{shape: control}
	case op.Gate == ir.X && op.Controls > 0:
		return mark{shape: flip}
	case op.Gate == ir.Swap:
		return mark{shape: exchange}
	case op.Gate == ir.Barrier:
		return mark{shape: barrier}
	case op.Gate == ir.Measure && len(op.Bits) > 0:
		return w.box(actionBox, "M"+w.symbols.arrow+w.bits(op.Bits))
	case op.Gate == ir.Measure:
		return w.box(actionBox, "M")
	case !op.Gate.IsUnitary():
		return w.box(actionBox, w.call(op))
	case targets > 1 && !op.Gate.Has(ir.Symmetric):
		return w.box(gateBox, fmt.Sprintf("%s:%d", w.call(op), i-op.Controls))
	}
	return w.box(gateBox, w.call(op))
}

func (w *wording) call(op ir.Op) string {
	switch {
	case op.Gate == ir.Delay:
		return "delay(" + w.duration(op) + ")"
	case len(op.Params) == 0 || op.Gate == ir.Unitary:
		return op.Gate.String()
	}
	return op.Gate.String() + "(" + join(w, op.Params, ", ", w.angle) + ")"
}
