package passes_test

import (
	"strings"
	"testing"

	"github.com/walshc-project/walshc/internal/circuittest"
	"github.com/walshc-project/walshc/ir"
	"github.com/walshc-project/walshc/passes"
)

// Each pass must change one circuit, and leave alone a near miss.
func TestWhenEachPassFires(t *testing.T) {
	const (
		block    = "cx 0 1; rx(0.3) 0; ry(0.4) 1; cx 1 0; ry(0.5) 0; rx(0.6) 1; cx 0 1; rx(0.7) 0; ry(0.8) 1; "
		ladder   = "cx 0 1; cx 1 2; cx 2 3; cx 3 4; "
		parities = "cx 0 1; cx 1 2; cx 0 1; cx 1 2; "
		dense    = "rzz(0.1) 0 1; rzz(0.2) 0 2; rzz(0.3) 0 3; rzz(0.4) 0 4; rzz(0.5) 1 2; rzz(0.6) 1 3; rzz(0.7) 1 4; rzz(0.8) 2 3; rzz(0.9) 2 4; rzz(1.1) 3 4"
	)
	type trigger struct {
		passes.Options
		hit, miss string
	}
	measuresLast, oneWay := generic, gridDevice(1, 9)
	measuresLast.MeasureLast, oneWay.Links = true, []ir.Link{{From: 0, To: 1}}
	inOrder := []ir.Qubit{0, 1, 2, 3, 4, 5, 6, 7, 8}
	plain := passes.Options{Device: generic}
	triggers := map[string]trigger{
		"gather-measures": {passes.Options{Device: generic, KeepOrder: true}, "measure 0 -> 0; h 1", "measure 0 -> 0; h 0"},
		"cancel":          {plain, "cx 0 1; t 0; cx 0 1", "cx 0 1; t 1; cx 0 1"},
		"relabel":         {passes.Options{Device: generic, Level: passes.O1}, "cx 0 1; cx 1 0; cx 0 1", "cx 0 1; cx 1 0; t 0; cx 0 1"},
		"toffoli":         {plain, "ccx 0 1 2; t 2; ccx 0 1 2", "ccx 0 1 2; t 2; ccx 0 3 4"},
		"split":           {passes.Options{Device: devices[7]}, "ctrl(3) @ rz(0.3) 0 1 2 3", "ctrl(3) @ ry(0.3) 0 1 2 3"},
		"lower":           {passes.Options{Device: fractional}, "rzz(2) 0 1", "rzz(1) 0 1"},
		"prune":           {passes.Options{Device: generic, Tolerance: 1e-4}, "cx 0 1; rz(1e-5) 1; cx 0 1", "cx 0 1; rz(1e-3) 1; cx 0 1"},
		"parity":          {passes.Options{Device: gridDevice(1, 9), Prefer: passes.PreferDepth}, dense, strings.ReplaceAll(dense, ";", "; barrier 0 1 2 3 4;")},
		"pauli":           {plain, parities + "cx 0 2", "cx 0 1; cx 1 2; cx 2 3"},
		"fuse":            {plain, "h 0; z 0; h 0", "h 0; barrier 0; z 0; barrier 0; h 0"},
		"resynthesise":    {passes.Options{Device: generic, KeepOrder: true}, block + "cx 1 0", block + "cx 1 2"},
		"balance":         {shallowest, ladder + "cx 4 5; cx 5 6; cx 6 7; cx 7 8", ladder + "h 4; cx 4 5; cx 5 6; cx 6 7; cx 7 8"},
		"layout":          {passes.Options{Device: gridDevice(1, 9)}, "cx 0 1", "cx 0 1"},
		"route":           {passes.Options{Device: gridDevice(1, 9), InitialLayout: inOrder}, "cx 0 2", "cx 0 1"},
		"pauli-links":     {passes.Options{Device: gridDevice(1, 9), InitialLayout: inOrder, Level: passes.O3, KeepOrder: true}, "ccx 0 1 3", ladder + "h 4"},
		"fit":             {passes.Options{Device: generic, Level: passes.O3, KeepOrder: true}, block + "cx 1 2; " + block + "h 2", "ccx 0 1 2"},
		"schedule":        {shallowest, "cx 0 1; cx 0 2; cx 2 3; cx 3 4", ladder + "h 4"},
		"entangle":        {passes.Options{Device: oneWay, InitialLayout: inOrder}, "cx 1 0", "cx 0 1"},
		"pulses":          {passes.Options{Device: iqm}, "h 0; cz 0 1", "cz 0 1"},
		"rebase":          {passes.Options{Device: ibm, Level: passes.O0}, "h 0", "sx 0"},
		"defer-measures":  {passes.Options{Device: measuresLast}, "measure 0 -> 0; h 1", "measure 0 -> 0; h 0"},
	}
	for _, pass := range passes.Table() {
		test, ok := triggers[pass.Name]
		if !ok {
			t.Errorf("the pass %s has no case here", pass.Name)
			continue
		}
		hit, miss := circuittest.Parse(t, 9, test.hit), circuittest.Parse(t, 9, test.miss)
		switch pass.Name {
		case "gather-measures":
			hit.Layout = &ir.Layout{Initial: inOrder, Final: append([]ir.Qubit{1, 0}, inOrder[2:]...)}
			miss.Layout = hit.Layout
		case "layout":
			miss = physical(miss)
		}
		if !uses(t, pass.Name, hit, test.Options) {
			t.Errorf("%s left alone %s", pass.Name, test.hit)
		}
		if uses(t, pass.Name, miss, test.Options) {
			t.Errorf("%s changed %s", pass.Name, test.miss)
		}
	}
}
