package tui

import (
	"slices"

	"github.com/charmbracelet/x/ansi"

	"credence/internal/base/inert"
	"credence/internal/display/widget"
	"credence/internal/display/wording"
	"credence/tui/internal/pane"
)

var sideKey = widget.Bind("B", "B")

// The sizes from which the screen has a frame round the pane, and a side panel.
const (
	framedWidth, framedHeight = 100, 20
	narrowSide, wideSide      = 28, 38
	// sideByDefault leaves the pane as wide as it must be to put things side by side.
	sideByDefault = pane.Wide + widget.FrameSize + narrowSide
)

// sideChoice is what the person has asked of the side panel.
type sideChoice int

const (
	sideIfRoom sideChoice = iota
	sideShown
	sideHidden
)

func (w *workbench) isFramed() bool {
	return w.session != nil && w.width >= framedWidth && w.height >= framedHeight
}

// sideWidth is 0 without a side panel.
func (w *workbench) sideWidth() int {
	if !w.isFramed() || w.side == sideHidden || w.side == sideIfRoom && w.width < sideByDefault {
		return 0
	}
	return min(wideSide, narrowSide+max(0, w.width-sideByDefault)/3)
}

func (w *workbench) toggleSide() {
	switch {
	case !w.isFramed():
		w.notice = "The side panel needs " + wording.Count(framedWidth, "column") + " and " +
			wording.Count(framedHeight, "line") + "."
	case w.sideWidth() > 0:
		w.side = sideHidden
	default:
		w.side = sideShown
	}
}

// sideItem is a line of the side panel that can be chosen.
type sideItem struct {
	name, note string
	current    bool
	choose     func()
}

func (w *workbench) drawSide(c *widget.Canvas) {
	readers, relations := w.readerItems(), w.relationItems()
	if w.clearance != pane.NoLabel {
		const fewestOthers = 2 * (widget.FrameSize + 3)
		rows := w.levelRows(c.Width-widget.FrameSize, min(c.Room()/2, c.Room()-fewestOthers))
		draw := func(c *widget.Canvas) { w.drawLevelRows(c, rows) }
		c.Panel(len(rows)+widget.FrameSize, widget.Panel{Title: "Levels", Note: "[ ]", Draw: draw})
	}
	if len(readers) > 0 {
		room := max(c.Room()/2, c.Room()-max(1, len(relations))-widget.FrameSize)
		if spread := spreadOut(readers, c.Width-widget.FrameSize); len(spread)+widget.FrameSize <= room {
			readers = spread
		}
		draw := func(c *widget.Canvas) { drawSideItems(c, readers) }
		c.Panel(min(len(readers)+widget.FrameSize, room), widget.Panel{Title: "Readers", Note: "L", Draw: draw})
	}
	c.Panel(c.Room(), widget.Panel{Title: "Relations", Note: "rows", Draw: func(c *widget.Canvas) {
		if w.outline.Ready && len(relations) == 0 {
			c.Paragraph(widget.Dim, "None is labelled.")
		}
		drawSideItems(c, relations)
	}})
}

func (w *workbench) readerItems() (items []sideItem) {
	for _, reader := range w.Roster().Readers {
		items = append(items, sideItem{
			name:    inert.Line(reader.Name),
			note:    w.Ink().Label(reader.Clearance),
			current: reader.Clearance == w.clearance,
			choose:  func() { w.setClearance(reader.Clearance) },
		})
	}
	return items
}

func (w *workbench) relationItems() (items []sideItem) {
	current := w.Relation()
	for _, name := range w.outline.Value.Relations {
		items = append(items, sideItem{
			name:    inert.Line(name),
			note:    widget.Dim.Render(w.census.rowsOf(name)),
			current: name == current,
			choose:  func() { w.showRelation(name) },
		})
	}
	return items
}

// showRelation goes to the Beliefs pane, unless the present one shows relations too.
func (w *workbench) showRelation(name string) {
	w.ChooseRelation(name)
	if slices.Contains(relationPanes, w.active) {
		w.show(w.active)
	} else {
		w.show(beliefsPane)
	}
}

// spreadOut gives a line of its own to each note that has no room beside its name.
func spreadOut(items []sideItem, width int) (spread []sideItem) {
	const margins = 3
	for _, item := range items {
		if ansi.StringWidth(item.name+item.note)+margins <= width {
			spread = append(spread, item)
			continue
		}
		name := item
		name.note = ""
		spread = append(spread, name, sideItem{note: item.note, choose: item.choose})
	}
	return spread
}

// drawSideItems keeps the current item in sight, and says how many have no room.
func drawSideItems(c *widget.Canvas, items []sideItem) {
	shown := items
	if len(items) > c.Room() {
		current := slices.IndexFunc(items, func(item sideItem) bool { return item.current })
		shown = around(items, current, max(1, c.Room()-1))
	}
	for _, item := range shown {
		name := " " + item.name
		if item.current {
			name = widget.Accent.Render("•" + item.name)
		}
		room := max(c.Width/3, c.Width-ansi.StringWidth(name)-2)
		c.Clickable(0, c.Width, item.choose)
		c.Ends(name, " "+widget.Cut(item.note, room)+" ")
	}
	if len(shown) < len(items) {
		c.Line(widget.Dim.Render(" … " + wording.Number(len(items)-len(shown)) + " more"))
	}
}

// around returns at most n items, with the one at an index as near to their middle as may be.
func around[T any](items []T, at, n int) []T {
	first := max(0, min(at-n/2, len(items)-n))
	return items[first:min(first+n, len(items))]
}
