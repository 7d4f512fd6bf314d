package tui

import (
	"cmp"
	"context"
	"io"
	"strings"

	tea "github.com/charmbracelet/bubbletea"
	"github.com/charmbracelet/x/ansi"

	"credence/internal/base/budget"
	"credence/internal/base/diag"
	"credence/internal/base/inert"
	"credence/internal/display/widget"
	"credence/internal/display/wording"
	"credence/internal/review/testrun"
	"credence/tmodel"
	"credence/tui/internal/pane"
)

// The keys that act on what the cursor is on.
var (
	copyKey      = widget.Bind("y", "y")
	copyWholeKey = widget.Bind("Y", "Y")
	pinKey       = widget.Bind("P", "P")
)

func (w *workbench) subject() pane.Subject {
	if front, points := w.front().(pane.Pointing); points {
		return front.Subject()
	}
	return pane.Subject{}
}

// copySubject asks the terminal to fill the clipboard, which also works over SSH.
func (w *workbench) copySubject(whole bool) {
	const mostBytes = 74_000 // what the usual terminals take, before base64
	subject := w.subject()
	text := cmp.Or(subject.Text, subject.Whole)
	if whole {
		text = cmp.Or(subject.Whole, subject.Text)
	}
	text = strings.TrimSuffix(inert.Lines(text), "\n")
	switch lines := strings.Count(text, "\n") + 1; {
	case text == "":
		w.notice = "There is nothing to copy under the cursor."
		return
	case len(text) > mostBytes:
		w.notice = "That is too long for a terminal's clipboard; the commands print it."
		return
	case lines > 1:
		w.notice = "Copied " + wording.Count(lines, "line") + "."
	default:
		w.notice = widget.Cut("Copied "+text, w.width-2)
	}
	out := w.out
	w.commands = append(w.commands, func() tea.Msg {
		_, err := io.WriteString(out, ansi.SetSystemClipboard(text))
		if err != nil {
			return onLoop(func() { w.notice = "Not copied: " + err.Error() })
		}
		return nil
	})
}

// pin writes the present view or answers into the scenario's file as a test.
func (w *workbench) pin() {
	subject, s := w.subject(), w.session.scenario
	question := testrun.Question{Clearance: w.clearance, Goal: subject.Query}
	if subject.Query == "" && subject.View != nil {
		question.Relation, question.Mode = subject.View.Relation, subject.View.Mode
	}
	switch {
	case question.Goal+question.Relation == "":
		w.notice = "P pins the view in pane 1, or the answers in pane 4, as a test."
	case w.Trying():
		w.notice = "A test is about the files, so undo the what-if first."
	case w.broken != nil:
		w.notice = "A test is about the files, so mend them first."
	default:
		w.Start(func(ctx context.Context) (func(), error) {
			name, err := testrun.Pin(ctx, s, question)
			return func() {
				w.reloadNotice = "Pinned the test \"" + name + "\"."
				w.reload()
			}, err
		}, func(err error) { w.notice = "Not pinned: " + diag.From(err).Message })
	}
}

// editSubject opens the editor where the thing under the cursor is written, or else on the scenario.
func (w *workbench) editSubject() {
	subject, model := w.subject(), w.Model()
	if subject.Place.File != "" || subject.Goal == "" || len(w.session.scenario.Files) == 0 {
		w.edit(subject.Place)
		return
	}
	w.Start(func(ctx context.Context) (func(), error) {
		var place diag.Place
		err := model.Use(ctx, func(m *tmodel.Model) error {
			proof, err := m.Why(ctx, subject.Goal)
			for i := 0; err == nil && i < len(proof.Lines) && place.File == ""; i++ {
				place = proof.Lines[i].Place
			}
			return budget.Stopped(ctx) // without a proof, the scenario opens at its top
		})
		return func() { w.edit(place) }, err
	}, func(err error) { w.notice = diag.From(err).Message })
}
