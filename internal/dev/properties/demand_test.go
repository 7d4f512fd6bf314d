package properties

import (
	"fmt"
	"testing"

	"github.com/google/go-cmp/cmp"
)

var recursions = []string{
	"p(X, Y) :- e(X, Y).", "p(X, X) :- n(X).", "p(X, Z) :- e(X, Y), p(Y, Z).", "p(X, Z) :- p(X, Y), e(Y, Z).",
	"p(X, Z) :- p(X, Y), p(Y, Z).", "p(X, Y) :- p(Y, X).", "p(X, Y) :- e(X, A), p(A, B), e(Y, B).",
	"p(X, Z) :- e(X, Y), p(Y, Z), not n(Y).", "p(X, Z) :- e(X, Y), p(Y, Z), n(Z).",
	"p(X, Z) :- q(X, Y), e(Y, Z), X != Z.",
	"p(c1, Z) :- p(c2, Z).", "p(X, c0) :- p(X, Y), n(Y).", "p(X, Z) :- n(X), p(_, Z).",
	"p(c3, c4).", "p(X, Z) :- p(Y, Z), Y = X, n(X).",
	"q(X, Y) :- p(X, Y), n(X).", "q(X, Z) :- e(X, Y), q(Y, Z).", "q(X, Y) :- e(Y, X).",
	"top(Y) :- p(c1, Y).", "top(X) :- n(X), not p(c2, X).",
	"top(N) :- n(X), N = count { Y | p(X, Y) }.",
}

func TestBoundGoalsGiveWhatTheWholeModelDoes(t *testing.T) {
	counts := map[string]int{}
	eachSeed(t, 400, func(r random) {
		node := func() string { return fmt.Sprint("c", r.IntN(6)) }
		lines := []string{recursions[0], "n(" + node() + ").", "n(" + node() + ")."}
		lines = append(lines, shuffled(r, recursions)[:1+r.IntN(4)]...)
		for range 7 {
			lines = append(lines, "e("+node()+", "+node()+").")
		}
		text := "clauses: " + block("  ", lines)
		s := load(t, text)
		whole := modelAt(t, s, "")
		if err := whole.Evaluate(t.Context()); err != nil {
			t.Fatal(err)
		}
		for _, goal := range []string{
			"p(" + node() + ", Y)", "p(X, " + node() + ")", "p(" + node() + ", " + node() + ")",
			"q(" + node() + ", Y)", "top(X)",
			"e(" + node() + ", X), p(X, Y), not n(Y)", "p(c1, X), p(X, Y), N = count { Z | p(Y, Z) }",
			"X = c2, p(X, X)",
		} {
			want, err := whole.Query(t.Context(), goal)
			got, err2 := modelAt(t, s, "").Query(t.Context(), goal)
			if err != nil || err2 != nil {
				t.Fatal(err, err2)
			}
			if diff := cmp.Diff(rowsOf(want), rowsOf(got)); diff != "" {
				t.Errorf("%s (-whole +on demand):\n%s\n%s", goal, diff, text)
			}
			counts["answers"] += min(1, want.Len())
		}
	})
	atLeast(t, counts, map[string]int{"answers": 1000})
}
