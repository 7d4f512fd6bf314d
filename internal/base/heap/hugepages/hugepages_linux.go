package hugepages

import (
	"runtime"
	"strings"
	"syscall"
	"unsafe"
)

// Prefer marks a stretch of the heap and frees it again, untouched. What is allocated next lands there,
// and the mark stays.
func Prefer(bytes int) {
	if !isAmple(syscall.RLIMIT_AS, bytes) || !isAmple(syscall.RLIMIT_DATA, bytes) {
		return
	}
	var stretch strings.Builder // unlike make, it never zeroes, and so never touches, what it takes
	stretch.Grow(bytes)
	stretch.WriteByte(0)
	Mark(unsafe.Pointer(unsafe.StringData(stretch.String())), bytes)
	stretch.Reset()
	runtime.GC()
}

// isAmple reports whether a resource limit can spare a stretch, whose addresses stay taken after it is freed.
func isAmple(resource, bytes int) bool {
	const margin = 16
	var limit syscall.Rlimit
	return syscall.Getrlimit(resource, &limit) == nil && limit.Cur/margin >= uint64(bytes)
}

// inHeap makes an allocation escape the stack.
var inHeap *int

// Collapse moves the start of the heap, which is in use already, to huge pages.
func Collapse() {
	const (
		firstChunk   = 4 << 20 // the runtime maps the heap in aligned chunks of this size
		madvCollapse = 25
	)
	inHeap = new(int)
	start := uintptr(unsafe.Pointer(inHeap)) &^ (firstChunk - 1)
	advise(start, firstChunk, syscall.MADV_HUGEPAGE)
	advise(start, firstChunk, madvCollapse)
}

// advise gives a hint, which the kernel is free to refuse.
func advise(start uintptr, bytes int, advice uintptr) {
	_, _, _ = syscall.Syscall(syscall.SYS_MADVISE, start, uintptr(bytes), advice)
}

// Mark asks for huge pages under memory that has just been allocated.
func Mark(start unsafe.Pointer, bytes int) { advise(uintptr(start), bytes, syscall.MADV_HUGEPAGE) }
