package report

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/charmbracelet/x/ansi"

	"credence/internal/display/diagram"
	"credence/internal/display/wording"
	"credence/levels"
)

const (
	mostLabels        = 36
	mostLabelsOfLevel = 12
	longestName       = 32
)

// Measures in pixels. Boxes are lettered in a fixed width, so that their size is known without a browser.
const (
	letterWidth, noteLetterWidth = 8, 7
	boxPadding, leastBoxWidth    = 28, 60
	boxHeight, noteHeight        = 30, 15
	boxGap, layerGap, margin     = 20, 42, 4
	widestShrunk                 = 1250 // a wider drawing scrolls, since it could not be read
)

// drawing is a diagram in the terms of SVG.
type drawing struct {
	Width, Height int
	Boxes         []box
	Paths         []string
	More          int // nodes that are left out
	HasUnreadable bool
}

// Scrolls reports whether d keeps its size on a narrower screen.
func (d *drawing) Scrolls() bool { return d.Width > widestShrunk }

type box struct {
	Name, Note string
	Class      string
	Title      string // all of the text, for a tooltip
	// X and Y are the middle of the box, and Left and Top its corner.
	X, Y, Left, Top, Width, Height int
}

func newBox(name, note, class string) box {
	b := box{Class: class, Title: name, Height: boxHeight}
	b.Name, b.Note = ansi.Truncate(name, longestName, "…"), ansi.Truncate(note, longestName, "…")
	textWidth := max(letterWidth*wording.Width(b.Name), noteLetterWidth*wording.Width(b.Note))
	b.Width = max(leastBoxWidth, boxPadding+textWidth)
	if note != "" {
		b.Title += ": " + note
		b.Height += noteHeight
	}
	return b
}

// draw lays boxes out. Edges lead down the page, or up it if rising.
func draw(boxes []box, edges []diagram.Edge, rising bool) *drawing {
	widths, tallest := make([]int, len(boxes)), 0
	for i, b := range boxes {
		widths[i], tallest = b.Width, max(tallest, b.Height)
	}
	layout := diagram.Lay(widths, edges, boxGap)
	d := &drawing{Boxes: boxes, Width: layout.Width + 2*margin}
	d.Height = layout.Layers*(tallest+layerGap) - layerGap + 2*margin
	at := func(p diagram.Point) (x, y int) {
		if rising {
			p.Layer = layout.Layers - 1 - p.Layer
		}
		return margin + p.X, margin + p.Layer*(tallest+layerGap) + tallest/2
	}
	for i := range boxes {
		b := &boxes[i]
		b.X, b.Y = at(layout.Nodes[i])
		b.Left, b.Top = b.X-b.Width/2, b.Y-b.Height/2
	}
	for _, route := range layout.Routes {
		if rising {
			slices.Reverse(route)
		}
		// A path runs straight through each layer, behind the boxes, and bends only between layers.
		var path strings.Builder
		x, y := at(route[0])
		fmt.Fprintf(&path, "M%d %d", x, y)
		for _, point := range route[1:] {
			nextX, nextY := at(point)
			from, to := y+tallest/2, nextY-tallest/2
			middle := (from + to) / 2
			fmt.Fprintf(&path, "V%dC%d %d %d %d %d %dV%d", from, x, middle, nextX, middle, nextX, to, nextY)
			x, y = nextX, nextY
		}
		d.Paths = append(d.Paths, path.String())
	}
	return d
}

// drawLabels draws the declared levels, the labels in use and those that someone holds, or nothing without levels.
func drawLabels(k *inks, order *levels.Order, uses map[levels.Label]int, holders map[levels.Label][]string,
	isReadable func(levels.Label) bool,
) *drawing {
	if len(order.Levels()) == 0 {
		return nil
	}
	all := slices.Concat(order.Levels(), slices.Collect(maps.Keys(uses)), slices.Collect(maps.Keys(holders)))
	slices.SortFunc(all, levels.Label.Compare)
	all = slices.Compact(all)
	slices.SortStableFunc(all, func(a, b levels.Label) int {
		return cmp.Or(len(holders[b])-len(holders[a]), uses[b]-uses[a])
	})
	var labels []levels.Label
	ofLevel := map[string]int{}
	for _, label := range all {
		if ofLevel[label.Level()]++; len(labels) < mostLabels && ofLevel[label.Level()] <= mostLabelsOfLevel {
			labels = append(labels, label)
		}
	}
	slices.SortFunc(labels, levels.Label.Compare)
	boxes := make([]box, len(labels))
	for i, label := range labels {
		c := *k.chip(label)
		if !isReadable(label) {
			c.Class = "unreadable"
		}
		boxes[i] = newBox(c.Text, short(strings.Join(holders[label], ", ")), c.Class)
	}
	isBelow := func(low, high int) bool { return low < high && labels[high].Dominates(labels[low]) }
	d := draw(boxes, diagram.Covers(len(labels), isBelow), true)
	d.More = len(all) - len(labels)
	d.HasUnreadable = slices.ContainsFunc(labels, func(label levels.Label) bool { return !isReadable(label) })
	return d
}
