package properties

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"credence/internal/dev/cluster"
	"credence/internal/files/postgres"
	"credence/scenarios"
	"credence/tmodel"
)

// canary is a value that lies only under the label with a number.
func canary(label int) string { return fmt.Sprintf("canary%dz", label) }

// withCanaries puts each label's canary in a fact, in a rule and in a row.
func withCanaries(d database, rows []wideRow) (database, []wideRow) {
	for i, label := range d.labels {
		fact := atom{name: "q", level: label, args: []string{canary(i), "a", label, canary(i)}}
		derived := atom{name: "marked", level: label, args: []string{"K", "a", label, canary(i)}}
		body := atom{name: "q", level: label, mode: "cau", args: []string{"K", "a", "_", canary(i)}}
		d.clauses = append(d.clauses, clause{head: fact}, clause{derived, []literal{{atom: body}}})
		row := fmt.Sprintf("('%[1]s', '%[2]s', '%[1]s', '%[2]s', 1, '{%[1]s}', '%[2]s')", canary(i), label)
		cell := fmt.Sprintf("('k', '%[3]s', '%[1]s', '%[2]s', 1, '{}', '%[2]s')", canary(i), label, d.below(label)[0])
		rows = append(rows, wideRow{values: row}, wideRow{values: cell})
	}
	return d, rows
}

var refusedClause = regexp.MustCompile(`:(\d+):\d+: warning: left out: this (recursion|aggregate|depends on itself)`)

// enforceAllThatViewsHold drops the clauses that are refused, until nothing is left out.
func enforceAllThatViewsHold(t *testing.T, db *cluster.Cluster, text string) (kept string, dropped int) {
	t.Helper()
	for {
		warnings := enforce(t, db, text)
		if !strings.Contains(warnings, "left out") {
			return text, dropped
		}
		refused := refusedClause.FindStringSubmatch(warnings)
		if refused == nil {
			t.Fatalf("%s\n%s", warnings, text)
		}
		var line int
		if _, err := fmt.Sscan(refused[1], &line); err != nil {
			t.Fatal(err)
		}
		lines, replacement := strings.Split(text, "\n"), "  % dropped"
		if strings.Contains(lines[line-1], "<< own :-") { // other rules need the mode
			replacement = "  L[p(K : A -C-> V)] << own :- L[unstated(K : A -C-> V)]."
		}
		lines[line-1] = replacement
		text = strings.Join(lines, "\n")
		dropped++
	}
}

// compareWide holds the cells of a relation's wide view to the cautious beliefs, and counts them.
func compareWide(t *testing.T, db *cluster.Cluster, role string, m *tmodel.Model, relation string, all bool) int {
	t.Helper()
	columns := db.Rows(role, "SELECT attname FROM pg_attribute WHERE attrelid = to_regclass('credence."+relation+"')")
	answers, err := m.Query(t.Context(), "clearance(_L), _L["+relation+"(K : A -_-> V)] << cau")
	if err != nil {
		return 0
	}
	type cell struct{ typedKey, start string }
	cells := map[cell][]string{}
	for i := range answers.Len() {
		row := answers.Row(i)
		if !row[2].IsNull() && (all || slices.Contains(columns, row[1].Plain())) {
			at := cell{row[0].String(), row[0].Plain() + "|" + row[1].Plain() + "|"}
			cells[at] = append(cells[at], row[2].Plain())
		}
	}
	var want []string
	for at, values := range cells {
		slices.Sort(values)
		want = append(want, at.start+strings.Join(slices.Compact(values), ", "))
	}
	slices.Sort(want)
	got := db.Rows(role, "SELECT w.key, e.* FROM credence."+relation+" w, json_each_text(to_json(w)) e "+
		"WHERE e.key <> 'key' AND e.value IS NOT NULL")
	if diff := cmp.Diff(want, got); diff != "" {
		t.Errorf("%s as %s (-Credence +PostgreSQL):\n%s", relation, role, diff)
	}
	return len(want)
}

// allWithinReach is every row that a role can select, and what the catalog tells it.
const allWithinReach = `SELECT query_to_xml('TABLE ' || oid::regclass, true, false, '')::text FROM pg_class
  WHERE relnamespace::regnamespace::text IN ('credence', 'public') AND relkind IN ('r', 'v', 'p', 'f')
    AND has_table_privilege(oid, 'SELECT')
UNION ALL SELECT pg_get_viewdef(oid) FROM pg_class WHERE relnamespace = 'credence'::regnamespace AND relkind = 'v'
UNION ALL SELECT pg_get_functiondef(oid) FROM pg_proc WHERE pronamespace = 'credence'::regnamespace
UNION ALL SELECT qual FROM pg_policies
UNION ALL SELECT s::text FROM pg_stats s WHERE schemaname IN ('credence', 'public')`

func TestEachRoleReadsWhatItsClearanceBelievesAndNoMore(t *testing.T) {
	db := federate(t)
	db.Exec("CREATE TABLE near (" + wideColumns + ")")
	db.spread("far", wideColumns)
	for i := range db.shards {
		db.Exec(fmt.Sprintf("CREATE USER MAPPING FOR PUBLIC SERVER s%d OPTIONS (user '%s', password_required 'false')",
			i, cluster.Superuser))
	}
	counts := map[string]int{}
	eachSeed(t, len(wideEntries), func(r random) {
		d := r.database()
		d, rows := withCanaries(d, r.wideRows(d.order))
		table, entry := inTurn(counts["seeds"])
		counts["seeds"]++
		fill(db.Cluster, table, rows)
		db.Exec("ANALYZE " + table)
		data := fmt.Sprintf("data: [{table: %s, relation: p, key: id, %s}]\n", table, entry.keys)
		text, dropped := enforceAllThatViewsHold(t, db.Cluster, data+d.yaml()+readersOf(d.labels))
		counts["dropped clauses"] += dropped
		recursions := db.Rows(cluster.Superuser, "SELECT FROM pg_views WHERE viewname ~ '_recursion'")
		counts["recursions"] += min(1, len(recursions))
		s, err := scenarios.Parse(postgres.WithURL(t.Context(), db.URL(cluster.Superuser)), "s.yaml", []byte(text))
		if err != nil {
			t.Fatalf("%v\n%s", err, text)
		}
		for i, label := range d.labels {
			role, m, goals := fmt.Sprint("r", i), modelAt(t, s, label), beliefGoals(label, "p", "q")
			goals["e"], goals["f"], goals["g"], goals["total"] = "e(X, Y)", "f(X)", "g(X)", "total(N)"
			counts["views over "+table] += compareViews(t, db.Cluster, role, m, goals)
			namesAll := !strings.Contains(entry.keys, "attribute")
			counts["wide cells"] += compareWide(t, db.Cluster, role, m, r.pick("p", "q"), namesAll)
		}
		reader := r.IntN(len(d.labels) - 1)
		reached := strings.Join(db.Rows(fmt.Sprint("r", reader), allWithinReach), "\n")
		for i, label := range d.labels {
			isVisible := d.dominates(d.labels[reader], label)
			if strings.Contains(reached, canary(i)) != isVisible {
				t.Errorf("r%d reaches %s: %v", reader, canary(i), !isVisible)
			} else if !isVisible {
				counts["hidden canaries"]++
			}
		}
		if t.Failed() {
			t.Log(text, rows)
		}
	})
	atLeast(t, counts, map[string]int{
		"views over near": 100, "views over far": 100, "wide cells": 200, "hidden canaries": 15,
		"dropped clauses": 3, "recursions": 2,
	})
}
