package tui

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/text/unicode/norm"

	"credence/belief"
	"credence/internal/base/diag"
	"credence/internal/base/inert"
	"credence/internal/base/lazy"
	"credence/internal/display/widget"
	"credence/internal/display/wording"
	"credence/internal/engine/value"
	"credence/internal/files/scenario"
	"credence/levels"
	"credence/tui/internal/pane"
	"credence/tui/internal/reader"
)

// The keys that try a change.
var (
	relabelKey = widget.Bind("R", "R")
	revalueKey = widget.Bind("V", "V")
	removeKey  = widget.Bind("X", "X")
	addKey     = widget.Bind("A", "A")
	undoKey    = widget.Bind("U", "U")
	changesKey = widget.Bind("W", "W")
)

// whatIf is the changes that lie over the scenario in the files.
type whatIf struct {
	base     *session // nil without changes
	steps    []step
	applying *pane.Job
	// asking takes the text of a change, in place of the status line.
	asking *widget.Prompt
	effects
}

// step is a change with what it did. Only readers who dominate its clearance may know of it.
type step struct {
	scenario.Change
	clearance levels.Label
	about     string
	places    []diag.Place
}

// Trying reports whether the scenario on the screen differs from that in the files.
func (w *workbench) Trying() bool { return len(w.whatIf.steps) > 0 }

func (w *workbench) whatIfKey(key widget.Key) {
	subject := w.subject()
	switch {
	case w.Running(w.whatIf.applying):
		w.notice = "The last change is still being made."
	case key.Is(addKey):
		w.askFor("add a fact: ", "such as u[site(x : use -u-> farm)]", w.addFact)
	case key.Is(undoKey, changesKey) && !w.Trying():
		w.notice = "Nothing is changed. On a cell, R tries another label, V another value and X none; A adds a fact."
	case key.Is(undoKey):
		w.undo()
	case key.Is(changesKey):
		w.overlay = &changeList{workbench: w}
	case len(subject.Row.Cells) == 0 || w.overlay != nil:
		w.notice = "Put the cursor on a value in pane 1, 5 or 9 first."
	default:
		w.changeCells(key, subject)
	}
}

func (w *workbench) changeCells(key widget.Key, subject pane.Subject) {
	row := subject.Row
	s := step{clearance: w.clearance}
	s.Change = w.reachOf(key, subject)
	what := fmt.Sprintf("%s %s", s.Relation, row.Key)
	first, last := row.Cells[0], row.Cells[len(row.Cells)-1]
	isOneCell := first.Attribute == last.Attribute
	if isOneCell && !s.WholeOnly {
		what += fmt.Sprintf(": %s = %s", first.Attribute, first.Value)
	}
	switch {
	case key.Is(removeKey):
		s.Verb, s.about = scenario.Remove, "removed "+what
		w.try(s)
	case key.Is(relabelKey):
		relabel := func(label levels.Label) {
			s.Verb, s.Text, s.about = scenario.Relabel, label.String(), "labelled "+what+" as "+label.Compact()
			w.try(s)
		}
		roster := w.Roster()
		roster.Ceiling = pane.NoLabel // a label may be raised out of one's own sight
		title := "New label for " + widget.Cut(inert.Line(what), w.width/2)
		w.overlay = reader.NewLabelPicker(w.forReader(), title, first.Class, roster, relabel)
	case !isOneCell:
		w.notice = "A row has many values; put the cursor on one of them."
	default:
		w.askFor("new value: ", "in place of "+wording.Value(first.Value), func(text string) {
			s.Verb, s.Value = scenario.Revalue, typedValue(text)
			s.about = fmt.Sprintf("changed %s to %s", what, s.Value)
			w.try(s)
		})
	}
}

// reachOf returns a change that says only what a key would touch.
func (w *workbench) reachOf(key widget.Key, subject pane.Subject) scenario.Change {
	row, hasMolecules := subject.Row, belief.HasMolecules(subject.View.Mode)
	change := scenario.Change{Clearance: w.clearance.String(), Relation: subject.View.Relation, Key: row.Key}
	change.WholeOnly = subject.IsWholeRow && !key.Is(revalueKey)
	if change.WholeOnly && !hasMolecules {
		return change // the row stands for its key, whose overridden values would otherwise take its place
	}
	for _, cell := range row.Cells {
		meant := scenario.Cell{Attribute: cell.Attribute, Value: cell.Value}
		if change.WholeOnly {
			meant.Class = cell.Class.String()
		}
		change.Cells = append(change.Cells, meant)
	}
	change.Cells = slices.Compact(change.Cells)
	if hasMolecules && (change.WholeOnly || !key.Is(relabelKey)) {
		change.Level = row.Level.String()
	}
	return change
}

// typedValue reads a value as a table of the workbench shows it: quotes are needed only where text looks like more.
func typedValue(text string) value.Value {
	if unquoted, err := strconv.Unquote(text); err == nil && text[0] == '"' {
		return value.Text(strings.ToValidUTF8(unquoted, "\ufffd"))
	}
	if number, isNumber := value.ParseNumber(text); isNumber && decimal().MatchString(text) {
		return number
	}
	if text == "null" {
		return value.Value{}
	}
	return value.Text(norm.NFC.String(text))
}

var decimal = lazy.Regexp(`^-?(0|[1-9]\d*)(\.\d+)?([eE][-+]?\d+)?$`)

func (w *workbench) addFact(text string) {
	if !strings.HasSuffix(text, ".") {
		text += "."
	}
	w.try(step{Change: scenario.Change{Verb: scenario.Add, Text: text}, clearance: w.clearance, about: "added " + text})
}

// askFor opens a prompt, which keeps its text until the change has been made, so that a slip can be mended.
func (w *workbench) askFor(lead, placeholder string, submit func(text string)) {
	w.whatIf.asking = pane.NewPrompt(w.forReader(), lead, placeholder, func(text string) {
		if text != "" && !w.Running(w.whatIf.applying) {
			submit(text)
		}
	})
	w.Focus(w.whatIf.asking)
}

// try makes one more change, unless it is refused or touches nothing.
func (w *workbench) try(s step) {
	w.apply(append(slices.Clip(w.whatIf.steps), s), func(steps []step) string {
		if len(steps) == len(w.whatIf.steps) {
			return "A rule derives that, or a clause with an expression. Enter shows why; e edits."
		}
		return "What if: " + s.about
	})
}

func (w *workbench) undo() {
	steps := w.whatIf.steps
	last := steps[len(steps)-1]
	w.apply(steps[:len(steps)-1], func([]step) string {
		if !pane.Dominates(w, last.clearance) {
			return "Undone."
		}
		return "Undone: " + last.about
	})
}

// apply puts some steps in place of the present ones, and words the result by those that still touch something.
func (w *workbench) apply(steps []step, word func(kept []step) string) {
	base := cmp.Or(w.whatIf.base, w.session)
	w.whatIf.applying = w.Start(func(ctx context.Context) (func(), error) {
		changed, kept, err := withSteps(ctx, base.scenario, steps)
		return func() {
			w.notice = word(kept)
			w.Focus(nil)
			if len(kept) != len(w.whatIf.steps) {
				w.markEdit()
				w.lay(base, changed, kept)
			}
		}, err
	}, func(err error) { w.notice = diag.From(err).Message })
}

// withSteps returns a scenario after some steps, and those of them that touch anything.
func withSteps(ctx context.Context, s *scenario.Scenario, steps []step) (*scenario.Scenario, []step, error) {
	if len(steps) == 0 {
		return s, nil, nil
	}
	var changes []scenario.Change
	for _, step := range steps {
		changes = append(changes, step.Change)
	}
	changed, places, err := s.With(ctx, changes)
	var kept []step
	for i := range places {
		if step := steps[i]; len(places[i]) > 0 || step.Verb == scenario.Add {
			step.places = places[i]
			kept = append(kept, step)
		}
	}
	return changed, kept, err
}

// lay shows the scenario of the files, or a changed one over it.
func (w *workbench) lay(base *session, changed *scenario.Scenario, steps []step) {
	w.whatIf.base, w.whatIf.steps = nil, steps
	earlier := w.session
	w.session = base
	if len(steps) > 0 {
		base.keepOnly(1)
		w.whatIf.base, w.session = base, newSession(changed)
	}
	w.session.succeed(earlier)
}

// markEdit has the panes mark what differs from the version that is about to go.
func (w *workbench) markEdit() {
	w.previous = w.viewpoint()
	w.previous.Edited = true
}
