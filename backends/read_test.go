package backends_test

import (
	"strings"
	"testing"

	"github.com/walshc-project/walshc/backends"
	"github.com/walshc-project/walshc/ir"
)

func TestQuilIsKnownWhateverEndsItsFirstLine(t *testing.T) {
	for _, text := range []string{
		"DECLARE ro BIT[2];\nH 0", "DECLARE ro BIT[2]; H 0; MEASURE 0 ro[0];", "H 0#costs $5", "PRAGMA NOTE \"$5\"\nH 0",
		"RX(t[0]) 0;\nDECLARE t REAL[1]", "MEASURE 0 ro[0];\nDECLARE ro BIT[1]",
	} {
		if c, err := backends.Read("source", []byte(text), ir.ReadOptions{}); err != nil || c.NumQubits() != 1 {
			t.Errorf("%q is not read as Quil on one qubit: %v", text, err)
		}
	}
}

func TestMisspeltQuilGetsQuilsMessages(t *testing.T) {
	_, err := backends.Read("source", []byte("h 0\ncnot 0 1\n"), ir.ReadOptions{})
	if err == nil || !strings.Contains(err.Error(), "gate") {
		t.Errorf("got %v, want an unknown gate", err)
	}
}

func TestANullInAJobBodyLeavesItsInputUnbound(t *testing.T) {
	const program = `"OPENQASM 3.0; input float a; input float b; qubit q; U(a, b, 0) q;"`
	for _, body := range []string{
		`{"program_id": "sampler", "params": {"pubs": [[` + program + `, {"a": 1, "b": null}]]}}`,
		`{"braketSchemaHeader": {"name": "braket.ir.openqasm.program"}, "source": ` + program + `, "inputs": {"a": 1, "b": null}}`,
	} {
		if c := got(backends.Read("body", []byte(body), ir.ReadOptions{}))(t); len(c.Inputs) != 1 || c.Inputs[0].Name != "b" {
			t.Errorf("%s leaves %v unbound, want b", body, c.Inputs)
		}
	}
}
