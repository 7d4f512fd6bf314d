package tui

import (
	"slices"
	"strings"

	"github.com/charmbracelet/x/ansi"

	"credence/internal/base/inert"
	"credence/internal/display/wording"
	"credence/levels"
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
			undrawn[low], d.columns[high] = append(undrawn[low], high), max(d.columns[high], d.columns[low]+1)
		}
	}
	for _, start := range all {
		if len(undrawn[start]) == 0 && d.columns[start] == 0 {
			d.loose = append(d.loose, start)
		}
		for len(undrawn[start]) > 0 {
			path := []levels.Label{start}
			for at := start; len(undrawn[at]) > 0; at = path[len(path)-1] {
				path, undrawn[at] = append(path, undrawn[at][0]), undrawn[at][1:]
			}
			d.paths = append(d.paths, path)
		}
	}
	return d
}

// keep leaves some lines, with those through the current level first if any must go.
func (d *diagram) keep(lines int) (dropped int) {
	if dropped = len(d.paths) - lines; dropped <= 0 {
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

// drawOrder draws the diagram, with a note at the end of its first line.
func (b *bench) drawOrder(c *canvas, note string) {
	const lead = " levels  "
	d := newDiagram(b.order(), b.relabel(b.clearance.Level(), nil))
	var loose []string
	for _, level := range d.loose {
		loose = append(loose, b.styleLevel(level, d.name(level)))
	}
	switch {
	case len(d.paths)+len(loose) == 0:
		c.ends(dim.Render(" no levels: everything is public"), note)
		return
	case len(d.paths) == 0:
		c.ends(dim.Render(lead)+strings.Join(loose, dim.Render(" · ")), note)
		return
	case len(loose) > 0:
		defer c.line(pad("", len(lead)), strings.Join(loose, dim.Render(" · ")))
	}
	dropped, starts := d.keep(max(1, c.height/8)), d.starts()
	room := c.width - len(lead) - ansi.StringWidth(note) - 1
	shift := max(0, min(starts[d.columns[d.current]]-room/2, starts[len(starts)-1]-room))
	var above []levels.Label // the levels named on the line before
	for i, path := range d.paths {
		line, named := "", []levels.Label(nil)
		for j, level := range path {
			x := starts[d.columns[level]]
			gap, joins := x-ansi.StringWidth(line), slices.Contains(above, level) && (j == 0 || j == len(path)-1) && len(path) > 2
			switch {
			case j == 0 && joins:
				line = strings.Repeat(" ", x) + dim.Render("└─")
				continue
			case j == 0:
				line = strings.Repeat(" ", x)
			case joins:
				line += dim.Render(strings.Repeat("─", max(0, gap)) + "┘")
				continue
			default:
				line += dim.Render(strings.Repeat("─", max(0, gap-1)) + " ")
			}
			c.clickable(len(lead)+x-shift, ansi.StringWidth(d.name(level)), func() { b.setClearance(b.relabel(level.Level(), b.clearance.Compartments())) })
			line, named = line+b.styleLevel(level, d.name(level))+" ", append(named, level)
		}
		if shift > 0 {
			line = ansi.TruncateLeft(line, shift+1, "…")
		}
		switch above = named; {
		case i == 0:
			c.ends(dim.Render(lead)+strings.TrimSuffix(line, " "), note)
		case i == len(d.paths)-1 && dropped > 0:
			c.ends(pad("", len(lead))+line, dim.Render(wording.Count(dropped, "more line")+" "))
		default:
			c.line(pad("", len(lead)), line)
		}
	}
}

func (b *bench) styleLevel(level levels.Label, name string) string {
	switch {
	case level.Level() == b.clearance.Level():
		return accent.Render(name)
	case b.clearance.Dominates(level):
		return name
	}
	return dim.Render(name)
}
