package machine

import "golang.org/x/sys/unix"

// preferHugePages saves page faults, and TLB misses when records are read across.
func preferHugePages(bytes []byte) { _ = unix.Madvise(bytes, unix.MADV_HUGEPAGE) }
