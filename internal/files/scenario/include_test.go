package scenario_test

import (
	"context"
	"fmt"
	"io/fs"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"credence/internal/base/budget"
	"credence/internal/base/diag"
	"credence/internal/files/scenario"
)

// memory is a Source with no disk behind it.
type memory map[string]string

func (m memory) Read(_ context.Context, path, code string) ([]byte, error) {
	text, exists := m[m.Resolve(path)]
	if !exists {
		return nil, diag.New(code, "cannot read %s", path)
	}
	return []byte(text), nil
}

func (m memory) Mode(path string) (fs.FileMode, error) {
	if _, exists := m[m.Resolve(path)]; !exists {
		return 0, fs.ErrNotExist
	}
	return 0, nil
}

func (memory) Resolve(path string) string { return filepath.ToSlash(filepath.Clean(path)) }

func (m memory) load(ctx context.Context) (*scenario.Scenario, error) {
	return scenario.Load(scenario.WithSource(ctx, m), "a.yaml")
}

func TestARefusalNamesItsPlaces(t *testing.T) {
	for _, c := range []struct{ own, included, code, place, other string }{
		{"levels: [u, s]", "levels: [s, c, u]", diag.Scenario, "a.yaml:2", "b.yaml:1"},
		{"clauses: order(s, u).", "levels: [u, s]", diag.Scenario, "a.yaml:2", "b.yaml:1"},
		{"levels: tlp", "levels: selinux", diag.Scenario, "a.yaml:2", "b.yaml:1"},
		{"aliases: {X: u}", "levels: [u, s]\naliases: {x: s}", diag.Scenario, "a.yaml:2", "b.yaml:2"},
		{"keys: {r: id}", "keys: {r: name}", diag.Scenario, "a.yaml:2", "b.yaml:1"},
		{"policy: insert", "policy: delete", diag.Scenario, "a.yaml:2", "b.yaml:1"},
		{"priority: [d]", "priority: [global]\ndatabases: {d: p.}", diag.Scenario, "a.yaml:2", "b.yaml:1"},
		{"", "\ninclude: ./a.yaml", diag.Scenario, "b.yaml:2", "a.yaml:1"},
		{"", "include: b.yaml", diag.Scenario, "b.yaml:1", "itself"},
		{"", "include: gone.dl", diag.Scenario, "b.yaml:1", "gone.dl"},
		{"", "include: t.csv", diag.Scenario, "b.yaml:1", "under data"},
		{"", "include: ['']", diag.Scenario, "b.yaml:1", "no file"},
		{"", "include: bad.dl", diag.Syntax, "bad.dl:2", ""},
		{"", "clauses: {p: q}", diag.Scenario, "b.yaml:1", "must be text"},
		{"", "clause: p.", diag.Scenario, "b.yaml:1", "clauses"},
		{"", "data: {file: gone.csv, predicate: p}", diag.Data, "b.yaml:1", "gone.csv"},
		{"levels: [u, s]", "levels: {x: [y], y: [x]}", diag.LevelCycle, "b.yaml:1", ""},
		{"levels: [u, s]", "levels: {x: [y]}", diag.UnknownLabel, "b.yaml:1", ""},
		{"levels: [u, s]", "compartments: [x, x]", diag.Scenario, "b.yaml:1", "twice"},
		{"levels: [u, s]\naliases: {y: u}", "aliases: {x: ts}", diag.UnknownLabel, "b.yaml:1", ""},
	} {
		files := memory{"a.yaml": "include: b.yaml\n" + c.own, "b.yaml": c.included, "bad.dl": "p.\nq(."}
		_, err := files.load(t.Context())
		if err == nil {
			t.Errorf("%q with %q loads", c.own, c.included)
			continue
		}
		if e := diag.From(err); e.Code != c.code || e.Short() != c.place || !strings.Contains(e.Message, c.other) {
			t.Errorf("%q with %q: %s: %v", c.own, c.included, e.Code, e)
		}
	}
}

func TestDeclarationsThatAgreeMerge(t *testing.T) {
	s, err := memory{
		"a.yaml": "include: in/b.yaml\nlevels: tlp\naliases: {white: green}\nkeys: {r: ID}\n" +
			"data: {predicate: p, file: in/t.csv}\ndatabases: {d: p(a).}",
		"in/b.yaml": "name: other\nlevels: [green, red]\nkeys: {r: id}\npolicy: delete\n" +
			"data: {file: t.csv, predicate: p}\ndatabases: {d: p(b).}",
		"in/t.csv": "x\n1\n",
	}.load(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	got := fmt.Sprintln(s.Name, s.Preset, s.Aliases, len(s.Program.Tables), s.Databases[0].Clauses, s.Federation.Policy)
	if want := "a tlp map[white:green] 1 [p(b). p(a).] delete\n"; got != want {
		t.Errorf("got %swant %s", got, want)
	}
	if !slices.Equal(s.Files, []string{"a.yaml", filepath.Join("in", "b.yaml"), filepath.Join("in", "t.csv")}) {
		t.Errorf("the files are %v", s.Files)
	}
}

// ladder has n files below a.yaml, each of which includes the next twice.
func ladder(n int) memory {
	files := memory{"a.yaml": "include: 1.yaml", fmt.Sprint(n, ".yaml"): "clauses: p(0)."}
	for i := 1; i < n; i++ {
		files[fmt.Sprint(i, ".yaml")] = fmt.Sprintf("include: [%d.yaml, ./%[1]d.yaml]\nclauses: p(%d).", i+1, i)
	}
	return files
}

func TestIncludesAreReadOnceAndBounded(t *testing.T) {
	s, tried, err := scenario.Reload(scenario.WithSource(t.Context(), ladder(10_000)), "a.yaml", nil)
	if err != nil || len(tried) != 10_001 || len(s.Program.Clauses) != 10_000 {
		t.Fatalf("%d files were read: %v", len(tried), err)
	}
	limits := budget.Defaults
	limits.FileMiB = 1
	large := strings.Repeat(" ", 600<<10)
	for _, files := range []memory{ladder(10_001), {"a.yaml": "include: [b, c]", "b": large, "c": large}} {
		_, err := files.load(budget.WithLimits(t.Context(), limits))
		if err == nil || diag.From(err).Code != diag.Limit {
			t.Errorf("%d files give %v", len(files), err)
		}
	}
}
