package ir_test

import (
	"reflect"
	"testing"

	"github.com/walshc-project/walshc/ir"
)

func TestAppendRangeCopiesWhatAppendWould(t *testing.T) {
	var source, nested ir.Block
	nested.Add(ir.Break)
	source.AddRotation(ir.RZ, ir.Number(1), 0)
	source.Add(ir.CX, 0, 1)
	source.AddMeasure(1, 2)
	source.Append(ir.Op{Gate: ir.RX, Controls: 2, NegControls: 1, Qubits: []ir.Qubit{2, 0, 1}, Params: []ir.Angle{ir.Symbol("a")}, Pos: 7})
	source.AddRotation(ir.CP, ir.Number(2), 2, 1)
	source.AddIf(ir.BitIs(2, true), &nested)
	source.Add(ir.H, 2)
	for to := range source.Len() + 1 {
		for from := range to + 1 {
			var got, want ir.Block
			got.AddRotation(ir.RY, ir.Number(3), 1)
			want.AddRotation(ir.RY, ir.Number(3), 1)
			got.AppendRange(&source, from, to)
			for i := from; i < to; i++ {
				want.Append(source.At(i))
			}
			if !reflect.DeepEqual(got, want) {
				t.Errorf("[%d, %d) gives %v, want %v", from, to, &got, &want)
			}
		}
	}
}
