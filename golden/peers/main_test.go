package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// The two circuits need 1 and 2 cx once their barriers are gone, so against 4 and 2 the mean is a half.
func TestMeansOfAKnownTable(t *testing.T) {
	data := t.TempDir()
	const start = "OPENQASM 2.0;\ninclude \"qelib1.inc\";\nqreg q[3];\ncreg c[3];\n"
	for name, text := range map[string]string{
		"peers.tsv":      "circuit\tdevice\tqiskit2\ttket\tqiskit3_depth\none\tall\t4\t\t1\ntwo\tall\t2\t8\t2\n",
		"bench/one.qasm": start + "cx q[0],q[1]; barrier q; cx q[0],q[1]; cx q[1],q[2]; measure q -> c;",
		"bench/two.qasm": start + "cx q[0],q[1]; h q[1]; cx q[1],q[2];",
	} {
		path := filepath.Join(data, "corpus", name)
		if err := os.MkdirAll(filepath.Dir(path), 0o755); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(path, []byte(text), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	var out strings.Builder
	if err := run(t.Context(), []string{"-device", "all"}, data, &out); err != nil {
		t.Fatal(err)
	}
	for _, want := range []string{"qiskit2: 0.500 over 2", "tket: 0.250 over 1", "qiskit3_depth: 1.000 over 2"} {
		if !strings.Contains(out.String(), want) {
			t.Errorf("want %q in:\n%s", want, &out)
		}
	}
	if err := run(t.Context(), []string{"-device", "heron"}, data, &out); err == nil {
		t.Error("a device with no rows gave a table")
	}
}
