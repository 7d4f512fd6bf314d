package enforcement

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"credence/internal/dev/workload"
	"credence/internal/files/pgtext"
)

// antiJoin is the cautious view of the workload's cells, as one would write it for these four levels.
const antiJoin = `WITH cells AS NOT MATERIALIZED (%s)
SELECT DISTINCT key, attribute, class, value FROM cells a WHERE NOT EXISTS (
  SELECT FROM cells b WHERE b.key = a.key AND b.attribute = a.attribute
    AND array_position('{u,c,s,ts}'::text[], b.class) > array_position('{u,c,s,ts}'::text[], a.class))`

const assetCells = `SELECT id AS key, v.* FROM asset, LATERAL (VALUES
  ('id', c0, id), ('site', c1, site), ('owner', c2, owner), ('task', c3, task)) v(attribute, class, value)`

// BenchmarkCautiousView takes turns between the view and an anti-join under the same policy, and reports medians.
func BenchmarkCautiousView(b *testing.B) {
	s := newSite(b)
	path, err := workload.Named("beliefs").Write(s.folder, 1)
	if err != nil {
		b.Fatal(err)
	}
	read := func(path string) string {
		text, err := os.ReadFile(path)
		if err != nil {
			b.Fatal(err)
		}
		return string(text)
	}
	scenario := read(path) + "readers: {top: ts}\n"
	header, rows, _ := strings.Cut(read(filepath.Join(s.folder, "asset.csv")), "\n")
	s.psql(fmt.Sprintf("CREATE TABLE asset (%s text);\nCOPY asset FROM stdin CSV;\n%s\\.\nCREATE INDEX ON asset (id);",
		strings.ReplaceAll(header, ",", " text, "), rows))
	s.enforce(scenario, "--schema", "file")
	s.enforce(strings.Replace(scenario, "file: asset.csv", "table: public.asset", 1), "--schema", "table")
	s.Exec("VACUUM ANALYZE")
	for _, source := range [][2]string{{"file", "TABLE file.asset_stated"}, {"table", assetCells}} {
		view := "SELECT * FROM " + pgtext.Name(source[0], "asset_cau")
		b.Run(source[0], func(b *testing.B) {
			var views, joins, lookups []float64
			for b.Loop() {
				views = append(views, s.milliseconds(view, 400_000))
				joins = append(joins, s.milliseconds(fmt.Sprintf(antiJoin, source[1]), 400_000))
				lookups = append(lookups, s.milliseconds(view+" WHERE key = 'k77'", 4))
			}
			b.ReportMetric(0, "ns/op")
			b.ReportMetric(median(views), "view-ms")
			b.ReportMetric(median(joins), "anti-join-ms")
			b.ReportMetric(median(views)/median(joins), "ratio")
			b.ReportMetric(median(lookups), "key-ms")
		})
	}
}

func (s *site) milliseconds(query string, rows int) float64 {
	start := time.Now()
	s.expect("top", "SELECT count(q) FROM ("+query+") q", fmt.Sprint(rows))
	return time.Since(start).Seconds() * 1000
}

func median(times []float64) float64 { return slices.Sorted(slices.Values(times))[len(times)/2] }
