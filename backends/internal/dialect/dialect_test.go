package dialect_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/walshc-project/walshc/backends/internal/braket"
	"github.com/walshc-project/walshc/backends/internal/dialect"
	"github.com/walshc-project/walshc/backends/internal/openqasm"
	"github.com/walshc-project/walshc/backends/internal/quil"
	"github.com/walshc-project/walshc/ir"
	"github.com/walshc-project/walshc/ir/qasm"
	quilreader "github.com/walshc-project/walshc/ir/quil"
)

func forEachDialect(t *testing.T, test func(*testing.T, dialect.Dialect)) {
	for _, d := range []dialect.Dialect{openqasm.Version3(), openqasm.Version2(), braket.Dialect(), quil.Dialect()} {
		t.Run(d.Name, func(t *testing.T) { test(t, d) })
	}
}

func roundTrip(t *testing.T, d dialect.Dialect, c *ir.Circuit) (*dialect.Output, *ir.Circuit) {
	t.Helper()
	if err := c.Check(); err != nil {
		t.Fatal(err)
	}
	out, err := d.Write(c)
	if err != nil {
		t.Fatal(err)
	}
	read := qasm.Read
	if d.Name == "quil" {
		read = quilreader.Read
	}
	back, err := read("out", out.Text, ir.ReadOptions{})
	if err != nil {
		t.Fatalf("%v\n%s", err, out.Text)
	}
	return out, back
}

func TestEveryGateReadsBackAsItself(t *testing.T) {
	forEachDialect(t, func(t *testing.T, d dialect.Dialect) {
		r := rand.New(rand.NewPCG(2, 2))
		var c ir.Circuit
		c.AddQubits("a", 3)
		c.AddQubits("b", 5)
		c.Layout = &ir.Layout{Initial: []ir.Qubit{7, 2}, Final: []ir.Qubit{2, 7}}
		c.AddPhase(ir.Number(0.3))
		add := func(g ir.Gate, controls, negative int) {
			op := ir.Op{Gate: g, Controls: controls, NegControls: negative}
			for _, q := range r.Perm(7)[:g.Info().Qubits+controls] {
				op.Qubits = append(op.Qubits, ir.Qubit(q))
			}
			for range g.Info().Params {
				op.Params = append(op.Params, ir.Number(r.NormFloat64()))
			}
			c.Append(op)
		}
		for _, g := range slices.Concat(d.Portable, d.Gates) {
			add(g, 0, 0)
		}
		for _, g := range d.Controllable {
			add(g, 1, 0)
			add(g, 3, 0)
			if d.NegControls {
				add(g, 1, 1)
				add(g, 3, 2)
			}
		}
		_, back := roundTrip(t, d, &c)
		if diff := cmp.Diff(trace(&c.Block, 0), trace(&back.Block, 0)); diff != "" {
			t.Errorf("(-written +read):\n%s", diff)
		}
		if back.NumQubits() != c.NumQubits() || !cmp.Equal(back.Layout, c.Layout) {
			t.Errorf("read %d qubits and layout %v", back.NumQubits(), back.Layout)
		}
		if d.KeepsPhase && !back.Phase.Equal(c.Phase) {
			t.Errorf("read phase %v", back.Phase)
		}
	})
}

func TestGatesOutsideADialectAreRefused(t *testing.T) {
	forEachDialect(t, func(t *testing.T, d dialect.Dialect) {
		device := ir.Device{Gates: d.Gates, Controllable: d.Controllable, NegControls: d.NegControls}
		for g := range ir.GPhase {
			for _, controls := range [][2]int{{0, 0}, {1, 0}, {1, 1}, {3, 0}} {
				var c ir.Circuit
				op := ir.Op{Gate: g, Controls: controls[0], NegControls: controls[1], Params: make([]ir.Angle, len(g.Info().Params))}
				op.Qubits = c.AddQubits("q", g.Info().Qubits+op.Controls)
				c.Append(op)
				if _, err := d.Write(&c); (err == nil) != device.IsNative(op) {
					t.Errorf("%v: native is %v, and writing gives %v", op, device.IsNative(op), err)
				}
			}
		}
	})
}

func TestHostileNamesStayText(t *testing.T) {
	names := []string{
		"x q[0];\nbit", "a */ b", "\"", "é", "è", "__", "1", "v_1", "my-name", "\xff", "a\u2028b",
		"measure", "measure_1", "pi", "H", "DECLARE", "cnot", "u3", "q", "b", "ro", "bit", "im", "ms", "dt",
	}
	forEachDialect(t, func(t *testing.T, d dialect.Dialect) {
		for shift := range 3 {
			var c ir.Circuit
			angle := ir.Number(1)
			for i, name := range names {
				switch kind := (i + shift) % 3; {
				case kind == 0:
					c.AddQubits(name, 1)
				case kind == 1 || d.Name == "qasm2":
					c.AddBits(name, 2)
				default:
					angle = angle.Add(c.AddInput(name).Scale(float64(i + 2)))
				}
			}
			c.AddRotation(ir.RX, angle, 3)
			c.Append(ir.Op{Gate: ir.Measure, Qubits: []ir.Qubit{5}, Bits: []ir.Bit{7}})
			out, back := roundTrip(t, d, &c)

			renamed := map[string]ir.Angle{}
			for old, name := range out.Inputs {
				renamed[old] = ir.Symbol(name)
			}
			want := fmt.Sprintf("rx(%v) 3; measure 5 -> 7", angle.Substitute(renamed))
			if back.String() != want || back.NumQubits() != c.NumQubits() || back.NumBits() != c.NumBits() || len(back.Inputs) != len(c.Inputs) {
				t.Errorf("read %v, want %s, from\n%s", back.String(), want, out.Text)
			}
			if len(out.Bits) != len(c.BitRegisters) || len(out.Notes) == 0 {
				t.Errorf("got places %v and notes %v", out.Bits, out.Notes)
			}
		}
	})
}

func TestControlFlowKeepsItsMeaning(t *testing.T) {
	forEachDialect(t, func(t *testing.T, d dialect.Dialect) {
		r := rand.New(rand.NewPCG(3, 3))
		for range 200 {
			var c ir.Circuit
			c.AddQubits("q", 1)
			for _, bit := range c.AddBits("c", condBits) {
				c.Append(ir.Op{Gate: ir.Measure, Qubits: []ir.Qubit{0}, Bits: []ir.Bit{bit}})
			}
			c.AppendBlock(randomBlock(r, 2, d.Name != "qasm2", false))
			out, back := roundTrip(t, d, &c)
			for outcomes := range uint64(1 << condBits) {
				outcomes |= r.Uint64() << condBits
				if diff := cmp.Diff(trace(&c.Block, outcomes), trace(&back.Block, outcomes)); diff != "" {
					t.Fatalf("with outcomes %b (-written +read):\n%s\n%s", outcomes, diff, out.Text)
				}
			}
		}
	})
}

// randomBlock draws branches around gates that can be told apart. With rich set, it also draws what changes bits.
func randomBlock(r *rand.Rand, depth int, rich, inLoop bool) *ir.Block {
	b := &ir.Block{}
	for range r.IntN(3) {
		op := ir.Op{Gate: ir.RX, Qubits: []ir.Qubit{0}, Params: []ir.Angle{ir.Number(r.Float64())}}
		flow, bit := &ir.Flow{Conds: []*ir.Cond{randomCond(r, 2)}}, []ir.Bit{ir.Bit(r.IntN(condBits))}
		switch kind := r.IntN(9); {
		case kind < 3 && depth > 0:
			op = ir.Op{Gate: ir.If, Flow: flow}
			if kind == 0 {
				op.Gate, flow.Conds = ir.Switch, append(flow.Conds, randomCond(r, 1))
			}
			for range len(flow.Conds) + r.IntN(2) {
				flow.Blocks = append(flow.Blocks, randomBlock(r, depth-1, rich, inLoop))
			}
		case !rich:
		case kind == 3 && depth > 0:
			body := &ir.Block{}
			body.Append(ir.Op{Gate: ir.Measure, Qubits: op.Qubits, Bits: bit})
			body.AppendBlock(randomBlock(r, depth-1, rich, true))
			// The bit ends the loop once the outcomes run out, and keeps its condition from being constant.
			flow.Conds[0] = &ir.Cond{Kind: ir.CondAnd, Args: []*ir.Cond{ir.BitIs(bit[0], true), flow.Conds[0]}}
			op, flow.Blocks = ir.Op{Gate: ir.While, Flow: flow}, []*ir.Block{body}
		case kind == 4:
			op = ir.Op{Gate: ir.Store, Bits: bit, Flow: flow}
		case kind == 5:
			op = ir.Op{Gate: ir.Measure, Qubits: op.Qubits, Bits: bit}
		case kind == 6 && inLoop:
			op = ir.Op{Gate: ir.Break + ir.Gate(r.IntN(2))}
		}
		b.Append(op)
	}
	return b
}

// trace lists the gates and measurements that run, then the final bits, when
// the measurements give the bits of outcomes in turn.
func trace(b *ir.Block, outcomes uint64) []string {
	m := machine{outcomes: outcomes}
	if m.run(b) == stopped {
		return m.steps
	}
	return append(m.steps, fmt.Sprint(m.bits))
}

const (
	mostSteps = 500
	finished  = ir.I
	stopped   = ir.While
)

type machine struct {
	outcomes uint64
	bits     [condBits]bool
	steps    []string
}

// run returns how the block ended: finished, stopped, or by ir.Break or ir.Continue.
func (m *machine) run(b *ir.Block) ir.Gate {
	holds := func(c *ir.Cond) bool { return c.Holds(func(b ir.Bit) bool { return m.bits[b] }) }
	for _, op := range b.All() {
		end := finished
		switch op.Gate {
		case ir.Break, ir.Continue:
			end = op.Gate
		case ir.Store:
			m.bits[op.Bits[0]] = holds(op.Flow.Conds[0])
		case ir.If, ir.Switch:
			taken := slices.IndexFunc(append(slices.Clip(op.Flow.Conds), ir.Always(true)), holds)
			if taken < len(op.Flow.Blocks) {
				end = m.run(op.Flow.Blocks[taken])
			}
		case ir.While:
			for end != ir.Break && end != stopped && holds(op.Flow.Conds[0]) {
				end = m.run(op.Flow.Blocks[0])
			}
			if end != stopped {
				end = finished
			}
		case ir.Measure:
			m.bits[op.Bits[0]], m.outcomes = m.outcomes&1 == 1, m.outcomes>>1
			fallthrough
		default:
			if m.steps = append(m.steps, op.Base().String()); len(m.steps) == mostSteps {
				end = stopped
			}
		}
		if end != finished {
			return end
		}
	}
	return finished
}

func TestManyRenamesGiveFewNotes(t *testing.T) {
	var c ir.Circuit
	for i := range 1000 {
		c.AddBits(string(rune('一'+i)), 1)
	}
	out, back := roundTrip(t, openqasm.Version2(), &c)
	if len(out.Notes) != 21 || !strings.Contains(out.Notes[20].Message, "more names") || len(back.BitRegisters) != 1000 {
		t.Errorf("got %d notes and %d registers", len(out.Notes), len(back.BitRegisters))
	}
}

func BenchmarkWrite(b *testing.B) {
	const gates = 300_000
	r := rand.New(rand.NewPCG(4, 4))
	var c ir.Circuit
	c.AddQubits("q", 100)
	for c.Len() < gates {
		q := ir.Qubit(r.IntN(99))
		c.Add(ir.H, q)
		c.Add(ir.CX, q, q+1)
		c.AddRotation(ir.RZ, ir.Number(r.NormFloat64()), q)
	}
	for _, d := range []dialect.Dialect{openqasm.Version3(), openqasm.Version2(), braket.Dialect(), quil.Dialect()} {
		b.Run(d.Name, func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				if _, err := d.Write(&c); err != nil {
					b.Fatal(err)
				}
			}
			b.ReportMetric(gates*float64(b.N)/b.Elapsed().Seconds(), "gates/s")
		})
	}
}
