package tui

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"credence/internal/dev/workload"
)

func TestReloadKeepsThePlaceAndTheLastGoodModel(t *testing.T) {
	const scenario = `levels: [u, c, s]
data: [{file: t.csv, relation: r, key: k, level: l}]
tests: [{view: r, rows: 2}]
`
	folder := t.TempDir()
	saved(t, folder, "t.csv", "k,l\nb,u\nc,u\n")
	d := open(t, saved(t, folder, "s.yaml", scenario)).press("[ o down").shows("›c [u]", "✓ 1/1 tests pass")
	change := func(name, text string) *driver {
		saved(t, folder, name, text)
		return d.send(onLoop(d.workbench.reload))
	}
	change("t.csv", "k,l\na,u\nb,u\nc,u\n")
	d.shows("Reloaded", "clearance c · mode opt", "›c [u]", "row 3 of 3", "✗ 0/1 tests pass")
	d.press("t").shows("author's view", "expected 2, got 3")
	d.press("esc")
	change("t.csv", "k,l\nzz,top\n").shows("Not reloaded: an error in t.csv:2", "›c [u]").hides("zz", "top")
	d.press("]")
	change("s.yaml", scenario+"clause: p.").shows("last good model", "did you mean clauses?")
	saved(t, folder, "t.csv", "k,l\na,low\nzz,high\n")
	change("s.yaml", strings.Replace(scenario, "u, c, s", "low, high", 1)).shows("clearance low", "a [low]")
	d.hides("zz", "last good")
}

func TestIncludedFilesAreWatchedAlsoAfterAFailedLoad(t *testing.T) {
	folder, elsewhere := t.TempDir(), t.TempDir()
	part := saved(t, folder, "part.yaml", "clauses: 'u[r(a : v -u-> old)].'")
	d := open(t, saved(t, folder, "s.yaml", "levels: [u]\ninclude: [part.yaml]")).shows("old")
	w := d.workbench
	if w.watcher = watch(t.Context(), func() {}); w.watcher.err != nil {
		t.Skip("files cannot be watched here:", w.watcher.err)
	}
	missing := filepath.Join(elsewhere, "new.dl")
	saved(t, folder, "part.yaml", "include: ['"+missing+"']")
	d.send(onLoop(w.reload)).shows("cannot read")
	for _, path := range []string{part, missing} {
		w.watcher.mutex.Lock()
		if _, isWatched := w.watcher.files[path]; !isWatched {
			t.Errorf("%s is not watched", path)
		}
		w.watcher.mutex.Unlock()
	}
	saved(t, elsewhere, "new.dl", "u[r(a : v -u-> fresh)].")
	d.send(onLoop(w.reload)).shows("Reloaded", "fresh")
}

func TestTheWatcherSeesASaveByRenaming(t *testing.T) {
	folder := t.TempDir()
	changes := make(chan struct{}, 10)
	path := saved(t, folder, "s.yaml", "name: a")
	w := watch(t.Context(), func() { changes <- struct{}{} })
	if err := w.follow([]string{path}, false); err != nil {
		t.Skip("files cannot be watched here:", err)
	}
	for range 2 {
		if err := os.Rename(saved(t, folder, "s.yaml~", "name: b"), path); err != nil {
			t.Fatal(err)
		}
		select {
		case <-changes:
		case <-time.After(time.Minute):
			t.Fatal("no change was noticed")
		}
	}
}

func large(b *testing.B, name string) *driver {
	path, err := workload.Named(name).Write(b.TempDir(), 1)
	if err != nil {
		b.Fatal(err)
	}
	return open(b, path).resize(200, 60)
}

func BenchmarkScroll(b *testing.B) {
	d := large(b, "beliefs").press("[ ]").shows("of 100,000")
	for b.Loop() {
		d.press("down")
	}
}

// BenchmarkReturnToAClearance goes down and up again, so each round is two returns.
func BenchmarkReturnToAClearance(b *testing.B) {
	d := large(b, "beliefs").press("[ ]").shows("of 100,000")
	for b.Loop() {
		d.press("[ ]")
	}
}

func BenchmarkMoveAmongObjects(b *testing.B) {
	d := large(b, "objects").shows("82,000 objects", "total ->")
	for b.Loop() {
		d.press("down up")
	}
}
