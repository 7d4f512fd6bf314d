package properties

import (
	"bytes"
	"encoding/csv"
	"fmt"
	"io"
	"os"
	"runtime"
	"strings"
	"testing"
	"time"

	"credence/internal/cli"
	"credence/internal/dev/cluster"
)

func mustSay(t *testing.T, got printout, status int, words string) {
	t.Helper()
	if got.Status != status || !strings.Contains(got.Out+got.Complaints, words) {
		t.Errorf("got %+v; want the status %d and %q", got, status, words)
	}
}

func TestShardsFilterAndOneKeyNeedsOneShard(t *testing.T) {
	db := federate(t)
	keys := map[string]string{"text": "'k' || n", "int": "n", "uuid": "md5(n::text)::uuid", "varchar": "'k' || n"}
	if testing.Short() {
		keys = map[string]string{"uuid": keys["uuid"]}
	}
	scenario := func(kind string) string {
		return savedScenario(t, "levels: [u, s]\ndata: [{table: by_"+kind+", relation: r, key: id, level: tc}]\n"+
			"clauses: 'site(K, V) :- u[r(K : site -_-> V)] << cau.'\n")
	}
	for kind, key := range keys {
		db.spread("by_"+kind, "id "+kind+", site text, tc text")
		db.Exec(fmt.Sprintf("INSERT INTO by_%s SELECT %s, 'at ' || l, l "+
			"FROM generate_series(1, 1000) n, unnest('{u,s}'::text[]) l", kind, key))
	}

	for kind := range keys {
		for _, mode := range []string{"opt", "cau"} {
			got := sameOnBoth(t, db.Cluster, "view", scenario(kind), "--clearance", "u", "--mode", mode)
			mustSay(t, got, 0, "1,000")
		}
	}
	// A shard's view can see the statement that reads it, and fails unless that filters or groups by the label.
	for kind := range keys {
		db.shards[0].Exec(fmt.Sprintf(`ALTER TABLE by_%[1]s0 RENAME TO kept_%[1]s;
			CREATE VIEW by_%[1]s0 AS SELECT * FROM kept_%[1]s WHERE (SELECT CASE WHEN statement ~ $$tc = 'u'|GROUP BY$$
				THEN true ELSE statement::boolean END FROM pg_cursors WHERE name <> '' LIMIT 1)`, kind))
		path := scenario(kind)
		for _, args := range [][]string{
			{"view", path}, {"view", path, "--mode", "fir"}, {"query", path, "site(K, V)", "--count"},
		} {
			mustSay(t, runOn(db.Cluster, "postgres", append(args, "--clearance", "u")...), 0, "000")
		}
		mustSay(t, runOn(db.Cluster, "memory", "view", path), 2, "SELECT")
	}

	db.shards[0].Stop()
	for kind := range keys {
		path, key := scenario(kind), db.shards[1].Rows(cluster.Superuser, "SELECT id FROM by_"+kind+"1")[0]
		if kind != "int" {
			key = `"` + key + `"`
		}
		for _, goal := range []string{
			"L[r(%s : site -C-> V)] << cau", "K = %s, u[r(K : site -_-> V)]", "site(%s, V)",
		} {
			mustSay(t, runOn(db.Cluster, "postgres", "query", path, fmt.Sprintf(goal, key)), 0, "at u")
		}
		mustSay(t, runOn(db.Cluster, "postgres", "view", path), 2, "s0")
	}
	mustSay(t, runOn(db.Cluster, "postgres", "query", scenario("uuid"), "site(7, V)"), 0, "0 answers")
}

func TestRefusalsInTheDatabaseAreThoseInMemory(t *testing.T) {
	db := cluster.Start(t)
	db.Exec("CREATE TABLE t (id int, n text, n_class text, tc text)")
	const table = "levels: [u, c, s]\n" +
		"data: [{table: t, relation: r, key: id, level: tc, classes: {n: n_class}, types: {n: number}}]\n"
	for _, c := range cluster.Cases([]struct{ row, clause, words string }{
		{"1, '1', 'u', 'secret'", "", "secret"},
		{"1, '1', NULL, 'u'", "", "no row gets a label by default"},
		{"1, '1', 's', 'u'", "", "does not dominate"},
		{"1, 'one', 'u', 'u'", "", "is not a number"},
		{"1, '1', 'u', 'u'", "u[w(k : a -V-> x)] :- u[r(1 : n -_-> V)].", "stands where a label must"},
		{"1, '1', 'c', 'c'", "u[w(K : a -C-> x)] :- c[r(K : n -C-> _)].", "does not dominate"},
	}) {
		db.Exec("DELETE FROM t; INSERT INTO t VALUES (0, '0', 'u', 'u'), (" + c.row + ")")
		path := savedScenario(t, table+"clauses: '"+c.clause+" k(1).'\n")
		mustSay(t, sameOnBoth(t, db, "view", path, "r", "--clearance", "c"), 2, c.words)
	}

	db.Exec("DELETE FROM t; INSERT INTO t VALUES (0, '0', 'u', 'u'), (1, 'one', 'nonsense', 's')")
	path := savedScenario(t, table+"clauses: 'e(a, b). p(X, Y) :- e(X, Y). p(X, Z) :- p(X, Y), p(Y, Z). "+
		"n(0). n(Y) :- n(X), Y = X + 1.'\n")
	mustSay(t, runOn(db, "postgres", "view", path, "--clearance", "c"), 0, "(1 row)")
	mustSay(t, runOn(db, "postgres", "query", path, "p(X, Y)"), 2, "s.yaml:3:")
	mustSay(t, runOn(db, "postgres", "query", path, "n(X)", "--max-atoms", "100"), 2, "raise --max-atoms")
	mustSay(t, runOn(db, "postgres", "query", path, `X = "\u0000"`), 2, "NUL")
	mustSay(t, runOn(db, "postgre", "view", path), 2, "unknown engine")

	path = savedScenario(t, `{levels: [u, s], compartments: [x, y], clauses: 'p(concat("u{", "x}")).'}`)
	mustSay(t, sameOnBoth(t, db, "query", path, "p(L), dominates(L, u)"), 0, "u{x}")
	mustSay(t, runOn(db, "postgres", "query", path, `dominates(concat("u{", "x}"), u)`), 2, "has built as a label")
}

func TestBothEnginesPrintBundledAndLongResultsAlike(t *testing.T) {
	db := cluster.Start(t)
	db.Exec(`CREATE TABLE t AS SELECT n / 3 AS id, 'a' || (n % 7 + n / 4000) AS name, repeat('é', n / 500) AS v,
		(ARRAY['u', 's'])[1 + n % 2] AS tc FROM generate_series(1, 6000) n`)
	long := savedScenario(t, "levels: [u, s]\ndata:\n"+
		"  - {table: t, relation: r, key: id, level: tc, attribute: name, value: v}\n"+
		"  - {table: t, relation: w, key: id, level: tc}\n  - {table: t, predicate: plain}\n")
	edges := savedScenario(t, "clauses: "+block("  ",
		[]string{"yes. v(" + strings.Join(strings.Fields(edgeValues), "). v(") + `). v("NULL"). v("{a}\n").`}))
	modal := savedScenario(t, "levels: [u, s]\nclauses: 's[r(k : a -s-> v)]. "+
		"L[r(K : A -C-> V)] << all :- s[r(K : A -C-> V)].'\n")
	for _, args := range cluster.Cases([][]string{
		{"query", modal, "L[r(K : A -C-> V)] << all"},
		{"view", long, "--mode", "opt"}, {"view", long}, {"view", long, "absent"},
		{"query", long, "L[w(K : A -C-> V)]"}, {"query", long, "plain(K, _, V, s)"},
		{"query", edges, "v(X), v(Y)"}, {"query", edges, "yes"}, {"query", edges, "not yes"}, {"view", edges},
		{"view", "mission", "--mode", "opt"}, {"view", "mission", "--clearance", "c"}, {"view", "hospital"},
	}) {
		for _, format := range []string{"table", "json", "csv"} {
			mustSay(t, sameOnBoth(t, db, append(args, "--format", format)...), 0, "")
		}
	}
}

// interrupter presses Ctrl-C at the first write, and gives that time to arrive.
type interrupter struct{ bytes.Buffer }

func (w *interrupter) Write(text []byte) (int, error) {
	if w.Len() == 0 {
		self, _ := os.FindProcess(os.Getpid())
		_ = self.Signal(os.Interrupt)
		time.Sleep(100 * time.Millisecond)
	}
	return w.Buffer.Write(text)
}

func TestResultsThatAreCutShortNeverLookComplete(t *testing.T) {
	db := cluster.Start(t)
	db.Exec(`CREATE TABLE many AS SELECT generate_series(1, 100000) AS n;
		CREATE VIEW dying AS SELECT n FROM many WHERE n < 50000 OR pg_terminate_backend(pg_backend_pid());
		CREATE VIEW slow AS SELECT 1 AS n FROM pg_sleep(600)`)
	path := savedScenario(t, "data: [{table: many, predicate: many}, {table: dying, predicate: dying}, "+
		"{table: slow, predicate: slow}]\n")
	for goal, words := range map[string]string{"dying(N)": "connection", "slow(N)": "time ran out"} {
		limit := map[string]string{"dying(N)": "0", "slow(N)": "300ms"}[goal]
		got := runOn(db, "postgres", "query", path, goal, "--format", "csv", "--timeout", limit)
		if mustSay(t, got, 2, words); got.Out != "" {
			t.Errorf("%s printed %.100q", goal, got.Out)
		}
	}
	if runtime.GOOS == "windows" {
		return
	}
	var out interrupter
	var complaints bytes.Buffer
	status := cli.Main([]string{
		"query", path, "many(N)", "--format", "csv", "--engine", "postgres", "--postgres", db.URL(cluster.Superuser),
	}, nil, struct{ io.Writer }{&out}, &complaints)
	mustSay(t, printout{Complaints: complaints.String(), Status: status}, 130, "interrupted")
	if _, err := csv.NewReader(&out).ReadAll(); err == nil {
		t.Error("what was printed is well-formed CSV")
	}
}
