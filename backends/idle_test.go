package backends_test

import (
	"strings"
	"testing"

	"github.com/walshc-project/walshc/backends"
)

// Braket's simulator gives this source 8 amplitudes, and 4 without the gates on q[1].
func TestAResultOfAllQubitsKeepsItsShape(t *testing.T) {
	const gates = "qubit[4] q; h q[0]; x q[1]; x q[1]; x q[2];\n#pragma braket result "
	for result, want := range map[string]string{"state_vector": "x q[2];\ni q[1];\n#", "probability q[0], q[1]": "x q[2];\n#"} {
		if out := got(compileText(t, gates+result, backends.Options{Target: "braket"}))(t); !strings.Contains(string(out.Text), want) {
			t.Errorf("%s gives\n%s", result, out.Text)
		}
	}
	_, err := compileText(t, gates+"expectation z all", backends.Options{Target: "ionq-forte"})
	wantRefusal(t, err, `:2:1: .*qubit 1 has one in only one`)
}
