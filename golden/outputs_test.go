package golden

import (
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"github.com/walshc-project/walshc/backends"
	"github.com/walshc-project/walshc/internal/snapshot"
	"github.com/walshc-project/walshc/ir"
)

// TestOutputsAreAsStored shows a reviewer every change in what we write and
// say. Whether that is right is for the other tests.
func TestOutputsAreAsStored(t *testing.T) {
	if runtime.GOARCH != "amd64" {
		t.Skip("the stored angles are rounded as amd64 rounds them")
	}
	files := map[string][]byte{}
	for _, path := range casePaths(t) {
		name := filepath.Base(path)
		files[strings.TrimSuffix(name, filepath.Ext(name))+".txtar"] = transcript(t, name, must(os.ReadFile(path))(t))
	}
	snapshot.Dir(t, "testdata/outputs", files)
}

// transcript has the reader's messages, then a section for each backend at the default level.
func transcript(t *testing.T, name string, source []byte) []byte {
	var text []byte
	c, err := backends.Read(name, source, ir.ReadOptions{Warn: func(d *ir.Diagnostic) { text = append(text, d.Render()...) }})
	if err != nil {
		return fmt.Appendln(text, err)
	}
	for _, o := range backendTable {
		text = fmt.Appendf(text, "-- %s --\n", o.Format)
		out, err := backends.Compile(t.Context(), c, o)
		if err != nil {
			text = fmt.Appendln(text, err)
			continue
		}
		for _, note := range out.Notes {
			text = fmt.Appendln(text, note)
		}
		text = append(text, abridge(string(out.Text))...)
	}
	return text
}

// abridge keeps both ends of an output that nobody would read in a diff.
func abridge(text string) string {
	const kept = 40
	lines := strings.SplitAfter(text, "\n")
	if len(lines) <= 3*kept {
		return text
	}
	return fmt.Sprintf("%s[%d lines]\n%s", strings.Join(lines[:kept], ""), len(lines)-2*kept, strings.Join(lines[len(lines)-kept:], ""))
}
