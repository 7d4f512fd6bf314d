package properties

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"credence/internal/base/budget"
	"credence/internal/base/diag"
	"credence/internal/engine"
	"credence/levels"
	"credence/tmodel"
)

var (
	never   = engine.Strategies{CyclicFrom: math.MaxInt, VectorsFrom: math.MaxInt, SetsFrom: math.MaxInt}
	always  = engine.Strategies{SetsUntil: math.MaxInt}
	briefly = engine.Strategies{SetsUntil: 3}
	// With only vectors, they also get the rules that the other strategies would take. Some run beside their heads.
	onlyVectors = engine.Strategies{CyclicFrom: math.MaxInt, VectorsFrom: 1, SetsFrom: math.MaxInt}
)

// graph states edges among some nodes, of which the first are hubs, and some are numbers.
func (r random) graph(name string, nodes, edges int) (facts string) {
	node := func() string {
		n := int(float64(nodes) * r.Float64() * r.Float64())
		if n%3 == 0 {
			return fmt.Sprint("n", n)
		}
		return fmt.Sprint(n)
	}
	for range edges {
		facts += fmt.Sprintf("%s(%s, %s). ", name, node(), node())
	}
	return facts
}

// cyclicRule joins a ring of variables, with chords, constants and other literals thrown in.
func (r random) cyclicRule(head string) string {
	ring := []string{"A", "B", "C", "D", "E"}[:3+r.IntN(3)]
	variable := func() string { return r.pick(ring...) }
	var body []string
	for i, from := range ring {
		ends := shuffled(r, []string{from, ring[(i+1)%len(ring)]})
		if name := r.pick("e", "e", "f", "t"); name == "t" {
			body = append(body, fmt.Sprintf("t(%s, %s, %s)", ends[0], r.pick("_", "1", "n0", variable()), ends[1]))
		} else {
			body = append(body, fmt.Sprintf("%s(%s, %s)", name, ends[0], ends[1]))
		}
	}
	for range r.IntN(3) {
		extra := r.pick("e(X, Y)", "f(X, X)", "e(X, _)", "X < Y", "X != Y", "not f(X, Y)", "X = Y + 1", "X = 2",
			"4 / (X - 1) > 0", "f(1, X)", "(e(X, 1) ; Y = 2)", "e(X, Z), f(Z, 2)", "2 <= count { W | e(X, W) }")
		extra = strings.NewReplacer("X", variable(), "Y", variable()).Replace(extra)
		// Of two divisions that fail in one instance, only the one that is tried first warns.
		if !strings.Contains(extra, "/") || !strings.Contains(strings.Join(body, ""), "/") {
			body = append(body, extra)
		}
	}
	joined, shown := strings.Join(shuffled(r, body), ", "), strings.Join(shuffled(r, ring)[:1+r.IntN(len(ring))], ", ")
	switch {
	case strings.Contains(joined, "/"): // a search that stops at a witness need not meet a fault, so none may stop
		shown = strings.Join(ring, ", ")
	case r.chance(20):
		return fmt.Sprintf("%s(A, N) :- f(A, _), N = count { %s | %s }.", head, shown, joined)
	case r.chance(15):
		return fmt.Sprintf("f(A, B) :- %s.", joined)
	}
	return fmt.Sprintf("%s(%s) :- %s.", head, shown, joined)
}

// carryingRules are recursions of which most carry a variable, in either column.
var carryingRules = []string{
	"p(X, Z) :- e(X, Y), p(Y, Z).", "p(X, Z) :- p(X, Y), f(Y, Z).", "p(X, Z) :- p(X, Y), p(Y, Z).",
	"p(V, H) :- f(V, P), p(P, Q), p(Q, H).", "p(Q, H) :- f(P, W), p(P, Q), p(W, H).",
	"p(X, Z) :- e(X, Y), q(Y, Z), X != Y, not f(X, Y).", "q(X, Z) :- p(Y, Z), X = 6 / Y.", "q(Z, X) :- p(X, Z).",
	"q(X, Z) :- (e(X, Y) ; f(Y, X)), p(Y, Z).", "p(1, Z) :- p(_, Z).", "p(X, Z) :- p(2, Z), f(X, _).",
	"w(X, K, Z) :- t(X, K, Y), p(Y, Z).", "p(X, Z) :- w(X, X, Z).", "w(X, K, Z) :- w(Y, K, Z), e(Y, X).",
	"q(X, Y) :- p(X, B), f(B, Y).", "p(X, Y) :- q(A, B), e(A, X), f(B, Y).", "p(X, Y) :- p(Y, X).",
	"p(X, Y) :- e(X, A), p(A, B), e(Y, B).", "p(X, Z) :- f(X, Y), p(Y, Z), Z != X.", "p(X, X) :- q(X, X).",
	"p(X, Z) :- p(X, Y), e(Y, Z), not f(X, Z).", "p(X, Y) :- p(X, Z), f(Z, W), Y = W / 2, e(Z, _).",
	"q(X, Y) :- p(X, Y), p(Y, X).", "p(X, Z) :- q(X, Y), e(Y, Z), p(Z, X).",
}

// outcomeUnder returns a model with its atoms and warnings, or its refusal.
func outcomeUnder(ctx context.Context, t *testing.T, text string, s engine.Strategies) (*tmodel.Model, []string) {
	t.Helper()
	ctx = engine.WithStrategies(ctx, s)
	m, err := load(t, text).Model(ctx, levels.Label{})
	if err != nil {
		t.Fatal(err)
	}
	atoms, err := m.Atoms(ctx)
	if err != nil {
		return nil, []string{diag.From(err).Code}
	}
	lines := sortedTexts(atoms)
	for _, warning := range m.Warnings() {
		lines = append(lines, "warning: "+warning.Error())
	}
	return m, lines
}

// holdToPlain compares the strategies with the plain way, and proves some of what they derive.
func (r random) holdToPlain(ctx context.Context, t *testing.T, rules []string) (atoms int) {
	t.Helper()
	nodes := 4 + r.IntN(10)
	if r.chance(10) { // enough for several blocks, and for bitmaps
		nodes = 100
	}
	facts := r.graph("e", nodes, 2*nodes) + r.graph("f", nodes, nodes)
	text := "clauses: " + block("  ", append(rules, facts, "t(X, Y, Z) :- e(X, Y), e(Y, Z), X != Z."))
	_, want := outcomeUnder(ctx, t, text, never)
	m, got := outcomeUnder(ctx, t, text, []engine.Strategies{always, always, briefly, onlyVectors}[r.IntN(4)])
	if diff := cmp.Diff(want, got); diff != "" {
		t.Fatalf("(-plain +strategies):\n%s\n%s", diff, text)
	}
	isOther := func(line string) bool { return m == nil || !strings.ContainsAny(line[:1], "pq") }
	derived := slices.DeleteFunc(got, isOther)
	for _, atom := range shuffled(r, derived)[:min(3, len(derived))] {
		checkProof(t, m, atom, true, text)
	}
	return len(derived)
}

func TestJoiningByVariablesGivesWhatJoiningByAtomsDoes(t *testing.T) {
	counts := map[string]int{}
	eachSeed(t, 250, func(r random) {
		counts["answers"] += min(1, r.holdToPlain(t.Context(), t, []string{r.cyclicRule("p"), r.cyclicRule("q")}))
	})
	atLeast(t, counts, map[string]int{"answers": 120})
}

func TestFlowingSetsGiveWhatThePlainRoundsDo(t *testing.T) {
	counts := map[string]int{}
	eachSeed(t, 250, func(r random) {
		limits := budget.Defaults
		if r.chance(30) { // so that the rounds must agree too
			limits.Rounds = 2 + r.IntN(5)
		}
		rules := slices.Concat(shuffled(r, carryingRules)[:1+r.IntN(3)], []string{"p(X, Y) :- f(X, Y)."})
		if r.holdToPlain(budget.WithLimits(t.Context(), limits), t, rules) == 0 {
			counts["refusals"]++
		} else {
			counts["answers"]++
		}
	})
	atLeast(t, counts, map[string]int{"answers": 150, "refusals": 10})
}
