package tui

import (
	"slices"
	"strings"

	"github.com/charmbracelet/x/ansi"

	hasse "credence/internal/display/diagram"
	"credence/internal/display/widget"
	"credence/internal/display/wording"
	"credence/levels"
)

// levelRow is a line of the side panel's diagram: names at their columns, or the lines between two layers.
type levelRow struct {
	names []placedLevel
	lines string
	note  string
}

type placedLevel struct {
	level levels.Label
	x     int
}

// levelRows draws the order with the highest levels on top, or lists it if that cannot be done in the room.
func (w *workbench) levelRows(width, height int) []levelRow {
	all := w.Order().Levels()
	slices.Reverse(all)
	if rows := drawnLevels(w.Order(), all, width, height); rows != nil {
		return rows
	}
	current := slices.IndexFunc(all, func(l levels.Label) bool { return l.Level() == w.clearance.Level() })
	var rows []levelRow
	for _, level := range around(all, current, max(1, height)) {
		row := levelRow{names: []placedLevel{{level, 0}}}
		var below []string
		for _, low := range w.Order().Below(level) {
			below = append(below, w.Ink().Label(low))
		}
		if len(below) > 0 {
			row.note = widget.Dim.Render("above ") + strings.Join(below, widget.Dim.Render(", "))
		}
		rows = append(rows, row)
	}
	return rows
}

// drawnLevels returns nil if the diagram is too large, or if its lines would suggest a step that is none.
func drawnLevels(order *levels.Order, all []levels.Label, width, height int) []levelRow {
	const mostLevels, gap, brackets = 32, 1, 2
	if len(all) > mostLevels {
		return nil
	}
	var widths []int
	var edges []hasse.Edge
	for high, level := range all {
		widths = append(widths, wording.Width(wording.Label(level))+brackets)
		for _, low := range order.Below(level) {
			edges = append(edges, hasse.Edge{From: high, To: slices.Index(all, low)})
		}
	}
	layout := hasse.Lay(widths, edges, gap)
	if layout.Width > width || 2*layout.Layers-1 > height {
		return nil
	}
	margin := (width - layout.Width) / 2
	rows := make([]levelRow, 2*layout.Layers-1)
	for i, at := range layout.Nodes {
		row := &rows[2*at.Layer]
		row.names = append(row.names, placedLevel{all[i], margin + at.X - widths[i]/2})
	}
	for layer := range layout.Layers {
		slices.SortFunc(rows[2*layer].names, func(a, b placedLevel) int { return a.x - b.x })
		passing, between, isPlain := layout.Lines(layer)
		if !isPlain {
			return nil
		}
		rows[2*layer].lines = widget.Spaces(margin) + passing
		if layer+1 < layout.Layers {
			rows[2*layer+1].lines = widget.Spaces(margin) + between
		}
	}
	return rows
}

func (w *workbench) drawLevelRows(c *widget.Canvas, rows []levelRow) {
	for _, row := range rows {
		line, x := "", 0
		for _, placed := range row.names {
			name := " " + wording.Label(placed.level) + " "
			if placed.level.Level() == w.clearance.Level() {
				name = "[" + wording.Label(placed.level) + "]"
			}
			c.Clickable(placed.x, wording.Width(name), func() { w.setClearance(w.withLevel(placed.level)) })
			line += widget.Dim.Render(widget.Pad(ansi.Cut(row.lines, x, placed.x), placed.x-x))
			line += w.styleLevel(placed.level, name)
			x = placed.x + wording.Width(name)
		}
		c.Line(line, widget.Dim.Render(strings.TrimRight(ansi.TruncateLeft(row.lines, x, ""), " ")), row.note)
	}
}
