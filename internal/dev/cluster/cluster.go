// Package cluster starts throwaway PostgreSQL servers for tests, each on a Unix socket of its own.
package cluster

import (
	"context"
	"fmt"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/jackc/pgx/v5"
)

// Superuser is the role that a cluster starts with. Every role is trusted.
const Superuser = "admin"

// Cluster is a running server.
type Cluster struct {
	// Folder holds its socket, and its files under data.
	Folder string

	t      testing.TB
	server *exec.Cmd
	conn   *pgx.Conn
}

// programs returns the folder of PostgreSQL's own programs, which Debian keeps off the path.
func programs(t testing.TB) string {
	t.Helper()
	found, _ := filepath.Glob("/usr/lib/postgresql/*/bin/initdb") // the pattern is well formed
	if onPath, err := exec.LookPath("initdb"); err == nil {
		found = append(found, onPath)
	}
	if len(found) == 0 && os.Getenv("CI") == "" {
		t.Skip("PostgreSQL is not installed")
	} else if len(found) == 0 {
		t.Fatal("PostgreSQL is not installed")
	}
	return filepath.Dir(found[len(found)-1])
}

// Start starts a server that lasts as long as a test. It skips the test outside CI if there is no PostgreSQL.
// A benchmark gets the default settings, and a test those that suit little data.
func Start(t testing.TB) *Cluster {
	t.Helper()
	bin := programs(t)
	//nolint:usetesting // the path of a socket must be short, and open to another user
	folder, err := os.MkdirTemp("", "pg")
	if err != nil {
		t.Fatal(err)
	}
	c := &Cluster{Folder: folder, t: t}
	t.Cleanup(func() {
		c.Stop()
		_ = os.RemoveAll(folder) // it is temporary anyway
	})
	if err := giveToServer(folder); err != nil {
		t.Fatal(err)
	}
	data := filepath.Join(folder, "data")
	flags := []string{"-D", data, "-k", folder, "-c", "listen_addresses=", "-c", "fsync=off"}
	if _, isBenchmark := t.(*testing.B); isBenchmark {
		c.initdb(bin, data)
	} else {
		if err := c.copyPristine(bin, data); err != nil {
			t.Fatal(err)
		}
		flags = append(flags, "-c", "jit=off", "-c", "shared_buffers=16MB")
	}
	c.server = c.command(bin, "postgres", flags...)
	if err := c.server.Start(); err != nil {
		t.Fatal(err)
	}
	const attempts, pause = 3000, 10 * time.Millisecond
	for attempt := 0; c.conn == nil; attempt++ {
		if c.conn, err = pgx.Connect(t.Context(), c.URL(Superuser)); err != nil && attempt == attempts {
			t.Fatal(err)
		} else if err != nil {
			time.Sleep(pause)
		}
	}
	return c
}

func (c *Cluster) command(bin, name string, args ...string) *exec.Cmd {
	command := exec.CommandContext(context.Background(), filepath.Join(bin, name), args...)
	command.Dir = c.Folder
	isSetting := func(variable string) bool { return strings.HasPrefix(variable, "PG") }
	command.Env = slices.DeleteFunc(os.Environ(), isSetting)
	withoutRoot(command)
	return command
}

// Stop ends the server at once, and with it every connection.
func (c *Cluster) Stop() {
	if c.server != nil && c.server.Process != nil {
		_ = c.server.Process.Signal(quit) // it may have ended by itself
		_ = c.server.Wait()
	}
	c.server = nil
}

// URL is that of the database postgres, for a role.
func (c *Cluster) URL(role string) string {
	return "postgres:///postgres?" + url.Values{"host": {c.Folder}, "port": {"5432"}, "user": {role}}.Encode()
}

// Try runs statements as the superuser. If one fails, it ends the transaction that they may have begun.
func (c *Cluster) Try(statements string) error {
	_, err := c.conn.PgConn().Exec(c.t.Context(), statements).ReadAll()
	if err != nil {
		_, _ = c.conn.Exec(c.t.Context(), "ROLLBACK; RESET ROLE") // the first error is the one that matters
	}
	return err
}

// Exec is Try for statements that must succeed.
func (c *Cluster) Exec(statements string) {
	c.t.Helper()
	if err := c.Try(statements); err != nil {
		c.t.Fatalf("%v\n%.4000s", err, statements)
	}
}

// Select returns the rows that a role gets, in order, with bars between their columns and null for NULL.
func (c *Cluster) Select(role, query string) (rows []string, err error) {
	statements := fmt.Sprintf("SET LOCAL ROLE %s; %s", pgx.Identifier{role}.Sanitize(), query)
	results, err := c.conn.PgConn().Exec(c.t.Context(), statements).ReadAll()
	if err != nil {
		return nil, err
	}
	for _, row := range results[len(results)-1].Rows {
		var cells []string
		for _, cell := range row {
			if cell == nil {
				cell = []byte("null")
			}
			cells = append(cells, string(cell))
		}
		rows = append(rows, strings.Join(cells, "|"))
	}
	slices.Sort(rows)
	return rows, nil
}

// Rows is Select for a query that must succeed.
func (c *Cluster) Rows(role, query string) []string {
	c.t.Helper()
	rows, err := c.Select(role, query)
	if err != nil {
		c.t.Fatalf("%s as %s: %v", query, role, err)
	}
	return rows
}
