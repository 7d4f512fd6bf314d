package formula

import (
	"bytes"
	"cmp"
	"math/rand/v2"
	"slices"
	"testing"
)

func TestSetsAgreeWithLists(t *testing.T) {
	const span = 400
	random := rand.New(rand.NewPCG(1, 1))
	some := func() (list []int, bitmap []byte) {
		bitmap = make([]byte, span/8)
		for range random.IntN(1 << random.IntN(8)) {
			member := random.IntN(span) / 7 * 7
			list = append(list, member)
			bitmap[member/8] |= 1 << (member % 8)
		}
		return list, bitmap
	}
	for range 1000 {
		xs, xBits := some()
		ys, yBits := some()
		x, y := SetOf(xs...), SetOf(ys...)
		both := slices.DeleteFunc(slices.Clone(xs), func(i int) bool { return !slices.Contains(ys, i) })
		only := slices.DeleteFunc(slices.Clone(xs), func(i int) bool { return slices.Contains(ys, i) })
		members, probe := slices.Compact(slices.Sorted(slices.Values(xs))), random.IntN(span)/7*7
		for name, holds := range map[string]bool{
			"Members":      slices.Equal(slices.Collect(x.Members), members) && x.Size() == len(members),
			"Has":          x.Has(probe) == slices.Contains(xs, probe),
			"Union":        x.Union(y) == SetOf(slices.Concat(xs, ys)...),
			"Intersection": x.Intersection(y) == SetOf(both...),
			"Without":      x.Without(y) == SetOf(only...),
			"Contains":     y.Contains(x) == (len(only) == 0),
			"Compare":      x.Compare(y) == cmp.Or(cmp.Compare(x.Size(), y.Size()), bytes.Compare(xBits, yBits)),
		} {
			if !holds {
				t.Fatalf("%s is wrong for %v and %v", name, xs, ys)
			}
		}
	}
}
