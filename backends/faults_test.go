package backends_test

import (
	"bytes"
	"context"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/walshc-project/walshc/backends"
	"github.com/walshc-project/walshc/internal/cli"
	"github.com/walshc-project/walshc/ir"
	"github.com/walshc-project/walshc/ir/witness"
	"github.com/walshc-project/walshc/passes"
)

var widths = []int{8, 100}

// busyProgram gives every pass something to do. Its header makes it the output of an earlier compile that ended permuted.
func busyProgram(width int) string {
	order := make([]string, width)
	for i := range order {
		order[i] = fmt.Sprint(i)
	}
	text := "OPENQASM 3.0;\n// walshc-header: 1\n"
	text += fmt.Sprintf("// qubits: %d\n// initial_layout: [%s]\n// final_layout: [1,0,%s]\n", width, strings.Join(order, ","), strings.Join(order[2:], ","))
	text += fmt.Sprintf("include \"stdgates.inc\";\nqubit[%d] q;\nbit[2] c;\nbit d;\n", width)
	for i := 1; i < width; i++ {
		text += fmt.Sprintf("ry(0.%d1) q[%d]; cx q[%d], q[%d];\n", i, i, i-1, i)
	}
	// A diagonal gate can pass from one block of three cx to the next, which saves one.
	block := "cx q[0], q[1]; rx(0.3) q[0]; ry(0.4) q[1]; cx q[1], q[0]; ry(0.5) q[0]; rx(0.6) q[1]; cx q[0], q[1]; rx(0.7) q[0]; ry(0.8) q[1];\n"
	text += "barrier q[0], q[1], q[2];\n" + block + "cx q[1], q[2];\n" + block + "barrier q[0], q[1], q[2];\n"
	text += strings.Repeat("cx q[0], q[1]; cx q[1], q[2]; cx q[2], q[0]; ", 3) + "rz(0.3) q[2]; barrier q[0], q[1], q[2];\n"
	text += "barrier q;\n"
	last := min(width, 8) - 1
	for i := range last {
		text += fmt.Sprintf("cx q[%d], q[%d];\n", i, i+1)
	}
	text += "barrier q;\n"
	for b := range last + 1 {
		for a := range b {
			text += fmt.Sprintf("cp(0.%d%d3) q[%d], q[%d];\n", a+1, b, a, b)
		}
	}
	return text + `barrier q;
h q[0]; t q[0]; h q[0]; s q[0]; h q[0]; t q[0];
cx q[0], q[1]; rz(0.3) q[0]; cx q[0], q[1];
swap q[2], q[3];
ctrl(3) @ x q[0], q[1], q[2], q[4];
ccx q[0], q[1], q[2]; ry(0.7) q[2]; ccx q[0], q[1], q[2];
cx q[2], q[3]; rz(1e-10) q[3]; cx q[2], q[3];
d = measure q[4];
cp(0.4) q[0], q[3]; rx(0.2) q[3]; crx(0.9) q[3], q[0]; ry(0.6) q[0]; cry(1.1) q[0], q[3];
cx q[1], q[3]; h q[1]; cx q[1], q[0];
c[0] = measure q[0];
c[1] = measure q[1];
`
}

// compileFile runs the command line, and returns its status and messages. It fails if a failed run wrote anything.
func compileFile(ctx context.Context, t *testing.T, program string, flags ...string) (int, string) {
	t.Helper()
	dir := t.TempDir()
	out := filepath.Join(dir, "out")
	if err := os.WriteFile(out, []byte("old"), 0o600); err != nil {
		t.Fatal(err)
	}
	var stdout, stderr bytes.Buffer
	args := append([]string{"compile", "-", "-o", out, "--report", filepath.Join(dir, "report.json")}, flags...)
	status := cli.Run(ctx, args, strings.NewReader(program), &stdout, &stderr)
	files, _ := os.ReadDir(dir)
	if text, _ := os.ReadFile(out); status != 0 && (string(text) != "old" || len(files) != 1 || stdout.Len() > 0) {
		t.Errorf("a run with status %d wrote something", status)
	}
	return status, stderr.String()
}

func mustFailCheck(ctx context.Context, t *testing.T, program, mention string, flags ...string) {
	t.Helper()
	if status, messages := compileFile(ctx, t, program, flags...); status != 4 || !strings.Contains(messages, mention) {
		t.Errorf("status %d, want 4 with %q: %s", status, mention, messages)
	}
}

// damage changes the first operation that it applies to.
type damage struct {
	name    string
	applies func(ir.Op) bool
	change  func(dst *ir.Block, op ir.Op)
}

var damages = []damage{
	{"a dropped gate", func(op ir.Op) bool { return len(op.Qubits) == 2 }, func(*ir.Block, ir.Op) {}},
	{
		"a flipped sign", func(op ir.Op) bool {
			return len(op.Params) > 0 && op.Params[0].Constant() > 0.01 && op.Params[0].Constant() < 3
		},
		func(dst *ir.Block, op ir.Op) {
			op.Params = append([]ir.Angle{op.Params[0].Scale(-1)}, op.Params[1:]...)
			dst.Append(op)
		},
	},
	{
		"swapped operands", func(op ir.Op) bool { return op.Gate == ir.CX || op.Gate == ir.ECR },
		func(dst *ir.Block, op ir.Op) { dst.Add(op.Gate, op.Qubits[1], op.Qubits[0]) },
	},
	{
		"a measurement into another bit", func(op ir.Op) bool { return op.Gate == ir.Measure },
		func(dst *ir.Block, op ir.Op) { dst.AddMeasure(op.Qubits[0], (op.Bits[0]+1)%3) },
	},
}

func (d damage) apply(t *testing.T, b *ir.Block) *ir.Block {
	t.Helper()
	damaged, done := &ir.Block{Phase: b.Phase}, false
	for _, op := range b.All() {
		if !done && d.applies(op) {
			d.change(damaged, op)
			done = true
		} else {
			damaged.Append(op)
		}
	}
	if !done {
		t.Errorf("the circuit has no place for %s", d.name)
	}
	return damaged
}

// windowHolding returns the window that covers the first two-qubit gate of a step's result.
func windowHolding(step *witness.Step) int {
	at := int32(0)
	for len(step.Body.Operands(int(at))) != 2 {
		at++
	}
	for i, w := range step.Proof.Windows {
		if at -= w.New; at < 0 {
			return i
		}
	}
	return -1
}

func stepBreaks(t *testing.T) map[string]func(*witness.Step) {
	breaks := map[string]func(*witness.Step){
		"a wrong layout": exchangeTwoQubits,
		// The witness is made to fit the damage, so only the comparison itself can object.
		"a forged witness": func(step *witness.Step) {
			if step.Proof == nil {
				step.Placement = slices.Repeat(step.Placement[:1], len(step.Placement))
				return
			}
			forged := *step.Proof
			forged.Windows = slices.Clone(forged.Windows)
			w := &forged.Windows[windowHolding(step)]
			w.Kind, w.New = max(w.Kind, witness.Rewrite), w.New-1
			step.Body, step.Proof = damages[0].apply(t, step.Body), &forged
		},
	}
	for _, d := range damages {
		breaks[d.name] = func(step *witness.Step) { step.Body = d.apply(t, step.Body) }
	}
	return breaks
}

// exchangeTwoQubits renames two qubits throughout a step's result, and tells nobody.
func exchangeTwoQubits(step *witness.Step) {
	at := 0
	for len(step.Body.Operands(at)) != 2 {
		at++
	}
	a, b := step.Body.Operands(at)[0], step.Body.Operands(at)[1]
	step.Body = step.Body.Map(func(op ir.Op) ir.Op {
		op.Qubits = slices.Clone(op.Qubits)
		for i, q := range op.Qubits {
			if q == a || q == b {
				op.Qubits[i] = a + b - q
			}
		}
		return op
	})
}

// flagsThatRun returns, for each pass, flags under which it changes the program.
func flagsThatRun(t *testing.T, width int) map[string][]string {
	found := map[string][]string{}
	for _, flags := range [][]string{
		{"--target", "braket", "-O1"},
		{"--target", "braket"},
		{"--keep-order", "--basis", "rz,sx,x,ecr", "-O0"},
		{"--coupling", fmt.Sprint("line:", width), "--basis", "rz,sx,x,ecr"},
		{"--basis", "prx,cx"},
		{"--prefer", "depth", "-O1"},
		{"-O3"},
		{"--coupling", fmt.Sprint("line:", width), "-O3"},
	} {
		ctx := backends.BreakPass(t.Context(), func(step *witness.Step) {
			if found[step.Pass] == nil {
				found[step.Pass] = flags
			}
		})
		if status, messages := compileFile(ctx, t, busyProgram(width), flags...); status != 0 {
			t.Fatalf("%v: status %d: %s", flags, status, messages)
		}
	}
	return found
}

func TestEachBrokenPassFailsTheCheck(t *testing.T) {
	for _, width := range widths {
		flags := flagsThatRun(t, width)
		for _, pass := range passes.Table() {
			if flags[pass.Name] == nil {
				t.Errorf("nothing here makes the pass %s change a circuit of %d qubits", pass.Name, width)
				continue
			}
			for name, breakStep := range stepBreaks(t) {
				t.Run(fmt.Sprintf("%d/%s/%s", width, pass.Name, name), func(t *testing.T) {
					ctx := backends.BreakPass(t.Context(), func(step *witness.Step) {
						if step.Pass == pass.Name {
							breakStep(step)
						}
					})
					mustFailCheck(ctx, t, busyProgram(width), "after the pass "+pass.Name, flags[pass.Name]...)
				})
			}
		}
	}
}

func TestEachBrokenWriterFailsTheCheck(t *testing.T) {
	breaks := map[string]func(*ir.Circuit) *ir.Circuit{
		"a wrong final layout": func(c *ir.Circuit) *ir.Circuit {
			layout := c.Placement()
			layout.Final = slices.Concat(layout.Final[1:], layout.Final[:1])
			c = c.WithBody(&c.Block)
			c.Layout = &layout
			return c
		},
		"a lost layout": func(c *ir.Circuit) *ir.Circuit {
			c = c.WithBody(&c.Block)
			c.Layout = nil
			return c
		},
		"registers in another order": func(c *ir.Circuit) *ir.Circuit {
			c = c.WithBody(&c.Block)
			c.BitRegisters = []ir.Register{c.BitRegisters[1], c.BitRegisters[0]}
			return c
		},
	}
	for _, d := range damages {
		breaks[d.name] = func(c *ir.Circuit) *ir.Circuit { return c.WithBody(d.apply(t, &c.Block)) }
	}
	for _, width := range widths {
		for _, format := range []string{"qasm3", "qasm2", "braket", "quil"} {
			for name, breakCircuit := range breaks {
				t.Run(fmt.Sprintf("%d/%s/%s", width, format, name), func(t *testing.T) {
					ctx := backends.BreakWriter(t.Context(), breakCircuit)
					mustFailCheck(ctx, t, busyProgram(width), "failed its check", "--format", format)
					if status, messages := compileFile(ctx, t, busyProgram(width), "--format", format, "--verify", "off"); status != 0 {
						t.Errorf("something other than the check objects: %s", messages)
					}
				})
			}
		}
	}
}

func TestBrokenRoutingFailsTheCheck(t *testing.T) {
	program := busyProgram(100) + "cx q[5], q[50]; cx q[50], q[90]; cx q[90], q[5];"
	onRoute := func(change func(step *witness.Step, w *witness.Window)) context.Context {
		return backends.BreakPass(t.Context(), func(step *witness.Step) {
			if step.Pass != "route" {
				return
			}
			forged := *step.Proof
			forged.Windows = slices.Clone(forged.Windows)
			step.Proof = &forged
			change(step, &forged.Windows[slices.IndexFunc(forged.Windows, func(w witness.Window) bool { return w.Kind == witness.Exchange })])
		})
	}
	for name, test := range map[string]struct {
		ctx     context.Context
		mention string
	}{
		"a swap that is claimed and not made": {onRoute(func(step *witness.Step, w *witness.Window) {
			w.New--
			step.Body = damage{"a swap", func(op ir.Op) bool { return op.Gate == ir.Swap }, damages[0].change}.apply(t, step.Body)
		}), "after the pass route"},
		"a swap that is made and not claimed": {onRoute(func(_ *witness.Step, w *witness.Window) { w.Kind = witness.Rewrite }), "after the pass route"},
		"a swap of other qubits":              {onRoute(func(_ *witness.Step, w *witness.Window) { w.A = (max(w.A, w.B) + 7) % 156 }), "after the pass route"},
		// The pair cancels, so the operator is right and only the device can object.
		"a gate on an uncoupled pair": {backends.BreakText(t.Context(), func(text []byte) []byte {
			return append(text, "cz $0, $100;\ncz $0, $100;\n"...)
		}), "no link"},
		"a wrong final layout": {backends.BreakWriter(t.Context(), func(c *ir.Circuit) *ir.Circuit {
			layout := ir.Layout{Initial: c.Layout.Initial, Final: slices.Clone(c.Layout.Final)}
			layout.Final[20], layout.Final[70] = layout.Final[70], layout.Final[20]
			c = c.WithBody(&c.Block)
			c.Layout = &layout
			return c
		}), "layout is not where"},
	} {
		t.Run(name, func(t *testing.T) { mustFailCheck(test.ctx, t, program, test.mention, "--target", "ibm-heron") })
	}
}

func TestBrokenRenumberingFailsTheCheck(t *testing.T) {
	source, err := backends.Read("source", []byte(busyProgram(5)), ir.ReadOptions{})
	if err != nil {
		t.Fatal(err)
	}
	breaks := map[string]func(*ir.Circuit) *ir.Circuit{
		"a wrong layout": func(c *ir.Circuit) *ir.Circuit {
			layout := c.Placement()
			layout.Initial = slices.Concat(layout.Initial[1:], layout.Initial[:1])
			c = c.WithBody(&c.Block)
			c.Layout = &layout
			return c
		},
	}
	for _, d := range []damage{damages[0], damages[1], damages[3]} {
		breaks[d.name] = func(c *ir.Circuit) *ir.Circuit { return c.WithBody(d.apply(t, &c.Block)) }
	}
	// The first output is renumbered for the second device, and the second has a box to open.
	for _, targets := range [][2]string{{"ibm-heron", "iqm-garnet"}, {"iqm-garnet", "generic"}} {
		first, err := backends.Compile(t.Context(), source, backends.Options{Target: targets[0]})
		if err != nil {
			t.Fatal(err)
		}
		if status, messages := compileFile(t.Context(), t, string(first.Text), "--target", targets[1]); status != 0 {
			t.Fatalf("status %d: %s", status, messages)
		}
		for name, breakCircuit := range breaks {
			t.Run(targets[0]+"/"+name, func(t *testing.T) {
				mustFailCheck(backends.BreakAdoption(t.Context(), breakCircuit), t, string(first.Text), "failed its check", "--target", targets[1])
			})
		}
	}
}

func TestBrokenTextFailsTheCheck(t *testing.T) {
	const program = `OPENQASM 3.0; include "stdgates.inc"; input float a; qubit[2] q; bit[2] c;
gphase(0.25); rx(a) q[0]; c[0] = measure q[0]; if (c[0]) x q[1]; cx q[0], q[1];`
	for _, test := range []struct{ format, from, to string }{
		{"qasm3", "gphase(0.25)", "gphase(0.26)"},
		{"qasm3", "rx(a)", "rx(1.0000001 * a)"},
		{"qasm3", "if (c[0])", "if (!c[0])"},
		{"qasm3", "if (c[0])", "if (c[1])"},
		{"qasm3", "cx ", "cz "},
		{"qasm3", "cx ", "cx, "},
		{"qasm3", "walshc-header", "something else"},
		{"quil", "JUMP-UNLESS", "JUMP-WHEN"},
	} {
		ctx := backends.BreakText(t.Context(), func(text []byte) []byte {
			if !bytes.Contains(text, []byte(test.from)) {
				t.Errorf("no %q in %s", test.from, text)
			}
			return bytes.Replace(text, []byte(test.from), []byte(test.to), 1)
		})
		mustFailCheck(ctx, t, program, "failed its check", "--format", test.format)
	}
}
