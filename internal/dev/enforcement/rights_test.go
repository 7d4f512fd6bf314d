package enforcement

import (
	"strings"
	"testing"
)

const notesTable = `CREATE SCHEMA app;
CREATE TABLE app.notes (id text, body text, tc text);
INSERT INTO app.notes VALUES ('a', 'open', 'u'), ('a', 'closed', 's');
CREATE TABLE app.towns (name text);
INSERT INTO app.towns VALUES ('ayr');
`

const notes = lattice + `data:
  - {table: app.notes, relation: note, key: id, level: tc}
  - {table: app.towns, predicate: town}
clauses: |
  u[memo(m : text -u-> plain)].
  s[memo(m : text -s-> covert)].
`

func TestReadersCanOnlySelect(t *testing.T) {
	s := newSite(t)
	s.Exec(notesTable + `CREATE ROLE ann; CREATE ROLE other;
GRANT ALL ON app.notes, app.towns TO ann, PUBLIC;
CREATE POLICY wide_open ON app.notes USING (true);
ALTER DEFAULT PRIVILEGES GRANT ALL ON TABLES TO ann, other, PUBLIC;
ALTER DEFAULT PRIVILEGES GRANT ALL ON SCHEMAS TO ann, PUBLIC;
ALTER DEFAULT PRIVILEGES REVOKE ALL ON FUNCTIONS FROM PUBLIC;`)
	s.enforce(notes)
	s.expectDenied("ann",
		"INSERT INTO app.notes VALUES ('b', 'x', 'u')", "UPDATE app.notes SET tc = 'u'", "TRUNCATE app.notes",
		"DELETE FROM app.towns", "UPDATE credence.memo_stated SET level = 'u'", "CREATE TABLE credence.mine ()",
		"UPDATE credence._clearances SET label = 's'", "UPDATE credence._reader SET label = 's'",
		"INSERT INTO credence._dominance VALUES ('u', 's', 1)", "INSERT INTO credence._visible VALUES ('s')",
		"TABLE credence._labels", "ALTER TABLE app.notes DISABLE ROW LEVEL SECURITY",
		"SET LOCAL row_security = off; TABLE app.notes")
	s.expect("ann", "SELECT body FROM app.notes", "open")
	s.expect("ann", "CREATE TEMP TABLE _visible AS SELECT 's' AS label; SELECT text FROM credence.memo", "plain")
	s.expect("cy", "SELECT text FROM credence.memo", "covert")
	s.expect("ann", "TABLE credence.town", "ayr")
	s.expect(admin, "SELECT rolcanlogin FROM pg_roles WHERE rolname = 'cy'", "f")
	s.expect(admin, "SELECT relname FROM pg_class WHERE relforcerowsecurity", "_constants", "memo_stated", "notes")

	s.expectDenied("other", "TABLE credence.memo", "TABLE app.notes")
	s.Exec("GRANT USAGE ON SCHEMA app TO other; GRANT SELECT ON app.notes TO other")
	s.expect("other", "TABLE app.notes")
	s.Exec("GRANT pg_read_all_data TO other")
	for _, name := range []string{"memo", "memo_stated", "note_opt", "_clearances", "_labels", "_spellings"} {
		s.expect("other", "TABLE credence."+name)
	}
}

func TestLaterRowsShowOnlyUnderKnownLabels(t *testing.T) {
	s := newSite(t)
	s.Exec(notesTable + "INSERT INTO app.notes VALUES ('b', 'odd', 'cosmic'), ('c', 'bare', NULL)")
	s.expectIn(s.enforce(notes), "nobody will see the rows", "cosmic")
	s.Exec("INSERT INTO app.notes VALUES ('d', 'known', 'C'), ('e', 'alias', 'Secret'), ('f', 'new', 'u{y}')")
	s.expect("di", "SELECT body FROM app.notes", "open", "closed", "known", "alias")
	s.expect("bob", "SELECT body FROM credence.note", "open", "known")
	s.enforce(notes)
	s.expect("di", "SELECT body FROM credence.note", "closed", "known", "alias", "new")
}

func TestAScriptReplacesTheLastOneForAnOwnerWhoIsNoSuperuser(t *testing.T) {
	s := newSite(t)
	s.Exec("CREATE ROLE keeper CREATEROLE; GRANT CREATE ON DATABASE postgres TO keeper; SET ROLE keeper;" + notesTable +
		"CREATE POLICY wide_open ON app.notes USING (true); RESET ROLE")
	run := func(scenario string) error {
		script, _ := s.script(scenario)
		return s.Try("SET ROLE keeper;" + script + "RESET ROLE")
	}
	must := func(scenario string) {
		t.Helper()
		if err := run(scenario); err != nil {
			t.Fatal(err)
		}
	}
	must(notes)
	must(strings.Replace(notes, "level: tc", "level: tc, labels: {body: c}, visibility: cell", 1))
	s.expect("ann", "SELECT id, body FROM credence.note", "a|null")
	s.expect("bob", "SELECT id, body FROM credence.note", "a|open")
	must(notes)
	s.expect("keeper", "TABLE app.notes")

	edited := strings.NewReplacer("plain", "edited", `, di: "s{x,y}"`, "", `cy: "s{y}"`, "cy: u").Replace(notes)
	s.Exec("CREATE VIEW app.mine AS TABLE credence.memo")
	if err := run(edited); err == nil {
		t.Error("the script dropped a view that is not its own")
	}
	s.expect("di", "SELECT text FROM credence.memo", "covert")
	s.Exec("DROP VIEW app.mine")
	must(edited)
	s.expect("cy", "SELECT text FROM credence.memo", "edited")
	s.Exec("DROP ROLE di") // which any privilege that was left would prevent

	must(lattice + "clauses: 'p(a).'")
	s.expectDenied("ann", "TABLE app.notes", "TABLE app.towns")
	s.expect(admin, "SELECT polname FROM pg_policy WHERE polrelid = 'app.notes'::regclass", "wide_open")
	s.expect(admin, "SELECT relname FROM pg_class WHERE relname ~ '^_?(memo|town)' AND relkind <> 'i'", "towns")
}

func TestDroppingTheSchemaLeavesTablesClosed(t *testing.T) {
	s := newSite(t)
	s.Exec(notesTable)
	s.enforce(notes)
	s.Exec("DROP SCHEMA credence CASCADE")
	s.expect("di", "TABLE app.notes")
	s.enforce(notes)
	s.expect("di", "SELECT body FROM app.notes", "open", "closed")
}

func TestAScriptWarnsOfRightsThatItCannotRevoke(t *testing.T) {
	s := newSite(t)
	s.Exec(notesTable + `CREATE ROLE ann BYPASSRLS; CREATE ROLE clerks; CREATE ROLE bob IN ROLE clerks;
GRANT UPDATE (tc) ON app.notes TO clerks; CREATE ROLE cy; ALTER TABLE app.notes OWNER TO cy`)
	script, _ := s.script(notes)
	said := s.psql(script)
	s.expectIn(said, "ann can still bypass row security", "bob can still write to app.notes",
		"cy can still act as the owner of app.notes")
	if strings.Contains(said, "role di") {
		t.Error(said)
	}
}
