package backends_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/walshc-project/walshc/backends"
	"github.com/walshc-project/walshc/ir"
)

func TestAnEarlierOutputTakesANewLayout(t *testing.T) {
	source := got(backends.Read("source", []byte(triangle), ir.ReadOptions{}))(t)
	for _, format := range []backends.Format{backends.QASM3, backends.QASM2} {
		// The qubits start out of order and apart, so the output is routed through spare ones.
		first := got(backends.Compile(t.Context(), source, backends.Options{Target: "ibm-heron", Format: format, InitialLayout: []ir.Qubit{106, 100, 103}}))(t)
		for _, c := range []struct {
			o    backends.Options
			want []ir.Qubit
		}{
			{backends.Options{Target: "ibm-heron"}, []ir.Qubit{106, 100, 103}},
			{backends.Options{Target: "ibm-heron", InitialLayout: []ir.Qubit{3, 4, 5}}, []ir.Qubit{3, 4, 5}},
			{backends.Options{Target: "ibm-heron", TrivialLayout: true}, []ir.Qubit{0, 1, 2}},
			{backends.Options{Target: "aqt-ibex", InitialLayout: []ir.Qubit{7, 2, 4}}, []ir.Qubit{7, 2, 4}},
			{backends.Options{Target: "iqm-garnet"}, nil},
		} {
			second := got(compileText(t, string(first.Text), c.o))(t)
			if c.want != nil && !slices.Equal(second.Report.InitialLayout, c.want) {
				t.Errorf("%s for %s starts on %v, want %v", format, c.o.Target, second.Report.InitialLayout, c.want)
			}
			sameOutcomes(t, source, second.Circuit)
		}
	}
}

func TestUsersAreToldOfWhatTheyMayNotExpect(t *testing.T) {
	for _, c := range []struct {
		body string
		o    backends.Options
		want string
	}{
		{"h $5;", backends.Options{Target: "ibm-heron", TrivialLayout: true}, "leaves each on its own label"},
		{"qubit q; h q;", backends.Options{Target: "ibm-heron", Format: backends.IBMJob}, "measures nothing"},
	} {
		notes := got(compileText(t, qasmStart+c.body, c.o))(t).Notes
		if !slices.ContainsFunc(notes, func(d *ir.Diagnostic) bool { return strings.Contains(d.Message, c.want) }) {
			t.Errorf("%s has the notes %v, want %q", c.body, notes, c.want)
		}
	}
}
