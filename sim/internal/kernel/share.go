package kernel

import (
	"context"
	"runtime"
	"sync"
	"sync/atomic"
)

// Workers returns the most goroutines that should share some jobs.
func Workers(jobs int) int {
	if jobs <= 1 {
		return 1
	}
	return min(runtime.GOMAXPROCS(0), jobs)
}

// Share runs numbered jobs on some workers, each taking the next when it is
// free. Once ctx is cancelled no more jobs start.
func Share(ctx context.Context, workers, jobs int, do func(worker, job int)) {
	var next atomic.Int64
	work := func(worker int) {
		for job := int(next.Add(1)) - 1; job < jobs && ctx.Err() == nil; job = int(next.Add(1)) - 1 {
			do(worker, job)
		}
	}
	var group sync.WaitGroup
	for worker := 1; worker < workers; worker++ {
		group.Go(func() { work(worker) })
	}
	work(0)
	group.Wait()
}

// Spread returns n with a zero inserted at each bit of holes.
func Spread(n, holes int) int {
	for ; holes != 0; holes &= holes - 1 {
		below := holes&-holes - 1
		n = n&below | n&^below<<1
	}
	return n
}
