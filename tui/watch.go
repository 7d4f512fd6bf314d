package tui

import (
	"context"
	"path/filepath"
	"sync"
	"time"

	"github.com/fsnotify/fsnotify"
)

// settling is how long files must stay still: an editor saves in several steps.
const settling = 80 * time.Millisecond

// watcher notices changes to a scenario's files. It watches their folders, so that it also
// sees an editor save by renaming.
type watcher struct {
	notifier *fsnotify.Watcher
	err      error

	mutex    sync.Mutex
	files    map[string]bool
	anything bool
}

// watch calls changed, from another goroutine, until ctx ends.
func watch(ctx context.Context, changed func()) *watcher {
	w := &watcher{}
	if w.notifier, w.err = fsnotify.NewWatcher(); w.err != nil {
		return w
	}
	go func() {
		defer func() { _ = w.notifier.Close() }() // nothing waits on it
		var settled <-chan time.Time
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
			case <-settled:
				changed()
			}
		}
	}()
	return w
}

func (w *watcher) concerns(path string) bool {
	w.mutex.Lock()
	defer w.mutex.Unlock()
	return w.anything || w.files[path]
}

// follow replaces the files to watch. With anything set, any file beside them counts: a broken
// scenario may be waiting for a table that it did not have before.
func (w *watcher) follow(files []string, anything bool) error {
	if w.err != nil && len(files) > 0 {
		return w.err
	}
	watched := map[string]bool{}
	for _, file := range files {
		target, err := filepath.EvalSymlinks(file)
		if err != nil {
			target = file
		}
		for _, path := range []string{file, target} {
			if path, err = filepath.Abs(path); err == nil {
				watched[path], err = true, w.notifier.Add(filepath.Dir(path))
			}
			if err != nil {
				return err
			}
		}
	}
	w.mutex.Lock()
	defer w.mutex.Unlock()
	w.files, w.anything = watched, anything
	return nil
}
