package tui

import (
	"context"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"sync"
	"time"

	"github.com/fsnotify/fsnotify"
)

const (
	// settling is how long files must stay still: an editor saves in several steps.
	settling = 80 * time.Millisecond
	// polling is how often the paths are looked up again.
	polling = 250 * time.Millisecond
)

// watcher notices changes to a scenario's files. It watches their folders, so that it also sees an editor save by
// renaming. A watch stays with a folder and not with its name, so it also polls what each path leads to: any folder
// or link on the way may be replaced.
type watcher struct {
	notifier *fsnotify.Watcher
	err      error
	home     string // the working folder's name at the start

	mutex    sync.Mutex
	files    map[string]sighting // by the scenario's names for them
	names    map[string]bool     // the notifier's names for them
	anything bool
}

// sighting is what a path led to. Either is nil if it was not there.
type sighting struct{ file, folder fs.FileInfo }

func (s sighting) equals(other sighting) bool {
	isSame := func(a, b fs.FileInfo) bool { return a == nil && b == nil || os.SameFile(a, b) }
	if !isSame(s.folder, other.folder) || !isSame(s.file, other.file) {
		return false
	}
	return s.file == nil || s.file.Size() == other.file.Size() && s.file.ModTime().Equal(other.file.ModTime())
}

// watch calls changed, from another goroutine, until ctx ends.
func watch(ctx context.Context, changed func()) *watcher {
	w := &watcher{}
	w.home, _ = os.Getwd() // without one, paths stay as they are
	w.notifier, w.err = fsnotify.NewWatcher()
	if w.err != nil {
		return w
	}
	go func() {
		defer func() { _ = w.notifier.Close() }() // nothing waits on it
		var settled <-chan time.Time
		polls := time.Tick(polling)
		for {
			select {
			case <-ctx.Done():
				return
			case event := <-w.notifier.Events:
				if w.concerns(event.Name) {
					settled = time.After(settling)
				}
			case <-w.notifier.Errors: //nolint:errcheck // whatever it is, events may have been lost
				settled = time.After(settling)
			case <-polls:
				if w.poll() {
					settled = time.After(settling)
				}
			case <-settled:
				w.poll() // so that this change does not count again
				changed()
			}
		}
	}()
	return w
}

// locate returns a path that starts from the working folder's name, if another folder has taken that name.
func (w *watcher) locate(path string) string {
	if w == nil || filepath.IsAbs(path) {
		return path
	}
	named, err := os.Stat(w.home)
	working, _ := os.Stat(".") // nil if it is gone
	if err != nil || os.SameFile(named, working) {
		return path
	}
	return filepath.Join(w.home, path)
}

func (w *watcher) sight(path string) (s sighting) {
	path = w.locate(path)
	s.file, _ = os.Stat(path)
	s.folder, _ = os.Stat(filepath.Dir(path))
	return s
}

func (w *watcher) concerns(path string) bool {
	w.mutex.Lock()
	defer w.mutex.Unlock()
	return w.anything || w.names[path]
}

// poll reports whether any path leads to something else than it last did, and then watches that.
func (w *watcher) poll() (changed bool) {
	w.mutex.Lock()
	defer w.mutex.Unlock()
	for path, last := range w.files {
		if now := w.sight(path); !now.equals(last) {
			w.files[path] = now
			changed = true
		}
	}
	if changed {
		for _, folder := range w.notifier.WatchList() {
			_ = w.notifier.Remove(folder) // it may have gone with its folder
		}
		_ = w.watchFolders() // the reload that follows reports it
	}
	return changed
}

// follow replaces the files to watch. With anything set, any file beside them counts: a broken
// scenario may be waiting for a table that it did not have before.
func (w *watcher) follow(files []string, anything bool) error {
	if w.err != nil && len(files) > 0 {
		return w.err
	}
	w.mutex.Lock()
	defer w.mutex.Unlock()
	sightings := map[string]sighting{}
	for _, path := range files {
		last, known := w.files[path]
		if !known {
			last = w.sight(path)
		}
		sightings[path] = last
	}
	w.files = sightings
	w.anything = anything
	return w.watchFolders()
}

func (w *watcher) watchFolders() error {
	w.names = map[string]bool{}
	for file := range w.files {
		file = w.locate(file)
		target, err := filepath.EvalSymlinks(file)
		if err != nil {
			target = file
		}
		for _, path := range []string{file, target} {
			if path, err = filepath.Abs(path); err == nil {
				w.names[path] = true
				err = w.notifier.Add(filepath.Dir(path))
			}
			if err != nil && !errors.Is(err, fs.ErrNotExist) { // polling sees it come back
				return err
			}
		}
	}
	return nil
}
