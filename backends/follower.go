package backends

import (
	"fmt"
	"runtime/debug"
	"sync"

	"github.com/walshc-project/walshc/ir/witness"
)

const (
	// mostWaiting bounds the operations in steps that await their check, and with them the memory that those hold.
	mostWaiting = 1 << 20
	// mostSteps is how far the passes may run ahead of the checker.
	mostSteps = 256
)

// follower checks steps in order on a goroutine of its own, while the compile goes on.
// Nothing may be trusted, nor the chain touched, until [follower.wait] has returned nil.
type follower struct {
	check func(witness.Step) error
	// steps is nil if the caller's goroutine does all the work.
	steps   chan witness.Step
	pending sync.WaitGroup
	waiting int
	err     error
}

func newFollower(check func(witness.Step) error, beside bool) *follower {
	f := &follower{check: check}
	if beside {
		f.steps = make(chan witness.Step, mostSteps)
		go func() {
			for step := range f.steps {
				f.take(step)
				f.pending.Done()
			}
		}()
	}
	return f
}

func (f *follower) take(step witness.Step) {
	defer func() {
		if cause := recover(); cause != nil {
			f.err = fmt.Errorf("the checker broke down after the pass %s: %v\n%s", step.Pass, cause, debug.Stack())
		}
	}()
	if f.err == nil {
		f.err = f.check(step)
	}
}

// follow may report a step's failure only at a later call, or at [follower.wait].
func (f *follower) follow(step witness.Step) error {
	if step.Body != nil {
		f.waiting += step.Body.Len()
	}
	if f.steps != nil && f.waiting <= mostWaiting {
		f.pending.Add(1)
		f.steps <- step
		return nil
	}
	if f.wait() == nil {
		f.take(step)
	}
	return f.err
}

// wait returns the first failure among all the steps so far.
func (f *follower) wait() error {
	f.pending.Wait()
	f.waiting = 0
	return f.err
}

// stop is wait, and also ends the goroutine.
func (f *follower) stop() error {
	if f.steps != nil {
		close(f.steps)
	}
	return f.wait()
}
