package properties

import (
	"cmp"
	"math/rand/v2"
	"os"
	"slices"
	"strconv"
	"strings"
	"testing"

	"credence/internal/base/diag"
	"credence/scenarios"
	"credence/tmodel"
)

type random struct{ *rand.Rand }

// eachSeed runs a property until it first fails.
func eachSeed(t *testing.T, seeds int, property func(r random)) {
	t.Helper()
	factor, err := strconv.Atoi(cmp.Or(os.Getenv("CREDENCE_SEEDS"), "1"))
	if err != nil {
		t.Fatal(err)
	}
	if testing.Short() {
		seeds = max(1, seeds/10)
	}
	seed := 0
	defer func() {
		if t.Failed() {
			t.Logf("seed %d", seed)
		}
	}()
	for ; seed < seeds*factor && !t.Failed(); seed++ {
		property(random{rand.New(rand.NewPCG(uint64(seed), 1))})
	}
}

func (r random) pick(items ...string) string { return items[r.IntN(len(items))] }

func (r random) chance(percent int) bool { return r.IntN(100) < percent }

func shuffled[T any](r random, items []T) []T {
	items = slices.Clone(items)
	r.Shuffle(len(items), func(i, j int) { items[i], items[j] = items[j], items[i] })
	return items
}

func block(indent string, lines []string) string {
	return "|\n" + indent + "% generated\n" + indent + strings.Join(lines, "\n"+indent) + "\n"
}

func load(t *testing.T, text string) *scenarios.Scenario {
	t.Helper()
	s, err := scenarios.Parse(t.Context(), "random.yaml", []byte(text))
	if err != nil {
		t.Fatalf("%v\n%s", err, text)
	}
	return s
}

func modelAt(t *testing.T, s *scenarios.Scenario, label string) *tmodel.Model {
	t.Helper()
	clearance, err := s.Clearance(label)
	if err != nil {
		t.Fatal(err)
	}
	m, err := s.Model(t.Context(), clearance)
	if err != nil {
		t.Fatal(err)
	}
	return m
}

// atomsOf returns a model's atoms in order, or the code of its refusal.
func atomsOf(t *testing.T, m *tmodel.Model) (texts []string, refusal string) {
	t.Helper()
	atoms, err := m.Atoms(t.Context())
	if err != nil {
		return nil, diag.From(err).Code
	}
	return sortedTexts(atoms), ""
}

func sortedTexts(atoms []tmodel.Atom) (texts []string) {
	for _, atom := range atoms {
		texts = append(texts, atom.Text)
	}
	slices.Sort(texts)
	return texts
}

func rowsOf(answers *tmodel.Answers) (rows []string) {
	for i := range answers.Len() {
		var row []string
		for _, v := range answers.Row(i) {
			row = append(row, v.Plain())
		}
		rows = append(rows, strings.Join(row, " "))
	}
	return rows
}

// atLeast guards against a generator that has stopped making the cases that matter.
func atLeast(t *testing.T, counts map[string]int, least map[string]int) {
	t.Helper()
	for name, n := range least {
		if counts[name] < n && !t.Failed() && !testing.Short() {
			t.Errorf("only %d generated cases have %s; want %d", counts[name], name, n)
		}
	}
	t.Log(counts)
}
