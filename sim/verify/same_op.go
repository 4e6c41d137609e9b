package verify

import (
	"slices"

	"github.com/walshc-project/walshc/ir"
)

// sameOp compares two operations but for their conditions and blocks.
func sameOp(a, b *ir.Op) bool {
	if a.Gate != b.Gate || a.Controls != b.Controls {
		*a, *b = a.Base(), b.Base()
	}
	if a.Gate != b.Gate || a.Controls != b.Controls || a.NegControls != b.NegControls {
		return false
	}
	switch {
	case a.Gate == ir.Delay, a.Gate == ir.Box:
		if !sameDuration(a, b) {
			return false
		}
	case !slices.EqualFunc(a.Params, b.Params, ir.Angle.Equal):
		return false
	}
	switch {
	case a.Gate == ir.Store:
		return a.Bits[0] == b.Bits[0]
	case a.Flow != nil:
		return true // Its qubits and bits are those of its blocks.
	case slices.Equal(a.Qubits, b.Qubits):
		return slices.Equal(a.Bits, b.Bits)
	case a.Gate == ir.Barrier, a.Gate == ir.Delay:
		return sameSet(a.Qubits, b.Qubits)
	}
	return len(a.Qubits) == len(b.Qubits) && slices.Equal(a.Qubits[a.Controls:], b.Qubits[a.Controls:]) &&
		sameSet(a.Qubits[:a.NegControls], b.Qubits[:a.NegControls]) && sameSet(a.Qubits[:a.Controls], b.Qubits[:a.Controls])
}

func sameSet(a, b []ir.Qubit) bool {
	return slices.Equal(slices.Sorted(slices.Values(a)), slices.Sorted(slices.Values(b)))
}

// sameDuration allows for the rounding in a change of unit.
func sameDuration(a, b *ir.Op) bool {
	if len(a.Params) == 0 || len(b.Params) == 0 {
		return len(a.Params) == len(b.Params)
	}
	perSecond := [...]float64{ir.Nanoseconds: 1e9, ir.Microseconds: 1e6, ir.Milliseconds: 1e3, ir.Seconds: 1, ir.Ticks: 1}
	x, y := a.Params[0].Constant()/perSecond[a.Unit], b.Params[0].Constant()/perSecond[b.Unit]
	return (a.Unit == ir.Ticks) == (b.Unit == ir.Ticks) && max(x, y)-min(x, y) <= 1e-14*x
}
