package author

import (
	"slices"

	"credence/internal/base/diag"
	"credence/internal/base/inert"
	"credence/internal/display/widget"
	"credence/internal/display/wording"
	"credence/internal/review/access"
	"credence/tui/internal/pane"
)

const (
	getsMark  = "✓"
	lacksMark = "·"
	// mostHeld is how many columns of values stay in place while the readers scroll.
	mostHeld = 3
	// mostCentring keeps a mark in sight under a name that is cut.
	mostCentring = 4
)

func (p *accessPane) Draw(c *widget.Canvas) {
	switch {
	case p.host.Capped():
		c.Paragraph(widget.Plain, "This pane sees everything, so it is turned off under a ceiling.")
	case !p.isOpen():
		c.Line(" ", widget.Changed.Render("The "+View+": it sees every level"))
		c.Paragraph(widget.Plain, "It will show data from above this clearance. Press enter to open it.")
	case p.host.Width() >= pane.Wide:
		p.drawPanels(c)
	case p.current() == nil || !p.showsReasons():
		p.drawGrid(c)
	default:
		c.Block(c.Room()/2+1, p.drawGrid)
		c.Rule("")
		p.drawReasons(c)
	}
}

func (p *accessPane) drawPanels(c *widget.Canvas) {
	if p.hasRoomForSummary() && p.summary.Ready {
		const besideRows = widget.FrameSize + 2 // the headers and the legend
		height := min(len(p.summary.Value.Rows)+besideRows, c.Room()/3)
		c.Block(c.Room()-height, p.drawMainPanels)
		c.Panel(height, widget.Panel{Title: "Summary", Draw: p.drawSummary})
		return
	}
	p.drawMainPanels(c)
}

func (p *accessPane) drawMainPanels(c *widget.Canvas) {
	panels := []widget.Panel{{Title: "Who sees what", Focused: true, Width: c.Width * 2 / 3, Draw: p.drawGrid}}
	if p.current() != nil {
		panels = append(panels, widget.Panel{Title: "What they lack", Draw: p.drawReasons})
	}
	c.Panels(c.Room(), panels...)
}

func (p *accessPane) drawGrid(c *widget.Canvas) {
	p.drawChoices(c)
	switch {
	case p.prompt.Focused() || !p.showsSummary() && p.chosen.goal != "" && p.chosen.relation == "":
		p.prompt.Draw(c)
	case !p.showsSummary() && p.chosen.goal != "":
		c.Line(" ", widget.Accent.Render("who gets "), p.host.Ink().Code(p.chosen.goal))
	}
	switch {
	case p.showsSummary():
		p.drawSummary(c)
	case p.question().goal == "":
		p.host.Outline().Waiting(c)
	case !p.answers.Waiting(c):
		p.drawAnswers(c)
	}
}

// drawChoices offers the summary and the relations.
func (p *accessPane) drawChoices(c *widget.Canvas) {
	relations := p.host.Outline().Value.Relations
	current, position := 0, ""
	if !p.showsSummary() {
		current = -1
		if at := slices.Index(relations, p.question().relation); at >= 0 {
			current = at + 1
		}
	}
	if answers := p.current(); answers != nil {
		position = p.grid.Position(answers.Len(), "row")
	}
	c.ChoicesWithNote(slices.Concat([]string{"Summary"}, relations), current, func(i int) {
		if i == 0 {
			p.summarizes = true
		} else {
			p.chooseRelation(relations[i-1])
		}
	}, position)
}

// drawLegend ends with the first warning, if there is one.
func drawLegend(c *widget.Canvas, legend string, warnings []*diag.Error) {
	if len(warnings) > 0 {
		legend = widget.Notable.Render(inert.Line(warnings[0].Message))
	}
	c.Ends(" "+legend, widget.Changed.Render(" "+View+" "))
}

func (p *accessPane) drawAnswers(c *widget.Canvas) {
	answers := p.answers.Value
	c.Block(c.Room()-1, func(c *widget.Canvas) {
		if answers.Len() == 0 {
			c.Paragraph(widget.Plain, "No reader gets an answer.")
			return
		}
		p.grid.DrawTable(c, p.answerTable(answers))
	})
	legend := widget.Good.Render(getsMark) + " sees it  " + lacksMark + " does not"
	drawLegend(c, legend+sharedNote(answers.Columns), answers.Warnings)
}

func sharedNote(columns []access.Column) string {
	if slices.ContainsFunc(columns, func(c access.Column) bool { return len(c) > 1 }) {
		return "  +n more who see the same"
	}
	return ""
}

// titles names the columns of readers, each in the colour of its clearance.
func (p *accessPane) titles(columns []access.Column, readers []access.Reader) (titles []string) {
	for _, column := range columns {
		style := p.host.Ink().Style(readers[column[0]].Clearance).Bold(true)
		titles = append(titles, style.Render(inert.Line(column.Title(readers))))
	}
	return titles
}

func (a *accessAnswers) valueHeaders() []string {
	if a.relation != "" {
		return []string{"key", "attribute", "value [class]"}
	}
	return a.Variables
}

func (p *accessPane) answerTable(a *accessAnswers) widget.Table {
	headers := a.valueHeaders()
	row := func(answer int) func(int) widget.Cell {
		texts := p.valueTexts(a, answer)
		gets := widget.Good
		if a.relation != "" {
			_, cell := a.cell(answer)
			gets = p.host.Ink().Style(cell.Class).Bold(true)
		}
		return func(column int) widget.Cell {
			if column < len(texts) {
				return widget.Text(texts[column])
			}
			readers := a.Columns[column-len(texts)]
			centring := widget.Spaces(min(mostCentring, (wording.Width(readers.Title(a.Readers))-1)/2))
			if a.Holders(answer).Has(readers[0]) {
				return widget.Text(centring + gets.Render(getsMark))
			}
			return widget.Text(centring + widget.Dim.Render(lacksMark))
		}
	}
	return widget.Table{
		Headers: slices.Concat(headers, p.titles(a.Columns, a.Readers)),
		Rows:    a.Len(), Row: row, Held: min(len(headers), mostHeld), Open: p.open,
	}
}

func (p *accessPane) valueTexts(a *accessAnswers, answer int) (texts []string) {
	if a.relation != "" {
		key, cell := a.cell(answer)
		class := p.host.Ink().Style(cell.Class).Render("[" + wording.Label(cell.Class) + "]")
		return []string{wording.Value(key), wording.Value(cell.Attribute), wording.Value(cell.Value) + " " + class}
	}
	for _, v := range a.Values(answer) {
		texts = append(texts, wording.Value(v))
	}
	return texts
}

func (p *accessPane) drawSummary(c *widget.Canvas) {
	if p.summary.Waiting(c) {
		return
	}
	summary := p.summary.Value
	if len(summary.Rows) == 0 {
		c.Paragraph(widget.Plain, "There is no labelled cell. Press / and type a goal to see who gets its answers.")
		return
	}
	p.summaryGrid.Unfocused, p.summaryGrid.Passive = !p.showsSummary(), !p.showsSummary()
	c.Block(c.Room()-1, func(c *widget.Canvas) { p.summaryGrid.DrawTable(c, p.summaryTable()) })
	legend := "cells seen " + widget.Bad.Render("(cover stories believed)")
	drawLegend(c, legend+sharedNote(summary.Columns), summary.Warnings)
}

func (p *accessPane) summaryTable() widget.Table {
	summary := p.summary.Value
	headers := []string{"relation", "attribute", "cells"}
	row := func(i int) func(int) widget.Cell {
		counts := summary.Rows[i]
		texts := []string{inert.Line(counts.Relation), wording.Value(counts.Attribute), wording.Number(counts.Cells)}
		return func(column int) widget.Cell {
			if column < len(texts) {
				return widget.Text(texts[column])
			}
			return widget.Text(share(counts, summary.Columns[column-len(texts)][0]))
		}
	}
	return widget.Table{
		Headers: slices.Concat(headers, p.titles(summary.Columns, summary.Readers)),
		Rows:    len(summary.Rows), Row: row, Held: len(headers), Open: p.openCounts,
	}
}

// share spells how many of some cells a reader sees, after a circle that is as full.
func share(counts access.Counts, reader int) string {
	seen := counts.Seen[reader]
	text := widget.Good.Render("◐") + " " + wording.Number(seen)
	switch seen {
	case 0:
		text = widget.Dim.Render("○ 0")
	case counts.Cells:
		text = widget.Good.Render("●") + " " + wording.Number(seen)
	}
	if covered := counts.Covered[reader]; covered > 0 {
		text += widget.Bad.Render(" (" + wording.Number(covered) + ")")
	}
	return text
}
