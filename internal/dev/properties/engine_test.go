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
)

// printout is all that a command gives.
type printout struct {
	Out, Complaints string
	Status          int
}

func runOn(db *cluster.Cluster, engine string, args ...string) printout {
	var out, complaints bytes.Buffer
	args = append(slices.Clip(args), "--engine", engine, "--postgres", db.URL(cluster.Superuser))
	status := cli.Main(args, nil, &out, &complaints)
	return printout{out.String(), complaints.String(), status}
}

func savedScenario(t *testing.T, text string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "s.yaml")
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

// sameOnBoth requires one printout of both engines, and returns it.
func sameOnBoth(t *testing.T, db *cluster.Cluster, args ...string) printout {
	t.Helper()
	want, got := runOn(db, "memory", args...), runOn(db, "postgres", args...)
	if diff := cmp.Diff(want, got); diff != "" {
		t.Errorf("%q (-memory +postgres):\n%s", args, diff)
	}
	return got
}

// shardedCluster is a server whose tables lie on two others.
type shardedCluster struct {
	*cluster.Cluster
	shards [2]*cluster.Cluster
}

func federate(t *testing.T) shardedCluster {
	t.Helper()
	f := shardedCluster{cluster.Start(t), [2]*cluster.Cluster{cluster.Start(t), cluster.Start(t)}}
	f.Exec("CREATE EXTENSION postgres_fdw")
	for i, shard := range f.shards {
		f.Exec(fmt.Sprintf(`CREATE SERVER s%[1]d FOREIGN DATA WRAPPER postgres_fdw
			OPTIONS (host '%[2]s', port '5432', dbname 'postgres', batch_size '1000');
			CREATE USER MAPPING FOR CURRENT_USER SERVER s%[1]d OPTIONS (user '%[3]s')`,
			i, shard.Folder, cluster.Superuser))
	}
	return f
}

// spread creates a table that is partitioned by its column id.
func (f shardedCluster) spread(name, columns string) {
	f.Exec(fmt.Sprintf("CREATE TABLE %s (%s) PARTITION BY HASH (id)", name, columns))
	for i, shard := range f.shards {
		shard.Exec(fmt.Sprintf("CREATE TABLE %s%d (%s)", name, i, columns))
		f.Exec(fmt.Sprintf(`CREATE FOREIGN TABLE %[1]s%[2]d PARTITION OF %[1]s
			FOR VALUES WITH (MODULUS 2, REMAINDER %[2]d) SERVER s%[2]d`, name, i))
	}
}

const wideColumns = "id text, id_class text, a text, a_class varchar, b numeric, tags text[], tc text"

// wideEntry is a way to read those columns, with what a reader must dominate to see anything of a row.
type wideEntry struct {
	keys   string
	guards []int
}

var wideEntries = []wideEntry{
	{"level: tc, classes: {id: id_class, a: a_class}", []int{2}},
	{"level: tc, classes: {id: id_class, a: a_class}, visibility: cell", []int{2}},
	{"classes: {id: id_class, a: a_class, b: tc}", []int{0, 1, 2}},
	{"classes: {id: id_class, a: a_class, b: tc, tags: tc}, visibility: cell", []int{0}},
	{"level: tc, attribute: a, value: b, classes: {b: a_class}", []int{2}},
}

// inTurn gives each seed the next table and the next entry, so that few seeds meet them all.
func inTurn(seed int) (table string, entry wideEntry) {
	return []string{"far", "near"}[seed%2], wideEntries[seed%len(wideEntries)]
}

// wideRow is a row, with its labels id_class, a_class and tc.
type wideRow struct {
	values string
	labels [3]string
}

func (r random) wideRows(o order) (rows []wideRow) {
	for range r.IntN(12) {
		level := r.pick(o.labels...)
		labels := [3]string{r.pick(o.below(level)...), r.pick(o.below(level)...), level}
		rows = append(rows, wideRow{fmt.Sprintf("(%s, '%s', %s, '%s', %s, %s, '%s')",
			r.pick("'k'", "'k'", "'j'", "'v'", "'É'", "'10'", "NULL"), labels[0],
			r.pick("'a'", "'b'", "'k'", "'v'", `'it''s "\'`, "'l0{x}'"), labels[1],
			r.pick("10", "9", "-0.50", "1e30", "NULL"), r.pick("'{k,j}'", "'{}'", "NULL"), level), labels})
	}
	return rows
}

func fill(db *cluster.Cluster, table string, rows []wideRow) {
	statements := "DELETE FROM " + table
	for _, row := range rows {
		statements += "; INSERT INTO " + table + " VALUES " + row.values
	}
	db.Exec(statements)
}

func (r random) viewsAndQueries(d database, path string) (commands [][]string) {
	modes := []string{"fir", "opt", "cau", "own"}
	for _, mode := range modes {
		commands = append(commands, []string{"view", path, "--mode", mode})
	}
	for _, goal := range []string{
		"L[p(K : A -C-> V)] << " + r.pick(modes...), "L[p(k : A -C-> V)] << " + r.pick(modes...),
		"L[q(j : A -C-> V)]", r.pick("e(X, Y)", "e(k, Y)", "f(k)", "g(X)", "total(N)", "missing(X)"),
		"_[p(K : a -_-> V)], " + r.pick("dominates(V, L)", "V[p(K : A -_-> W)] << opt", "(f(K) ; not g(V))"),
		strings.TrimSuffix(strings.SplitN(r.rule(d, modes[:3]).String(), " :- ", 2)[1], "."),
	} {
		commands = append(commands, []string{"query", path, goal, fmt.Sprint("--count=", r.chance(15))})
	}
	return commands
}

func TestBothEnginesAgreeAndKeepSecrets(t *testing.T) {
	db := federate(t)
	db.Exec("CREATE TABLE near (" + wideColumns + ")")
	db.spread("far", wideColumns)
	counts := map[string]int{}
	eachSeed(t, len(wideEntries), func(r random) {
		table, entry := inTurn(counts["seeds"])
		counts["seeds"]++
		d := r.database()
		data := fmt.Sprintf("data:\n  - {table: %s, relation: p, key: id, %s}\n", table, entry.keys)
		rows, reader, path := r.wideRows(d.order), r.reader(d.order), savedScenario(t, data+d.yaml())
		fill(db.Cluster, table, rows)
		commands := r.viewsAndQueries(d, path)
		outcomes := map[int]printout{}
		for i := range commands {
			commands[i] = append(commands[i], "--clearance", reader, "--format", r.pick("table", "json", "csv"))
			want, got := runOn(db.Cluster, "memory", commands[i]...), runOn(db.Cluster, "postgres", commands[i]...)
			switch said := got.Out + got.Complaints; {
			case strings.Contains(said, "use --engine memory"):
				counts["unsupported"]++
			case want.Status != 0: // perhaps for what the goal does not read
				counts["refusals"] += min(got.Status, 1)
			case got != want:
				t.Errorf("%q (-memory +postgres):\n%s", commands[i], cmp.Diff(want, got))
			case strings.Count(got.Out, "\n") > 4:
				counts["long results in "+table]++
			}
			outcomes[i] = got
		}

		hides := func(label string) bool { return label != "" && !isVariable(label) && !d.dominates(reader, label) }
		fill(db.Cluster, table, slices.DeleteFunc(slices.Clone(rows), func(row wideRow) bool {
			return slices.ContainsFunc(entry.guards, func(i int) bool { return hides(row.labels[i]) })
		}))
		public := data + d.yaml()
		for _, c := range d.clauses {
			if hides(c.head.level) { // the other clauses keep their lines
				public = strings.Replace(public, "  "+c.String()+"\n", "\n", 1)
			}
		}
		if err := os.WriteFile(path, []byte(public), 0o600); err != nil {
			t.Fatal(err)
		}
		for i, command := range commands {
			if diff := cmp.Diff(outcomes[i], runOn(db.Cluster, "postgres", command...)); diff != "" {
				t.Errorf("%q (-with secrets +without):\n%s", command, diff)
			}
		}
		if t.Failed() {
			t.Log(data+d.yaml(), rows)
		}
	})
	atLeast(t, counts, map[string]int{"long results in near": 5, "long results in far": 5, "unsupported": 1})
}
