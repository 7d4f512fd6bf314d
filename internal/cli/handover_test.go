package cli

import (
	"slices"
	"testing"
)

func TestHandOverKeepsTheOrder(t *testing.T) {
	for _, n := range []int{0, 1, batchSize, batchSize + 1, 5*batchSize - 1} {
		items := make([]int, n)
		for i := range items {
			items[i] = i
		}
		var written []int
		handOver(slices.Values(items), func(i int) { written = append(written, i) })
		if !slices.Equal(written, items) {
			t.Errorf("%d items were written as %d, or out of order", n, len(written))
		}
	}
}
