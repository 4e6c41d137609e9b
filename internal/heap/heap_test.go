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

// awaitPercent collects, and waits for the pace that should follow.
func awaitPercent(t *testing.T, least, most uint64) {
	t.Helper()
	const percent = "/gc/gogc:percent"
	runtime.GC()
	for wait := time.Millisecond; metric(percent) < least || metric(percent) > most; wait *= 2 {
		if time.Sleep(wait); wait > time.Minute {
			t.Fatalf("the collector is left at %d%%, not %d to %d", metric(percent), least, most)
		}
		runtime.GC() // One that began before the pacer was armed again goes unnoticed.
	}
}

func TestASmallHeapIsSeldomCollectedAndALargeOneOften(t *testing.T) {
	t.Setenv("GOGC", "")
	t.Setenv("GOMEMLIMIT", "")
	const cycles = "/gc/cycles/total:gc-cycles"
	Tune()
	awaitPercent(t, 1000, 1100)
	before := metric(cycles)
	for range 24 {
		garbage = make([]byte, 1<<20)
	}
	if ran := metric(cycles) - before; ran > 0 {
		t.Errorf("24 MiB of garbage took %d collections", ran)
	}
	garbage = make([]byte, 400<<20)
	awaitPercent(t, 10, 15)
	garbage = nil
	awaitPercent(t, 1000, 1100)
}
