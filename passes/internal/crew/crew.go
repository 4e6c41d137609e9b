// Package crew shares a fixed number of cores among jobs that may start jobs of their own.
package crew

import (
	"cmp"
	"runtime"
	"sync/atomic"
)

// Crew is the cores that a compile may use. A nil Crew has only the caller's.
type Crew struct {
	// idle holds a token for each core that no goroutine is using.
	idle chan struct{}
}

// New returns a crew of at most so many cores, the caller's included; 0 means all.
func New(threads int) *Crew {
	size := runtime.GOMAXPROCS(0)
	if threads > 0 {
		size = min(size, threads)
	}
	c := &Crew{idle: make(chan struct{}, size)}
	for range size - 1 {
		c.idle <- struct{}{}
	}
	return c
}

// Size returns the number of cores.
func (c *Crew) Size() int {
	if c == nil {
		return 1
	}
	return cap(c.idle)
}

// Each calls f for i from 0 to n-1, and returns the error of the lowest i that has one. Job 0 runs on the
// caller's goroutine. Calls that overlap have different workers, numbered below [Crew.Size].
func (c *Crew) Each(n int, f func(worker, i int) error) error {
	errs := make([]error, n)
	var next, done atomic.Int64
	// work reports whether it finished the last job.
	work := func(worker, first int) (last bool) {
		for i := first; i < n; i = int(next.Add(1)) {
			errs[i] = f(worker, i)
			last = int(done.Add(1)) == n
		}
		return last
	}
	// A caller that has to wait lends its core, and takes that of whoever finishes last.
	allTaken, allDone := make(chan struct{}), make(chan struct{})
	for worker := 1; worker < min(n, c.Size()); worker++ {
		go func() {
			select {
			case <-allTaken:
			case <-c.idle:
				if work(worker, int(next.Add(1))) {
					close(allDone)
				} else {
					c.idle <- struct{}{}
				}
			}
		}()
	}
	last := work(0, 0)
	if close(allTaken); !last && n > 0 {
		c.idle <- struct{}{}
		<-allDone
	}
	return cmp.Or(errs...)
}
