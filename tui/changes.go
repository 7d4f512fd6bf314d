package tui

import (
	"path/filepath"
	"slices"
	"strings"

	"github.com/charmbracelet/x/ansi"

	"credence/internal/base/diag"
	"credence/internal/base/inert"
	"credence/internal/display/widget"
	"credence/internal/display/wording"
	"credence/tui/internal/author"
	"credence/tui/internal/pane"
)

var unguardKey = widget.Bind("a", "a")

// changeList lists the changes of a what-if with their places, and all that they do.
type changeList struct {
	workbench *workbench
	list      widget.List
	unguarded bool // it shows what lies above the clearance too
}

// changeLine is a line of the list.
type changeLine struct {
	text  string
	place diag.Place
}

func (l *changeList) Sync() {
	if !l.workbench.Trying() {
		l.workbench.overlay = nil
	}
}

func (l *changeList) lines() (lines []changeLine) {
	w := l.workbench
	for _, s := range w.whatIf.steps {
		if !w.showsEveryone() && !pane.Dominates(w, s.clearance) {
			continue
		}
		places := s.places
		if len(places) == 0 && len(w.session.scenario.Files) > 0 {
			places = []diag.Place{w.session.scenario.ClausesPlace()}
		}
		about := widget.Strong.Render(inert.Line(s.about))
		for _, place := range places {
			where := widget.Dim.Render(inert.Line(filepath.Base(place.Short())))
			lines = append(lines, changeLine{about + " " + where, place})
			about = "  and at"
		}
		if len(places) == 0 {
			lines = append(lines, changeLine{text: about})
		}
	}
	if len(lines) == 0 {
		lines = append(lines, changeLine{text: widget.Dim.Render("no change was made at or below this clearance")})
	}
	return append(append(lines, changeLine{}), l.effectLines()...)
}

func (l *changeList) effectLines() (lines []changeLine) {
	w := l.workbench
	sight, turned := &w.whatIf.sight, &w.whatIf.verdicts
	if !sight.Ready {
		return []changeLine{{text: pending(sight.Err, "who gains or loses")}}
	}
	all := sight.Value.seen
	if len(all) == 0 {
		lines = append(lines, changeLine{text: "nobody's sight changes"})
	}
	if w.showsEveryone() && turned.Ready {
		all = slices.Concat(all, turned.Value.effects())
	} else if w.showsEveryone() {
		lines = append(lines, changeLine{text: pending(turned.Err, "tests and findings")})
	}
	for _, e := range slices.Concat(all, sight.Value.others) {
		lines = append(lines, changeLine{text: e.style.Render(inert.Line(e.heading))})
		for _, item := range e.items {
			for _, text := range widget.Wrap("    "+item, w.width-4) {
				lines = append(lines, changeLine{text: text})
			}
		}
		if more := e.count - len(e.items); more > 0 {
			lines = append(lines, changeLine{text: widget.Dim.Render("    … " + wording.Number(more) + " more")})
		}
	}
	return lines
}

func (l *changeList) Subject() pane.Subject {
	lines := l.lines()
	l.list.Clamp(len(lines))
	subject := pane.Subject{Text: ansi.Strip(lines[l.list.At].text), Place: lines[l.list.At].place}
	for _, line := range lines {
		subject.Whole += ansi.Strip(line.text) + "\n"
	}
	return subject
}

func (l *changeList) open() {
	if l.Subject().Place.File != "" {
		l.workbench.editSubject()
	}
}

func (l *changeList) Press(key widget.Key) bool {
	switch {
	case key.Is(changesKey):
		l.workbench.overlay = nil
	case key.Is(unguardKey):
		l.unguarded = !l.unguarded
	case key.Is(widget.Enter):
		l.open()
	default:
		return l.list.Move(key, len(l.lines()))
	}
	return true
}

func (l *changeList) Draw(c *widget.Canvas) {
	scope := widget.Dim.Render(" · as far as this clearance may know")
	if l.workbench.showsEveryone() {
		scope = widget.Changed.Render(" · the " + author.View + ": it sees every level")
	}
	c.Line(" ", widget.Strong.Render("What if"), " · no file is changed", scope)
	lines := l.lines()
	l.list.Draw(c, len(lines), l.open, func(i int) []string {
		if lines[i].place.File == "" {
			return []string{lines[i].text}
		}
		return strings.Split(ansi.Wrap(lines[i].text, c.Width-1, ""), "\n") // the place comes last, and must show
	})
}

func (l *changeList) Hints() []widget.Hint {
	hints := []widget.Hint{widget.Does("edit there", widget.Enter), widget.Does("undo", undoKey)}
	if !l.workbench.SeesAll() {
		hints = append(hints, widget.Does("every reader ("+author.View+")", unguardKey))
	}
	return append(hints, widget.Does("close", widget.Escape))
}
