package reader

import (
	"fmt"

	"github.com/charmbracelet/x/ansi"

	"credence/internal/display/widget"
	"credence/internal/display/wording"
	"credence/tui/internal/pane"
)

// The marks on the clauses at the two ends of an edge.
const edgeStart, edgeEnd = "◆", "▶"

func (p *partitions) Draw(c *widget.Canvas) {
	if p.listing.Blank(c) || p.shown == nil {
		return
	}
	const order = "each is finished before the next begins"
	count := wording.Count(p.shown.total, "partition")
	if c.Width < pane.Wide || len(p.items) == 0 {
		c.Line(" ", widget.Strong.Render(count), widget.Dim.Render(" · "+order))
		p.drawItems(c, true)
		return
	}
	c.Panels(c.Room(),
		widget.Panel{Title: count, Note: order, Width: c.Width * 2 / 5, Draw: p.drawDiagram},
		widget.Panel{
			Title: "clauses", Note: "an edge runs from " + edgeStart + " to " + edgeEnd, Focused: true,
			Draw: func(c *widget.Canvas) { p.drawItems(c, false) },
		})
}

func (p *partitions) drawItems(c *widget.Canvas, withEdges bool) {
	open := func() { p.Press(widget.KeyOf(widget.Enter)) }
	p.list.Draw(c, len(p.items), open, func(i int) []string {
		item, width := p.items[i], c.Width-2
		var lines []string
		if item.clause == nil && item.run == nil {
			lines = p.headingLines(i, width)
		} else {
			side := widget.Dim.Render("│")
			lines = pane.Hang(side, side, p.clauseLines(i, width-1))
		}
		if item.last {
			lines = append(lines, p.closingLines(item.layer, width, withEdges)...)
		}
		return lines
	})
}

func (p *partitions) headingLines(i, width int) []string {
	l := p.items[i].layer
	name := widget.Strong.Render(p.list.Highlight(i, l.name()))
	size := " · " + l.size() + " "
	rest := widget.Dashes(width - 3 - ansi.StringWidth(name+size))
	lines := []string{widget.Dim.Render("╭─ ") + name + widget.Dim.Render(size+rest)}
	about := ""
	if l.number > 1 && p.list.HasCursor(i) {
		const because = "Above %s because the clause for %s needs %s, which %s can %s. "
		below := wording.Number(l.number - 1)
		about = fmt.Sprintf(because, below, l.forced.Head, l.edge.Literal, l.edge.Atom, l.edge.Effect)
	}
	if l.partial {
		about += "Only " + wording.Count(len(l.clauses), "clause") + " are listed; credence partition prints all."
	}
	if about == "" {
		return lines
	}
	side := widget.Dim.Render("│   ")
	return append(lines, pane.Hang(side, side, pane.Prose(p.host.Ink(), widget.Dim, about, width-4))...)
}

func (p *partitions) clauseLines(i, width int) []string {
	item, pen := p.items[i], p.host.Ink()
	if run := item.run; run != nil {
		count := p.list.Highlight(i, wording.Count(len(run), "fact"))
		if p.unfolded[run[0].Text] {
			return []string{" " + widget.UnfoldedMark + " " + count}
		}
		span := pen.Code(run[0].Head) + widget.Dim.Render(" … ") + pen.Code(run[len(run)-1].Head)
		return []string{widget.Cut(" "+widget.FoldedMark+" "+count+"  "+span, width)}
	}
	lead := "   "
	isEnd, isStart := item.clause.Text == item.layer.forced.Text, item.clause.Head == item.layer.onward.Atom
	switch {
	case item.inRun:
		lead = "     "
	case isEnd && isStart:
		lead = edgeEnd + edgeStart + " "
	case isEnd:
		lead = edgeEnd + "  "
	case isStart:
		lead = " " + edgeStart + " "
	}
	indent := wording.Width(lead)
	lines := pane.CodeLines(pen, item.clause.Text, width-indent, p.list.HasCursor(i))
	return pane.Hang(widget.Accent.Render(lead), widget.Spaces(indent), lines)
}

func (p *partitions) closingLines(l *layer, width int, withEdge bool) []string {
	if !withEdge || l.onward.Atom == "" {
		return []string{widget.Dim.Render("╰" + widget.Dashes(width-1))}
	}
	return append([]string{widget.Dim.Render("╰─┬" + widget.Dashes(width-3))}, p.edgeLines(l, width)...)
}

// edgeLines draws the arrow from a layer to the next, with the atom and the literal that force them apart.
func (p *partitions) edgeLines(l *layer, width int) []string {
	pen, room := p.host.Ink(), width-4
	lines := pane.Annotate(pen.Wrap(l.onward.Atom, room), widget.Dim.Render("can "+l.onward.Effect), room)
	lines = append(lines, pen.Wrap(l.onward.Literal, room)...)
	last := len(lines) - 1
	pane.Hang(widget.Accent.Render("  "+edgeStart+" "), widget.Accent.Render("  │ "), lines[:last])
	lines[last] = widget.Accent.Render("  ▼ ") + lines[last]
	return lines
}

// drawDiagram draws the layers as boxes. It follows the cursor, and a click on a box takes the cursor there.
func (p *partitions) drawDiagram(c *widget.Canvas) {
	layers := p.shown.layers
	at := p.here().layer.number - layers[0].number
	p.diagram.At = at
	p.diagram.Unfocused = true
	p.diagram.Clicked = func() { p.jump(layers[p.diagram.At].number) }
	p.diagram.Draw(c, len(layers), nil, func(i int) []string { return p.boxLines(layers[i], c.Width-2, i == at) })
}

func (p *partitions) boxLines(l *layer, width int, current bool) []string {
	style, name := widget.Dim, " "+l.name()+" "
	if current {
		style, name = widget.Accent, "["+l.name()+"]"
	}
	inner, outlet := width-2, "─"
	if l.onward.Atom != "" {
		outlet = "┬"
	}
	side := style.Render("│")
	lines := []string{
		style.Render("╭" + widget.Dashes(inner) + "╮"),
		side + widget.Pad(" "+widget.Strong.Render(name)+" "+l.size(), inner) + side,
		style.Render("╰─" + outlet + widget.Dashes(inner-2) + "╯"),
	}
	if l.onward.Atom == "" {
		return lines
	}
	return append(lines, p.edgeLines(l, width)...)
}
