package enforcement

import (
	"encoding/json"
	"fmt"
	"os/exec"
	"strings"
	"testing"

	"credence/internal/files/pgtext"
)

// psql runs a script as a user would, and returns what psql says.
func (s *site) psql(script string) string {
	s.t.Helper()
	command := exec.CommandContext(s.t.Context(), "psql", "-X", "-q", "-v", "ON_ERROR_STOP=1", "-v", "word=replaced",
		"-c", "SET standard_conforming_strings = off", "-f", s.write("script.sql", script), s.URL(admin))
	said, err := command.CombinedOutput()
	if err != nil {
		s.t.Fatalf("%v\n%s", err, said)
	}
	return string(said)
}

func TestNamesAndValuesStayData(t *testing.T) {
	s := newSite(t)
	quote := func(text string) string {
		quoted, _ := json.Marshal(text) // any text can be
		return string(quoted)
	}
	for i, text := range []string{
		`it's "so" \`, "a\n\\echo ran\n\\.\nb", `:word :'word' :"word"`, "$do$ $$ %s %[1]s %I", "'); select 1; -- /*",
		"é\u202e😀",
	} {
		name := fmt.Sprint(i, text)
		table := pgtext.Name(name, name)
		s.Exec(fmt.Sprintf("CREATE SCHEMA %s; CREATE TABLE %s (%s text, v text, c1 text, %s text);"+
			"INSERT INTO %[2]s VALUES (%[5]s, %[5]s, 'u', 's')",
			pgtext.Name(name), table, pgtext.Name(name), pgtext.Name("c"+name), pgtext.Text(text)))
		inSQL := `"` + strings.ReplaceAll(name, `"`, `""`) + `"`
		scenario := fmt.Sprintf(`levels: [u, s]
readers: {ann: {clearance: s, role: %[1]s}}
data: [{table: %[2]s, relation: r, key: %[1]s, classes: {%[1]s: c1, v: %[3]s}}]
clauses: |
  s[m(%[4]s : %[4]s -s-> %[4]s)].
  p(X, %[4]s) :- s[r(X : v -_-> %[4]s)], s[m(X : _ -_-> _)] << cau.
`, quote(name), quote(inSQL+"."+inSQL), quote("c"+name), quote(text))
		schema := "s" + name
		for range 2 {
			if script, _ := s.script(scenario, "--schema", schema); s.psql(script) != "" {
				t.Errorf("psql says %s", s.psql(script))
			}
		}
		s.expect(name, "TABLE "+pgtext.Name(schema, "p"), text+"|"+text)
		s.expect(name, "SELECT "+pgtext.Name(text)+" FROM "+pgtext.Name(schema, "m"), text)
		s.expect(name, "SELECT v FROM "+table, text)
	}
}

func TestLongAndClashingNamesStayApart(t *testing.T) {
	s := newSite(t)
	long := strings.Repeat("é", 40)
	scenario := strings.ReplaceAll(`levels: [u, s]
readers: {LONGa: u, LONGb: s}
clauses: |
  u[LONGa(k : LONGa -u-> 1, LONGb -u-> 2, key -u-> 3)]. s[LONGb(k : a -s-> 4)].
  u[p(k : a -u-> 5)]. p(6). p(7, 8). p_cau(9). p_stated(10). p_stated_2_key_idx(11).
`, "LONG", long)
	s.enforce(scenario)
	s.expectIn(s.enforce(scenario), `is named "p_2"`, `is named "p_cau_2"`, pgtext.Fit(long+"a", "_cau"))
	low, high := pgtext.Fit(long+"a", ""), pgtext.Fit(long+"b", "")
	s.expect(low, "TABLE "+pgtext.Name("credence", low), "k|3|1|2")
	s.expect(low, "TABLE "+pgtext.Name("credence", high))
	s.expect(high, "TABLE "+pgtext.Name("credence", high), "k|4")
	for view, want := range map[string]string{
		"p": "k|5", "p_cau": "k|a|u|5", "p_2": "6", "p_3": "7|8", "p_cau_2": "9", "p_stated": "10",
		"p_stated_2_key_idx": "11",
	} {
		s.expect(low, "TABLE credence."+view, want)
	}
}

func TestWhatCannotBeEnforcedIsRefusedWithoutOutput(t *testing.T) {
	s := newSite(t)
	s.Exec(notesTable)
	refused := func(path, complaint string, flags ...string) {
		t.Helper()
		script, complaints, status := s.translate(path, flags...)
		if s.expectIn(complaints, complaint); status == 0 || script != "" {
			t.Errorf("%s gives status %d and %d bytes", path, status, len(script))
		}
	}
	const entry = "{table: app.notes, relation: notes, key: id, "
	for scenario, complaint := range map[string]string{
		"readers: {public: u}":                                    `cannot have a role "public"`,
		"readers: {a: u, b: {clearance: s, role: a}}":             "another clearance too",
		`clauses: 'p("\u0000").'`:                                 "NUL",
		"data: [" + entry + "level: tc}, " + entry + "label: u}]": "a table has one policy",
		"data: [" + entry + "level: tc}]":                         "choose another --schema",
		"clauses: 'p(a, b). p(X, Z) :- p(X, Y), p(Y, Z).'":        "s.yaml:2:20: this recursion is not linear",
	} {
		refused(s.write("s.yaml", "levels: [u, s]\n"+scenario), complaint, "--schema", "app")
	}
	for _, use := range []string{
		"q(L) :- p(L), dominates(L, u).", "L[r(k : a -u-> 1)] :- p(M), L = M.",
		"q(V) :- L = max { M | p(M) }, L[r(k : a -_-> V)] << opt.",
	} {
		refused(s.write("s.yaml", lattice+`clauses: 'p(concat("s{", "x}")). `+use+"'"), "has built as a label")
	}
	for name, complaint := range map[string]string{
		"tweety": "views cannot hold ORLog", "schools": "views cannot hold HU-Datalog",
		"inconsistent": "needs ground partitions",
	} {
		refused(name, complaint)
		script, complaints, _ := s.translate(name, "--skip-unsupported")
		s.expectIn(complaints, "left out: ", complaint)
		s.Exec(script)
	}
}

func TestSkippingLeavesOutAllThatDependsOnAClause(t *testing.T) {
	s := newSite(t)
	warnings := s.enforce(lattice+`clauses: |
  e(a, b).
  path(X, Y) :- e(X, Y).
  path(X, Z) :- path(X, Y), path(Y, Z).
  apart(X) :- e(X, _), not path(X, X).
  u[r(X : a -u-> 1)] :- apart(X).
  start(X) :- e(X, _).
`, "--skip-unsupported")
	s.expectIn(warnings, "s.yaml:8:3: warning: left out: this recursion", "s.yaml:9:3: warning: left out: this depends",
		"s.yaml:10:3", "the views of the relation r,")
	s.expect(admin, "SELECT viewname FROM pg_views WHERE schemaname = 'credence' AND viewname !~ '^_'", "e", "start")
}

func TestBundledScenariosGiveCredencesBeliefs(t *testing.T) {
	s := newSite(t)
	script, _, _ := s.translate("coalition")
	s.psql(script)
	for _, relation := range []string{"site", "warning"} {
		s.expectBeliefs("coalition", relation, "commander", "pilot", "liaison", "briefing room", "press")
	}
	s.expect("briefing room", "TABLE credence.usable", "airfield", "pass")
}
