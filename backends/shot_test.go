package backends_test

import (
	"slices"
	"strings"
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

func TestRigettiTakesOnlyAnOpeningReset(t *testing.T) {
	for _, format := range []backends.Format{backends.Quil, backends.Braket} {
		o := backends.Options{Target: "rigetti-cepheus", Format: format}
		out := got(compileText(t, "DECLARE ro BIT\nRESET\nX 0\nMEASURE 0 ro", o))(t)
		if out.Report.Operations["reset"] != 0 || out.Report.Gates != 1 || !strings.Contains(out.Notes.Error(), "opening reset") {
			t.Errorf("got the notes %v and the text\n%s", out.Notes, out.Text)
		}
		_, err := compileText(t, "RESET\nX 0\nRESET 0", o)
		wantRefusal(t, err, `^source:3:1: .*has no reset`)
	}
}
