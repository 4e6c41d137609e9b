package qasm_test

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/walshc-project/walshc/internal/shareddata"
	"github.com/walshc-project/walshc/ir"
	"github.com/walshc-project/walshc/ir/qasm"
)

func TestCheckFindsEveryErrorOnce(t *testing.T) {
	const text = prelude + `
qubit[2] data;
gate unused a { cswp a, b; }
def never(int n) -> bit { return n + m; }
h dat[0]
extern f(int) -> bit;
bit r = f(1, 2);
qubit[0] broken;
x broken;
if (r) { rx(1im) data; y data[2]; }
for int i in [0:2] x data[i];
if (false) x data[9];
gate bad(a b) q { }
bad(1) data;
`
	var got []string
	for _, d := range qasm.Check("t.qasm", []byte(text), ir.ReadOptions{}) {
		got = append(got, strings.TrimSpace(fmt.Sprintf("%d:%d %s %s", d.Line, d.Column, d.Code, d.Hint)))
	}
	want := []string{
		"3:17 unknown-gate did you mean cswap?", "3:25 undeclared", "4:38 undeclared", "5:3 undeclared did you mean data?", "5:9 missing-semicolon",
		"7:9 arity", "8:7 register-size", "10:13 type", "10:31 index-range valid indexes are 0 to 1", "11:27 index-range valid indexes are 0 to 1",
		`13:12 syntax expected ")"`,
	}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Error(diff)
	}
}

// docs/openqasm.md gives the reason for each of these.
func TestSpecificationExamples(t *testing.T) {
	errorLines := map[string][]int{
		"arrays": {51, 76}, "cphase": {4, 6, 9}, "dd": {25}, "msd": {48, 80, 81, 115, 156, 161, 164},
		"scqec": {53, 76}, "varteleport": {31}, "vqe": {25, 65},
	}
	refused := []string{"alignment", "defcal", "gateteleport", "t1"}
	for _, path := range shareddata.Files(t, "corpus/spec/*.qasm") {
		data, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		name := strings.TrimSuffix(filepath.Base(path), ".qasm")
		var lines []int
		for _, d := range qasm.Check(path, data, ir.ReadOptions{}) {
			if d.Severity == ir.Error {
				lines = append(lines, d.Line)
			}
		}
		if lines = slices.Compact(lines); !slices.Equal(lines, errorLines[name]) {
			t.Errorf("%s: errors on lines %v, want %v", name, lines, errorLines[name])
		}
		if _, err := qasm.Read(path, data, ir.ReadOptions{}); (err != nil) != (lines != nil || slices.Contains(refused, name)) {
			t.Errorf("%s: Read gives %v", name, err)
		}
	}
}
