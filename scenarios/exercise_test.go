package scenarios_test

import (
	"errors"
	"math/rand/v2"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"credence/internal/base/budget"
	"credence/scenarios"
)

// exercise runs all that there is on a scenario, under small limits. Any failure must be a refusal.
func exercise(t *testing.T, text string) {
	t.Helper()
	limits := budget.Limits{FileMiB: 1, Atoms: 2000, Steps: 200_000, Rounds: 100, GroundClauses: 500, ProofSteps: 500}
	ctx := budget.WithLimits(t.Context(), limits)
	ok := func(err error) bool {
		if refusal, is := errors.AsType[*scenarios.Error](err); err != nil && (!is || refusal.Report() == "") {
			t.Fatalf("%v is no refusal", err)
		}
		return err == nil
	}
	s, err := scenarios.Parse(ctx, "s.yaml", []byte(text))
	if !ok(err) {
		return
	}
	_, err = s.Test(ctx)
	ok(err)
	_, err = s.Check(ctx)
	ok(err)
	clearance, err := s.Clearance("")
	if !ok(err) {
		return
	}
	_, err = s.Reduce(ctx, clearance)
	ok(err)
	m, err := s.Model(ctx, clearance)
	if !ok(err) {
		return
	}
	atoms, err := m.Atoms(ctx)
	for i := 0; ok(err) && i < min(len(atoms), 10); i++ {
		proof, err := m.Why(ctx, atoms[i].Text)
		if ok(err) && !proof.Holds && !strings.Contains(proof.Lines[0].Reason, " is private to ") {
			t.Fatalf("%s is in the model, and has no proof", atoms[i].Text)
		}
	}
	for _, goal := range append(m.Predicates(), "X : Y, X :: Z") {
		_, err = m.Why(ctx, goal)
		ok(err)
	}
	for _, goal := range regexp.MustCompile(`query: "(.*?)"`).FindAllStringSubmatch(text, 5) {
		_, err = m.Why(ctx, goal[1])
		ok(err)
	}
	for _, relation := range m.Relations() {
		_, err = m.View(ctx, relation, "opt")
		ok(err)
	}
	for stepper, err := m.Stepper(ctx); ok(err); {
		step, err := stepper.Next(ctx)
		stepper.Fired(10)
		if !ok(err) || step == nil {
			break
		}
	}
}

// A fuzzer's bytes seldom parse. Swapping a scenario's own words and literals gives odd programs that do.
func TestMutatedScenariosAreAnsweredOrRefused(t *testing.T) {
	paths := append(scenarios.InFolder("bundled"), scenarios.InFolder("testdata")...)
	parts := []*regexp.Regexp{
		regexp.MustCompile(`\b[a-zA-Z_0-9]+\b`),
		regexp.MustCompile(`(not )?\w+(\[[^]\n]*\]( << \w+)?|\([^)\n]*\)| ::? \w+)`),
	}
	for seed := range uint64(400) {
		r := rand.New(rand.NewPCG(seed, 1))
		content, err := os.ReadFile(paths[r.IntN(len(paths))])
		if err != nil {
			t.Fatal(err)
		}
		text := string(content)
		for range 1 + r.IntN(3) {
			start := max(strings.Index(text, "clauses: |"), strings.Index(text, "databases:")) + 10
			end := strings.Index(text, "\ntests:")
			outside := func(at []int) bool { return at[0] < start || at[1] > end }
			places := slices.DeleteFunc(parts[r.IntN(2)].FindAllStringIndex(text, -1), outside)
			if len(places) > 0 {
				to, from := places[r.IntN(len(places))], places[r.IntN(len(places))]
				text = text[:to[0]] + text[from[0]:from[1]] + text[to[1]:]
			}
		}
		exercise(t, text)
	}
}
