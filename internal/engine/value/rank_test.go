package value_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"testing"

	"credence/internal/engine/value"
)

func TestSortingByRankAgreesWithCompare(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	for _, n := range []int{0, 1, 50, 5000} {
		symbols := value.NewSymbols()
		want, ids := make([]value.Value, n), make([]value.ID, n)
		for i := range want {
			k := r.Int64N(2000) - 1000
			digits := strconv.FormatInt(k, 10)
			choices := []value.Value{
				{}, value.Int(k), value.Int(math.MaxInt64 - k*k), value.Int(math.MinInt64 + k*k),
				value.Float(float64(k) / 8), value.Float(float64(k) * 1e300), value.Float(0x1p63),
				value.Text(""), value.Text(digits), value.Text("é\x00" + digits), value.Text("a stem" + digits),
			}
			want[i] = choices[r.IntN(len(choices))]
			ids[i] = symbols.Intern(want[i])
		}
		slices.SortFunc(want, value.Value.Compare)
		for place, i := range symbols.Order(n, 1, func(i int) []value.ID { return ids[i : i+1] }) {
			if got := symbols.Value(ids[i]); got != want[place] {
				t.Fatalf("of %d values, number %d is %v, not %v", n, place, got, want[place])
			}
		}
	}
}
