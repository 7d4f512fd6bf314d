package cli_test

import (
	"errors"
	"fmt"
	"net/url"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/jackc/pgx/v5/pgconn"
	"github.com/rogpeppe/go-internal/testscript"

	"credence/internal/dev/cluster"
)

// TestReadingPostgres runs testdata/postgres/*.txtar, each in a database of its own, which $URL names.
// In them "sql FILE" runs statements. The role locked needs the password hunter2.
func TestReadingPostgres(t *testing.T) {
	server := cluster.Start(t)
	server.Exec("CREATE ROLE clerk LOGIN; CREATE ROLE auditor LOGIN BYPASSRLS;" +
		"CREATE ROLE locked LOGIN SUPERUSER PASSWORD 'hunter2'")
	rules := []byte("local all locked scram-sha-256\nlocal all all trust\n")
	if err := os.WriteFile(filepath.Join(server.Folder, "data", "pg_hba.conf"), rules, 0o600); err != nil {
		t.Fatal(err)
	}
	server.Exec("SELECT pg_reload_conf()")
	in := func(database string) string {
		return strings.Replace(server.URL(cluster.Superuser), "/postgres?", "/"+database+"?", 1)
	}
	scripts, _ := filepath.Glob("testdata/postgres/*.txtar") // the pattern is well formed
	for _, script := range scripts {
		server.Exec("CREATE DATABASE " + strings.TrimSuffix(filepath.Base(script), ".txtar"))
	}
	testscript.Run(t, testscript.Params{
		Files:               scripts,
		RequireExplicitExec: true,
		Setup: func(env *testscript.Env) error {
			database := strings.TrimPrefix(filepath.Base(env.WorkDir), "script-")
			env.Setenv("URL", in(database))
			env.Setenv("SOCKET", server.Folder)
			env.Setenv("AT", fmt.Sprintf("@/%s?host=%s", database, url.QueryEscape(server.Folder)))
			env.Setenv("PGHOST", env.WorkDir) // where no server is, so that a command that forgets the URL fails
			return nil
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){
			"status": wantStatus,
			"sql": func(ts *testscript.TestScript, _ bool, args []string) {
				conn, err := pgconn.Connect(t.Context(), ts.Getenv("URL"))
				ts.Check(err)
				_, err = conn.Exec(t.Context(), ts.ReadFile(args[0])).ReadAll()
				ts.Check(errors.Join(err, conn.Close(t.Context())))
			},
		},
	})
}
