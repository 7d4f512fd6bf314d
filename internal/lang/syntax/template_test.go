package syntax_test

import (
	"math/rand/v2"
	"strings"
	"testing"

	"credence/internal/base/diag"
	"credence/internal/engine/value"
	"credence/internal/lang/syntax"
)

// awkward returns some values that are spelled in unusual ways, in a table too small for a speller to keep all.
func awkward() (*value.Symbols, *syntax.Speller, []value.ID) {
	symbols := value.NewSymbols()
	speller := syntax.NewSpeller(symbols)
	values := []value.Value{{}, value.Int(0), value.Int(-7), value.Int(1 << 40), value.Float(1.5), value.Float(1e300)}
	for text := range strings.SplitSeq(`a A not null zürich ÿ 7 "b" \ s{a,b} s{A} s{a|b} max{a|b} s{ t0 l0`, " ") {
		values = append(values, value.Text(text), value.Text(text+"\n\x00"))
	}
	ids := []value.ID{symbols.InternText("")}
	for _, v := range values {
		ids = append(ids, symbols.Intern(v))
	}
	return symbols, speller, ids
}

func TestTemplatesPrintClausesAsThePrinterDoes(t *testing.T) {
	symbols, speller, ids := awkward()
	for seed := range uint64(1000) {
		r := rand.New(rand.NewPCG(seed, 2))
		clauses, err := syntax.ParseClauses(&diag.Source{Text: expand(r, "<clause>", 0)})
		if err != nil {
			t.Fatal(err)
		}
		holes, constants := syntax.Bindings{}, syntax.Bindings{}
		var tuple []value.ID
		for column, name := range []string{"X", "L", "_y"} {
			tuple = append(tuple, ids[r.IntN(len(ids))])
			holes[name] = syntax.Hole(column, value.Int(1))
			constants[name] = syntax.Constant(symbols.Value(tuple[column]))
		}
		template := syntax.NewTemplate(holes.Clause(clauses[0]).String())
		want := constants.Clause(clauses[0]).String()
		if got := speller.Append(nil, template, tuple); string(got) != want {
			t.Fatalf("seed %d:\n got %s\nwant %s", seed, got, want)
		}
	}
}

func TestTemplatesPrintAtomsAsThePrinterDoes(t *testing.T) {
	symbols, speller, ids := awkward()
	r := rand.New(rand.NewPCG(1, 2))
	for kind := range syntax.Helper + 1 {
		for range 200 {
			symbol := syntax.Symbol{Kind: kind, Name: "p", Arity: r.IntN(13), Mode: []string{"", "own"}[r.IntN(2)]}
			tuple := make([]value.ID, symbol.Width())
			for i := range tuple {
				tuple[i] = ids[r.IntN(len(ids))]
			}
			want := syntax.Ground(symbol, symbols.Values(tuple)...).String()
			if got := speller.Append(nil, syntax.AtomTemplate(symbol), tuple); string(got) != want {
				t.Fatalf("got %s\nwant %s", got, want)
			}
		}
	}
}
