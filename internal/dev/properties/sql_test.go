package properties

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"credence/internal/cli"
	"credence/internal/dev/cluster"
	"credence/scenarios"
	"credence/tmodel"
)

// enforce saves a scenario, and runs its script with all that views can hold. It returns the warnings.
func enforce(t *testing.T, db *cluster.Cluster, text string) (warnings string) {
	t.Helper()
	path := filepath.Join(t.TempDir(), "s.yaml")
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	var script, complaints bytes.Buffer
	args := []string{"sql", path, "--skip-unsupported", "--postgres", db.URL(cluster.Superuser)}
	if cli.Main(args, nil, &script, &complaints) != 0 {
		t.Fatalf("%s\n%s", &complaints, text)
	}
	if err := db.Try(script.String()); err != nil {
		t.Fatalf("%v\n%s", err, text)
	}
	return complaints.String()
}

// readersOf declares the reader rN for each label.
func readersOf(labels []string) string {
	text := "readers:\n"
	for i, label := range labels {
		text += fmt.Sprintf("  r%d: %q\n", i, label)
	}
	return text
}

// answersAsRows spells the answers to a goal as Cluster.Rows does.
func answersAsRows(t *testing.T, m *tmodel.Model, goal string) (rows []string, answered bool) {
	t.Helper()
	answers, err := m.Query(t.Context(), goal)
	if err != nil {
		return nil, false
	}
	for i := range answers.Len() {
		var cells []string
		for _, v := range answers.Row(i) {
			cells = append(cells, v.Plain())
		}
		rows = append(rows, strings.Join(cells, "|"))
	}
	slices.Sort(rows)
	return rows, true
}

// compareViews holds each view that a role has to the goal with the same meaning, and counts those with rows.
func compareViews(
	t *testing.T, db *cluster.Cluster, role string, m *tmodel.Model, goals map[string]string,
) (filled int) {
	t.Helper()
	views := db.Rows(role, "SELECT viewname FROM pg_views WHERE schemaname = 'credence'")
	for view, goal := range goals {
		want, answered := answersAsRows(t, m, goal)
		if !answered || !slices.Contains(views, view) {
			continue
		}
		if diff := cmp.Diff(want, db.Rows(role, "SELECT * FROM credence."+view)); diff != "" {
			t.Errorf("%s as %s (-Credence +PostgreSQL):\n%s", view, role, diff)
		}
		filled += min(1, len(want))
	}
	return filled
}

func beliefGoals(label string, relations ...string) map[string]string {
	goals := map[string]string{}
	for _, relation := range relations {
		for _, mode := range []string{"fir", "opt", "cau", "own"} {
			goals[relation+"_"+mode] = fmt.Sprintf("%s[%s(K : A -C-> V)] << %s", label, relation, mode)
		}
	}
	return goals
}

func TestViewsComputeChoicesAndExpressionsAlike(t *testing.T) {
	db := cluster.Start(t)
	filled := 0
	eachSeed(t, 40, func(r random) {
		written, _ := r.numericProgram()
		text := "levels: [u]\nreaders: {ann: u}\nclauses: " + block("  ", written)
		s, err := scenarios.Parse(t.Context(), "random.yaml", []byte(text))
		if err != nil {
			return
		}
		m := modelAt(t, s, "u")
		if _, refusal := atomsOf(t, m); refusal != "" {
			return
		}
		enforce(t, db, text)
		goals := map[string]string{}
		for _, goal := range m.Predicates() {
			name, _, _ := strings.Cut(goal, "(")
			goals[name] = goal
		}
		if filled += compareViews(t, db, "ann", m, goals); t.Failed() {
			t.Log(text)
		}
	})
	atLeast(t, map[string]int{"views": filled}, map[string]int{"views": 40})
}

// edgeValues lie where arithmetic overflows, underflows, rounds or changes its spelling.
const edgeValues = `0 1 -1 7 -2 3 0.1 0.2 -2.5 1.5e-7 1e-320 1e300 -1.5e308 1e19 9223372036854775807
-9223372036854775808 9007199254740993 4503599627370496.5 null "7" "" a "é,b" "A" "it's\\"`

func TestViewsGiveEachValueCredencesMeaning(t *testing.T) {
	db := cluster.Start(t)
	var clauses []string
	for v := range strings.FieldsSeq(edgeValues) {
		clauses = append(clauses, "v("+v+").")
	}
	goals := map[string]string{}
	for i, body := range []string{
		"Z = X + Y", "Z = X - Y", "Z = X * Y", "Z = X / Y", "Z = X div Y", "Z = X mod Y", "Z = ratio(X, Y)",
		"Z = min(X, Y) - max(-X, abs(Y))", "Z = floor(X) + ceil(Y)", "Z = round(X), Y = 0", "Z = 1 / 0",
		"Z = concat(X, Y)", "Z = length(X) * Y", "Z = substr(X, 1, Y)", `Z = trim(concat(" ", X)), Y = 0`,
		"X < Y, Z = 0", "X >= Y, Z = 0", "X = Y, Z = 0", "X != Y, Z = 0", "X <= a, Y > 1, Z = null",
		"contains(X, Y), Z = 0", "not ends_with(X, Y), Z = 0", "split(X, Y, Z)", "X > -3, Y < 8, between(X, Y, Z)",
		"between(X, 7, Y), Z = 0", "Z = sum { W | v(W), W >= X, W <= Y }", "Z = mean { W | v(W), W >= X, W <= Y }",
		"Z = min { W | v(W), W > X }, Y = 0", "Z = max { W | v(W), W < X }, Y = 0",
		"Z = count { W | v(W), v(X), X > W }, Y = 0", "Z = sum { W | v(W), v(X), X = W * 2 }, Y = 0",
	} {
		name := fmt.Sprint("p", i)
		clauses = append(clauses, name+"(X, Y, Z) :- v(X), v(Y), "+body+".")
		goals[name] = name + "(X, Y, Z)"
	}
	text := "levels: [u]\nreaders: {ann: u}\nclauses: " + block("  ", clauses)
	if warnings := enforce(t, db, text); warnings != "" {
		t.Error(warnings)
	}
	if filled := compareViews(t, db, "ann", modelAt(t, load(t, text), "u"), goals); filled != len(goals)-1 {
		t.Errorf("%d views of %d have rows", filled, len(goals))
	}
}
