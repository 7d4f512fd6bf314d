package cluster

import "testing"

// Cases returns all the cases of a test, or under -short the first. The race detector learns nothing from the others,
// whose work is the server's.
func Cases[T any](all []T) []T {
	if testing.Short() {
		return all[:1]
	}
	return all
}
