package postgres_test

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"credence/internal/base/diag"
	"credence/internal/dev/cluster"
	"credence/internal/files/postgres"
	"credence/internal/files/scenario"
)

// facts loads some tables as predicates, and spells the rows of each.
func facts(ctx context.Context, entries ...string) (tables []string, err error) {
	text := "data:\n"
	for i, entry := range entries {
		text += fmt.Sprintf("  - {predicate: p%d, table: %s}\n", i, entry)
	}
	s, err := scenario.Parse(ctx, "s.yaml", []byte(text))
	if err != nil {
		return nil, err
	}
	for _, table := range s.Program.Tables {
		var values []string
		for row := range table.Len() {
			for _, v := range s.Program.Symbols.Values(table.Rows.Row(row)) {
				values = append(values, v.String())
			}
		}
		tables = append(tables, strings.Join(values, " "))
	}
	return tables, nil
}

func start(t *testing.T) (context.Context, *cluster.Cluster) {
	server := cluster.Start(t)
	return postgres.WithURL(t.Context(), server.URL(cluster.Superuser)), server
}

func TestColumnsKeepTheirTypes(t *testing.T) {
	ctx, server := start(t)
	server.Exec(`CREATE TYPE mood AS ENUM ('42'); CREATE TYPE pair AS (a int, b int);
		CREATE DOMAIN age AS int; CREATE DOMAIN ages AS age[];
		ALTER ROLE admin SET DateStyle = German; ALTER ROLE admin SET TimeZone = 'Asia/Tokyo';
		ALTER ROLE admin SET IntervalStyle = iso_8601; ALTER ROLE admin SET extra_float_digits = -5`)
	for _, c := range []struct{ column, settings, want string }{
		{`9223372036854775807`, "", `9223372036854775807`},
		{`1.50`, "", `1.5`},
		{`2.00`, "", `2`},
		{`1e20::numeric`, "", `"100000000000000000000"`},
		{`'NaN'::numeric`, "", `"NaN"`},
		{`0.1::real`, "", `0.1`},
		{`0.1::float8 + 0.2`, "", `0.30000000000000004`},
		{`'-Infinity'::float8`, "", `"-Infinity"`},
		{`3.5::money`, "", `3.5`},
		{`true`, "", `true`},
		{`'2026-01-02'::date`, "", `"2026-01-02"`},
		{`'2026-01-02 03:04:05.5+02'::timestamptz`, "", `"2026-01-02 01:04:05.5"`},
		{`'03:04'::time`, "", `"03:04:00"`},
		{`'1 day'::interval`, "", `"1 day"`},
		{`daterange('2026-01-02', NULL)`, "", `"[2026-01-02,)"`},
		{`repeat('A', 32)::uuid`, "", `"aaaaaaaa-aaaa-aaaa-aaaa-aaaaaaaaaaaa"`},
		{`'::1'::inet`, "", `"::1"`},
		{`'42'::mood`, "", `"42"`},
		{`3::age`, "", `3`},
		{`'{{1,2},{3,NULL}}'::ages`, "", `1 2 3 null`},
		{`'{}'::text[]`, "", `null`},
		{`'{"",42}'::text[]`, "", `"" "42"`},
		{`ARRAY[(1, 2)::pair]`, "", `"(1,2)"`},
		{`(NULL, NULL)::pair`, "", `"(,)"`},
		{`'[1]'::jsonb`, "", `"[1]"`},
		{`'\x00ff'::bytea`, "", `"00ff"`},
		{`'ab'::char(5)`, "", `ab`},
		{`'Ab' COLLATE "C"`, "", `"Ab"`},
		{`''`, "", `""`},
		{`NULL::text`, "", `null`},
		{`'42'`, "", `"42"`},
		{`'4.20'`, ", types: {c: number}", `4.2`},
		{`42`, ", types: {c: text}", `"42"`},
		{`'{1;2, 3}'::text[]`, ", split: {c: ;}, types: {c: number}", `1 2 3`},
	} {
		server.Exec("DROP TABLE IF EXISTS t; CREATE TABLE t AS SELECT " + c.column + " AS c")
		if got, err := facts(ctx, "t"+c.settings); err != nil || got[0] != c.want {
			t.Errorf("%s%s gives %v, %v; want %s", c.column, c.settings, got, err, c.want)
		}
	}
}

// await polls until a condition on the server's other sessions holds for some number of them.
func await(t *testing.T, server *cluster.Cluster, count, condition string) {
	t.Helper()
	query := "SELECT pg_stat_clear_snapshot(); " +
		"SELECT count(*) FROM pg_stat_activity WHERE application_name = 'credence' AND " + condition
	for range 3000 {
		if server.Rows(cluster.Superuser, query)[0] == count {
			return
		}
		time.Sleep(10 * time.Millisecond)
	}
	t.Fatalf("there never were %s sessions where %s", count, condition)
}

func TestOtherSessions(t *testing.T) {
	ctx, server := start(t)
	server.Exec(`CREATE TABLE t AS SELECT 1 AS n;
		CREATE VIEW gate AS SELECT 0 FROM pg_advisory_xact_lock_shared(1);
		CREATE VIEW defaults AS SELECT current_setting('default_transaction_read_only')`)
	during := func(ctx context.Context, meanwhile func(), entries ...string) (tables []string, err error) {
		done := make(chan struct{})
		go func() {
			defer close(done)
			tables, err = facts(ctx, entries...)
		}()
		await(t, server, "1", "wait_event_type = 'Lock'")
		meanwhile()
		<-done
		return tables, err
	}

	server.Exec("SELECT pg_advisory_lock(1)")
	update := func() {
		server.Exec("UPDATE t SET n = 2")
		server.Exec("SELECT pg_advisory_unlock(1)")
	}
	got, err := during(ctx, update, "t", "gate", "t", "defaults")
	if !slices.Equal(got, []string{"1", "0", "1", "on"}) {
		t.Errorf("during an update, the tables hold %v, %v", got, err)
	}

	server.Exec("BEGIN; TRUNCATE t; INSERT INTO t VALUES (3)")
	if got, err = during(ctx, func() { server.Exec("COMMIT") }, "t"); !slices.Equal(got, []string{"3"}) {
		t.Errorf("a table that was filled anew holds %v, %v", got, err)
	}

	shared, end := scenario.InOneSnapshot(ctx)
	before, _ := facts(shared, "t")
	server.Exec("UPDATE t SET n = 4")
	if got, err = facts(shared, "t"); err != nil || !slices.Equal(got, before) {
		t.Errorf("one snapshot gives %v and then %v, %v", before, got, err)
	}
	end()

	server.Exec("SELECT pg_advisory_lock(1)")
	interruptible, interrupt := context.WithCancel(ctx)
	if _, err = during(interruptible, interrupt, "gate"); err == nil || diag.From(err).Code != diag.Interrupted {
		t.Errorf("an interruption gives %v", err)
	}
	await(t, server, "0", "true")

	if _, err = during(ctx, server.Stop, "gate"); err == nil || !strings.Contains(err.Error(), "was lost") {
		t.Errorf("a server that stops gives %v", err)
	}
}
