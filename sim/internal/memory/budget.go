// Package memory keeps a simulation within the memory that it may use. Go
// cannot recover from a failed allocation, so every large one is claimed from a
// [Budget] first.
package memory

import (
	"fmt"
	"math"
	"runtime/debug"
)

const (
	// trivial is assumed to fit without asking the machine.
	trivial = 16 << 20
	// assumed stands in where the machine does not say how much it has.
	assumed = 4 << 30
)

// Budget counts the bytes that one simulation holds. Sizes are floats because
// those that do not fit overflow any integer.
type Budget struct {
	limit   float64
	held    float64
	claimed float64 // since garbage was last collected
}

// NewBudget returns a budget of limit bytes, or if that is not positive, of
// three quarters of what the machine has available.
func NewBudget(limit int64) *Budget { return &Budget{limit: float64(max(limit, 0))} }

// Limit returns the most bytes that may be held.
func (b *Budget) Limit() float64 {
	if b.limit == 0 {
		b.limit = 0.75 * min(max(available(), trivial), math.MaxInt/2)
	}
	return b.limit
}

// Fits reports whether more bytes fit beside those held.
func (b *Budget) Fits(more float64) bool {
	return b.limit == 0 && b.held+more <= trivial || b.held+more <= b.Limit()
}

// Claim prepares for an allocation, or refuses it with a [*TooLarge].
func (b *Budget) Claim(more float64) error {
	if !b.Fits(more) {
		return &TooLarge{Log2Bytes: math.Log2(b.held + more), Limit: b.Limit()}
	}
	// The collector does not know the limit, and would let garbage pass it.
	if b.claimed += more; b.claimed > trivial && !b.Fits(b.claimed) {
		debug.FreeOSMemory()
		b.claimed = more
	}
	return nil
}

// Hold records a change in the bytes that stay in use.
func (b *Budget) Hold(change float64) { b.held += change }

// TooLarge is the error for what does not fit.
type TooLarge struct {
	Log2Bytes, Limit float64
	// Estimated is set when the size is a forecast, not an allocation.
	Estimated bool
}

func (e *TooLarge) Error() string {
	precision := "at least"
	if e.Estimated {
		precision = "about"
	}
	return fmt.Sprintf("needs %s %s of memory, and the limit is %s", precision, size(e.Log2Bytes), size(math.Log2(e.Limit)))
}

func size(log2Bytes float64) string {
	units := []string{"bytes", "KiB", "MiB", "GiB", "TiB", "PiB", "EiB"}
	unit := int(max(log2Bytes, 0) / 10)
	if unit >= len(units) {
		return fmt.Sprintf("2^%.0f bytes", log2Bytes)
	}
	return fmt.Sprintf("%g %s", math.Round(10*math.Exp2(log2Bytes-10*float64(unit)))/10, units[unit])
}
