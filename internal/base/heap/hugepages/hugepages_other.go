//go:build !linux

package hugepages

import "unsafe"

// Prefer does nothing on this system.
func Prefer(int) {}

// Collapse does nothing on this system.
func Collapse() {}

// Mark does nothing on this system.
func Mark(unsafe.Pointer, int) {}
