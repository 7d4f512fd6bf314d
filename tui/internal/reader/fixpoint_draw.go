package reader

import (
	"fmt"

	"credence/internal/display/widget"
	"credence/internal/display/wording"
	"credence/tui/internal/pane"
)

func (p *fixpoint) Draw(c *widget.Canvas) {
	if p.snapshot.Blank(c) {
		return
	}
	c.Line(" ", widget.Strong.Render(p.heading()))
	if c.Width >= pane.Wide {
		c.Columns(c.Room(), []int{c.Width * 3 / 5}, p.drawClauses, p.drawModel)
		return
	}
	s := p.shown
	wanted := 1 + len(s.fired) + len(s.waiting) + 2*len(s.overturned)
	available := max(c.Room()/2, c.Room()-p.lines()-1)
	c.Block(min(wanted, available), p.drawClauses)
	p.drawModel(c)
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
	s := p.shown
	c.Rule("clauses of the partition (● fired now)")
	overturns := min(len(s.overturned), max(1, c.Room()/4))
	total := len(s.fired) + len(s.waiting)
	c.Block(min(total, c.Room()-2*overturns), func(c *widget.Canvas) {
		for i := 0; i < total && c.Room() > 0; i++ {
			switch {
			case c.Room() == 1 && i+1 < total:
				c.Line(widget.Dim.Render("   … more in pane 3"))
			case i < len(s.fired):
				c.Line(" ", widget.Good.Render("● "+s.fired[i].Text))
			default:
				c.Line("   ", s.waiting[i-len(s.fired)].Text)
			}
		}
	})
	for i, o := range s.overturned[:overturns] {
		more := ""
		if rest := len(s.overturned) - overturns; rest > 0 && i == overturns-1 {
			more = widget.Dim.Render(" (and " + wording.Number(rest) + " more)")
		}
		c.Line(" ", widget.Bad.Render("✗ overturned: "), o.Belief)
		c.Line("   ", widget.Bad.Render("by "), o.By, more)
	}
}

func (p *fixpoint) drawModel(c *widget.Canvas) {
	c.Rule("T-model so far (+ new)")
	width := 0
	for _, s := range p.sections {
		width = max(width, min(wording.Width(s.name), c.Width/4))
	}
	p.list.Draw(c, p.lines(), p.open, func(line int) []string { return []string{p.modelLine(line, width)} })
}

func (p *fixpoint) modelLine(line, nameWidth int) string {
	section, atom := p.lineAt(line)
	name := ""
	if line == section.firstLine || line == p.list.Top {
		name = section.name
	}
	var text string
	switch {
	case section.locked:
		text = widget.Dim.Render("  locked")
	case atom == nil:
		text = widget.Dim.Render("  (nothing)")
	case atom.position == p.shown.position:
		text = widget.Good.Render("+ ") + p.list.Highlight(line, atom.Text)
	default:
		text = "  " + p.list.Highlight(line, atom.Text)
	}
	if atom != nil && atom.Wrong {
		text += widget.Bad.Render("  ✗ should not be here")
	}
	return widget.Strong.Render(widget.Pad(name, nameWidth)) + widget.Dim.Render(" │") + text
}
