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

func TestAResultThatCannotBePrintedIsAFailure(t *testing.T) {
	reader, closed := io.Pipe()
	_ = reader.Close()
	if status := Run(t.Context(), []string{"targets"}, nil, closed, io.Discard); status != 2 {
		t.Errorf("the status is %d", status)
	}
}
