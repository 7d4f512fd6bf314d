// Package heap fits the process's heap to relations: large, free of pointers, and read at random.
package heap

import (
	"os"
	"runtime"
	"runtime/debug"
	"sync/atomic"
	"unsafe"

	"credence/internal/base/heap/hugepages"
)

// own says that the process is Credence's own, and fitted that its heap has been fitted.
var own, fitted atomic.Bool

// Tune is for main to call. A program that uses the packages keeps its own settings.
func Tune() {
	own.Store(true)
	// Collecting costs little when there are few pointers to follow, so it is done early, but for the first time.
	if os.Getenv("GOGC") == "" {
		debug.SetGCPercent(350)
		runtime.AddCleanup(new([64]byte), func(percent int) { debug.SetGCPercent(percent) }, 50)
	}
}

// Expect says that a file of some size is about to be loaded.
func Expect(bytes int64) {
	const (
		growth = 32
		most   = 1 << 30
	)
	if growth*bytes > hugepages.AtStart && own.Load() && !fitted.Swap(true) {
		hugepages.Prefer(int(min(growth*bytes, most, debug.SetMemoryLimit(-1)/2)))
	}
}

// Prefetch starts to load what p points at into the cache, and does not wait. A run of calls
// lets the processor wait for scattered memory all at once, and not one read after another.
func Prefetch[T any](p *T) { prefetch(unsafe.Pointer(p)) }

// Large is the size in bytes from which Make asks for huge pages.
const Large = 4 << 20

// Make is make for an array that may be large.
func Make[T any](n int) []T {
	items := make([]T, n)
	if bytes := n * int(unsafe.Sizeof(items[0])); bytes >= Large && own.Load() {
		hugepages.Mark(unsafe.Pointer(&items[0]), bytes)
	}
	return items
}
