package passes_test

import (
	"testing"

	"github.com/walshc-project/walshc/internal/circuittest"
	"github.com/walshc-project/walshc/ir"
	"github.com/walshc-project/walshc/passes"
)

func TestALongCircuitIsEditedAcrossItsPieces(t *testing.T) {
	const quiet = 140_000 // more than a piece
	c := circuittest.Parse(t, 3, "measure 2 -> 0")
	busy := circuittest.Parse(t, 3, "h 0; cx 0 1; t 1; cz 1 2; rz(0.3) 1; h 1; cx 1 2; h 2; measure 0 -> 0")
	for range 2 {
		for range quiet {
			c.Add(ir.Reset, 0)
		}
		c.AppendBlock(&busy.Block)
	}
	o := passes.Options{Device: ir.Device{Gates: []ir.Gate{ir.RZ, ir.SX, ir.X, ir.CZ}}, Level: passes.O1}
	if got, want := compile(t, c, o).Costs().Gates, 2*compile(t, busy, o).Costs().Gates; got > want {
		t.Errorf("got %d gates, where the two busy parts alone take %d", got, want)
	}
}
