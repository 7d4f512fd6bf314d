package scenarios_test

import (
	"context"
	"fmt"
	"strings"
	"testing"

	"credence/internal/base/budget"
	"credence/internal/base/diag"
	"credence/tmodel"
)

// within returns a context whose limits are the defaults with a change. Limits count work, so
// they show that something stays small without timing it.
func within(t *testing.T, change func(*budget.Limits)) context.Context {
	limits := budget.Defaults
	change(&limits)
	return budget.WithLimits(t.Context(), limits)
}

func chainModel(t *testing.T, links int, rules string) *tmodel.Model {
	t.Helper()
	var table strings.Builder
	for i := range links {
		fmt.Fprintf(&table, "%d,%d\n", i+1, i)
	}
	t.Chdir(t.TempDir())
	writeTable(t, table.String())
	m, err := topModel(t, parse(t, "data: [{file: t.csv, predicate: e, header: false}]\n"+clauses(rules)))
	if err != nil {
		t.Fatal(err)
	}
	return m
}

func wantCount(ctx context.Context, t *testing.T, m *tmodel.Model, goal string, want int) {
	t.Helper()
	if answers, err := m.Query(ctx, goal); err != nil {
		t.Errorf("%s: %v", goal, err)
	} else if answers.Len() != want {
		t.Errorf("%s has %d answers, want %d", goal, answers.Len(), want)
	}
}

func TestADeepHierarchyNeedsNoClosure(t *testing.T) {
	const depth = 100_000
	m := chainModel(t, depth, "X : Y :- e(X, Y). 0[self -> 0].")
	ctx := within(t, func(l *budget.Limits) { l.Atoms = 6 * depth })
	wantCount(ctx, t, m, "X[self -> X]", depth+1)
	wantCount(ctx, t, m, "X :: 0", depth+1)
	if proof, err := m.Why(ctx, fmt.Sprint(depth/10, " :: 0")); err != nil || len(proof.Lines) != 2*depth/10+1 {
		t.Errorf("the proof: %v", err)
	}
}

func TestABoundGoalComputesNoClosure(t *testing.T) {
	const links = 3000
	ctx := within(t, func(l *budget.Limits) { l.Atoms = 10 * links })
	for _, step := range []string{"e(X, Y), p(Y, Z)", "p(X, Y), e(Y, Z)", "p(X, Y), p(Y, Z)"} {
		m := chainModel(t, links, "p(X, Y) :- e(X, Y). p(X, Z) :- "+step+". top(Y) :- p(3000, Y).")
		for _, goal := range []string{"p(3000, Y)", "p(X, 0)", "top(Y)"} {
			wantCount(ctx, t, m, goal, links)
		}
		if _, err := m.Query(ctx, "p(X, Y)"); diag.From(err).Code != diag.Limit {
			t.Errorf("the whole closure fits the limit: %v", err)
		}
	}
}

func TestManyValuesOfOneCellStayLinear(t *testing.T) {
	const values = 20_000
	m := chainModel(t, values, "u[p(k : a -u-> X)] :- e(X, _). s[p(k : a -s-> X)] :- e(X, _), X mod 2 = 0.")
	ctx := within(t, func(l *budget.Limits) { l.Steps = 30 * values })
	wantCount(ctx, t, m, "s[p(k : a -_-> V)] << cau", values/2)
	wantCount(ctx, t, m, "e(V, _), u[p(k : a -_-> V)] << cau", values)
}

func TestALongRingOfRulesStaysLinear(t *testing.T) {
	const length = 5000
	var rules strings.Builder
	for i := range length {
		fmt.Fprintf(&rules, "p%d :- p%d. ", (i+1)%length, i)
	}
	m := chainModel(t, 1, "p0. "+rules.String())
	mapping, err := m.Partitions(within(t, func(l *budget.Limits) { l.Steps = 100 * length }))
	if err != nil || len(mapping.Clauses(1)) != length+2 {
		t.Error(err)
	}
}

func TestAGoalSkipsNoRefusal(t *testing.T) {
	ctx := within(t, func(l *budget.Limits) { l.Rounds = 50 })
	for code, rules := range map[string]string{
		diag.Inconsistent: "p :- not p.", diag.Limit: "n(0). n(Y) :- n(X), Y = X + 1.", diag.IsACycle: "a : a.",
		diag.FunctionalConflict: "a[m -> X] :- e(X, _).", diag.ClassAboveLevel: "u[p(X : a -s-> v)] :- e(X, _).",
	} {
		if _, err := chainModel(t, 2, rules).Query(ctx, "e(1, 0)"); err == nil || diag.From(err).Code != code {
			t.Errorf("%s gives %v, want %s", rules, err, code)
		}
	}
}

func TestCancelledWorkCanBeDoneAgain(t *testing.T) {
	const links = 400
	for stopAt := range 8 {
		m := chainModel(t, links,
			"p(X, Y) :- e(X, Y). p(X, Z) :- e(X, Y), p(Y, Z). odd(X) :- e(X, Y), not odd(Y), p(X, _).")
		ctx, cancel := context.WithCancel(t.Context())
		reports := 0
		err := m.Evaluate(budget.WithListener(ctx, func(budget.Progress) {
			reports++
			if reports > stopAt {
				cancel()
			}
		}))
		cancel()
		if err == nil || diag.From(err).Code != diag.Interrupted {
			t.Errorf("stopping at report %d gives %v", stopAt, err)
		}
		wantCount(t.Context(), t, m, "p(X, Y)", links*(links+1)/2)
		wantCount(t.Context(), t, m, "odd(X)", links/2)
	}
}

func TestAConstantNeverMakesAGoalMuchDearer(t *testing.T) {
	const links = 3000
	m := chainModel(t, links, "step(X, a, Y, a) :- e(X, Y). wins(0, a). wins(X, P) :- step(X, P, Y, Q), wins(Y, Q).")
	wantCount(within(t, func(l *budget.Limits) { l.Atoms = 4 * links }), t, m, "wins(X, a)", links+1)
}

func TestALongRecursiveRuleHasFewPlans(t *testing.T) {
	body := "e(X0, _)"
	for i := range 300 {
		body += fmt.Sprintf(", p(X%d, X%d)", i, i+1)
	}
	m := chainModel(t, 3, "p(X, X) :- e(X, _). p(X0, X300) :- "+body+".")
	ctx := within(t, func(l *budget.Limits) { l.Steps = 500_000 })
	wantCount(ctx, t, m, "p(1, Y)", 1)
	wantCount(ctx, t, m, "p(X, Y)", 3)
}

func TestTheProofOfACounterIsLinear(t *testing.T) {
	const last = 5000
	m := chainModel(t, last, `n(k, 0). twice(Y) :- e(_, X), Y = 2 * X.
  n(K, Y) :- n(K, X), X mod 2 = 0, twice(X), Y = X + 1, e(Y, _).
  n(K, Y) :- n(K, X), X mod 2 = 1, Y = X + 1, e(Y, _).`)
	proof, err := m.Why(within(t, func(l *budget.Limits) { l.Steps = 200 * last }), fmt.Sprintf("n(k, %d)", last))
	if err != nil {
		t.Fatal(err)
	}
	claims := map[string]bool{}
	for _, line := range proof.Lines {
		claims[line.Claim] = true
	}
	for i := range last {
		if !claims[fmt.Sprintf("n(k, %d)", i)] {
			t.Fatalf("the proof skips n(k, %d)", i)
		}
	}
}

func TestTheAuditEvaluatesOnlyWhatVaries(t *testing.T) {
	const rows = 300
	table := "id,a,tc\n"
	for i := range rows {
		table += fmt.Sprintf("k%d,%d,\"s%d:c%d,c%d\"\n", i, i, i%4, i, i+1)
	}
	t.Chdir(t.TempDir())
	writeTable(t, table)
	s := parse(t, `levels: selinux
data: [{file: t.csv, relation: p, key: id, level: tc}]
clauses: |
  L[q(K : a -C-> V)] :- L[p(K : a -C-> V)].
  seen(K) :- _[q(K : a -_-> _)].
`)
	evaluations := 0
	findings, err := s.Check(budget.WithListener(t.Context(), func(budget.Progress) { evaluations++ }))
	if err != nil || len(findings) > 0 || evaluations > rows/10 {
		t.Errorf("%d evaluations give %v, %v", evaluations, findings, err)
	}
}

func TestManyIncomparableClassesOfOneCell(t *testing.T) {
	var facts strings.Builder
	for i := range 100 {
		for _, label := range []string{"s0{c%d}", "s0{c%d,c500}", "s1{c%d}"} {
			fmt.Fprintf(&facts, "  %s[p(k : a -%[1]s-> %d)].\n", fmt.Sprintf(label, i), i)
		}
	}
	m, err := topModel(t, parse(t, "levels: selinux\nclauses: |\n"+facts.String()))
	if err != nil {
		t.Fatal(err)
	}
	view, err := m.View(t.Context(), "p", "opt")
	if err != nil || view.Len() != 300 {
		t.Fatal(err)
	}
	for i := range view.Len() {
		cell := view.Row(i).Cells[0]
		lowest := cell.Class.Level() == "s0" && len(cell.Class.Compartments()) == 1
		if cell.Overridden != lowest || cell.Overrides == lowest {
			t.Errorf("%+v", cell)
		}
	}
	wantCount(t.Context(), t, m, "s15{c0.c1023}[p(k : a -C-> V)] << cau", 200)
}

func TestChoicesAreNotMultipliedOut(t *testing.T) {
	row, nested := "p(X0, X60) :- e(X0, _)", "e(X, _)"
	for i := range 60 {
		row += fmt.Sprintf(", (X%[2]d = X%[1]d ; e(X%[1]d, _), X%[2]d = X%[1]d + 0)", i, i+1)
		nested = fmt.Sprintf("(e(X, Y%d), %s ; X = %d)", i, nested, 100+i%2)
	}
	m := chainModel(t, 5, row+". q(X) :- "+nested+".")
	ctx := within(t, func(l *budget.Limits) { l.Steps = 200_000 })
	wantCount(ctx, t, m, "p(X, X)", 5)
	wantCount(ctx, t, m, "q(X)", 6)
	if mapping, err := m.Partitions(ctx); err != nil || len(mapping.Clauses(1)) != 5+5+6 {
		t.Error(err)
	}
}

func TestBuiltTextCountsAgainstTheLimits(t *testing.T) {
	ctx := within(t, func(l *budget.Limits) { l.Atoms = 10_000 })
	_, err := chainModel(t, 1, "t(ab). t(concat(X, X)) :- t(X).").Query(ctx, "t(X)")
	if err == nil || diag.From(err).Code != diag.Limit {
		t.Errorf("doubling a text for ever gives %v", err)
	}
}

func TestALongChainOfJoinsIsNotFollowedEveryWay(t *testing.T) {
	choices, atoms := "p(X40) :- X0 = 0", "q(X40) :- step(0, X0)"
	for i := range 40 {
		choices += fmt.Sprintf(", (X%[2]d = X%[1]d ; X%[2]d = X%[1]d + 1)", i, i+1)
		atoms += fmt.Sprintf(", step(X%d, X%d)", i, i+1)
	}
	m := chainModel(t, 50, choices+". "+atoms+". step(Y, X) :- e(X, Y). step(Y, Y) :- e(_, Y).")
	ctx := within(t, func(l *budget.Limits) { l.Steps = 2_000_000 })
	wantCount(ctx, t, m, "p(X)", 41)
	wantCount(ctx, t, m, "q(X)", 42)
	for goal, holds := range map[string]bool{"p(20)": true, "q(20)": true, "p(41)": false} {
		if proof, err := m.Why(ctx, goal); err != nil || proof.Holds != holds {
			t.Errorf("why %s: %v", goal, err)
		}
	}
}

func TestAnAtomThatOnlyNeedsToExistDoesNotMultiplyAtAHub(t *testing.T) {
	const spokes = 3000
	ctx := within(t, func(l *budget.Limits) { l.Steps = 100 * spokes })
	for _, rule := range []string{
		"q(B, A) :- q(A, B), q(B, _).", "q(B, A) :- q(B, _), q(A, B).", "q(A, B) :- star(A, B), q(B, _).",
		"q(Y, X) :- p(X, Y). p(A, B) :- q(A, B), q(B, _).",
	} {
		m := chainModel(t, spokes, "star(0, X) :- e(X, _). star(X, 0) :- e(X, _). q(X, Y) :- star(X, Y). "+rule)
		wantCount(ctx, t, m, "q(X, Y)", 2*spokes)
	}
}

func TestArithmeticOnOuterVariablesFollowsThem(t *testing.T) {
	m := chainModel(t, 1, "n(X) :- between(1, 25, X). n(null). n(0.5).")
	wantCount(t.Context(), t, m, "n(A), n(B), n(C), A * A + B * B = C * C", 16)
	wantCount(t.Context(), t, m, "n(A), n(B), A < 1, S = A * A * 4 + B, S > 25", 1)
}
