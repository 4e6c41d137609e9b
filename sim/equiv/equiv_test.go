package equiv_test

import (
	"context"
	"errors"
	"fmt"
	"testing"

	"github.com/walshc-project/walshc/backends"
	"github.com/walshc-project/walshc/internal/circuittest"
	"github.com/walshc-project/walshc/ir"
	"github.com/walshc-project/walshc/sim/equiv"
)

func read(t *testing.T, body string) *ir.Circuit {
	t.Helper()
	c, err := backends.Read("test.qasm", []byte("OPENQASM 3.0;\ninclude \"stdgates.inc\";\n"+body), ir.ReadOptions{})
	if err != nil {
		t.Fatal(err)
	}
	return c
}

func compare(t *testing.T, a, b *ir.Circuit, o equiv.Options) *equiv.Result {
	t.Helper()
	r, err := equiv.Compare(t.Context(), a, b, o)
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func TestVerdictsEitherWayRound(t *testing.T) {
	const (
		two      = "qubit[2] q; bit[2] c; "
		unbound  = "input float a; input float b; qubit[2] q; "
		teleport = "qubit[3] q; bit[2] c; cx q[0], q[1]; h q[0]; c[0] = measure q[0]; c[1] = measure q[1]; "
		loop     = two + "h q[0]; c[0] = measure q[0]; while (c[0]) { h q[0]; c[0] = measure q[0]; "
		same     = equiv.Equivalent
		differs  = equiv.Different
	)
	for _, test := range []struct {
		name, a, b string
		want       equiv.Verdict
	}{
		{"global phase", two + "z q[0];", two + "rz(pi) q[0];", same},
		{"controlled phase", two + "cz q[0], q[1];", two + "crz(pi) q[0], q[1];", differs},
		{"swap", two + "swap q[0], q[1]; h q[0];", two + "h q[1]; cx q[0], q[1]; cx q[1], q[0]; cx q[0], q[1];", same},
		{"swap left over", two, two + "swap q[0], q[1];", differs},
		{"phase before measurement", two + "h q; c = measure q;", two + "h q; cz q[0], q[1]; t q[0]; c = measure q;", same},
		{"phase on a qubit not measured", two + "c[0] = measure q[0];", two + "t q[1]; c[0] = measure q[0];", differs},
		{"measurement added", two + "h q[0];", two + "h q[0]; c[0] = measure q[0];", differs},
		{"register names", two + "h q[0]; c = measure q;", "qubit[2] r; bit[2] d; h r[0]; d = measure r;", same},
		{"registers reordered", "qubit[2] q; bit d; bit e; x q[0]; d = measure q[0]; e = measure q[1];", "qubit[2] q; bit e; bit d; x q[0]; d = measure q[0]; e = measure q[1];", same},
		{"final layout inferred", two + "h q[0]; swap q[0], q[1]; c = measure q;", two + "h q[0]; c[1] = measure q[0]; c[0] = measure q[1];", same},
		{"both layouts inferred", two + "h q[0]; cx q[0], q[1]; c = measure q;", "bit[2] c; h $7; cx $7, $3; c[0] = measure $7; c[1] = measure $3;", same},
		{"routed back into order", two + "h q[0]; cx q[0], q[1]; t q[1]; h q[1]; c = measure q;", "bit[2] c; h $1; cx $1, $0; swap $0, $1; t $1; h $1; c[0] = measure $0; c[1] = measure $1;", same},
		{"routed back into order, with a spare", two + "h q[0]; cx q[0], q[1]; c = measure q;", "qubit[3] q; bit[2] c; h q[2]; cx q[2], q[1]; swap q[0], q[2]; c[0] = measure q[0]; c[1] = measure q[1];", same},
		{"swap at the start of the same qubits", two + "h q[0]; c = measure q;", two + "swap q[0], q[1]; h q[0]; c = measure q;", differs},
		{"no layout helps", two + "h q[0]; cx q[0], q[1]; c = measure q;", "bit[2] c; h $7; cx $3, $7; c[0] = measure $7; c[1] = measure $3;", differs},
		{"bits crossed", two + "cx q[0], q[1]; c = measure q;", two + "cx q[0], q[1]; c[1] = measure q[0]; c[0] = measure q[1];", differs},
		{"clean spare", two + "cz q[0], q[1];", "qubit[3] q; ccx q[0], q[1], q[2]; z q[2]; ccx q[0], q[1], q[2];", same},
		{"dirty spare", two + "cz q[0], q[1];", "qubit[3] q; ccx q[0], q[1], q[2]; z q[2];", differs},
		{"corrections reordered", teleport + "if (c[1]) x q[2]; if (c[0]) z q[2];", teleport + "if (c[0]) z q[2]; if (c[1]) x q[2];", same},
		{"condition restated", teleport + "if (c == 3) x q[2];", teleport + "if (c[0]) { if (c[1]) rx(pi) q[2]; }", same},
		{"corrections crossed", teleport + "if (c[1]) x q[2]; if (c[0]) z q[2];", teleport + "if (c[0]) x q[2]; if (c[1]) z q[2];", differs},
		{"gate before reset", two + "h q[0]; reset q[0]; h q[0];", two + "reset q[0]; h q[0];", same},
		{"reset dropped", two + "reset q[0];", two, differs},
		{"loop body restated", loop + "x q[1]; }", loop + "h q[1]; z q[1]; h q[1]; }", same},
		{"loop body changed", loop + "x q[1]; }", loop + "z q[1]; }", differs},
		{"parameters merged", unbound + "rz(a) q[0]; cx q[0], q[1]; rz(b) q[0];", unbound + "cx q[0], q[1]; rz(b + a) q[0];", same},
		{"parameter in another basis", unbound + "ry(0.3) q[0]; rx(a) q[0];", unbound + "U(0.3, 0, 0) q[0]; h q[0]; rz(a) q[0]; h q[0];", same},
		{"parameters exchanged", unbound + "rx(a) q[0]; ry(b) q[0];", unbound + "rx(b) q[0]; ry(a) q[0];", differs},
		{"tiny at most values", unbound + "rz(1e-14 * a) q[0];", unbound, equiv.Undecided},
	} {
		a, b := read(t, test.a), read(t, test.b)
		for _, r := range []*equiv.Result{compare(t, a, b, equiv.Options{}), compare(t, b, a, equiv.Options{})} {
			if r.Verdict != test.want {
				t.Errorf("%s: got %+v, want %s", test.name, r, test.want)
			}
		}
	}
}

func TestOneBasisStateIsADifference(t *testing.T) {
	for _, width := range []int{18, 22, 40} {
		layer, operands := "h q;", "q[0]"
		for q := 1; q < width; q++ {
			layer += fmt.Sprintf("cx q[%d], q[%d]; ry(0.%d) q[%d];", q-1, q, q, q)
			operands += fmt.Sprintf(", q[%d]", q)
		}
		start := fmt.Sprintf("qubit[%d] q; %s", width, layer)
		a, b := read(t, start+layer), read(t, fmt.Sprintf("%s ctrl(%d) @ z %s; %s", start, width-1, operands, layer))
		if r := compare(t, a, b, equiv.Options{Tolerance: 1e-2}); r.Verdict != equiv.Different {
			t.Errorf("%d qubits: got %+v", width, r)
		}
	}
}

// What compile emits has passed its own, separate check.
func TestCompiledCircuitsAreNeverDifferent(t *testing.T) {
	const circuits = 120
	proven := 0
	for seed := range uint64(circuits) {
		source := circuittest.Random(seed, circuittest.Shape{Qubits: 3, Gates: 10, Inputs: seed%3 == 1, Flow: seed%3 == 2})
		out, err := backends.Compile(t.Context(), source, backends.Options{Coupling: []string{"", "line:4"}[seed%2]})
		if err != nil {
			t.Fatal(err)
		}
		switch r := compare(t, source, out.Circuit, equiv.Options{Tolerance: 1e-7}); r.Verdict {
		case equiv.Different:
			t.Errorf("seed %d: got %+v\n%v\n%s", seed, r, source, out.Text)
		case equiv.Equivalent:
			proven++
		}
	}
	if proven < circuits*9/10 {
		t.Errorf("only %d of %d are shown equivalent", proven, circuits)
	}
}

// The simulator follows measurements and conditions directly, so it checks their rewriting as gates.
func TestEquivalentDynamicCircuitsHaveTheSameOutcomes(t *testing.T) {
	verdicts := map[equiv.Verdict]int{}
	for seed := range uint64(200) {
		a, body := circuittest.Random(seed, circuittest.Shape{Qubits: 3, Gates: 8, Flow: true}), &ir.Block{}
		for i, op := range a.All() {
			if i != int(seed)%a.Len() {
				body.Append(op)
			}
		}
		b := a.WithBody(body)
		r := compare(t, a, b, equiv.Options{})
		if verdicts[r.Verdict]++; r.Verdict != equiv.Equivalent {
			continue
		}
		var observed [2]*ir.Circuit
		for s, c := range []*ir.Circuit{a, b} {
			observed[s] = c.WithBody(&circuittest.Parse(t, 3, "ry(1) 0; rx(2) 1; cx 0 2; rx(0.5) 2").Block)
			observed[s].AppendBlock(&c.Block)
			for q, bit := range observed[s].AddBits("last", 3) {
				observed[s].AddRotation(ir.RY, ir.Number(0.7), ir.Qubit(q))
				observed[s].AddMeasure(ir.Qubit(q), bit)
			}
		}
		if seen := compare(t, observed[0], observed[1], equiv.Options{Outcomes: true}); seen.Verdict == equiv.Different {
			t.Errorf("seed %d: called equivalent, but %+v\n%v\n%v", seed, seen, a, b)
		}
	}
	if verdicts[equiv.Equivalent] < 10 || verdicts[equiv.Different] < 100 {
		t.Errorf("too few verdicts: %v", verdicts)
	}
}

func TestCancellationIsAnError(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if r, err := equiv.Compare(ctx, read(t, "qubit q;"), read(t, "qubit q; x q;"), equiv.Options{}); r != nil || !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}
