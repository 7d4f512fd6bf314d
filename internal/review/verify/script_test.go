package verify_test

import (
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"credence/internal/dev/cluster"
	"credence/internal/dev/workload"
)

const shapes = `levels: [u, c, s]
readers: {ann: u, bob: s, "it's \"cy\"": c}
data:
  - {table: app.t, relation: whole, key: id, level: level}
  - {table: app.classed, relation: classed, key: id, classes: {id: c0, pay: c1}}
  - {table: app.cells, relation: cells, key: id, visibility: cell, classes: {id: c0, pay: c1}, split: {note: ";"}}
  - {table: app.fixed, relation: fixed, key: id, label: u, labels: {pay: s}, visibility: cell}
  - {table: app.secret, relation: secret, key: id, label: s}
  - {table: app.long, relation: long, key: id, level: c0, attribute: note, value: pay,
     classes: {pay: c1}, visibility: cell}
  - {table: app.v, relation: viewed, key: id, level: level}
  - {table: app.open, predicate: open}
clauses: |
  u[m(k : a -u-> "x, \"y\"\\")]. u[m(k : b -u-> null)]. c[m(k : a -c-> "")]. s[m(k : a -s-> 1.5)].
  p(1, null). p(1, null). ready.
`

const shapedTables = columns + ";" + rows + `
CREATE TABLE app.classed (id int, c0 text, pay numeric, c1 text, note text, tags text[], seen timestamptz);
INSERT INTO app.classed VALUES (1, 'u', 1.50, 'u', 'a;b', '{x,y}', now()), (2, 'u', NULL, 's', 'c', '{}', NULL),
  (3, 'c', 30, 'c', NULL, NULL, now());
CREATE TABLE app.cells AS TABLE app.classed; CREATE TABLE app.fixed AS TABLE app.classed;
CREATE TABLE app.secret AS TABLE app.classed; CREATE TABLE app.open AS TABLE app.classed;
CREATE TABLE app.long AS SELECT * FROM app.classed WHERE note IS NOT NULL;
CREATE TABLE app.beneath AS TABLE app.t; CREATE VIEW app.v AS TABLE app.beneath;`

func TestTheScriptsDatabaseIsCleanUntilItIsChanged(t *testing.T) {
	db, path := cluster.Start(t), save(t, shapes)
	for _, c := range cluster.Cases([]trial{
		{"fresh", "", nil},
		{"a guard is revoked", "REVOKE ALL ON credence._viewed_read FROM ann",
			[]string{"row-missing: ann misses 3 rows of app.v"}},
		{"a guarded view is granted", "GRANT SELECT ON app.v TO ann", []string{"row-leak: ann reads 1 row of app.v"}},
		{"a guarded table is granted", "GRANT SELECT ON app.cells TO ann", nil},
		{"a view goes round a guard", "CREATE VIEW app.w AS TABLE app.v; GRANT SELECT ON app.w TO ann",
			[]string{"bypass ~ app.w"}},
		{"a spelling comes later", "INSERT INTO app.beneath VALUES (7, 'g', ' s')",
			[]string{"row-missing: bob misses 2 rows of credence._viewed_read ~ (7,name,g)"}},
		{"a stated row is relabelled", "UPDATE credence.m_stated SET level = 'c' WHERE level = 's'",
			[]string{`row-leak: it's "cy" ~ 1.5`, "row-leak: bob", "row-missing: bob"}},
		{"a fact is deleted", "DELETE FROM credence.ready_stated",
			[]string{"row-missing", "row-missing", "row-missing"}},
		{"beliefs are stored", "CREATE MATERIALIZED VIEW app.w AS TABLE credence.m_opt; GRANT SELECT ON app.w TO ann",
			[]string{"policy-bypass: ann ~ credence.m_stated"}},
	}) {
		db.Exec(fresh + shapedTables)
		enforce(t, db, path)
		db.Exec(c.setup)
		t.Run(c.name, func(t *testing.T) { expect(t, db, path, c.want...) })
	}
}

func TestFilesAndFactsAreHeldToTheScenario(t *testing.T) {
	db := cluster.Start(t)
	const facts = "levels: [u, s]\nreaders: {ann: u, bob: s}\nclauses: |\n  u[m(k : a -u-> x)].\n"
	enforce(t, db, save(t, facts))
	raised := save(t, strings.Replace(facts, "u[m", "s[m", 1))
	expect(t, db, raised, "row-leak: ann reads 1 row of credence.m_stated ~ again", "row-leak: bob", "row-missing: bob")

	url := db.URL(cluster.Superuser)
	_, _, warning := run(url, "verify", save(t, facts+"  p(1)."))
	if !strings.Contains(warning, "no table credence.p_stated") {
		t.Errorf("the warnings are %q", warning)
	}
	for _, name := range []string{"coalition", "hospital"} {
		path := name
		if name == "hospital" {
			_, text, _ := run(url, "examples", name)
			path = save(t, text+"\nreaders: {dee: billing}\n")
		}
		schema := `My "` + name
		enforce(t, db, path, "--schema", schema, "--skip-unsupported")
		status, out, complaints := run(url, "verify", path, "--schema", schema, "--strict")
		if status != 0 || complaints != "" {
			t.Errorf("%s:\n%s%s", name, out, complaints)
		}
	}
}

func TestShardsVerifyClean(t *testing.T) {
	db, shard := cluster.Start(t), cluster.Start(t)
	db.Exec(fresh + columns + fmt.Sprintf(` PARTITION BY HASH (id); CREATE EXTENSION postgres_fdw;
CREATE SERVER far FOREIGN DATA WRAPPER postgres_fdw OPTIONS (host '%s', port '5432', dbname 'postgres');
CREATE USER MAPPING FOR PUBLIC SERVER far OPTIONS (user 'admin', password_required 'false');`, shard.Folder))
	for i := range 2 {
		shard.Exec(fmt.Sprintf("CREATE TABLE t%d (id int, name text, level text)", i))
		db.Exec(fmt.Sprintf("CREATE FOREIGN TABLE app.t%[1]d PARTITION OF app.t "+
			"FOR VALUES WITH (MODULUS 2, REMAINDER %[1]d) SERVER far OPTIONS (schema_name 'public')", i))
	}
	db.Exec(rows)
	byCell := strings.Replace(staff, "key:", "visibility: cell, labels: {name: s}, key:", 1)
	for _, scenario := range []string{byCell, staff} {
		enforce(t, db, save(t, scenario))
		expect(t, db, save(t, scenario))
	}
	db.Exec("GRANT SELECT ON app.t1 TO ann")
	expect(t, db, save(t, staff), "policy-bypass: ann ~ app.t1")
}

// BenchmarkVerify tests four readers on ten times the beliefs workload. Where rows leak, they are all streamed.
func BenchmarkVerify(b *testing.B) {
	db := cluster.Start(b)
	path, err := workload.Named("beliefs").Write(filepath.Join(db.Folder, "beliefs"), 10)
	if err != nil {
		b.Fatal(err)
	}
	text, err := os.ReadFile(path)
	if err != nil {
		b.Fatal(err)
	}
	db.Exec(`CREATE TABLE asset (id text, c0 text, site text, c1 text, owner text, c2 text,
  task text, c3 text, level text);
COPY asset FROM '../beliefs/asset.csv' (FORMAT csv, HEADER); ANALYZE asset`)
	path = save(b, strings.Replace(string(text), "file: asset.csv", "table: public.asset", 1)+
		"readers: {ru: u, rc: c, rs: s, rts: ts}\n")
	enforce(b, db, path)
	for want, c := range []trial{{name: "clean"}, {name: "leaking", setup: "ALTER ROLE rs BYPASSRLS"}} {
		db.Exec(c.setup)
		b.Run(c.name, func(b *testing.B) {
			for b.Loop() {
				if status, out, complaints := run(db.URL(cluster.Superuser), "verify", path); status != want {
					b.Fatal(out, complaints)
				}
			}
			var memory runtime.MemStats
			runtime.ReadMemStats(&memory)
			b.ReportMetric(float64(memory.Sys)/1e6, "MB-from-OS")
		})
	}
}
