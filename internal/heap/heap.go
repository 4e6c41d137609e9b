// Package heap tunes the Go runtime for runs that are mostly over in milliseconds,
// and otherwise hold a few long slices. Only main may call it: the settings are the whole process's.
package heap

import (
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
)

const (
	// step is what the runtime grows its heap by, and the least heap that it scales a percentage by.
	step = 4 << 20
	// roomSize is just past a whole number of steps, which leaves a step free behind it.
	roomSize = 11*step + 1
	// leastGrowth is how much a run may always allocate between collections.
	leastGrowth = 11 * step
)

// Tune makes allocation cheap, and keeps a large heap near what it holds.
// It changes nothing if the user has tuned the collector.
//
// A short run can spend more on the first touch of each small page than on compiling,
// and advice to use huge pages holds only for memory that the runtime has already mapped.
// So Tune allocates room, advises it and drops it untouched. The shortest runs end
// within the step behind it; in others the first collection hands the room out.
// If the runtime lays out its heap otherwise, only the speed is lost.
func Tune() {
	if os.Getenv("GOGC") != "" || os.Getenv("GOMEMLIMIT") != "" {
		return
	}
	debug.SetGCPercent(100 * (roomSize + 2*step) / step) // The collector starts a step short of its goal.
	preferHugePages(make([]byte, roomSize), 2*step)
	paceAfterCollection()
}

func paceAfterCollection() {
	runtime.AddCleanup(new([32]byte), func(struct{}) {
		paceAfterCollection()
		sizes := []metrics.Sample{{Name: "/gc/heap/live:bytes"}, {Name: "/gc/scan/heap:bytes"}}
		metrics.Read(sizes)
		debug.SetGCPercent(percent(sizes[0].Value.Uint64(), sizes[1].Value.Uint64()))
	}, struct{}{})
}

// percent says how far the heap may grow. A collection's work follows the part
// that has pointers, so a heap of flat slices can be collected often at little cost.
func percent(live, withPointers uint64) int {
	return int(100 * max(leastGrowth, withPointers/2, live/8) / max(live, step))
}
