// Command differential compiles seeded random programs for every target at every
// level, and holds each output's text against the reference simulator.
//
//	go run ./golden/differential [-programs N] [-from SEED] [-keep FOLDER]
//
// It does not rely on the compile's own check: source and output run from one random
// state through every branch, and must leave the same state for each value of the bits.
// A failure names its seed, and -from SEED -programs 1 -keep FOLDER saves its texts.
package main

import (
	"context"
	"flag"
	"fmt"
	"maps"
	"os"
	"runtime"
	"slices"
	"sync"
	"sync/atomic"
)

func main() {
	programs := flag.Uint64("programs", 1000, "how many programs to compile")
	from := flag.Uint64("from", 0, "the first program's `seed`")
	keep := flag.String("keep", "", "save each program, its output and its outcomes as JSON in this `folder`")
	flag.Parse()
	t := run(context.Background(), *from, *programs, *keep)
	t.print()
	if len(t.failures) > 0 {
		os.Exit(1)
	}
}

// tally counts the outputs that agreed, by destination and then by the kind of program.
type tally struct {
	agreed   map[string]*[kinds]int
	refused  map[string]int
	failures []string
}

func run(ctx context.Context, from, programs uint64, keep string) *tally {
	t := &tally{agreed: map[string]*[kinds]int{}, refused: map[string]int{}}
	var taken atomic.Uint64
	var lock sync.Mutex
	var workers sync.WaitGroup
	for range runtime.GOMAXPROCS(0) {
		workers.Go(func() {
			for n := taken.Add(1); n <= programs; n = taken.Add(1) {
				trial := newTrial(from + n - 1)
				err := trial.run(ctx)
				if keep != "" {
					if unsaved := trial.save(keep); err == nil {
						err = unsaved
					}
				}
				lock.Lock()
				t.add(trial, err)
				lock.Unlock()
			}
		})
	}
	workers.Wait()
	return t
}

func (t *tally) add(trial *trial, err error) {
	for _, code := range trial.refusals {
		t.refused[code]++
	}
	if err != nil {
		t.failures = append(t.failures, fmt.Sprintf("seed %d, %s at -O %d: %v", trial.seed, trial.destination, trial.options.Level.Number(), err))
		return
	}
	if t.agreed[trial.destination] == nil {
		t.agreed[trial.destination] = new([kinds]int)
	}
	t.agreed[trial.destination][kindOf(trial.source)]++
}

func (t *tally) print() {
	fmt.Println("| Destination | Neither | Parameters | Control flow | Both |\n|---|---|---|---|---|")
	for _, name := range slices.Sorted(maps.Keys(t.agreed)) {
		n := t.agreed[name]
		fmt.Printf("| %s | %d | %d | %d | %d |\n", name, n[0], n[withInputs], n[withFlow], n[withInputs|withFlow])
	}
	fmt.Printf("\nRefused by a destination, and replaced by a simpler program: %v\nFailures: %d\n", t.refused, len(t.failures))
	for _, failure := range t.failures {
		fmt.Println(failure)
	}
}
