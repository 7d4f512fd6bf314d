package engine

import (
	"math/rand/v2"
	"testing"

	"credence/internal/engine/value"
)

// spread draws IDs that lie close together, creep upwards, or are scattered, and now and then changes between those.
func spread(r *rand.Rand) func() ID {
	way, drawn := r.IntN(4), 0
	return func() ID {
		if drawn++; r.IntN(8000) == 0 {
			way = r.IntN(4)
		}
		return []ID{ID(r.IntN(6)), ID(1000 + r.IntN(300)), ID(drawn + r.IntN(9)), ID(r.Uint32())}[way]
	}
}

func TestEveryLayoutHoldsWhatAMapDoes(t *testing.T) {
	layouts := map[string]int{}
	for seed := range uint64(40) {
		r := rand.New(rand.NewPCG(seed, 5))
		width := 1 + r.IntN(3)
		draws := []func() ID{spread(r), spread(r), spread(r)}
		relation, columns := NewRelation(width), leading(1+r.IntN(max(1, width-1)))
		rows, newest := map[[3]ID]bool{}, map[[3]ID]int{}
		for step := range 12_000 {
			var tuple, key [3]ID
			for i := range width {
				tuple[i] = draws[i]()
			}
			copy(key[:], tuple[:len(columns)])
			if step%50 == 0 {
				if got := relation.Index(columns...).Newest(key[:len(columns)]); got != newest[key]-1 {
					t.Fatalf("seed %d: %v is in row %d, want %d", seed, key, got, newest[key]-1)
				}
			}
			isAsked := width == 2 && seed%2 == 0 && step%70 == 1
			if isAsked && relation.fillsPairs() && relation.pairs.has(tuple[:2]) != rows[tuple] {
				t.Fatalf("seed %d: the pairs are wrong about %v", seed, tuple)
			}
			if added := relation.Add(tuple[:width]); added == rows[tuple] {
				t.Fatalf("seed %d: %v is added: %t", seed, tuple, added)
			} else if added {
				rows[tuple], newest[key] = true, relation.Len()
			}
		}
		if relation.Index(columns...).direct != nil {
			layouts["direct"]++
		}
		layouts["rows"] += min(1, len(relation.rowSet.slots))
		layouts["pairs"] += min(1, len(relation.pairs.slots))
		if relation.HasRepeats() {
			t.Fatalf("seed %d has repeats", seed)
		}
	}
	if min(layouts["direct"], layouts["rows"], layouts["pairs"]) == 0 {
		t.Errorf("not every layout was reached: %v", layouts)
	}
}

func TestSmallIntegersComputeAsValuesDo(t *testing.T) {
	edges := []int64{0, 1, -1, 2, -7, 1<<30 - 1, -1 << 30, 1 << 30, 1 << 31, -1 << 59, 1<<61 - 1, -1 << 61}
	for _, op := range []value.Operator{'+', '-', '*', '/', value.Mod, value.Div, value.Ratio} {
		for _, x := range edges {
			for _, y := range edges {
				want, fault := value.Apply(op, value.Int(x), value.Int(y))
				if n, isSure := applySmall(op, x, y, true); isSure && (fault != value.NoFault || want != value.Int(n)) {
					t.Errorf("%d %c %d is %d, want %v with the fault %d", x, op, y, n, want, fault)
				}
			}
		}
	}
}
