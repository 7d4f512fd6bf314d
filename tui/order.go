package tui

import (
	"slices"
	"strings"

	"github.com/charmbracelet/x/ansi"

	"credence/internal/base/inert"
	"credence/internal/display/widget"
	"credence/internal/display/wording"
	"credence/levels"
	"credence/tui/internal/pane"
)

// diagram draws the order of levels from low, on the left, to high. Each line is a path of
// immediate steps, and together the lines show every step once.
type diagram struct {
	paths   [][]levels.Label
	columns map[levels.Label]int // the length of the longest chain below each level
	loose   []levels.Label       // those in no step
	current levels.Label         // without compartments
}

func newDiagram(order *levels.Order, current levels.Label) diagram {
	d := diagram{columns: map[levels.Label]int{}, current: current}
	undrawn := map[levels.Label][]levels.Label{} // the steps up from each level
	all := order.Levels()
	for _, high := range all {
		d.columns[high] = 0
		for _, low := range order.Below(high) {
			undrawn[low] = append(undrawn[low], high)
			d.columns[high] = max(d.columns[high], d.columns[low]+1)
		}
	}
	for _, start := range all {
		if len(undrawn[start]) == 0 && d.columns[start] == 0 {
			d.loose = append(d.loose, start)
		}
		for len(undrawn[start]) > 0 {
			path := []levels.Label{start}
			for at := start; len(undrawn[at]) > 0; at = path[len(path)-1] {
				path = append(path, undrawn[at][0])
				undrawn[at] = undrawn[at][1:]
			}
			d.paths = append(d.paths, path)
		}
	}
	return d
}

// keep leaves some lines, with those through the current level first if any must go.
func (d *diagram) keep(lines int) (dropped int) {
	dropped = len(d.paths) - lines
	if dropped <= 0 {
		return 0
	}
	rank := func(path []levels.Label) int { return min(0, slices.Index(path, d.current)) }
	slices.SortStableFunc(d.paths, func(x, y []levels.Label) int { return rank(y) - rank(x) })
	d.paths = d.paths[:lines]
	return dropped
}

func (d *diagram) name(level levels.Label) string {
	if level == d.current {
		return "[" + inert.Line(level.Level()) + "]"
	}
	return inert.Line(level.Level())
}

// starts returns where each column begins.
func (d *diagram) starts() []int {
	const step = 4
	var widths []int
	for _, level := range slices.Concat(d.paths...) {
		for len(widths) <= d.columns[level] {
			widths = append(widths, 0)
		}
		widths[d.columns[level]] = max(widths[d.columns[level]], ansi.StringWidth(d.name(level)))
	}
	starts := []int{0}
	for _, width := range widths {
		starts = append(starts, starts[len(starts)-1]+width+step)
	}
	return starts
}

// orderLead stands before the diagram.
const orderLead = " levels  "

// drawOrder draws the diagram, with a note at the end of its first line.
func (w *workbench) drawOrder(c *widget.Canvas, note string) {
	d := newDiagram(w.Order(), pane.Label(w.Order(), w.clearance.Level(), nil))
	var names []string
	for _, level := range d.loose {
		names = append(names, w.styleLevel(level, d.name(level)))
	}
	loose := strings.Join(names, widget.Dim.Render(" · "))
	switch {
	case len(d.paths)+len(d.loose) == 0:
		c.Ends(widget.Dim.Render(" no levels: everything is public"), note)
	case len(d.paths) == 0:
		c.Ends(widget.Dim.Render(orderLead)+loose, note)
	default:
		w.drawPaths(c, d, note)
		if len(d.loose) > 0 {
			c.Line(widget.Spaces(len(orderLead)), loose)
		}
	}
}

// pathLayout is what each line of a diagram needs to know of the others.
type pathLayout struct {
	diagram
	starts []int
	shift  int            // how much is cut off on the left, to keep the current level in sight
	above  []levels.Label // the levels named on the line before
}

func (w *workbench) drawPaths(c *widget.Canvas, d diagram, note string) {
	dropped := d.keep(max(1, c.Height/8))
	starts := d.starts()
	room := c.Width - len(orderLead) - ansi.StringWidth(note) - 1
	centred := starts[d.columns[d.current]] - room/2
	excess := starts[len(starts)-1] - room
	layout := pathLayout{diagram: d, starts: starts, shift: max(0, min(centred, excess))}
	indent := widget.Spaces(len(orderLead))
	for i, path := range d.paths {
		line, named := w.pathLine(c, layout, path)
		layout.above = named
		switch {
		case i == 0:
			c.Ends(widget.Dim.Render(orderLead)+strings.TrimSuffix(line, " "), note)
		case i == len(d.paths)-1 && dropped > 0:
			c.Ends(indent+line, widget.Dim.Render(wording.Count(dropped, "more line")+" "))
		default:
			c.Line(indent, line)
		}
	}
}

// pathLine spells a path and makes its names clickable. An end that the line above names joins it with a corner.
func (w *workbench) pathLine(c *widget.Canvas, l pathLayout, path []levels.Label) (line string, named []levels.Label) {
	for i, level := range path {
		x := l.starts[l.columns[level]]
		gap := x - ansi.StringWidth(line)
		isEnd := i == 0 || i == len(path)-1
		joins := isEnd && len(path) > 2 && slices.Contains(l.above, level)
		switch {
		case i == 0 && joins:
			line = widget.Spaces(x) + widget.Dim.Render("└─")
			continue
		case i == 0:
			line = widget.Spaces(x)
		case joins:
			line += widget.Dim.Render(widget.Dashes(gap) + "┘")
			continue
		default:
			line += widget.Dim.Render(widget.Dashes(gap-1) + " ")
		}
		name := l.name(level)
		c.Clickable(len(orderLead)+x-l.shift, ansi.StringWidth(name), func() { w.setClearance(w.withLevel(level)) })
		line += w.styleLevel(level, name) + " "
		named = append(named, level)
	}
	if l.shift > 0 {
		line = ansi.TruncateLeft(line, l.shift+1, "…")
	}
	return line, named
}

func (w *workbench) styleLevel(level levels.Label, name string) string {
	if level.Level() == w.clearance.Level() {
		return w.Ink().Badge(level).Render(name)
	}
	return w.Ink().Style(level).Italic(!w.clearance.Dominates(level)).Render(name)
}
