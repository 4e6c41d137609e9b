// Package dialecttest runs tables of examples through a writer, for the writers' tests.
package dialecttest

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/walshc-project/walshc/backends/internal/dialect"
	"github.com/walshc-project/walshc/ir"
	"github.com/walshc-project/walshc/ir/qasm"
)

// Example is a program and what a writer must make of it.
type Example struct {
	Name string
	// Source is OpenQASM 3 after the include line. It starts at line 1 of in.qasm.
	Source string
	// Want is the text without its version line, header and include line.
	Want string
	// Notes has a part of each note, in order.
	Notes []string
	// Refusal, if set, is the error's line and the start of its message, as in "2: Quil has no".
	Refusal string
}

// Read returns the circuit for an [Example]'s source.
func Read(t *testing.T, source string) *ir.Circuit {
	t.Helper()
	c, err := qasm.Read("in.qasm", []byte(`OPENQASM 3.0; include "stdgates.inc"; `+source), ir.ReadOptions{})
	if err != nil {
		t.Fatal(err)
	}
	return c
}

// Run holds d to each example.
func Run(t *testing.T, d dialect.Dialect, examples []Example) {
	t.Helper()
	for _, e := range examples {
		t.Run(e.Name, func(t *testing.T) {
			out, err := d.Write(Read(t, e.Source))
			var refusal *ir.Diagnostic
			switch {
			case e.Refusal == "" && err != nil:
				t.Fatal(err)
			case e.Refusal == "":
				e.check(t, out)
			case !errors.As(err, &refusal) || !strings.HasPrefix(fmt.Sprint(refusal.Line, ": ", refusal.Message), e.Refusal):
				t.Errorf("got error %v, want %s", err, e.Refusal)
			}
		})
	}
}

func (e Example) check(t *testing.T, out *dialect.Output) {
	t.Helper()
	if diff := cmp.Diff(strings.TrimSpace(e.Want), Body(out)); diff != "" {
		t.Errorf("text (-want +got):\n%s", diff)
	}
	if len(out.Notes) != len(e.Notes) {
		t.Fatalf("got notes %v, want %q", out.Notes, e.Notes)
	}
	for i, note := range out.Notes {
		if note.Severity != ir.Note || !strings.Contains(note.Error(), e.Notes[i]) {
			t.Errorf("got %v, want a note with %q", note, e.Notes[i])
		}
	}
}

// Body returns an output's text as an [Example] gives it.
func Body(out *dialect.Output) string {
	var body strings.Builder
	for line := range strings.Lines(string(out.Text)) {
		switch word, _, _ := strings.Cut(line, " "); word {
		case "OPENQASM", "include", "//", "#":
		default:
			body.WriteString(line)
		}
	}
	return strings.TrimSpace(body.String())
}
