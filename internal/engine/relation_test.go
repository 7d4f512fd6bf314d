package engine

import (
	"math/rand/v2"
	"slices"
	"testing"
)

// Relations change how they find rows as they grow. Each shape here forces one of those changes.
func TestRelationsAgreeWithAMap(t *testing.T) {
	for name, c := range map[string]struct {
		groupWidth int
		ranges     []int
	}{
		"one column":          {0, []int{50_000}},
		"dense in the second": {0, []int{20_000, 8}},
		"dense in the first":  {0, []int{8, 1 << 20}},
		"turned round":        {0, []int{100_000, 3}},
		"wide":                {0, []int{60, 60, 60}},
		"small groups":        {2, []int{9000, 9, 2}},
		"large groups":        {2, []int{9, 9, 900}},
	} {
		t.Run(name, func(t *testing.T) {
			random := rand.New(rand.NewPCG(1, 1))
			r := NewRelation(len(c.ranges))
			rows := map[[3]ID]int{}
			r.GroupWidth = c.groupWidth
			for range 60_000 {
				var tuple [3]ID
				for i, n := range c.ranges {
					tuple[i] = ID(random.IntN(n))
				}
				_, known := rows[tuple]
				if !known {
					rows[tuple] = len(rows)
				}
				if r.Add(tuple[:r.width]) == known {
					t.Fatalf("%v was there: %t", tuple, known)
				}
			}
			half := r.Prefix(r.Len() / 2)
			for tuple, row := range rows {
				key := tuple[:r.width]
				inHalf := half.Find(key) == row
				if r.Find(key) != row || !slices.Equal(r.Row(row), key) || inHalf != (row < half.Len()) {
					t.Fatalf("%v is not row %d", tuple, row)
				}
			}
		})
	}
}
