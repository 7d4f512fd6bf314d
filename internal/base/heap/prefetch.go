//go:build amd64 || arm64

package heap

import "unsafe"

//go:noescape
func prefetch(address unsafe.Pointer)
