package tui

import (
	"context"
	"strings"
	"testing"

	"credence/internal/dev/cluster"
	"credence/internal/files/postgres"
)

// connected is a test whose context names a server.
type connected struct {
	testing.TB
	url string
}

func (c connected) Context() context.Context { return postgres.WithURL(c.TB.Context(), c.url) }

func TestATableInPostgresCanBeTriedAndReloaded(t *testing.T) {
	server := cluster.Start(t)
	t.Setenv("PGHOST", t.TempDir()) // where no server is
	server.Exec(`CREATE TABLE pay (name text, nc text, pay int, pc text, tc text);
		INSERT INTO pay VALUES ('ann', 'u', 10, 'u', 'u'), ('ann', 'u', 52, 's', 's')`)
	path := saved(t, t.TempDir(), "s.yaml", strings.Replace(payroll, "file: pay.csv", "table: pay", 1))
	d := open(connected{t, server.URL(cluster.Superuser)}, path).resize(120, 30)
	d.recordEditor()
	d.shows("52").press("e").shows("That is in the table public.pay in PostgreSQL")

	server.Exec("UPDATE pay SET pay = 77 WHERE pay = 52")
	d.workbench.reload()
	d.send(nil).shows("77")

	server.Stop()
	d.press("right R /").write("c").press("enter").shows("c gains 1 value")
	d.workbench.reload()
	d.send(nil).shows("cannot connect to PostgreSQL")
}
