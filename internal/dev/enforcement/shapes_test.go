package enforcement

import (
	"fmt"
	"path/filepath"
	"strings"
	"testing"

	"credence/internal/dev/cluster"
)

const lattice = `levels: [u, c, s]
compartments: [x, y]
aliases: {Secret: s}
readers: {ann: u, bob: "c{x}", cy: "s{y}", di: "s{x,y}"}
`

var everyReader = []string{"ann", "bob", "cy", "di"}

const staffTable = `CREATE SCHEMA app;
CREATE TABLE app.staff (id int, name text, pay numeric, skills text[], tags text, tc text, c1 text, c2 text);
INSERT INTO app.staff VALUES
  (1, 'al', 10.50, '{go,sql}', 'a, b', 'u', 'u', 'u'), (1, 'alan', 99, '{}', NULL, 'Secret', 'u', 'S'),
  (2, 'bo', NULL, NULL, '', 'c{x}', 'c', 'c{x}'), (2, 'bea', 7, '{c}', 'b', 's{x,y}', 'c{x}', 'u{y}'),
  (NULL, 'nobody', 0, '{NULL}', 'c', 'c', 'u', 'c');
`

func TestExistingTablesOfEveryShapeGiveCredencesBeliefs(t *testing.T) {
	s := newSite(t)
	s.Exec(staffTable + `
CREATE TABLE app.marked (id text, oracle text, accumulo text, banner text);
INSERT INTO app.marked VALUES ('a', 'U', NULL, 'U'), ('a', 'S:X', 'x|y', '(SECRET//X)'),
  ('b', 'C::X,Y', 'x&y', 'C//REL TO X, Y'), ('c', 's:y', '', 'S//X/Y');
CREATE VIEW app.recent AS SELECT * FROM app.staff WHERE name <> 'bo';
CREATE MATERIALIZED VIEW app.kept AS SELECT * FROM app.staff;
CREATE TABLE app.parted (LIKE app.staff) PARTITION BY LIST (id);
CREATE TABLE app.part1 PARTITION OF app.parted FOR VALUES IN (1);
CREATE TABLE app.part2 PARTITION OF app.parted DEFAULT;
INSERT INTO app.parted SELECT * FROM app.staff;
GRANT SELECT ON app.part1, app.recent TO PUBLIC;`)
	const classes = "classes: {name: c1, pay: c2}"
	entries := []string{
		"app.staff, level: tc",
		"app.staff, level: tc, " + classes,
		"app.staff, " + classes,
		"app.staff, label: c, labels: {name: u}",
		`app.staff, label: u, labels: {pay: "s{y}"}, visibility: cell`,
		"app.staff, level: c1, classes: {pay: c2, name: tc}, visibility: cell",
		"app.staff, classes: {id: c1, pay: c2}, visibility: cell",
		"app.staff, " + classes + ", visibility: cell",
		"app.staff, level: tc, attribute: name, value: pay, classes: {pay: c1}",
		"app.staff, level: tc, attribute: name, value: skills",
		`app.staff, level: tc, split: {tags: ","}, types: {pay: text}`,
		"app.marked, level: oracle, syntax: oracle",
		"app.marked, level: accumulo, syntax: accumulo",
		"app.marked, level: banner, syntax: banner",
		"app.recent, level: tc, " + classes,
		"app.kept, level: tc",
		"app.parted, level: tc, " + classes,
	}
	if testing.Short() {
		entries = entries[len(entries)-3:] // those whose rights are tested below
	}
	for _, entry := range entries {
		s.enforce(lattice + "data: [{relation: r, key: id, table: " + entry + "}]")
		if s.expectBeliefs(filepath.Join(s.folder, "s.yaml"), "r", everyReader...); t.Failed() {
			t.Fatal(entry)
		}
	}
	s.expect("ann", "SELECT name FROM app.parted", "al")
	s.expectDenied("ann", "TABLE app.part1", "TABLE app.part2", "TABLE app.recent", "TABLE app.kept", "TABLE app.staff")
}

func TestHiddenCellsCannotBeReachedThroughTheTable(t *testing.T) {
	s := newSite(t)
	s.Exec(staffTable + "GRANT SELECT (pay) ON app.staff TO PUBLIC; GRANT USAGE ON SCHEMA app TO PUBLIC")
	s.enforce(lattice + "data: [{table: app.staff, relation: r, key: id, level: c1, classes: {pay: c2}, " +
		"visibility: cell}]")
	s.expect("ann", "SELECT key, name, pay FROM credence.r", "1|al, alan|10.5", "null|nobody|null")
	s.expectDenied("ann", "SELECT pay FROM app.staff", "SELECT count(*) FROM app.staff")
	// A condition that would fail on the hidden 99 never meets it.
	s.expect("ann", "SELECT value FROM credence._r_read WHERE 1 / (CASE value WHEN '99' THEN 0 ELSE 1 END) = 2")
	s.Exec("GRANT SELECT ON app.staff TO ann")
	s.expect("ann", "SELECT pay FROM app.staff", "10.50")
}

func TestALongTablesWideViewNamesOnlyWhatEveryReaderSees(t *testing.T) {
	s := newSite(t)
	s.Exec(staffTable)
	warnings := s.enforce(lattice +
		"data: [{table: app.staff, relation: r, key: id, level: tc, attribute: name, value: pay}]\n" +
		"clauses: 'L[copy(K : A -C-> V)] :- L[r(K : A -C-> V)].'")
	s.expectIn(warnings, `the view "r" has no column for 4 attributes`)
	for _, view := range []string{"r", "copy"} {
		s.expect("ann", "SELECT to_json(v) FROM credence."+view+" v", `{"key":"1","al":"10.5"}`)
	}
}

func TestATableOverTwoShardsNeedsOnlyTheOwnersMapping(t *testing.T) {
	s := newSite(t)
	s.Exec(staffTable + "CREATE EXTENSION postgres_fdw")
	s.Exec("CREATE TABLE app.spread (LIKE app.staff) PARTITION BY HASH (id)")
	for i := range 2 {
		shard := cluster.Start(t)
		shard.Exec(staffTable + "TRUNCATE app.staff")
		s.Exec(strings.ReplaceAll(fmt.Sprintf(`
CREATE SERVER s# FOREIGN DATA WRAPPER postgres_fdw OPTIONS (host '%s', port '5432', dbname 'postgres');
CREATE USER MAPPING FOR admin SERVER s# OPTIONS (user 'admin');
CREATE FOREIGN TABLE app.shard# PARTITION OF app.spread FOR VALUES WITH (MODULUS 2, REMAINDER #)
  SERVER s# OPTIONS (table_name 'staff');
GRANT SELECT ON app.shard# TO PUBLIC`, shard.Folder), "#", fmt.Sprint(i)))
	}
	s.Exec("UPDATE app.staff SET id = 3 WHERE id = 2; INSERT INTO app.spread SELECT * FROM app.staff")
	s.expect(admin, "SELECT count(DISTINCT tableoid) FROM app.spread", "2")
	s.enforce(lattice + "data: [{table: app.spread, relation: r, key: id, level: tc, classes: {pay: c2}}]")
	s.expectBeliefs(filepath.Join(s.folder, "s.yaml"), "r", everyReader...)
	s.expectDenied("ann", "TABLE app.shard0", "TABLE app.shard1")
	for i := range 2 {
		const options = "OPTIONS (user 'admin', password_required 'false')"
		s.Exec(fmt.Sprintf("CREATE USER MAPPING FOR ann SERVER s%d %s", i, options))
	}
	s.expect("ann", "SELECT name FROM app.spread", "al")
}

func TestRulesCanUseTheValuesOfATableAsLabels(t *testing.T) {
	s := newSite(t)
	s.Exec(`CREATE TABLE people (name text, holds text[]);
INSERT INTO people VALUES ('al', '{"u{x}", "no{label}"}'), ('bo', '{"u{y}"}');
CREATE TABLE grants (name text, holds text, tc text);
INSERT INTO grants VALUES ('cy', 'c{y}', 'u'), ('di', 'c{x,y}', 's{y}'), ('ed', 'u{x,y}', 'nonsense');`)
	s.enforce(lattice + `data: [{table: people, predicate: person}, {table: grants, relation: g, key: name, level: tc}]
clauses: |
  cleared(P) :- (person(P, L) ; _[g(P : holds -_-> L)]), dominates(L, u).
  L[badge(P : kind -L-> plain)] :- person(P, L), P = al.
`)
	s.expect("ann", "SELECT arg1 FROM credence.cleared", "al", "bo", "cy")
	s.expect("cy", "SELECT arg1 FROM credence.cleared", "al", "bo", "cy", "di")
	s.expect("bob", "SELECT key, class FROM credence.badge_opt", "al|u{x}")
	s.expect("ann", "SELECT high FROM credence._order WHERE high LIKE '%x,y%'")
}
