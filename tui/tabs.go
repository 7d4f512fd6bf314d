package tui

import (
	"slices"
	"strconv"
	"strings"

	"github.com/charmbracelet/x/ansi"

	"credence/internal/display/widget"
	"credence/internal/display/wording"
)

// emptyMark stands between the number and the name of a pane that has nothing to show.
const emptyMark = "·"

// hasNothing judges by the reader's model, and by the databases, which have no labels.
func (w *workbench) hasNothing(number int) bool {
	outline := w.outline.Value
	tops, isCounted := w.census.counts[topObjects]
	noRelations := w.outline.Ready && len(outline.Relations) == 0
	noObjects := isCounted && tops == 0
	switch {
	case number == accessPane && w.Capped():
		return true
	case slices.Contains(relationPanes, number):
		return noRelations
	case number == objectsPane:
		return noObjects
	case number == transactionsPane:
		return len(w.session.scenario.Databases) == 0
	case number == auditPane:
		return w.Capped()
	}
	return noRelations && noObjects && len(outline.Predicates) == 0
}

// tabNames shortens the names, and at last drops them, until they fit in a width with a gap between them.
func (w *workbench) tabNames(width int) (names []string, gap string) {
	spell := func(name func(number int) string) []string {
		names := make([]string, len(w.panes))
		for i := range names {
			joint := " "
			if w.hasNothing(i) {
				joint = emptyMark
			}
			names[i] = strings.TrimSpace(strconv.Itoa(i+1) + joint + name(i))
		}
		names[w.active] = "[" + names[w.active] + "]"
		return names
	}
	full := spell(func(i int) string { return w.panes[i].Title().Name })
	short := spell(func(i int) string { return w.panes[i].Title().Short })
	clipped := spell(func(i int) string { return ansi.Truncate(w.panes[i].Title().Short, 3, "") })
	clipped[w.active] = short[w.active]
	for _, names := range [][]string{full, short, clipped} {
		for _, gap := range []string{"  ", " "} {
			if wording.Width(strings.Join(names, gap)) <= width {
				return names, gap
			}
		}
	}
	bare := spell(func(int) string { return "" })
	bare[w.active] = full[w.active]
	return bare, " "
}

// tabs spells the tabs for the next line, where they will start at column x, and makes them clickable.
func (w *workbench) tabs(c *widget.Canvas, x, width int) string {
	names, gap := w.tabNames(width)
	for i, name := range names {
		c.Clickable(x, wording.Width(name), func() { w.show(i) })
		x += wording.Width(name) + len(gap)
		switch {
		case i == w.active:
			names[i] = widget.Accent.Render(name)
		case w.hasNothing(i):
			names[i] = widget.Dim.Render(name)
		}
	}
	return strings.Join(names, gap)
}

func (w *workbench) drawTabs(c *widget.Canvas) {
	margin := 0
	if names, gap := w.tabNames(c.Width); wording.Width(strings.Join(names, gap)) < c.Width {
		margin = 1
	}
	c.Line(widget.Spaces(margin), w.tabs(c, margin, c.Width))
}

// drawFramedPane has the tabs in the top edge of the frame.
func (w *workbench) drawFramedPane(c *widget.Canvas) {
	title := w.tabs(c, widget.TitleColumn, c.Width-2*widget.TitleColumn)
	c.Panel(c.Room(), widget.Panel{Title: title, Focused: true, Draw: w.front().Draw})
}
