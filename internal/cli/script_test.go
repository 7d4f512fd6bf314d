package cli_test

import (
	"fmt"
	"io"
	"os"
	"strconv"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	"credence/internal/cli"
	"credence/internal/dev/workload"
)

// TestScripts runs testdata/*.txtar. In them "status N ARGS" runs the program and wants the exit status N.
func TestScripts(t *testing.T) {
	testscript.Run(t, testscript.Params{
		Dir:                 "testdata",
		RequireExplicitExec: true,
		RequireUniqueNames:  true,
		Cmds:                map[string]func(*testscript.TestScript, bool, []string){"status": wantStatus},
	})
}

func wantStatus(ts *testscript.TestScript, _ bool, args []string) {
	status := 0
	if err := ts.Exec("credence", args[1:]...); err != nil {
		_, err = fmt.Sscanf(err.Error(), "exit status %d", &status)
		ts.Check(err)
	}
	if strconv.Itoa(status) != args[0] {
		ts.Fatalf("exit status %d", status)
	}
}

func TestMain(m *testing.M) {
	program := func() { os.Exit(cli.Main(os.Args[1:], os.Stdin, os.Stdout, os.Stderr)) }
	testscript.Main(m, map[string]func(){"credence": program})
}

func benchmarkCommand(b *testing.B, args ...string) {
	b.ReportAllocs()
	for b.Loop() {
		if status := cli.Main(args, nil, io.Discard, os.Stderr); status != 0 {
			b.Fatal("exit status", status)
		}
	}
}

func written(b *testing.B, w workload.Workload, scale float64) string {
	path, err := w.Write(b.TempDir(), scale)
	if err != nil {
		b.Fatal(err)
	}
	return path
}

func BenchmarkCount(b *testing.B) {
	for _, w := range workload.All() {
		b.Run(w.Name, func(b *testing.B) { benchmarkCommand(b, "query", written(b, w, 1), w.Goal, "--count") })
	}
}

func BenchmarkPrint(b *testing.B) {
	w := workload.Named("reach")
	for _, format := range []string{"table", "json", "csv"} {
		b.Run(format, func(b *testing.B) { benchmarkCommand(b, "query", written(b, w, 1), w.Goal, "--format", format) })
	}
}

func BenchmarkBoundGoal(b *testing.B) {
	benchmarkCommand(b, "query", written(b, workload.Named("reach"), 1), "reach(X, n1)", "--count")
}

func BenchmarkCheck(b *testing.B) {
	for _, scale := range []float64{0.1, 1} {
		b.Run(fmt.Sprint(scale), func(b *testing.B) {
			benchmarkCommand(b, "check", written(b, workload.Named("beliefs"), scale))
		})
	}
}

// BenchmarkLabels shows what many distinct labels cost. Ten thousand should take at most twice as long as four.
func BenchmarkLabels(b *testing.B) {
	for _, c := range []struct {
		distinct, compartments int
		accumulo               bool
	}{{4, 300, false}, {10_000, 300, false}, {10_000, 5000, false}, {10_000, 5000, true}} {
		name := fmt.Sprintf("labels=%d,names=%d,accumulo=%t", c.distinct, c.compartments, c.accumulo)
		b.Run(name, func(b *testing.B) {
			w := workload.Labelled(c.distinct, c.compartments, c.accumulo)
			path := written(b, w, 1)
			b.Run("count", func(b *testing.B) {
				benchmarkCommand(b, "query", path, w.Goal, "--count", "--clearance", "all")
			})
			b.Run("view", func(b *testing.B) { benchmarkCommand(b, "view", path, "--clearance", "all") })
			b.Run("check", func(b *testing.B) { benchmarkCommand(b, "check", path) })
		})
	}
}
