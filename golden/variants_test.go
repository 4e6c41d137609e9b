package golden

import (
	"fmt"
	"testing"

	"github.com/walshc-project/walshc/backends"
	"github.com/walshc-project/walshc/ir"
	"github.com/walshc-project/walshc/passes"
)

var levels = []passes.Level{passes.O0, passes.O1, passes.O2, passes.O3}

// backendTable has the options that pick each writer, as users pick it.
var backendTable = []backends.Options{
	{Format: backends.QASM3},
	{Format: backends.QASM2},
	{Format: backends.Braket, Target: "braket"},
	{Format: backends.Quil, Target: "quil"},
}

// eachVariant runs test with every backend at every level.
func eachVariant(t *testing.T, test func(t *testing.T, o backends.Options)) {
	t.Helper()
	for _, o := range backendTable {
		for n, level := range levels {
			o.Level = level
			t.Run(fmt.Sprintf("%s-O%d", o.Format, n), func(t *testing.T) { test(t, o) })
		}
	}
}

// must returns a function so that a call's two results can be its arguments.
func must[T any](value T, err error) func(testing.TB) T {
	return func(tb testing.TB) T {
		tb.Helper()
		if err != nil {
			tb.Fatal(err)
		}
		return value
	}
}

// compile returns a verified output, whose Circuit it has read from the text afresh.
func compile(t *testing.T, source *ir.Circuit, o backends.Options) *backends.Output {
	t.Helper()
	out := must(backends.Compile(t.Context(), source, o))(t)
	if status := out.Report.Verification.Status; status != "verified" {
		t.Fatalf("the status is %s", status)
	}
	out.Circuit = must(backends.Read("output", out.Text, ir.ReadOptions{}))(t)
	return out
}

func TestEveryFormatHasAVariant(t *testing.T) {
	for i, format := range backends.Formats() {
		if i >= len(backendTable) || backendTable[i].Format != format {
			t.Errorf("row %d of backendTable is not %s", i, format)
		}
	}
}
