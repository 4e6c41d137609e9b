package memory

import (
	"unsafe"

	"golang.org/x/sys/windows"
)

// memoryStatus is the system's MEMORYSTATUSEX.
type memoryStatus struct {
	length, _            uint32
	_, availablePhysical uint64
	_, availableToCommit uint64
	_, availableVirtual  uint64
	_                    uint64
}

func available() float64 {
	var status memoryStatus
	status.length = uint32(unsafe.Sizeof(status))
	query := windows.NewLazySystemDLL("kernel32.dll").NewProc("GlobalMemoryStatusEx")
	if query.Find() != nil {
		return assumed
	}
	if succeeded, _, _ := query.Call(uintptr(unsafe.Pointer(&status))); succeeded == 0 {
		return assumed
	}
	return float64(min(status.availablePhysical, status.availableToCommit, status.availableVirtual))
}
