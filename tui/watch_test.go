package tui

import (
	"errors"
	"os"
	"path/filepath"
	"testing"
	"time"
)

func TestTheWatcherFollowsAPathToAnotherFolder(t *testing.T) {
	swap := func(old, next string) error { return errors.Join(os.Rename(old, old+"~"), os.Rename(next, old)) }
	for name, replace := range map[string]func() error{
		"the folder": func() error { return swap("one/in", "two/in") },
		"its parent": func() error { return swap("one", "two") },
		"a removal":  func() error { return errors.Join(os.RemoveAll("one"), os.Rename("two", "one")) },
		"a link":     func() error { return errors.Join(os.Symlink("two", "next"), os.Rename("next", "link")) },
	} {
		t.Run(name, func(t *testing.T) {
			t.Chdir(t.TempDir())
			for _, folder := range []string{"one/in", "two/in"} {
				if err := os.MkdirAll(folder, 0o700); err != nil {
					t.Fatal(err)
				}
				saved(t, folder, "s.yaml", folder)
			}
			seen := make(chan string, 100)
			w := watch(t.Context(), func() {
				text, _ := os.ReadFile("link/in/s.yaml") // it may be gone for a moment
				seen <- string(text)
			})
			if err := errors.Join(os.Symlink("one", "link"), w.follow([]string{"link/in/s.yaml"}, false)); err != nil {
				t.Skip("links cannot be watched here:", err)
			}
			if err := replace(); err != nil {
				t.Fatal(err)
			}
			await(t, seen, "two/in")
			saved(t, "link/in", "s.yaml", "edited")
			await(t, seen, "edited")
		})
	}
}

func await(t *testing.T, seen <-chan string, want string) {
	t.Helper()
	for got := ""; got != want; {
		select {
		case got = <-seen:
		case <-time.After(time.Minute):
			t.Fatalf("the change to %q was not noticed", want)
		}
	}
}

func TestAPathFollowsTheNameOfAReplacedWorkingFolder(t *testing.T) {
	home := t.TempDir()
	t.Chdir(home)
	w := watch(t.Context(), func() {})
	if got := w.locate("s.yaml"); got != "s.yaml" {
		t.Errorf("at first the path is %s", got)
	}
	if err := errors.Join(os.Remove(home), os.Mkdir(home, 0o700)); err != nil {
		t.Skip("the working folder cannot be replaced here:", err)
	}
	if got := w.locate("s.yaml"); got != filepath.Join(home, "s.yaml") {
		t.Errorf("afterwards the path is %s", got)
	}
}
