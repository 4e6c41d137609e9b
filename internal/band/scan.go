package band

import (
	"cmp"
	"context"
	"fmt"
	"runtime"
	"sync"
	"sync/atomic"

	"github.com/walshc-project/walshc/internal/signal"
	"github.com/walshc-project/walshc/ir"
	"github.com/walshc-project/walshc/stdlib/estimate"
)

// Scan measures windows along a recording, each through its own compiled circuit.
type Scan struct {
	// Length and Step are in samples, and above 0.
	Length, Step int
	// RemoveMean subtracts each window's own.
	RemoveMean bool
	// Fidelity is as for [Prepare].
	Fidelity float64
	// Progress, if set, is told the share of the windows that is done, from any goroutine.
	Progress func(done float64)
}

// Window is one window's results.
type Window struct {
	// Start is an index in the file.
	Start      int
	Infidelity float64
	// Energies has one for each region, or none if the window is all zero.
	Energies []estimate.Result
}

// First returns the first window, to which the regions must fit.
func (scan Scan) First(s *signal.Signal) (*signal.Signal, error) {
	if s.Width > 0 {
		return nil, &ir.Diagnostic{File: s.Name, Code: "window", Message: "an image cannot be scanned in windows"}
	}
	if scan.Length > len(s.Samples) {
		return nil, &ir.Diagnostic{File: s.Name, Code: "window", Message: fmt.Sprintf("a window of %d samples is longer than the signal, which has %d", scan.Length, len(s.Samples))}
	}
	return s.Slice(0, uint64(scan.Length))
}

// Run returns every whole window in order, and messages for the user. The results do not depend on the number of cores.
func (scan Scan) Run(ctx context.Context, s *signal.Signal, regions []Region, o Options) ([]Window, ir.Diagnostics, error) {
	first, err := scan.First(s)
	if err != nil {
		return nil, nil, err
	}
	windows := make([]Window, (len(s.Samples)-scan.Length)/scan.Step+1)
	faults := make([]error, len(windows))
	var next, done atomic.Int64
	var failed atomic.Bool
	var workers sync.WaitGroup
	// Long windows go one at a time, so that a scan takes no more memory than one of them.
	const mostSamplesAtOnce = 1 << 16
	for range max(min(cmp.Or(o.Compile.Threads, runtime.GOMAXPROCS(0)), mostSamplesAtOnce/scan.Length), 1) {
		workers.Go(func() {
			for !failed.Load() {
				i := int(next.Add(1)) - 1
				if i >= len(windows) {
					return
				}
				if windows[i], faults[i] = scan.measure(ctx, s, i*scan.Step, regions, o); faults[i] != nil {
					failed.Store(true)
				} else if scan.Progress != nil {
					scan.Progress(float64(done.Add(1)) / float64(len(windows)))
				}
			}
		})
	}
	workers.Wait()
	if err := cmp.Or(faults...); err != nil {
		return nil, nil, err
	}
	messages := scan.silences(s, windows)
	note := func(format string, args ...any) {
		messages = append(messages, &ir.Diagnostic{Severity: ir.Note, File: s.Name, Message: fmt.Sprintf(format, args...)})
	}
	if _, padded := first.Shape(); padded > scan.Length {
		note("each window is padded with zeros from length %d to %d, a power of two", scan.Length, padded)
	}
	if covered, end := windows[len(windows)-1].Start+scan.Length, s.Start+len(s.Samples); covered < end {
		note("the samples %d:%d come after the last whole window, and are left out", covered, end)
	}
	return windows, messages, messages.Err()
}

func (scan Scan) measure(ctx context.Context, s *signal.Signal, offset int, regions []Region, o Options) (Window, error) {
	part, err := s.Slice(uint64(offset), uint64(offset+scan.Length))
	if err = cmp.Or(err, ctx.Err()); err != nil {
		return Window{}, err
	}
	if scan.RemoveMean {
		part = part.Centred()
	}
	w := Window{Start: part.Start}
	if part.IsZero() {
		return w, nil
	}
	state, _, err := Prepare(part, scan.Fidelity)
	if err != nil {
		return w, err
	}
	w.Infidelity, w.Energies = state.Infidelity, make([]estimate.Result, len(regions))
	for i, r := range regions {
		if w.Energies[i], _, err = Measure(ctx, state, r, o); err != nil {
			return w, err
		}
	}
	return w, nil
}

// silences has a warning for each run of windows without energy, or an error if all are so.
func (scan Scan) silences(s *signal.Signal, windows []Window) (messages ir.Diagnostics) {
	cause := "all zero"
	if scan.RemoveMean {
		cause = "constant, and so all zero without the mean"
	}
	for i := 0; i < len(windows); i++ {
		first := i
		for i < len(windows) && windows[i].Energies == nil {
			i++
		}
		if i == first {
			continue
		}
		subject := "the window"
		if i-first > 1 {
			subject = fmt.Sprintf("each of the %d windows", i-first)
		}
		d := &ir.Diagnostic{Severity: ir.Warning, File: s.Name, Code: "zero-window", Message: fmt.Sprintf(
			"%s in the samples %d:%d is %s: it has no energy to share among bands", subject, windows[first].Start, windows[i-1].Start+scan.Length, cause)}
		if i-first == len(windows) {
			d.Severity = ir.Error
		}
		messages = append(messages, d)
	}
	return messages
}
