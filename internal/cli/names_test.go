//go:build unix

package cli

import (
	"encoding/json"
	"encoding/xml"
	"os"
	"strconv"
	"strings"
	"testing"
)

func TestAwkwardNamesStayText(t *testing.T) {
	const (
		// Its second line would be a statement after a comment, a command in a CI log, and an element in SVG.
		name    = "=a\"|`*&]]>\x1b[31m\n::x q;<b>"
		program = "OPENQASM 3;\nqubit[2] q;\nh  q[0];\ncnot q[0], q[1];\n"
		circuit = "dir/" + name + ".qasm"
	)
	quoted, _ := json.Marshal(name)
	t.Chdir(t.TempDir())
	if err := os.Mkdir("dir", 0o777); err != nil {
		t.Fatal(err)
	}
	for path, text := range map[string]string{
		circuit: program, name + ".csv": `t,"` + strings.ReplaceAll(name, `"`, `""`) + "\"\n0,1\n1,3\n2,2\n3,5\n",
		"device.json": `{"backend_name": ` + string(quoted) + `, "n_qubits": 2, "basis_gates": ["rz", "sx", "x", "cz"], "coupling_map": [[0, 1], [1, 0]]}`,
	} {
		if err := os.WriteFile(path, []byte(text), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	run := func(want int, args ...string) string {
		t.Helper()
		var result, messages strings.Builder
		status := Run(t.Context(), args, strings.NewReader(""), &result, &messages)
		if all := result.String() + messages.String(); status != want || strings.Contains(all, "\x1b") || strings.Contains(all, "\n::") {
			t.Errorf("%s gives status %d and %q", args[0], status, all)
		}
		return result.String()
	}
	band := []string{"band", name + ".csv", "--band", "0:1"}

	if listing := run(1, "fmt", "--check", circuit); listing != strconv.Quote(circuit)+"\n" {
		t.Errorf("fmt lists %q", listing)
	}
	run(1, "golden", "dir")
	run(0, "golden", "dir", "--update")
	run(2, "check", circuit, "--target", "device.json")
	run(0, "diff", "dir", "dir", "--markdown")
	run(0, "draw", circuit)
	run(0, append(band, "--estimate", "shots", "--plan", name)...)
	for _, format := range []string{"qasm3", "qasm2", "braket", "quil"} {
		run(0, "compile", circuit, "--format", format)
	}

	var job struct {
		Backend string `json:"backend"`
	}
	if err := json.Unmarshal([]byte(run(0, "compile", circuit, "--target", "device.json", "--format", "ibm-job")), &job); err != nil || job.Backend != name {
		t.Errorf("the job is for %q: %v", job.Backend, err)
	}
	run(0, "compile", circuit, "--target", "device.json", "-o", name+".qasm")
	for _, args := range [][]string{
		append(band, "--plot"), {"band", name + ".csv", "--band", "0:1", "--window", "2", "--plot"},
		{"draw", circuit, "-o"}, {"draw", name + ".qasm", "--target", "device.json", "-o"},
	} {
		run(0, append(args, "out.svg")...)
		picture, err := os.ReadFile("out.svg")
		if err == nil {
			err = xml.Unmarshal(picture, new(struct{}))
		}
		if err != nil || strings.Contains(string(picture), "<b>") {
			t.Errorf("%q draws markup: %v", args, err)
		}
	}
}
