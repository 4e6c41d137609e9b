package ir_test

import (
	"math"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/walshc-project/walshc/internal/circuittest"
	"github.com/walshc-project/walshc/ir"
)

func TestCheckNamesTheBrokenRule(t *testing.T) {
	for want, build := range map[string]func(c *ir.Circuit){
		"cx takes 2 qubits, got 3":           func(c *ir.Circuit) { c.Add(ir.CX, 0, 1, 2) },
		"rz takes 1 parameter, got 0":        func(c *ir.Circuit) { c.Add(ir.RZ, 0) },
		"cx uses q[1] twice":                 func(c *ir.Circuit) { c.Add(ir.CX, 1, 1) },
		"h uses qubit 3":                     func(c *ir.Circuit) { c.Add(ir.H, 3) },
		"measure uses bit 0":                 func(c *ir.Circuit) { c.AddMeasure(0, 0) },
		"NaN, not a finite number":           func(c *ir.Circuit) { c.AddRotation(ir.RX, ir.Number(math.NaN()), 0) },
		"not a declared input":               func(c *ir.Circuit) { c.AddRotation(ir.RX, ir.Symbol("a"), 0) },
		"declared twice":                     func(c *ir.Circuit) { c.AddBits("q", 1) },
		"cannot have size 0":                 func(c *ir.Circuit) { c.AddBits("c", 0) },
		"break is outside any loop":          func(c *ir.Circuit) { c.Add(ir.Break) },
		"if cannot take 0 conditions":        func(c *ir.Circuit) { c.Add(ir.If) },
		"not unitary":                        func(c *ir.Circuit) { c.Append(ir.UnitaryOp([]complex128{1, 1, 0, 1}, 0)) },
		"the layout uses q[0] twice":         func(c *ir.Circuit) { c.Layout = &ir.Layout{Initial: []ir.Qubit{0, 0}, Final: []ir.Qubit{0, 1}} },
		"physical qubits or qubit registers": func(c *ir.Circuit) { c.PhysicalQubits = 2 },
	} {
		var c ir.Circuit
		c.AddQubits("q", 3)
		build(&c)
		if err := c.Check(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestCosts(t *testing.T) {
	c := circuittest.Parse(t, 5, "h 0; cx 0 1; barrier 1 2; cx 2 3; ccx 0 1 2; measure 2 -> 0")
	want := ir.Costs{
		Qubits: 5, UsedQubits: 4, Bits: 5, Gates: 4, TwoQubitGates: 2, WideGates: 1, Depth: 5, TwoQubitDepth: 2,
		Operations: map[string]int{"h": 1, "cx": 2, "barrier": 1, "ccx": 1, "measure": 1},
	}
	if diff := cmp.Diff(want, c.Costs()); diff != "" {
		t.Error(diff)
	}
}

func TestBindLeavesTheOriginalUnbound(t *testing.T) {
	c := circuittest.Parse(t, 1, "rx(a) 0; gphase(a)")
	bound, err := c.Bind(map[string]float64{"a": 0.5})
	if err != nil || bound.String() != "rx(0.5) 0" || bound.Phase.Constant() != 0.5 || len(bound.Inputs) != 0 || c.String() != "rx(a) 0" {
		t.Errorf("got %v, %v", bound, err)
	}
	if _, err := c.Bind(map[string]float64{"b": 1}); err == nil {
		t.Error("bound an input that does not exist")
	}
}

func withText(t *testing.T, text string) *ir.Circuit {
	t.Helper()
	c := &ir.Circuit{Sources: &ir.Sources{}}
	c.AddQubits("q", 2)
	if _, err := c.Sources.Add("f", []byte(text)); err != nil {
		t.Fatal(err)
	}
	return c
}

// headerVersion1 is stored in users' files, and must open in every release.
const headerVersion1 = `// walshc-header: 1
// qubits: 2
// initial_layout: [0,1]
// final_layout: [1,0]
// bits: [{"name":"c\n","size":2,"register":"ro","offset":0}]
// global_phase: "dropped"
`

func TestHeader(t *testing.T) {
	want := ir.Header{
		Qubits: 2, Layout: ir.Layout{Initial: []ir.Qubit{0, 1}, Final: []ir.Qubit{1, 0}},
		PhaseDropped: true, Bits: []ir.BitPlace{{Name: "c\n", Size: 2, Register: "ro"}},
	}
	if got := string(want.AppendText(nil, "//")); got != headerVersion1 {
		t.Errorf("wrote %s", got)
	}
	for _, comment := range []string{"// ", "\t  // ", "//"} { // as written, as pasted into a script, and as reflowed
		c := withText(t, "OPENQASM 3.0; // no walshc-header: here\n"+strings.ReplaceAll(headerVersion1, "// ", comment))
		if got, err := c.ReadHeader("//", false, ir.Limits{}); err != nil || !cmp.Equal(got, &want) || !cmp.Equal(*c.Layout, want.Layout) {
			t.Errorf("after %q, read %+v, %v", comment, got, err)
		}
	}
	for _, damage := range [][2]string{{"header: 1", "header: 2"}, {"[1,0]", "[1,1]"}, {"[1,0]", "[1,"}, {"[1,0]", "[1,null]"}, {"[1,0]", "[1]"}, {"qubits: 2", "qubits: 3"}, {"final_", "last_"}} {
		if _, err := withText(t, strings.Replace(headerVersion1, damage[0], damage[1], 1)).ReadHeader("//", false, ir.Limits{}); err == nil {
			t.Errorf("read a header with %s", damage[1])
		}
	}
}
