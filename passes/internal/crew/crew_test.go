package crew_test

import (
	"fmt"
	"runtime"
	"sync/atomic"
	"testing"

	"github.com/walshc-project/walshc/passes/internal/crew"
)

func TestNestedJobsAllRunWithinTheCap(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(4))
	for threads := 1; threads <= 4; threads++ {
		c := crew.New(threads)
		var running, done atomic.Int64
		var nest func(depth int) error
		nest = func(depth int) error {
			if depth > 0 {
				return c.Each(4, func(int, int) error { return nest(depth - 1) })
			}
			defer running.Add(-1)
			if n := running.Add(1); n > int64(threads) {
				return fmt.Errorf("%d jobs run on %d threads", n, threads)
			}
			runtime.Gosched()
			done.Add(1)
			return nil
		}
		if err := nest(5); err != nil || done.Load() != 1024 {
			t.Errorf("%d jobs ran: %v", done.Load(), err)
		}
	}
}

func TestTheLowestJobsErrorIsReturned(t *testing.T) {
	for _, c := range []*crew.Crew{nil, crew.New(0)} {
		err := c.Each(9, func(_, i int) error {
			if i < 3 {
				return nil
			}
			return fmt.Errorf("job %d", i)
		})
		if fmt.Sprint(err) != "job 3" {
			t.Errorf("got %v", err)
		}
	}
}
