// Package heap tunes the Go runtime for a process that is usually over in milliseconds.
// Only main may call it: the settings are the whole process's.
package heap

import (
	"os"
	"runtime"
	"runtime/debug"
)

const (
	// freeGrowth is how much a run may allocate before the first collection.
	freeGrowth = 64 << 20
	// firstGoal is what the runtime allows at 100 percent, and scales by the percentage.
	firstGoal = 4 << 20
)

// Tune puts off collecting garbage, since most runs end before that would pay.
// It changes nothing if the user has set GOGC.
func Tune() {
	if os.Getenv("GOGC") != "" {
		return
	}
	const relaxed = 100 * freeGrowth / firstGoal
	// Allocating the ballast now would itself start a collection.
	usual := debug.SetGCPercent(relaxed)
	runtime.AddCleanup(new([16]byte), func(usual int) {
		// This follows the first collection. A command may have made its own choice meanwhile.
		if asked := debug.SetGCPercent(usual); asked != relaxed {
			debug.SetGCPercent(asked)
		}
		ballast = make([]byte, freeGrowth/2)
	}, usual)
}

// ballast is never touched, so it costs no memory. It keeps later collections as far apart as the first.
var ballast []byte
