package heap

import (
	"syscall"
	"unsafe"
)

// preferHugePages covers a region and some bytes behind it. It is only advice, so a refusal is no error.
func preferHugePages(region []byte, behind int) {
	_, _, _ = syscall.RawSyscall(syscall.SYS_MADVISE, uintptr(unsafe.Pointer(&region[0])), uintptr(len(region)+behind), syscall.MADV_HUGEPAGE)
}
