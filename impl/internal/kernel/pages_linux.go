package kernel

import (
	"syscall"
	"unsafe"
)

// PreferHugePages asks for the whole 2 MiB pages within s, which take fewer page faults and
// fewer entries of the TLB. If the system refuses, the program is only slower.
func PreferHugePages[T any](s []T) {
	const page = 2 << 20
	bytes := unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(s))), len(s)*int(unsafe.Sizeof(s[0])))
	if skip := int(-uintptr(unsafe.Pointer(unsafe.SliceData(s))) % page); len(bytes) >= skip+page {
		_ = syscall.Madvise(bytes[skip:][:(len(bytes)-skip)/page*page], syscall.MADV_HUGEPAGE)
	}
}
