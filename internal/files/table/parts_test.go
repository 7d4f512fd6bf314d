package table

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"credence/internal/engine/value"
	"credence/levels"
)

// awkwardRows has line ends in quotes, what looks like rows in them, and now and then a fault.
func awkwardRows(r *rand.Rand) string {
	pick := func(choices ...string) string { return choices[r.IntN(len(choices))] }
	var text strings.Builder
	text.WriteString("id,note,price,level\n")
	for range r.IntN(60) {
		note := pick("a", "b", "7", "9999999999999", "", "\"x\ny\"", "\"\nk,a,1,u\n\"", "5\" nail", "\"\"\"\n\"")
		price, level := pick("1", "2.5", "", "3e2"), pick("u", "s", "S")
		switch r.IntN(90) {
		case 0, 1:
			price = "1.234"
		case 2, 3:
			price = `"1,5"`
		case 4:
			level = pick("unknown", "u,more", `"open`)
		}
		fmt.Fprintf(&text, "k%d,%s,%s,%s%s", r.IntN(20), note, price, level, pick("\n", "\r\n", "\n\n", "\n,,,\n"))
	}
	return text.String()
}

func readInParts(t *testing.T, spec Spec, order *levels.Order, text string, parts int) (lines []string) {
	spec.parts = parts
	symbols := value.NewSymbols()
	table, _, err := Read(t.Context(), spec, []byte(text), order, symbols)
	if err != nil {
		return []string{"refused", err.Error()}
	}
	for row := range table.Len() {
		lines = append(lines, fmt.Sprint(table.Offsets[row], symbols.Values(table.Rows.Row(row))))
	}
	return lines
}

func TestPartsGiveWhatOnePassDoes(t *testing.T) {
	order, err := levels.New(levels.Chain("u", "s"))
	if err != nil {
		t.Fatal(err)
	}
	types := []Setting{{Column: "price", Value: Number}}
	specs := []Spec{
		{Path: "t.csv", Predicate: "t", Types: types},
		{Path: "t.csv", Relation: "t", Key: "id", Level: "level", Types: types},
	}
	const seeds = 400
	refused := 0
	for seed := range uint64(seeds) {
		r := rand.New(rand.NewPCG(seed, 0))
		spec, text := specs[seed%2], awkwardRows(r)
		want := readInParts(t, spec, order, text, 1)
		if diff := cmp.Diff(want, readInParts(t, spec, order, text, 2+r.IntN(7))); diff != "" {
			t.Fatalf("seed %d (-one pass +parts):\n%s\n%s", seed, diff, text)
		}
		if len(want) > 0 && want[0] == "refused" {
			refused++
		}
	}
	if refused < seeds/10 || refused > seeds*2/3 {
		t.Errorf("%d of %d tables were refused, so one outcome is hardly tested", refused, seeds)
	}
}
