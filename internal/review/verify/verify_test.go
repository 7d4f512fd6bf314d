package verify_test

import (
	"bytes"
	"encoding/json"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"credence/internal/cli"
	"credence/internal/dev/cluster"
)

func save(t testing.TB, text string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "s.yaml")
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func run(url string, args ...string) (status int, stdout, stderr string) {
	var out, complaints bytes.Buffer
	status = cli.Main(append(args, "--postgres", url), nil, &out, &complaints)
	return status, out.String(), complaints.String()
}

func enforce(t testing.TB, db *cluster.Cluster, path string, flags ...string) {
	t.Helper()
	status, script, complaints := run(db.URL(cluster.Superuser), append([]string{"sql", path}, flags...)...)
	if status != 0 {
		t.Fatal(complaints)
	}
	db.Exec(script)
}

// expect verifies a scenario. Each finding must have, in order, the parts that " ~ " separates in what is wanted.
func expect(t *testing.T, db *cluster.Cluster, path string, want ...string) {
	t.Helper()
	status, out, complaints := run(db.URL(cluster.Superuser), "verify", path, "--format", "json")
	var report struct {
		Findings []struct{ Code, Severity, Message string }
	}
	if err := json.Unmarshal([]byte(out), &report); err != nil || len(report.Findings) != len(want) {
		t.Fatalf("want %q, but got\n%s%s", want, out, complaints)
	}
	wantStatus := 0
	for i, f := range report.Findings {
		isAbsent := func(part string) bool { return !strings.Contains(f.Code+": "+f.Message, part) }
		if slices.ContainsFunc(strings.Split(want[i], " ~ "), isAbsent) {
			t.Errorf("want %q, but got %s: %s", want[i], f.Code, f.Message)
		}
		if f.Severity == "error" {
			wantStatus = 1
		}
	}
	if status != wantStatus {
		t.Errorf("the status is %d\n%s", status, out)
	}
}

// fresh leaves the roles ann, bob, keeper and other without any rights, and an empty schema app.
const fresh = `DO $$ DECLARE r text; BEGIN
  FOR r IN SELECT nspname FROM pg_namespace WHERE nspname !~ '^(pg_|information_schema|public)' LOOP
    EXECUTE format('DROP SCHEMA %I CASCADE', r);
  END LOOP;
  FOR r IN SELECT rolname FROM pg_roles WHERE rolname !~ '^(pg_|admin)' LOOP
    EXECUTE format('DROP OWNED BY %1$I; DROP ROLE %1$I', r);
  END LOOP;
END $$;
CREATE ROLE ann; CREATE ROLE bob; CREATE ROLE keeper; CREATE ROLE other;
CREATE SCHEMA app; GRANT USAGE ON SCHEMA app TO PUBLIC;
`

const (
	columns = "CREATE TABLE app.t (id int, name text, level text)"
	rows    = "INSERT INTO app.t VALUES (1, 'a', 'u'), (1, 'a', 'u'), (2, 'b', 'u'), (3, 'c', 's');"
	secured = `ALTER TABLE app.t OWNER TO keeper, ENABLE ROW LEVEL SECURITY; GRANT SELECT ON app.t TO ann, bob;
CREATE POLICY p ON app.t USING (level = 'u' OR level = 's' AND current_user = 'bob');`
	plain  = columns + ";" + rows + secured
	staff  = "levels: [u, s]\nreaders: {ann: u, bob: s}\ndata: [{table: app.t, relation: t, key: id, level: level}]\n"
	ofView = "levels: [u, s]\nreaders: {ann: u, bob: s}\ndata: [{table: app.v, relation: t, key: id, level: level}]\n"
)

type trial struct {
	name, setup string
	want        []string
}

func try(t *testing.T, db *cluster.Cluster, scenario, base string, trials []trial) {
	t.Helper()
	for _, c := range cluster.Cases(trials) {
		db.Exec(fresh + base + c.setup)
		t.Run(c.name, func(t *testing.T) { expect(t, db, save(t, scenario), c.want...) })
	}
}

func policy(condition string) string {
	return "ALTER POLICY p ON app.t USING (current_user = 'bob' OR " + condition + ");"
}

func TestRowsThatLeakOrAreMissing(t *testing.T) {
	db := cluster.Start(t)
	const someColumns = "REVOKE SELECT ON app.t FROM ann; GRANT SELECT (name) ON app.t TO ann;"
	try(t, db, staff, plain, []trial{
		{"sound", "", nil},
		{"a second policy",
			"CREATE POLICY wide ON app.t TO ann USING (id > 2); CREATE POLICY b ON app.t TO bob USING (false)",
			[]string{"row-leak: ann reads 1 row ~ (id,name,level) = (3,c,s); ~ 'bob'::name), wide USING (id > 2)"}},
		{"a policy for writing", "CREATE POLICY wide ON app.t FOR UPDATE USING (true)", nil},
		{"equal counts", policy("id <> 2"), []string{"row-leak ~ (3,c,s)", "row-missing: ann misses 1 row ~ (2,b,u)"}},
		{"one of two repeats", policy("level = 'u' AND ctid <> '(0,1)'"), []string{"row-missing ~ 1 row ~ (1,a,u)"}},
		{"both repeats", policy("id = 2"), []string{"row-missing ~ 2 rows ~ (1,a,u)"}},
		{"some columns", someColumns, nil},
		{"some columns that leak", someColumns + policy("id <> 2"),
			[]string{"row-leak ~ (name) = (c)", "row-missing ~ (b)"}},
		{"no privilege", "REVOKE SELECT ON app.t FROM bob", []string{"row-missing: bob misses 4 rows ~ lacks SELECT"}},
		{"no schema", "REVOKE USAGE ON SCHEMA app FROM PUBLIC; GRANT USAGE ON SCHEMA app TO bob",
			[]string{"row-missing: ann misses 3 rows"}},
		{"no policy", "ALTER POLICY p ON app.t TO bob", []string{"row-missing: ann ~ no policy applies to this role"}},
		{"a policy that fails", policy("level = current_setting('app.level')"),
			[]string{"row-missing: ann ~ unrecognized configuration parameter", "row-missing: bob"}},
		{"session_user", "ALTER POLICY p ON app.t USING (level = 'u' OR session_user = 'bob')", nil},
		{"unknown labels", "INSERT INTO app.t VALUES (4, 'd', 'x'), (5, 'e', NULL)",
			[]string{`unknown-label ~ 2 rows ~ "", "x"`}},
		{"an unknown label shown", "INSERT INTO app.t VALUES (4, 'd', 'x');" + policy("level = 'u'"),
			[]string{"row-leak: bob ~ (4,d,x)", "unknown-label"}},
		{"another spelling", "INSERT INTO app.t VALUES (4, 'd', 'S');" + policy("level = 'u'"), nil},
	})
	try(t, db, staff, plain+"DELETE FROM app.t WHERE id = 1;", []trial{
		{"a key", "ALTER TABLE app.t ADD PRIMARY KEY (id)", []string{"unique-key ~ t_pkey of app.t"}},
		{"a key with the label", "ALTER TABLE app.t ADD PRIMARY KEY (id, level); CREATE INDEX ON app.t (id)", nil},
		{"the label included", "CREATE UNIQUE INDEX ON app.t (id) INCLUDE (level)", []string{"unique-key"}},
		{"the label in an expression", "CREATE UNIQUE INDEX ON app.t (id, lower(level))", nil},
	})
	const view = "REVOKE ALL ON app.t FROM ann, bob; CREATE VIEW app.v AS SELECT * FROM app.t WHERE "
	const shared = "; GRANT SELECT ON app.v TO ann, bob;"
	try(t, db, ofView, plain, []trial{
		{"a view that filters", view + "level = 'u' OR current_user <> 'ann'" + shared, nil},
		{"a view that does not", view + "true" + shared, []string{"row-leak: ann reads 1 row of app.v"}},
		{"a view that drops rows", view + "id = 1 OR current_user <> 'ann'" + shared,
			[]string{"row-missing ~ (2,b,u)"}},
		{"a view that gives the author nothing", view + "level = 'u' AND current_user <> 'admin'" + shared, nil},
		{"an invoker's view", "CREATE VIEW app.v WITH (security_invoker) AS TABLE app.t" + shared, nil},
		{"the table beneath", view + "level = 'u' OR current_user <> 'ann'" + shared +
			"ALTER TABLE app.t DISABLE ROW LEVEL SECURITY; GRANT SELECT ON app.t TO ann",
			[]string{"policy-bypass: ann ~ the table app.t can be read on its own"}},
	})
}

func TestHiddenCells(t *testing.T) {
	const entry = "levels: [u, s]\nreaders: {ann: u}\n" +
		"data: [{table: app.t, relation: t, key: id, visibility: cell, classes: {id: c0, pay: c1}, label: u}]\n"
	const table = `CREATE TABLE app.t (id int, c0 text, pay int, c1 text); ALTER TABLE app.t ENABLE ROW LEVEL SECURITY;
INSERT INTO app.t VALUES (1, 'u', 10, 'u'), (2, 'u', 20, 's'), (3, 's', 30, 's');`
	const byKey, all = "CREATE POLICY p ON app.t USING (c0 = 'u');", "GRANT SELECT ON app.t TO ann;"
	db := cluster.Start(t)
	try(t, db, entry, table, []trial{
		{"a row shows one", byKey + all, []string{"row-leak ~ 1 row ~ (2,u,20,s)"}},
		{"its column is withheld", byKey + "GRANT SELECT (id) ON app.t TO ann", nil},
		{"its row is withheld", "CREATE POLICY p ON app.t USING (c0 = 'u' AND c1 = 'u');" + all, nil},
		{"no privilege", byKey, []string{"row-missing ~ 2 rows"}},
	})
	const masked = "CREATE VIEW app.v AS SELECT id, c0, CASE WHEN current_user = 'admin' OR %s THEN pay END " +
		"AS pay, c1 FROM app.t WHERE c0 = 'u'; GRANT SELECT ON app.v TO ann"
	try(t, db, strings.Replace(entry, "app.t", "app.v", 1), table, []trial{
		{"a view masks it", strings.Replace(masked, "%s", "c1 = 'u'", 1), nil},
		{"a view masks another", strings.Replace(masked, "%s", "c1 = 's'", 1), []string{"row-leak", "row-missing"}},
	})
}

func TestReadersWhoShareARoleDifferInSettings(t *testing.T) {
	const scenario = `levels: [u, s]
data: [{table: app.t, relation: t, key: id, level: level}]
readers:
  high: {clearance: s, role: ann, settings: {app.level: s, TimeZone: Asia/Tokyo, DateStyle: German}}
  guest: {clearance: u, role: ann}
  low: {clearance: u, role: ann, settings: {app.level: "it's u"}}
`
	const claim = "current_setting('app.level', true)"
	try(t, cluster.Start(t), scenario, plain+"ALTER TABLE app.t ADD seen timestamptz DEFAULT now();", []trial{
		{"sound", policy("level = 'u' OR " + claim + " = 's'"), nil},
		{"a setting leaves no trace", policy("level = 'u' OR " + claim + " IN ('s', '')"), nil},
		{"open without a claim", policy("level = 'u' OR coalesce(" + claim + ", 's') = 's'"),
			[]string{"row-leak: guest (role ann) reads 1 row"}},
	})
}

func TestWhatCannotBeVerifiedIsRefused(t *testing.T) {
	db := cluster.Start(t)
	const author = "ALTER ROLE other LOGIN BYPASSRLS; GRANT SELECT ON app.t TO other; GRANT ann TO other;"
	const ends = "CREATE FUNCTION app.ends() RETURNS bool SECURITY DEFINER LANGUAGE sql AS " +
		"$$ SELECT count(pg_terminate_backend(pid)) >= 0 FROM pg_stat_activity WHERE usename = 'other' AND "
	const endsForBob = "$$; GRANT bob TO other; CREATE POLICY q ON app.t AS RESTRICTIVE TO bob USING (app.ends());"
	withSetting := strings.Replace(staff, "bob: s", "bob: {clearance: s, settings: {nodot: x}}", 1)
	for _, c := range cluster.Cases([]struct{ scenario, setup, want string }{
		{strings.Replace(staff, "bob", "cy", 1), "",
			`s.yaml:2:19: cannot verify the reader cy: the database has no role "cy"`},
		{staff, "", `"other" cannot take the role "bob"`},
		{withSetting, "GRANT bob TO other", "cannot set nodot for bob"},
		{"levels: [u]\nclauses: p(1).", "", "nothing to verify: the scenario has no readers"},
		{"levels: [u]\nreaders: {ann: u}\nclauses: p(1).", "", "nothing to verify: no data entry"},
		{staff, policy("true") + ends + "pid = pg_backend_pid()" + endsForBob, "connection"},
		{staff, policy("true") + ends + "pid <> pg_backend_pid()" + endsForBob, "connection"},
	}) {
		db.Exec(fresh + plain + author + c.setup)
		status, out, complaints := run(db.URL("other"), "verify", save(t, c.scenario))
		if status != 2 || out != "" || !strings.Contains(complaints, c.want) {
			t.Errorf("want %q, but got the status %d and\n%s%s", c.want, status, out, complaints)
		}
	}
}

func TestCtrlCEndsVerifyAndItsQueries(t *testing.T) {
	db := cluster.Start(t)
	db.Exec(fresh + plain + "CREATE POLICY q ON app.t AS RESTRICTIVE TO bob USING (pg_sleep(600) IS NOT NULL)")
	awaitSleepers := func(wanted bool) {
		const sleepers = "SELECT FROM pg_stat_activity WHERE wait_event = 'PgSleep'"
		for len(db.Rows(cluster.Superuser, sleepers)) > 0 != wanted {
			time.Sleep(10 * time.Millisecond)
		}
	}
	var status int
	var out, complaints string
	var verifying sync.WaitGroup
	path := save(t, staff)
	verifying.Go(func() { status, out, complaints = run(db.URL(cluster.Superuser), "verify", path) })
	awaitSleepers(true)
	self, _ := os.FindProcess(os.Getpid())
	if err := self.Signal(os.Interrupt); err != nil {
		t.Skip("this system cannot send the signal:", err)
	}
	verifying.Wait()
	if status != 130 || out != "" || !strings.Contains(complaints, "interrupted") {
		t.Errorf("got the status %d and\n%s%s", status, out, complaints)
	}
	awaitSleepers(false)
}

func TestFindingsArePrintedAsChecksAre(t *testing.T) {
	db, path := cluster.Start(t), save(t, staff)
	db.Exec(fresh + plain + `INSERT INTO app.t VALUES (4, E'\x1b[2J', 'x');`)
	for _, c := range []struct {
		setup, flag, want string
		status            int
	}{
		{"", "--all", "== verify · 1 table · 2 readers ==\n" + path + ":3: warning: unknown-label\n", 0},
		{"", "--strict", "(1 finding)\n", 1},
		{"ALTER ROLE bob BYPASSRLS", "--all", "s.yaml:2: error: policy-bypass\n", 1},
		{"", "--format=csv", "row-leak,error,s,", 1},
	} {
		db.Exec(c.setup)
		status, out, _ := run(db.URL(cluster.Superuser), "verify", path, c.flag)
		if status != c.status || !strings.Contains(out, c.want) || c.flag == "--all" && strings.Contains(out, "\x1b") {
			t.Errorf("want %q, but got the status %d and\n%s", c.want, status, out)
		}
	}
}

func TestAllReadInTheAuthorsSnapshot(t *testing.T) {
	db := cluster.Start(t)
	// Ann's policy writes a row through another connection, before Bob has connected.
	db.Exec(fresh + plain + `CREATE EXTENSION dblink SCHEMA app;
CREATE FUNCTION app.writes() RETURNS bool SECURITY DEFINER LANGUAGE sql AS
  $$ SELECT app.dblink_exec('` + db.URL(cluster.Superuser) + `', 'INSERT INTO app.t VALUES (9, ''z'', ''u'')') <> '' $$;
CREATE POLICY q ON app.t AS RESTRICTIVE TO ann USING ((SELECT app.writes()))`)
	expect(t, db, save(t, staff))
	if len(db.Rows("bob", "SELECT FROM app.t WHERE id = 9")) == 0 {
		t.Error("nothing was written meanwhile")
	}
}
