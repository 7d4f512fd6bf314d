package tui

import (
	"cmp"
	"context"
	"path/filepath"
	"slices"
	"strings"

	"credence/internal/base/budget"
	"credence/internal/base/diag"
	"credence/internal/display/wording"
	"credence/internal/files/scenario"
	"credence/tui/internal/author"
	"credence/tui/internal/pane"
	"credence/tui/internal/reader"
)

func (w *workbench) watchFiles() {
	if w.watcher == nil || w.session == nil {
		return
	}
	if err := w.watcher.follow(slices.Concat(w.session.scenario.Files, w.tried), w.broken != nil); err != nil {
		w.notice = "Changes on disk will not be noticed: " + err.Error()
	}
}

// reload reads the files again. If they do not load, the last good model stays.
func (w *workbench) reload() {
	if w.session == nil || len(w.session.scenario.Files) == 0 {
		return
	}
	path := w.watcher.locate(w.session.scenario.Files[0])
	last := w.lastRead
	mayEcho := w.hasReloaded && w.broken == nil
	var tried []string
	steps := w.whatIf.steps
	w.Drop(w.whatIf.applying)
	w.Drop(w.reloading)
	w.reloading = w.Start(func(ctx context.Context) (func(), error) {
		s, files, err := scenario.Reload(ctx, path, last)
		tried = files
		if err == nil && len(s.Files) == 0 {
			err = diag.New(diag.Scenario, "%s is gone", path)
		}
		if err != nil {
			return nil, err
		}
		// The watcher also reports what the editor or a pin has saved. That echo must not wipe the marks or the notice.
		isEcho := mayEcho && s.SameFiles(last)
		if isEcho && !s.ReadsPostgres() {
			return func() { w.lastRead, w.reloadNotice = s, "" }, nil
		}
		changed, kept, err := withSteps(ctx, s, steps)
		if err != nil { // the files have moved away from under the changes
			changed, kept = s, nil
		}
		return func() { w.adopt(s, changed, kept, isEcho) }, budget.Stopped(ctx)
	}, func(err error) {
		w.tried = tried
		w.reloadFailed(err)
	})
	w.reloading.Quiet = true
}

func (w *workbench) reloadFailed(err error) {
	w.broken = err
	w.reloadNotice = ""
	if w.SeesAll() && w.overlay == nil && w.typing == nil {
		w.showReport()
	}
	w.notice = ""
	w.watchFiles()
}

// adopt swaps in a new version of the scenario, keeping the person's place.
func (w *workbench) adopt(s, changed *scenario.Scenario, kept []step, isEcho bool) {
	ceiling := pane.Carry(s.Order(), w.ceiling)
	if w.Capped() && ceiling == pane.NoLabel {
		w.reloadFailed(diag.New(diag.UnknownLabel, "the ceiling is no label any more"))
		return
	}
	w.closeOutdatedOverlay()
	if !isEcho {
		w.notice = cmp.Or(w.reloadNotice, "Reloaded.")
	}
	w.lastRead, w.hasReloaded, w.reloadNotice = s, true, ""
	if w.Trying() && len(kept) == 0 {
		w.notice = "Reloaded. The what-if no longer applies."
	}
	if !isEcho || w.previous == nil || !w.previous.Edited {
		w.markEdit()
		w.previous.Reordered = !s.SameOrder(w.session.scenario)
	}
	w.lay(newSession(s), changed, kept)
	w.broken = nil
	w.tried = nil
	w.ceiling = ceiling
	w.clearance = pane.Carry(s.Order(), w.clearance)
	w.visited = nil
	w.doubtMode()
	all := s.Order().Levels()
	gone := w.clearance == pane.NoLabel || !w.allows(w.clearance)
	if gone && len(all) > 0 {
		w.clearance = all[slices.IndexFunc(all, w.allows)] // the lowest, so that it never turns into a higher one
		w.notice = "Reloaded. The clearance is gone, so it is now " + wording.Label(w.clearance) + "."
		w.forget()
	}
	w.watchFiles()
}

// closeOutdatedOverlay closes a report of an error that is now mended, or a picker of the old order's labels.
func (w *workbench) closeOutdatedOverlay() {
	switch w.overlay.(type) {
	case *report:
		if w.broken != nil {
			w.overlay = nil
		}
	case *reader.LabelPicker:
		w.Focus(nil)
		w.overlay = nil
	}
}

func (w *workbench) brokenNotice() string {
	if w.Capped() {
		return "The files on disk do not load; this is the last good model."
	}
	cause := diag.From(w.broken)
	key := testsKey.Help().Key
	if !w.SeesAll() {
		place := filepath.Base(cause.Short())
		return "Not reloaded: an error in " + place + ". " + key + " shows it (" + author.View + ")."
	}
	place := diag.Place{File: filepath.Base(cause.File), Line: cause.Line, Column: cause.Column}
	brief := &diag.Error{Message: cause.Message, Place: place}
	return "Not reloaded (" + key + " shows why): " + strings.TrimPrefix(brief.Error(), ".: ")
}
