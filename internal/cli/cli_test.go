package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/walshc-project/walshc/backends"
	"github.com/walshc-project/walshc/internal/atomicfile"
	"github.com/walshc-project/walshc/ir"
)

func TestOurOwnFaultsGiveStatus4(t *testing.T) {
	for want, work := range map[string]func() error{
		"lost a gate": func() error {
			return fmt.Errorf("%w: %w", backends.ErrCheckFailed, &ir.Diagnostic{Message: "lost a gate"})
		},
		"lost a mind": func() error { panic("lost a mind") },
	} {
		var messages strings.Builder
		status := (&session{stderr: &messages}).supervise(t.Context(), work)
		if text := messages.String(); status != 4 || !strings.Contains(text, want) || !strings.Contains(text, "bug in walshc") {
			t.Errorf("status %d with %q", status, text)
		}
	}
}

// stuckReader interrupts the run that reads it, and then blocks.
type stuckReader struct {
	interrupt func()
	released  <-chan struct{}
}

func (r stuckReader) Read([]byte) (int, error) {
	r.interrupt()
	<-r.released
	return 0, io.ErrUnexpectedEOF
}

func TestInterruptEndsABlockedRead(t *testing.T) {
	ctx, interrupt := context.WithCancel(t.Context())
	defer interrupt()
	if status := Run(ctx, []string{"stats", "-"}, stuckReader{interrupt, t.Context().Done()}, io.Discard, io.Discard); status != 130 {
		t.Errorf("the status is %d", status)
	}
}

func TestNothingIsWrittenAfterAnInterrupt(t *testing.T) {
	ctx, interrupt := context.WithCancel(t.Context())
	interrupt()
	dir := t.TempDir()
	err := (&session{}).write(ctx, atomicfile.File{Path: filepath.Join(dir, "out")})
	if entries, _ := os.ReadDir(dir); !errors.Is(err, context.Canceled) || len(entries) > 0 {
		t.Errorf("got %v, and the directory holds %v", err, entries)
	}
}

func TestAClosedPipeEndsTheRunQuietly(t *testing.T) {
	reader, pipe, err := os.Pipe()
	if err != nil {
		t.Fatal(err)
	}
	_ = reader.Close()
	defer func() { _ = pipe.Close() }()
	var messages strings.Builder
	args := []string{"fmt", "../../testdata/ghz.qasm", "never-reached.qasm"}
	if status := Run(t.Context(), args, nil, pipe, &messages); status != 141 || messages.Len() > 0 {
		t.Errorf("status %d with %q", status, messages.String())
	}
}

func TestColourMarksOnlyTheSeverity(t *testing.T) {
	d := &ir.Diagnostic{Severity: ir.Warning, File: "warning: é\n", Line: 3, Column: 4, Message: "warning: odd", Code: "odd"}
	want := "warning: é\ufffd:3:4: \x1b[1;35mwarning:\x1b[0m warning: odd [odd]\n"
	if got := (&session{colour: true}).render(d); got != want {
		t.Errorf("got %q, want %q", got, want)
	}
	if got := (&session{colour: true}).render(&ir.Diagnostic{Message: "no"}); got != "\x1b[1;31merror:\x1b[0m no\n" {
		t.Errorf("got %q", got)
	}
}

func TestWhereColourShows(t *testing.T) {
	t.Setenv("WT_SESSION", "")
	for _, test := range []struct {
		terminal, noColour string
		want               bool
	}{{"xterm", "1", false}, {"xterm", "0", false}, {"dumb", "", false}, {"", "", false}, {"xterm", "", true}} {
		t.Setenv("TERM", test.terminal)
		t.Setenv("NO_COLOR", test.noColour)
		if environmentAllowsColour() != test.want || showsColour(io.Discard) {
			t.Errorf("wrong for %+v", test)
		}
	}
}

func TestAResultThatCannotBePrintedIsAFailure(t *testing.T) {
	reader, closed := io.Pipe()
	_ = reader.Close()
	if status := Run(t.Context(), []string{"targets"}, nil, closed, io.Discard); status != 2 {
		t.Errorf("the status is %d", status)
	}
}
