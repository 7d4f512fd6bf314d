package properties

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"credence/internal/engine"
	"credence/internal/files/scenario"
)

// workAt evaluates a scenario at the level u, and returns all that a refusal or a proof could follow:
// the steps that it took, and the rows in the order in which they arrived.
func workAt(t *testing.T, text string, strategies engine.Strategies) (lines []string) {
	t.Helper()
	ctx, s := engine.WithStrategies(t.Context(), strategies), loadWhole(t, text)
	clearance, err := s.Clearance("u")
	if err != nil {
		t.Fatal(err)
	}
	w, err := s.World(ctx, clearance)
	if err != nil {
		t.Fatal(err)
	}
	err = scenario.ModelOf(w, nil).Evaluate(ctx)
	lines = append(lines, fmt.Sprint(err != nil, w.Env.Steps(), w.Env.Atoms))
	for _, symbol := range w.Defined() {
		for rows, row := w.Relation(symbol), 0; row < rows.Len(); row++ {
			lines = append(lines, fmt.Sprint(symbol.Name, w.Env.Symbols.Values(rows.Row(row))))
		}
	}
	return lines
}

// Hidden rows decide which ID a value gets, and with that the layout of indexes and sets.
func TestHiddenRowsSteerNoStrategy(t *testing.T) {
	eachSeed(t, 40, func(r random) {
		nodes := []int{8, 60, 200}[r.IntN(3)]
		rules := slices.Concat(shuffled(r, carryingRules)[:2], []string{
			r.cyclicRule("c"), "p(X, Y) :- f(X, Y).", "t(X, Y, Z) :- e(X, Y), f(Y, Z), X != Z.",
			r.graph("e", nodes, nodes), r.graph("f", nodes, nodes),
		})
		var hidden strings.Builder
		for _, node := range r.Perm(20 * nodes) {
			fmt.Fprintf(&hidden, "n%d,s\n", node)
		}
		strategies := []engine.Strategies{always, onlyVectors}[r.IntN(2)]
		outcomes := make([][]string, 2)
		for i, rows := range []string{"", hidden.String()} {
			table := writeFile(t, "id,tc\nk,u\n"+rows)
			data := fmt.Sprintf("levels: [u, s]\ndata: [{file: %q, relation: r, key: id, level: tc}]\n", table)
			outcomes[i] = workAt(t, data+"clauses: "+block("  ", rules), strategies)
		}
		if diff := cmp.Diff(outcomes[0], outcomes[1]); diff != "" {
			t.Fatalf("(-without secrets +with):\n%s\n%s", diff, strings.Join(rules, "\n"))
		}
	})
}

func writeFile(t *testing.T, content string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "r.csv")
	if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}
