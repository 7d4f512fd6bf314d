package tui

import (
	"fmt"
	"slices"
	"strings"

	"credence/internal/base/diag"
	"credence/internal/display/widget"
	"credence/internal/display/wording"
	"credence/internal/review/testrun"
	"credence/tui/internal/author"
)

func (w *workbench) runTests() {
	if !w.Capped() {
		author.Analyse(w, &w.tests, testrun.Loaded)
		w.tests.Job.Quiet = true
	}
}

func failures(results []testrun.Result) []testrun.Result {
	return slices.DeleteFunc(slices.Clone(results), func(r testrun.Result) bool { return r.Failure == "" })
}

// tally says in the header how the tests stand.
func (w *workbench) tally() string {
	total := len(w.tests.Value)
	passed := total - len(failures(w.tests.Value))
	score := fmt.Sprintf("%d/%d tests pass", passed, total)
	var verdict string
	switch {
	case w.Capped() || w.tests.Err == nil && total == 0:
		return ""
	case w.tests.Err != nil:
		verdict = widget.Bad.Render("✗ tests refused")
	case passed < total:
		verdict = widget.Bad.Render("✗ " + score)
	default:
		verdict = widget.Good.Render("✓ " + score)
	}
	return widget.Dim.Render("author: ") + verdict + " "
}

// report shows the load error, the warnings about tables, and the tests that fail.
type report struct{ page }

func (w *workbench) showReport() { w.overlay = &report{page{workbench: w}} }

func (r *report) Draw(c *widget.Canvas) {
	c.Paragraph(widget.Changed, "Loading and tests · the "+author.View+": it sees everything")
	text := strings.Join(slices.Concat(r.aboutLoading(), r.aboutTests()), "\n")
	r.first = c.Scroll(widget.Wrap(text, c.Width-2), r.first)
}

func (r *report) aboutLoading() (text []string) {
	if broken := r.workbench.broken; broken != nil {
		text = append(text, "The files on disk do not load, so the last good model stays.")
		text = append(text, diag.From(broken).Report(), "")
	}
	for _, warning := range r.workbench.Scenario().Warnings {
		text = append(text, "warning: "+warning.Report())
	}
	return text
}

func (r *report) aboutTests() (text []string) {
	tests := &r.workbench.tests
	for _, result := range tests.Value {
		if result.Warnings != "" {
			text = append(text, result.Warnings)
		}
	}
	if tests.Err != nil {
		text = append(text, diag.From(tests.Err).Report())
	}
	failed := failures(tests.Value)
	if tests.Ready {
		total := len(tests.Value)
		text = append(text, fmt.Sprintf("%d of %s pass.", total-len(failed), wording.Count(total, "test")))
	}
	for _, f := range failed {
		indented := "    " + strings.ReplaceAll(f.Failure, "\n", "\n    ")
		text = append(text, "✗ "+wording.Placed(f.Name, f.Place), indented)
	}
	return text
}
