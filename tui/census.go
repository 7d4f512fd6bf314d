package tui

import (
	"context"
	"time"

	"credence/internal/display/wording"
	"credence/tmodel"
	"credence/tui/internal/pane"
	"credence/tui/internal/reader"
)

// census counts what the reader's model holds, for the tabs and the side panel. It works only while nothing
// else does, since it needs the model's turn.
type census struct {
	model  *pane.Model
	mode   string
	counts map[string]int // rows by relation, and the topmost objects
	job    *pane.Job
}

const (
	topObjects  = "" // no relation has this name
	uncountable = -1 // it is refused, or takes too long
)

func (c *census) rowsOf(relation string) string {
	switch count, isCounted := c.counts[relation]; {
	case !isCounted:
		return ""
	case count == uncountable:
		return "?"
	default:
		return wording.Number(count)
	}
}

func (w *workbench) syncCensus() {
	const patience, mostCounted = 3 * time.Second, 200
	c, model, mode := &w.census, w.Model(), w.mode
	if c.model != model || c.mode != mode {
		w.Drop(c.job)
		*c = census{model: model, mode: mode, counts: map[string]int{}}
	}
	if w.isWaiting() {
		w.Drop(c.job)
		return
	}
	if w.Running(c.job) || !w.outline.Ready {
		return
	}
	var wanted []string
	if len(w.outline.Value.Methods) == 0 {
		wanted = append(wanted, topObjects)
	}
	if relations := w.outline.Value.Relations; w.sideWidth() > 0 {
		wanted = append(wanted, relations[:min(len(relations), mostCounted)]...)
	}
	for _, name := range wanted {
		if _, isCounted := c.counts[name]; !isCounted {
			c.job = w.Start(func(ctx context.Context) (func(), error) {
				ctx, stop := context.WithTimeout(ctx, patience)
				defer stop()
				n, err := count(ctx, model, name, mode)
				return func() { c.counts[name] = n }, err
			}, func(error) { c.counts[name] = uncountable })
			c.job.Quiet = true
			return
		}
	}
}

// isWaiting reports whether there is work that the person waits for.
func (w *workbench) isWaiting() bool {
	for job := range w.jobs {
		if !job.Quiet {
			return true
		}
	}
	return false
}

func count(ctx context.Context, model *pane.Model, name, mode string) (n int, err error) {
	if name != topObjects {
		view, err := model.View(ctx, name, mode)
		if err != nil {
			return 0, err
		}
		return reader.CountRows(ctx, view)
	}
	err = model.Use(ctx, func(m *tmodel.Model) error {
		tree, err := m.Objects(ctx)
		if err == nil {
			n = len(tree.Roots())
		}
		return err
	})
	return n, err
}
