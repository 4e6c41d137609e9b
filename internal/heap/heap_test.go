package heap

import (
	"runtime"
	"runtime/metrics"
	"testing"
	"time"
)

func metric(name string) uint64 {
	sample := []metrics.Sample{{Name: name}}
	metrics.Read(sample)
	return sample[0].Value.Uint64()
}

var garbage []byte

func TestOnlyTheFirstCollectionIsPutOff(t *testing.T) {
	t.Setenv("GOGC", "")
	const cycles, percent = "/gc/cycles/total:gc-cycles", "/gc/gogc:percent"
	before, usual := metric(cycles), metric(percent)
	Tune()
	for range 32 {
		garbage = make([]byte, 1<<20)
	}
	if ran := metric(cycles) - before; ran > 0 {
		t.Errorf("32 MiB of garbage took %d collections", ran)
	}
	// A large run must not go on to use many times the memory that it needs.
	runtime.GC()
	for wait := time.Millisecond; metric(percent) != usual; wait *= 2 {
		if time.Sleep(wait); wait > time.Minute {
			t.Fatalf("the collector is left at %d%%", metric(percent))
		}
	}
}
