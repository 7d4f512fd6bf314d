// Package early puts the heap on huge pages while it is nearly empty, when that costs least. Only main imports it.
//
// Go initialises ready packages in order of their paths, so this one runs before the libraries.
package early

import "credence/internal/base/heap/hugepages"

func init() {
	hugepages.Collapse()
	hugepages.Prefer(hugepages.AtStart)
}
