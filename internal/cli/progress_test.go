package cli

import (
	"strings"
	"testing"
	"time"
)

func TestProgressShowsTheStepAndClearsItself(t *testing.T) {
	var screen strings.Builder
	p := startProgress(&screen, time.Hour)
	p.update("route", 0.5)
	if screen.Len() > 0 {
		t.Errorf("short work drew %q", &screen)
	}
	p.draw()
	p.stop()
	p.draw()
	text := screen.String()
	if !strings.Contains(text, "route") || !strings.Contains(text, "50%") || !strings.HasSuffix(text, " \r") {
		t.Errorf("got %q", text)
	}
	if (&session{stderr: &screen}).newProgress() != nil {
		t.Error("there is progress without a terminal")
	}
}
