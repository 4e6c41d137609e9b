package memory

import (
	"context"
	"strings"
	"unsafe"

	"github.com/walshc-project/walshc/sim/internal/kernel"
)

const (
	// AmplitudeBytes is the size of a complex128.
	AmplitudeBytes = 16
	hugePage       = 2 << 20
)

// Array returns an empty array with room for some amplitudes. The room is not
// cleared, and takes no physical memory before it is used.
func Array(room int) []complex128 {
	size := room * AmplitudeBytes
	if size < hugePage {
		return make([]complex128, 0, room)
	}
	// A Builder is the one way to get memory that the runtime has not cleared. make would
	// touch all of it, on one core and in small pages, if any part had been used before.
	var b strings.Builder
	b.Grow(size + hugePage)
	b.WriteByte(0)
	start := unsafe.Pointer(unsafe.StringData(b.String()))
	start = unsafe.Add(start, -uintptr(start)%hugePage)
	preferHugePages(unsafe.Slice((*byte)(start), size))
	return unsafe.Slice((*complex128)(start), room)[:0]
}

// Clear zeroes amplitudes on all cores, which so share the page faults, unless ctx is cancelled.
func Clear(ctx context.Context, amplitudes []complex128) {
	const page = hugePage / AmplitudeBytes
	if len(amplitudes) <= page {
		clear(amplitudes)
		return
	}
	pages := (len(amplitudes) + page - 1) / page
	kernel.Share(ctx, kernel.Workers(pages), pages, func(_, i int) {
		clear(amplitudes[i*page : min(len(amplitudes), (i+1)*page)])
	})
}
