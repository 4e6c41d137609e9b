package memory

import "golang.org/x/sys/unix"

// preferHugePages is only advice: without it there are 512 times the page faults.
func preferHugePages(region []byte) { _ = unix.Madvise(region, unix.MADV_HUGEPAGE) }
