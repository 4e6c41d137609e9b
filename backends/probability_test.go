package backends_test

import (
	"slices"
	"testing"

	"github.com/walshc-project/walshc/backends"
	"github.com/walshc-project/walshc/ir"
)

func TestAProbabilityOfAllQubitsFollowsThoseThatAreUsed(t *testing.T) {
	for _, targets := range []string{"", " all"} {
		source := "qubit[4] q; h q[0]; cnot q[0], q[3]; cnot q[3], q[2]; cnot q[2], q[0];\n#pragma braket result probability" + targets
		out := got(compileText(t, source, backends.Options{Target: "iqm-garnet"}))(t)
		final := out.Report.FinalLayout
		if want := []ir.Qubit{final[0], final[2], final[3]}; !slices.Equal(out.Circuit.Results[0].Qubits, want) {
			t.Errorf("the result does not read %v:\n%s", want, out.Text)
		}
	}
	_, err := compileText(t, "qubit[2] q; h q;\n#pragma braket result expectation z all", backends.Options{Target: "iqm-garnet"})
	wantRefusal(t, err, `no working qubit 0`)
}
