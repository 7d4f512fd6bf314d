package tui

import (
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
	"time"
)

const assetScenario = `levels: [u, c, s, ts]
data:
  - file: asset.csv
    relation: asset
    key: id
    level: tc
    classes: {id: id_class, site: site_class, owner: owner_class, task: task_class}
clauses: |
`

// savedAssets writes a scenario with a table in which each level revises some of what the last one says of a key.
func savedAssets(t testing.TB) (path string) {
	r, folder := rand.New(rand.NewPCG(1, 2)), t.TempDir()
	var text strings.Builder
	text.WriteString("id,id_class,site,site_class,owner,owner_class,task,task_class,tc\n")
	for key := range manyKeys {
		var cells [3]string
		for i, level := range []string{"u", "c", "s", "ts"} {
			if i > 0 && r.IntN(5) >= 2 {
				continue
			}
			for j := range cells {
				if i == 0 || r.IntN(2) == 0 {
					cells[j] = fmt.Sprintf("v%d,%s", r.IntN(5000), level)
				}
			}
			fmt.Fprintf(&text, "k%d,u,%s,%s\n", key, strings.Join(cells[:], ","), level)
		}
	}
	longAgo := time.Now().Add(-time.Hour)
	if err := os.Chtimes(saved(t, folder, "asset.csv", text.String()), longAgo, longAgo); err != nil {
		t.Fatal(err)
	}
	return saved(t, folder, "assets.yaml", assetScenario+"  p(0).\n")
}

const manyKeys = 100_000

func BenchmarkFirstSwitch(b *testing.B) {
	path := savedAssets(b)
	for _, c := range []struct{ name, from, mode, key string }{
		{"down", "ts", "cau", "["}, {"up", "s", "cau", "]"}, {"up in opt", "s", "opt", "]"},
		{"fir", "ts", "cau", "f"}, {"opt", "ts", "cau", "o"}, {"cau", "ts", "opt", "c"},
	} {
		b.Run(c.name, func(b *testing.B) {
			for b.Loop() {
				b.StopTimer()
				d := drive(b, Options{Scenario: path, Clearance: c.from, Mode: c.mode}).resize(200, 50)
				runtime.GC()
				b.StartTimer()
				d.press(c.key)
			}
		})
	}
}

// BenchmarkPanes reports the most that the workbench holds on to after a key.
func BenchmarkPanes(b *testing.B) {
	path := savedAssets(b)
	var most uint64
	for b.Loop() {
		d := open(b, path).resize(200, 50)
		for key := range strings.FieldsSeq("o f c [ [ [ ] ] ] 2 3 4 5 6 7 8 9 1") {
			d.press(key)
			var stats runtime.MemStats
			runtime.GC()
			runtime.ReadMemStats(&stats)
			most = max(most, stats.HeapAlloc)
		}
		runtime.KeepAlive(d)
	}
	b.ReportMetric(float64(most>>20), "MB-held")
}

func BenchmarkWhatIf(b *testing.B) {
	d := drive(b, Options{Scenario: savedAssets(b), Clearance: "s"}).resize(200, 50).press("right")
	for b.Loop() {
		d.press("X").shows("lose")
		b.StopTimer()
		d.press("U")
		b.StartTimer()
	}
}

func BenchmarkEditOfOneClause(b *testing.B) {
	path := savedAssets(b)
	d := open(b, path).resize(200, 50)
	for edit := 1; b.Loop(); edit++ {
		saved(b, filepath.Dir(path), filepath.Base(path), fmt.Sprintf("%s  p(%d).\n", assetScenario, edit))
		d.send(onLoop(d.workbench.reload)).shows("Reloaded")
	}
}
