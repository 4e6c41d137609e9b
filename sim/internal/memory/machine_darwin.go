package memory

import "golang.org/x/sys/unix"

// available counts all installed memory, as macOS compresses and pages to make room.
func available() float64 {
	installed, err := unix.SysctlUint64("hw.memsize")
	if err != nil {
		return assumed
	}
	return float64(installed)
}
