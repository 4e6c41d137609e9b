package cli

import (
	"io"
	"os"
	"sync"
	"time"

	"github.com/schollz/progressbar/v3"
	"golang.org/x/term"
)

const (
	// patience is how long work goes on before its progress is shown.
	patience      = 500 * time.Millisecond
	redrawEvery   = 100 * time.Millisecond
	progressSteps = 1000
)

// progress shows the running step of long work, and leaves nothing behind. A nil one shows nothing.
type progress struct {
	to    io.Writer
	timer *time.Timer

	lock    sync.Mutex
	bar     *progressbar.ProgressBar
	step    string
	done    float64
	stopped bool
}

// newProgress returns nil unless messages go to a terminal.
func (s *session) newProgress() *progress {
	if file, ok := s.stderr.(*os.File); !ok || !term.IsTerminal(int(file.Fd())) {
		return nil
	}
	return startProgress(s.stderr, patience)
}

func startProgress(to io.Writer, after time.Duration) *progress {
	p := &progress{to: to, step: "compile"}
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
	if p.bar == nil {
		p.bar = progressbar.NewOptions(progressSteps, progressbar.OptionSetWriter(p.to), progressbar.OptionSetPredictTime(false),
			progressbar.OptionSetElapsedTime(true), progressbar.OptionSetWidth(30))
	}
	p.bar.Describe(p.step)
	// A full bar would end itself. A failure to draw is no reason to stop the work.
	_ = p.bar.Set(min(int(p.done*progressSteps), progressSteps-1))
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
	if p.bar != nil {
		_ = p.bar.Clear()
	}
}
