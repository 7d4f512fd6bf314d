package heap

import (
	"runtime"
	"strings"
	"syscall"
	"unsafe"
)

// preferHugePages marks a stretch of the heap and frees it again, untouched. What is allocated
// next lands there, and the mark stays.
func preferHugePages(bytes int) {
	var stretch strings.Builder // unlike make, it never zeroes, and so never touches, what it takes
	stretch.Grow(bytes)
	stretch.WriteByte(0)
	_ = syscall.Madvise(unsafe.Slice(unsafe.StringData(stretch.String()), bytes), syscall.MADV_HUGEPAGE) // only a hint
	stretch.Reset()
	runtime.GC()
}
