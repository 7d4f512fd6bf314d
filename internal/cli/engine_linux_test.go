package cli_test

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	"credence/internal/dev/cluster"
	"credence/internal/dev/workload"
)

// BenchmarkEngine reports the peak memory of the program on ten times the workload beliefs, in PostgreSQL.
func BenchmarkEngine(b *testing.B) {
	db, w := cluster.Start(b), workload.Named("beliefs")
	folder := filepath.Join(db.Folder, "workload") // where the server may read
	path, err := w.Write(folder, 10)
	if err != nil {
		b.Fatal(err)
	}
	text, err := os.ReadFile(path)
	if err == nil {
		err = os.WriteFile(path, []byte(strings.Replace(string(text), "file: asset.csv", "table: asset", 1)), 0o600)
	}
	if err != nil {
		b.Fatal(err)
	}
	db.Exec(fmt.Sprintf(`CREATE TABLE asset
		(id text, c0 text, site text, c1 text, owner text, c2 text, task text, c3 text, level text);
		COPY asset FROM '%s/asset.csv' (FORMAT csv, HEADER); CREATE INDEX ON asset (id); ANALYZE asset`, folder))
	for _, c := range []struct {
		name string
		args []string
	}{
		{"key", []string{"query", path, "ts[asset(k77 : A -C-> V)] << cau"}},
		{"view", []string{"view", path}},
		{"molecules", []string{"view", path, "--mode", "opt", "--format", "json"}},
		{"query", []string{"query", path, w.Goal}},
	} {
		b.Run(c.name, func(b *testing.B) {
			for b.Loop() {
				args := append([]string{"--postgres", db.URL(cluster.Superuser), "--engine=postgres"}, c.args[1:]...)
				command := exec.CommandContext(b.Context(), "credence", append(c.args[:1:1], args...)...)
				command.Stderr = os.Stderr
				if err := command.Run(); err != nil {
					b.Fatal(err)
				}
				usage, _ := command.ProcessState.SysUsage().(*syscall.Rusage)
				b.ReportMetric(float64(usage.Maxrss)/1024, "peak-MB")
			}
		})
	}
}
