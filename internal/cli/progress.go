package cli

import (
	"fmt"
	"io"
	"strings"
	"sync"
	"time"
)

const (
	// patience is how long work goes on before its progress is shown.
	patience    = 500 * time.Millisecond
	redrawEvery = 100 * time.Millisecond
	barWidth    = 30
)

// progress shows the running step of long work, and leaves nothing behind. A nil one shows nothing.
type progress struct {
	to    io.Writer
	timer *time.Timer
	start time.Time

	lock    sync.Mutex
	drawn   int // the columns to clear
	step    string
	done    float64
	stopped bool
}

// newProgress returns nil unless messages go to a terminal.
func (s *session) newProgress() *progress {
	if _, ok := terminalOf(s.stderr); !ok || s.quiet {
		return nil
	}
	return startProgress(s.stderr, patience)
}

func startProgress(to io.Writer, after time.Duration) *progress {
	p := &progress{to: to, start: time.Now(), step: "compile"}
	p.lock.Lock()
	defer p.lock.Unlock()
	p.timer = time.AfterFunc(after, p.draw)
	return p
}

func (p *progress) update(step string, done float64) {
	if p == nil {
		return
	}
	p.lock.Lock()
	defer p.lock.Unlock()
	p.step, p.done = step, done
}

func (p *progress) draw() {
	p.lock.Lock()
	defer p.lock.Unlock()
	if p.stopped {
		return
	}
	done := min(max(p.done, 0), 0.99) // the work is not over while this runs
	line := fmt.Sprintf("%s %2d%% [%-*s] %s", p.step, int(100*done), barWidth, strings.Repeat("=", int(barWidth*done)), time.Since(p.start).Truncate(time.Second))
	p.drawn = max(p.drawn, len(line))
	_, _ = fmt.Fprintf(p.to, "\r%-*s", p.drawn, line) // a failure to draw is no reason to stop the work
	p.timer.Reset(redrawEvery)
}

func (p *progress) stop() {
	if p == nil {
		return
	}
	p.lock.Lock()
	defer p.lock.Unlock()
	p.stopped = true
	p.timer.Stop()
	if p.drawn > 0 {
		_, _ = fmt.Fprintf(p.to, "\r%*s\r", p.drawn, "")
	}
}
