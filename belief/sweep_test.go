package belief

import (
	"math/rand/v2"
	"testing"

	"credence/internal/engine"
	"credence/internal/engine/value"
	"credence/internal/lang/program"
	"credence/internal/lang/syntax"
	"credence/levels"
)

func TestASweepAgreesWithAskingAboutEachRow(t *testing.T) {
	spec := levels.Chain("u", "s")
	spec.Compartments = []string{"a", "b"}
	order, err := levels.New(spec)
	if err != nil {
		t.Fatal(err)
	}
	symbols := value.NewSymbols()
	labels := program.NewLabels(order, symbols)
	var ids []value.ID
	for _, text := range []string{"u", "s", "u{a}", "u{b}", "s{a}", "s{a,b}"} {
		ids = append(ids, symbols.InternText(text))
	}
	outcomes := map[outcome]int{}
	for seed := range uint64(50) {
		r := rand.New(rand.NewPCG(seed, 0))
		number := func(n int) value.ID { return symbols.Intern(value.Int(r.Int64N(int64(n)))) }
		label := func() value.ID { return ids[r.IntN(len(ids))] }
		cells := engine.NewRelation(syntax.CellArity)
		for range 200 {
			cells.Append([]value.ID{number(1 + r.IntN(30)), number(2), label(), number(3), label()})
		}
		q := question{level: label(), cautious: seed%3 > 0, rows: cells.Len()}
		for row, found := range NewIndex(cells, labels).sweep(q) {
			outcomes[found]++
			want := NewIndex(cells, labels).Believes(row, q.level, q.cautious)
			if found != inCrowd && (found == believed) != want {
				t.Fatalf("seed %d, row %d: the outcome is %d, but belief is %t", seed, row, found, want)
			}
		}
	}
	if len(outcomes) != 4 {
		t.Errorf("the outcomes are only %v", outcomes)
	}
}
