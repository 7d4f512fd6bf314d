package reader

import (
	"fmt"

	"credence/internal/display/widget"
	"credence/internal/display/wording"
	"credence/tui/internal/pane"
)

const (
	clausesTitle = "clauses of the partition (● fired now)"
	modelTitle   = "T-model so far (+ new)"
)

func (p *fixpoint) Draw(c *widget.Canvas) {
	if p.until.Focused() {
		p.until.Draw(c)
	}
	switch {
	case p.snapshot.Blank(c):
	case c.Width >= pane.Wide:
		p.drawWide(c)
	default:
		p.drawNarrow(c)
	}
}

func (p *fixpoint) drawNarrow(c *widget.Canvas) {
	const roomForTimeline, roomForBars = 10, 22
	if !p.until.Focused() {
		c.Line(" ", widget.Nest(widget.Strong, p.heading()))
	}
	if c.Room() >= roomForTimeline {
		p.timeline.draw(c, p.shown, min(2, c.Room()/roomForBars), p.goTo)
	}
	overturns := p.overturnLines(c.Width, max(2, c.Room()/4))
	available := max(c.Room()/2, c.Room()-p.lines()-1)
	wanted := 1 + len(overturns)
	for i, n := 0, len(p.listedClauses()); i < n && wanted <= available; i++ {
		wanted += len(p.clauseLines(i, c.Width))
	}
	c.Block(min(wanted, available), func(c *widget.Canvas) {
		if wanted > available {
			c.Rule(clausesTitle + " · " + otherListKey.Help().Key + " goes through all")
		} else {
			c.Rule(clausesTitle)
		}
		c.Block(max(1, c.Room()-len(overturns)), p.drawClauses)
		c.Scroll(overturns, 0)
	})
	c.Rule(modelTitle)
	p.drawModel(c)
}

func (p *fixpoint) drawWide(c *widget.Canvas) {
	bars := min(4, c.Room()/10)
	c.Panel(p.timeline.height(p.shown, c.Width-widget.FrameSize, bars)+widget.FrameSize, widget.Panel{
		Title: p.heading(),
		Note:  "a bar shows a step's new atoms",
		Draw:  func(c *widget.Canvas) { p.timeline.draw(c, p.shown, bars, p.goTo) },
	})
	atoms := 0
	for _, s := range p.sections {
		atoms += len(s.atoms)
	}
	model := widget.Panel{
		Title: modelTitle, Note: wording.Count(atoms, "atom"), Focused: !p.list.Unfocused, Draw: p.drawModel,
	}
	drawModel := func(c *widget.Canvas) { c.Panel(c.Room(), model) }
	c.Columns(c.Room(), []int{c.Width * 11 / 20}, p.drawClausePanels, drawModel)
}

func (p *fixpoint) drawClausePanels(c *widget.Canvas) {
	clauses := len(p.listedClauses())
	note := wording.Count(clauses, "clause")
	if p.shown.partial {
		note += "; more in pane 3"
	}
	height := min(max(c.Room()/3, 2*clauses+widget.FrameSize), c.Room()*3/4)
	c.Panel(height, widget.Panel{Title: clausesTitle, Note: note, Focused: p.list.Unfocused, Draw: p.drawClauses})
	c.Panel(c.Room(), widget.Panel{Title: "beliefs that this step ends", Draw: func(c *widget.Canvas) {
		if len(p.shown.overturned) == 0 {
			c.Paragraph(widget.Dim, "None.")
		}
		c.Scroll(p.overturnLines(c.Width, c.Room()-1), 0)
	}})
}

func (p *fixpoint) heading() string {
	s := p.shown
	where := fmt.Sprintf("partition %s of %s", wording.Number(s.Partition), wording.Number(s.partitions))
	if p.unpartitioned {
		where = widget.Bad.Render("unpartitioned")
	}
	switch {
	case s.partitions == 0:
		return "There are no ground clauses here."
	case s.position == 0:
		where += " · start: nothing is derived yet"
	case len(s.Atoms) == 0:
		where += " · nothing fires"
	default:
		where += " · iteration " + wording.Number(s.Iteration)
		where += " · " + wording.Count(len(s.Atoms), "new atom")
	}
	if s.atEnd {
		where += " · " + widget.Good.Render("fixpoint reached")
	}
	return where
}

func (p *fixpoint) drawClauses(c *widget.Canvas) {
	p.clauses.Clicked = func() { p.focus(&p.clauses) }
	p.clauses.Draw(c, len(p.listedClauses()), p.open, func(i int) []string { return p.clauseLines(i, c.Width) })
}

func (p *fixpoint) clauseLines(i, width int) []string {
	s := p.shown
	var mark, text string
	if i < len(s.fired) {
		mark, text = widget.Good.Render("● "), s.fired[i].Text
	} else {
		mark, text = "  ", s.waiting[i-len(s.fired)].Text
	}
	lines := pane.Hang(mark, "  ", pane.CodeLines(p.host.Ink(), text, width-4, p.clauses.HasCursor(i)))
	if s.partial && i == len(s.fired)+len(s.waiting)-1 {
		lines = append(lines, widget.Dim.Render("  … more in pane 3"))
	}
	return lines
}

// overturnLines tells of as many overturned beliefs as fit in some lines, and of one at least.
func (p *fixpoint) overturnLines(width, most int) (lines []string) {
	const lead = "✗ overturned: "
	pen := p.host.Ink()
	for i, o := range p.shown.overturned {
		belief := pane.Hang(widget.Bad.Render(lead), "  ", pen.Wrap(o.Belief, width-wording.Width(lead)-2))
		by := pane.Hang(widget.Bad.Render("  by "), "  ", pen.Wrap(o.By, width-7))
		if i > 0 && len(lines)+len(belief)+len(by) > most {
			more := "(and " + wording.Number(len(p.shown.overturned)-i) + " more)"
			return pane.Annotate(lines, widget.Dim.Render(more), width-2)
		}
		lines = append(append(lines, belief...), by...)
	}
	return lines
}

func (p *fixpoint) drawModel(c *widget.Canvas) {
	nameWidth := 0
	for _, s := range p.sections {
		nameWidth = max(nameWidth, min(wording.Width(s.name), c.Width/4))
	}
	p.list.Clicked = func() { p.focus(&p.list) }
	p.list.Draw(c, p.lines(), p.open, func(line int) []string { return p.modelLines(line, nameWidth, c.Width) })
}

func (p *fixpoint) modelLines(line, nameWidth, width int) []string {
	section, atom := p.lineAt(line)
	name := ""
	if line == section.firstLine || line == p.list.Top {
		name = section.name
	}
	pen, room := p.host.Ink(), width-nameWidth-6
	mark, lines := "  ", []string{widget.Dim.Render("(nothing)")}
	switch {
	case section.locked:
		lines[0] = widget.Dim.Render("locked")
	case atom != nil:
		lines = pane.CodeLines(pen, atom.Text, room, p.list.HasCursor(line))
		if atom.position == p.shown.position {
			mark = widget.Good.Render("+ ")
		}
		if atom.Wrong {
			lines = pane.Annotate(lines, widget.Bad.Render("✗ should not be here"), room)
		}
	}
	style := pen.Style(section.label)
	bar := style.Render(" │")
	name = style.Bold(true).Render(widget.Pad(name, nameWidth))
	return pane.Hang(name+bar+mark, widget.Spaces(nameWidth)+bar+"  ", lines)
}
